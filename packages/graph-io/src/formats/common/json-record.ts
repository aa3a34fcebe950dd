// Reads one JSON value as the row of a table. An object's members are columns by their names, those
// of objects within it by dotted names such as `from.id`, and an array's items by numbers from 1.

import { MAX_ID_BYTES } from '@graphmill/shard-format/internal'
import { OPEN_BRACE, QUOTE } from '../../base/bytes.js'
import { NO_COLUMN } from '../../table/columns.js'
import type { Fields } from '../../table/edge-rows.js'
import { CLOSE_BRACE, CLOSE_BRACKET, type JsonTokens, OPEN_BRACKET } from './json-tokens.js'

/** Keys beyond so many are data rather than names, and are skipped unless they name a role. */
const USUAL_PATHS = 1024
const MAX_PATHS = 4096
const MAX_DEPTH = 4
const KEY_BYTES = 256
/** So many keys are tried on the bytes, before a string is made. */
const TRIED_KEYS = 16
/** Enough to show that a value is too long for an id. */
export const CUT_OFF_BYTES = MAX_ID_BYTES + 1

/** Tools keep a record's attributes under one of these, or as the third item of a pair. */
const WRAPPER = /^(data|attributes|properties|metadata|attrs|props|3)\./
export const unwrapped = (name: string) => name.replace(WRAPPER, '')

const MAY_HAVE_ROLE =
  /^(source|target|src|dst|from|to|start|end|id|key|name|type|(un)?directed|(edge_?)?weights?|cost|distance|length|value)$/i

/** A place in a record at which a value has been seen. */
class Path {
  column = NO_COLUMN
  readonly members: Path[] = []
  readonly byKey = new Map<string, Path>()
  /** The member that came after this one last time. */
  successor: Path | undefined

  constructor(
    readonly name: string,
    readonly depth: number,
    readonly spelledKey: Uint8Array = new Uint8Array(),
  ) {}
}

export class JsonRecord implements Fields {
  /** It grows as new names turn up. A record that is a bare value has the one column ''. */
  readonly names: string[] = []
  readonly starts = new Int32Array(MAX_PATHS)
  readonly ends = new Int32Array(MAX_PATHS)
  readonly isQuoted = new Uint8Array(MAX_PATHS)
  /** Whether the record names the column, if only with null. */
  readonly has = new Uint8Array(MAX_PATHS)
  /** How many objects or arrays are round the value, the record included. */
  readonly depths = new Uint8Array(MAX_PATHS)
  /** How many bytes of each column's values are held. */
  readonly room = new Int32Array(MAX_PATHS).fill(CUT_OFF_BYTES)
  /** The columns that the record has are `present[0, count)`. */
  readonly present = new Int32Array(MAX_PATHS)
  count = 0
  /** How many items the record has, or -1 if it is no array. */
  items = -1
  readonly width = MAX_PATHS
  bytes: Buffer
  offset = 0
  private readonly columns = new Map<string, number>()
  private readonly root = new Path('', 0)
  private readonly positions: (Path | undefined)[] = []
  private paths = 1

  /** `names` are the first columns. */
  constructor(
    readonly tokens: JsonTokens,
    names: readonly string[] = [],
  ) {
    this.bytes = tokens.held
    for (const name of names) this.columnOf(name)
  }

  /** Makes the column if it is new. */
  columnOf(name: string): number {
    let column = this.columns.get(name)
    if (column === undefined) {
      column = this.names.push(name) - 1
      this.columns.set(name, column)
    }
    return column
  }

  find(name: string): number {
    return this.columns.get(name) ?? NO_COLUMN
  }

  text(column: number): string {
    return this.bytes.toString('utf8', this.starts[column], this.ends[column])
  }

  isFilled(column: number): boolean {
    return this.ends[column] > this.starts[column]
  }

  /** Gives a value to a column that the record lacks. */
  supply(column: number, value: Uint8Array): void {
    const { tokens } = this
    this.present[this.count++] = column
    this.starts[column] = tokens.length
    tokens.holdAll(value, 0, value.length)
    this.ends[column] = tokens.length
    this.bytes = tokens.held
  }

  read(): void {
    const { tokens, present, starts, ends, has, isQuoted } = this
    for (let i = 0; i < this.count; i++) {
      const column = present[i]
      starts[column] = ends[column] = has[column] = isQuoted[column] = 0
    }
    this.count = tokens.length = 0
    this.items = -1
    tokens.hasZero = false
    const first = tokens.peek()
    this.offset = tokens.offset
    if (first === OPEN_BRACKET) this.readItems()
    else this.readValue(this.root)
    this.bytes = tokens.held
  }

  private readItems(): void {
    const { tokens, positions } = this
    let items = 0
    for (let more = tokens.enter(CLOSE_BRACKET); more; more = tokens.next(CLOSE_BRACKET), items++) {
      if (items === positions.length && items < USUAL_PATHS)
        positions.push(this.memberOf(this.root, `${items + 1}`))
      this.readValue(positions[items])
    }
    this.items = items
  }

  private readValue(path: Path | undefined): void {
    const { tokens } = this
    const first = tokens.peek()
    if (!path || (first === OPEN_BRACE && path.depth === MAX_DEPTH)) tokens.skip()
    else if (first === OPEN_BRACE) this.readMembers(path)
    else {
      if (path.column === NO_COLUMN) path.column = this.columnOf(path.name)
      const { column } = path
      if (!this.has[column]) this.present[this.count++] = column
      this.has[column] = 1
      this.depths[column] = path.depth
      this.isQuoted[column] = first === QUOTE ? 1 : 0
      this.starts[column] = tokens.length
      tokens.take(this.room[column])
      this.ends[column] = tokens.length
    }
  }

  private readMembers(path: Path): void {
    const { tokens } = this
    let previous: Path | undefined
    for (let more = tokens.enter(CLOSE_BRACE); more; more = tokens.next(CLOSE_BRACE)) {
      tokens.peek()
      let member = previous?.successor
      if (!member || !tokens.passKey(member.spelledKey)) {
        member = this.findMember(path)
        if (previous) previous.successor = member
      }
      this.readValue(member)
      previous = member
    }
  }

  private findMember(path: Path): Path | undefined {
    const { members } = path
    for (let i = 0; i < members.length; i++)
      if (this.tokens.passKey(members[i].spelledKey)) return members[i]
    return this.memberOf(path, this.tokens.key(KEY_BYTES))
  }

  private memberOf(path: Path, key: string): Path | undefined {
    const known = path.byKey.get(key)
    if (known) return known
    const used = Math.max(this.paths, this.names.length)
    if (
      used >= USUAL_PATHS &&
      (used >= MAX_PATHS / 2 || !(MAY_HAVE_ROLE.test(key) || WRAPPER.test(`${key}.`)))
    )
      return undefined
    const name = path.depth === 0 ? key : `${path.name}.${key}`
    const member = new Path(name, path.depth + 1, Buffer.from(JSON.stringify(key)))
    this.paths++
    path.byKey.set(key, member)
    if (path.members.length < TRIED_KEYS) path.members.push(member)
    return member
  }
}
