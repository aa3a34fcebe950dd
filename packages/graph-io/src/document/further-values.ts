// The further values of a document's vertices and edges, as columns of its scratch tables.

import { formatCount, type Message, quoted } from '@graphmill/runtime/internal'
import { MAX_ATTRIBUTE_BYTES, MAX_ATTRIBUTES } from '@graphmill/shard-format/internal'
import { bindCondition, type Filter, indexOfName } from '../condition/filter.js'
import { type Condition, columnsIn } from '../condition/syntax.js'
import { inQuotes } from '../text/fields.js'
import { UNSPELLABLE } from '../text/ids.js'
import { isMissingMark } from '../text/missing.js'

/** Further values by their names, each spelled as in a CSV file. */
export type Attributes = Iterable<readonly [name: string, value: string]>

/** Of a row in a scratch table, whose limit is higher. */
const MOST_ROW_CHARACTERS = 2 ** 20
const SAMPLED_VALUES = 200
const OWN_COLUMNS = ['source', 'target', 'weight']

const fieldOf = (value = '') => (/^[\w.+-]*$/.test(value) ? value : inQuotes(value))

/** Gives each name a column when it first turns up. */
export class VertexColumns {
  private readonly places = new Map<string, number>()
  private readonly leftOut = new Set<string>()

  /** Each field has a tab before it. */
  fieldsOf(attributes: Attributes = []): string {
    const fields: string[] = []
    let characters = 0
    for (const [name, value] of attributes) {
      if (value === '' || this.leftOut.has(name)) continue
      // One more than a store takes, so that the user is told of the limit.
      if (!this.places.has(name) && this.places.size <= MAX_ATTRIBUTES)
        this.places.set(name, this.places.size)
      const place = this.places.get(name)
      if (place === undefined) continue
      const isLong =
        3 * value.length > MAX_ATTRIBUTE_BYTES && Buffer.byteLength(value) > MAX_ATTRIBUTE_BYTES
      if (isLong || characters + value.length > MOST_ROW_CHARACTERS || UNSPELLABLE.test(value)) {
        this.leftOut.add(name)
        continue
      }
      fields[place] = fieldOf(value)
      characters += value.length
    }
    return fields.length > 0 ? `\t${fields.join('\t')}` : ''
  }

  /** By column, and undefined for one that is left out. */
  names(warn: (message: Message) => void): (string | undefined)[] {
    for (const name of this.leftOut) {
      warn(
        `${quoted(name)} was not kept as an attribute, since a value is no text or is longer than the limit of ${formatCount(MAX_ATTRIBUTE_BYTES)} bytes.`,
      )
    }
    return [...this.places.keys()].map((name) => (this.leftOut.has(name) ? undefined : name))
  }
}

/** The attributes of edges that a condition names. */
export class ConditionColumns {
  private readonly wanted: string[]
  private readonly samples: string[][]

  constructor(private readonly condition: Condition) {
    const names = columnsIn(condition).map(({ text }) => text)
    this.wanted = [...new Set(names)].filter((name) => indexOfName(OWN_COLUMNS, name) < 0)
    this.samples = this.wanted.map(() => [])
  }

  get count(): number {
    return this.wanted.length
  }

  /** Each field has a tab before it. */
  fieldsOf(attributes: (readonly [string, string])[]): string {
    const names = attributes.map(([name]) => name)
    let fields = ''
    for (const [place, name] of this.wanted.entries()) {
      const value = attributes[indexOfName(names, name)]?.[1]
        .slice(0, MAX_ATTRIBUTE_BYTES)
        .replaceAll('\0', '')
      if (value && this.samples[place].length < SAMPLED_VALUES)
        this.samples[place].push(value.slice(0, 100))
      fields += `\t${fieldOf(value)}`
    }
    return fields
  }

  /** `names` are those of the attributes that any edge has. The columns start at `first`. */
  bind(owner: string, names: string[], weighted: boolean, first: number): Filter {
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
