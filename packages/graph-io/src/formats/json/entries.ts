// The lists of a node-link document, and what the entries in them mean.

import { OPEN_BRACE } from '../../base/bytes.js'
import type { Key } from '../../document/collector.js'
import { asNumber, type NamedValue } from '../../document/vertex-values.js'
import type { Input } from '../../files/input.js'
import { NO_COLUMN } from '../../table/columns.js'
import { isPlainPair, namedPairs } from '../../table/named-pairs.js'
import { smallInteger } from '../../text/numbers.js'
import { CUT_OFF_BYTES, JsonRecord, unwrapped } from '../common/json-record.js'
import { CLOSE_BRACE, CLOSE_BRACKET, JsonTokens, OPEN_BRACKET } from '../common/json-tokens.js'

/** The surest first. d3 puts the node itself in the place of an end, and Cytoscape has all in `data`. */
const END_NAMES = [
  ['source', 'target'],
  ['data.source', 'data.target'],
  ['from', 'to'],
  ['start', 'end'],
].flatMap((pair) =>
  ['', '.id', '.key', '.index', '.name'].map((member) => pair.map((end) => end + member)),
)
const POSITIONS = ['1', '2']

/** A cursor on the entries of one list. */
export class Entries extends JsonRecord {
  /** Of the entry, from 0. */
  index = -1
  /** The entry's key, if the list is an object. */
  key: string | undefined
  private close = CLOSE_BRACKET
  private known = -1
  private endColumns: number[][] = []
  private plainNames: string[] = []

  constructor(input: Input, offset: number) {
    super(new JsonTokens(input))
    this.tokens.seek(offset)
  }

  /** After the last entry it starts on the list that the tokens are at. */
  next(): boolean {
    const { tokens } = this
    if (this.index < 0) this.close = tokens.peek() === OPEN_BRACE ? CLOSE_BRACE : CLOSE_BRACKET
    const hasMore = this.index < 0 ? tokens.enter(this.close) : tokens.next(this.close)
    this.index = hasMore ? this.index + 1 : -1
    if (!hasMore) return false
    this.key = this.close === CLOSE_BRACE ? tokens.key(CUT_OFF_BYTES) : undefined
    this.read()
    if (this.known < this.names.length) this.learnNames()
    return true
  }

  /** The column of this name, if the entry has a value in it. */
  filled(name: string): number {
    const column = this.find(name)
    return column !== NO_COLUMN && this.isFilled(column) ? column : NO_COLUMN
  }

  value(name: string): string | undefined {
    const column = this.filled(name)
    return column === NO_COLUMN ? undefined : this.text(column)
  }

  /** A number that could be a position stays a number. In JSON, 2.0 is 2. */
  idIn(column: number): Key {
    if (this.isQuoted[column]) return this.text(column)
    const integer = smallInteger(this.bytes, this.starts[column], this.ends[column])
    if (integer >= 0) return integer
    const text = this.text(column).replace(/^(-?\d+)\.0+$/, '$1')
    return /^(0|[1-9]\d{0,8})$/.test(text) ? Number(text) : text
  }

  /** The columns of the source and the target, if the entry is an edge. */
  endsOf(): number[] | undefined {
    for (const pair of this.endColumns) if (this.has[pair[0]] && this.has[pair[1]]) return pair
    return undefined
  }

  /** All values but those in the columns `ends`. */
  attributes(ends: number[]): [string, string][] {
    const attributes: [string, string][] = []
    for (let i = 0; i < this.count; i++) {
      const column = this.present[i]
      const name = this.plainNames[column]
      if (name !== '' && !ends.includes(column)) attributes.push([name, this.text(column)])
    }
    return attributes
  }

  /** Those of a node: its plain members and those of its wrapper, but no lists. */
  vertexValues(idName?: string): NamedValue[] {
    const values: NamedValue[] = []
    // What Cytoscape has beside `data` is the state of its view.
    const isWrapped = this.filled('data.id') !== NO_COLUMN && this.filled('id') === NO_COLUMN
    for (let i = 0; i < this.count; i++) {
      const column = this.present[i]
      const [path, depth] = [this.names[column], this.depths[column]]
      const isText = this.isQuoted[column] === 1
      if (path === idName || (!isText && this.bytes[this.starts[column]] === OPEN_BRACKET)) continue
      // NetworkX pairs a node with its attributes.
      const name = depth === 1 ? path : this.items >= 0 ? path.replace(/^2\./, '') : unwrapped(path)
      if (depth === 1 ? isWrapped || this.items >= 0 : depth !== 2 || name === path) continue
      const text = this.text(column)
      values.push([name, isText ? text : asNumber(text), isText])
    }
    return values
  }

  private learnNames(): void {
    const { names } = this
    const pairs = namedPairs(names).filter(isPlainPair)
    this.known = names.length
    this.endColumns = [
      ...END_NAMES.map((pair) => pair.map((name) => this.find(name))),
      ...pairs.sort((a, b) => a.doubt - b.doubt).map(({ source, target }) => [source, target]),
      this.items >= 0 && this.key === undefined
        ? POSITIONS.map((name) => this.find(name))
        : [NO_COLUMN],
    ].filter((pair) => !pair.includes(NO_COLUMN))
    this.plainNames = names.map((name) => {
      if (name === '3' && this.items >= 0) return 'weight'
      // What a node in the place of an end says is not about the edge.
      return /^(source|target|from|to|start|end)\./.test(name) ? '' : unwrapped(name)
    })
  }
}
