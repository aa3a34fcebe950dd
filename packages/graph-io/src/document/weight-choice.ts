// Which attribute of a document's edges is their weight.

import { UsageError } from '@graphmill/runtime'
import { type Message, option, plural, quoted, say } from '@graphmill/runtime/internal'
import type { PlanContext } from '../contract/plan.js'
import { normalised } from '../table/column-names.js'
import { parseNumberText } from '../text/numbers.js'
import type { NamedValue } from './vertex-values.js'

/** The surest first. */
const USUAL_NAMES = ['weight', 'weights', 'edgeweight', 'cost', 'distance', 'length']
const MOST_NAMES = 1000
const LISTED_NAMES = 20

interface Seen {
  rank: number
  isNumeric: boolean
}

export class WeightChoice {
  /** The attribute, once an edge has had it. */
  name: string | undefined
  private readonly wanted: string[]
  private readonly isAsked: boolean
  private readonly seen = new Map<string, Seen>()
  private rank = Infinity
  private edges = 0
  private weighted = 0

  /** `formatNames` are further names under which this format's own tools keep a weight. */
  constructor(
    private readonly context: PlanContext,
    formatNames: readonly string[],
    private readonly fault: (message: Message) => Error,
    private readonly revise: (name: string | null) => Error,
  ) {
    const { columns } = context.options
    const ends = columns?.slice(0, 2).join().toLowerCase()
    if (ends !== undefined && !['source,target', '1,2'].includes(ends)) {
      throw new UsageError(
        say`This format says which the ends of an edge are, so ${option('columns')} is source,target (no weights) or source,target,ATTRIBUTE.`,
      )
    }
    const { weightName } = context.revisions
    const revised = weightName === undefined ? undefined : weightName === null ? [] : [weightName]
    const [usual, ...others] = USUAL_NAMES
    const names = columns?.slice(2).map(String) ?? revised ?? [usual, ...formatNames, ...others]
    this.wanted = names.map(normalised)
    this.isAsked = columns !== undefined
  }

  /** The weight of the next edge. One that has none weighs 1. */
  of(attributes: Iterable<NamedValue> = []): number {
    let [name, text, rank] = ['', '', Infinity]
    for (const [each, value] of attributes) {
      const seen = value === '' ? undefined : this.note(each, value)
      if (seen && seen.rank < rank) [name, text, rank] = [each, value, seen.rank]
    }
    this.edges++
    if (rank === Infinity || rank > this.rank) return 1
    if (rank < this.rank && this.name !== undefined) throw this.revise(name)
    const weight = parseNumberText(text.trim())
    if (Number.isNaN(weight)) {
      if (!this.isAsked && normalised(name) !== USUAL_NAMES[0]) throw this.revise(null)
      throw this.fault(
        say`the weight ${quoted(text)} is not a number. Correct it, or pass ${columnsWith()} to read the graph without weights.`,
      )
    }
    ;[this.name, this.rank] = [name, rank]
    this.weighted++
    return weight
  }

  /** Once all edges are in. `hasDefault` is whether the format says that a missing weight is 1. */
  review(hasDefault: boolean): void {
    const { name, edges, weighted, isAsked, wanted, context } = this
    const names = [...this.seen.keys()]
    if (name === undefined && isAsked && wanted.length > 0 && edges > 0) {
      const known = names.slice(0, LISTED_NAMES).map(quoted).join(', ') || 'none'
      const asked = quoted(`${context.options.columns?.[2]}`)
      throw this.fault(
        say`no edge has the attribute ${asked} that ${option('columns')} names. They have: ${known}.`,
      )
    }
    const spare = names.find((each) => this.seen.get(each)?.isNumeric && !/id$|^key$/i.test(each))
    if (name === undefined && !isAsked && spare !== undefined) {
      context.warn(
        say`The attribute ${quoted(spare)} was not taken as a weight. Pass ${columnsWith(spare)} to use it.`,
      )
    }
    if (name !== undefined && weighted < edges && !hasDefault)
      context.warn(`${plural(edges - weighted, 'edge')} without ${quoted(name)} got the weight 1.`)
  }

  private note(name: string, value: string): Seen {
    let seen = this.seen.get(name)
    if (!seen) {
      const index = this.wanted.indexOf(normalised(name))
      const isNumeric = !Number.isNaN(parseNumberText(value.trim()))
      seen = { rank: index < 0 ? Infinity : index, isNumeric }
      if (this.seen.size < MOST_NAMES && name.length < MOST_NAMES) this.seen.set(name, seen)
    }
    return seen
  }
}

const columnsWith = (...weight: string[]) => option('columns', ['source', 'target', ...weight])
