// The further values of a document's vertices and edges, as columns of its scratch tables.

import { formatCount, type Message, quoted } from '@graphmill/runtime/internal'
import { MAX_ATTRIBUTE_BYTES, MAX_ATTRIBUTES } from '@graphmill/shard-format/internal'
import { bindCondition, type Filter, indexOfName } from '../condition/filter.js'
import { type Condition, columnsIn } from '../condition/syntax.js'
import { inQuotes } from '../text/fields.js'
import { UNSPELLABLE } from '../text/ids.js'
import { isMissingMark } from '../text/missing.js'
import {
  copyOf,
  MOST_NAME_CHARACTERS,
  MOST_ROW_CHARACTERS,
  type NamedValue,
} from './vertex-values.js'

export type Attributes = Iterable<NamedValue>

const SAMPLED_VALUES = 200
const MOST_LISTED_NAMES = 100
const OWN_COLUMNS = ['source', 'target', 'weight']
/** Where tools repeat a vertex's id. */
const LIKE_ID = /^(id|key|label|name|value)$/i

const fieldOf = (value = '') => (/^[\w.+-]*$/.test(value) ? value : inQuotes(value))

interface Column {
  name: string
  place: number
  isLeftOut: boolean
  /** Some value is a string, and not one like "NA", which R writes among numbers. */
  hasText: boolean
  hasOthers: boolean
  repeatsKeys: boolean
  repeatsLabels: boolean
  fallback?: string
}

/** Gives each name a column when it first turns up. */
export class VertexColumns {
  /** Whether a row spans lines. */
  hasLineEnds = false
  /** In characters. */
  longestRow = 0
  private readonly columns = new Map<string, Column>()

  /** Each field has a tab before it. */
  fieldsOf(attributes: Attributes, key: string | number, label?: string): string {
    const fields: string[] = []
    let characters = 0
    for (const [name, value, isText] of attributes) {
      const column = value === '' ? undefined : this.columnOf(name)
      if (!column || column.isLeftOut) continue
      const isLong =
        3 * value.length > MAX_ATTRIBUTE_BYTES && Buffer.byteLength(value) > MAX_ATTRIBUTE_BYTES
      column.isLeftOut =
        isLong || characters + value.length > MOST_ROW_CHARACTERS || UNSPELLABLE.test(value)
      if (column.isLeftOut) continue
      if (isText) column.hasText ||= !isMissingMark(value)
      else column.hasOthers = true
      column.repeatsKeys &&= value === `${key}`
      column.repeatsLabels &&= value === label
      this.hasLineEnds ||= /[\r\n]/.test(value)
      fields[column.place] = fieldOf(value)
      characters += value.length
    }
    this.longestRow = Math.max(this.longestRow, characters)
    return fields.length > 0 ? `\t${fields.join('\t')}` : ''
  }

  setFallbacks(values: NamedValue[]): void {
    this.fieldsOf(values, '')
    for (const [name, value] of values) {
      const column = this.columnOf(name)
      if (column) column.fallback = value
    }
  }

  /** Whether a column has the vertices' labels, or their name. */
  get hasLabels(): boolean {
    return [...this.columns.values()].some((each) => each.repeatsLabels || each.name === 'label')
  }

  /** By place, and undefined for one that is left out. */
  kept(labelsAreIds: boolean, warn: (message: Message) => void) {
    const all = [...this.columns.values()]
    for (const { name } of all.filter(({ isLeftOut }) => isLeftOut)) {
      warn(
        `${quoted(name)} was not kept as an attribute, since a value is no text or is longer than the limit of ${formatCount(MAX_ATTRIBUTE_BYTES)} bytes.`,
      )
    }
    const repeatsIds = ({ name, repeatsKeys, repeatsLabels }: Column) =>
      LIKE_ID.test(name) && (labelsAreIds ? repeatsLabels : repeatsKeys)
    // A copy of the ids is not worth a store with attributes, but costs little beside others.
    const hasNews = all.some((each) => !each.isLeftOut && !repeatsIds(each))
    return all.map((each) =>
      each.isLeftOut || (repeatsIds(each) && (!hasNews || each.name === 'id'))
        ? undefined
        : { name: each.name, isText: each.hasText || !each.hasOthers, fallback: each.fallback },
    )
  }

  private columnOf(fullName: string): Column | undefined {
    const { columns } = this
    const known = columns.get(fullName.slice(0, MOST_NAME_CHARACTERS))
    // One more than a store takes, so that the user is told of the limit.
    if (known || columns.size > MAX_ATTRIBUTES) return known
    const name = copyOf(fullName.slice(0, MOST_NAME_CHARACTERS))
    const found = { isLeftOut: false, hasText: false, hasOthers: false }
    const column = { name, place: columns.size, ...found, repeatsKeys: true, repeatsLabels: true }
    if (!columns.has(name)) columns.set(name, column)
    return columns.get(name)
  }
}

/** The attributes of edges that a condition names. */
export class ConditionColumns {
  private readonly wanted: string[]
  private readonly samples: string[][]
  /** Of all attributes that the edges have, even without a value. */
  private readonly names = new Set<string>()

  constructor(private readonly condition: Condition) {
    const names = columnsIn(condition).map(({ text }) => text)
    this.wanted = [...new Set(names)].filter((name) => !/^(source|target)$/i.test(name))
    this.samples = this.wanted.map(() => [])
  }

  get count(): number {
    return this.wanted.length
  }

  /** Each field has a tab before it. */
  fieldsOf(attributes: NamedValue[]): string {
    const names = attributes.map(([name]) => name)
    for (const name of names) {
      if (this.names.size < MOST_LISTED_NAMES && !this.names.has(name))
        this.names.add(copyOf(name.slice(0, MOST_NAME_CHARACTERS)))
    }
    let fields = ''
    for (const [place, name] of this.wanted.entries()) {
      const value = attributes[indexOfName(names, name)]?.[1]
        .slice(0, MAX_ATTRIBUTE_BYTES)
        .replaceAll('\0', '')
      if (value && this.samples[place].length < SAMPLED_VALUES)
        this.samples[place].push(copyOf(value.slice(0, 100)))
      fields += `\t${fieldOf(value)}`
    }
    return fields
  }

  /** The columns start at `first`. */
  bind(owner: string, weighted: boolean, first: number): Filter {
    const names = [...this.names]
    const own = OWN_COLUMNS.slice(0, weighted ? 3 : 2)
    return bindCondition(this.condition, {
      owner,
      names: [...new Set([...own, ...names])],
      find: (name) => {
        const [index, place] = [indexOfName(own, name), this.wanted.indexOf(name)]
        if (index >= 0) return { index, name, sample: index === 2 ? ['0'] : [] }
        const sample = this.samples[place]
        if (!sample?.length && indexOfName(names, name) < 0) return undefined
        return {
          index: first + place,
          name,
          sample: sample?.filter((value) => !isMissingMark(value)),
        }
      },
    })
  }
}
