// Takes a document's vertices and edges as its parser finds them, and spells them as rows of tables.

import { formatCount, type Message, option, quoted, say } from '@graphmill/runtime/internal'
import { MAX_ID_BYTES } from '@graphmill/shard-format/internal'
import { parseCondition } from '../condition/syntax.js'
import type { PlanContext } from '../contract/plan.js'
import { type FaultError, malformed, readAgain } from '../files/faults.js'
import type { Input } from '../files/input.js'
import { inQuotes } from '../text/fields.js'
import { UNSPELLABLE } from '../text/ids.js'
import { type Attributes, ConditionColumns, VertexColumns } from './further-values.js'
import type { NamedValue } from './vertex-values.js'
import { WeightChoice } from './weight-choice.js'

/** A vertex's id, unless all vertices go by their labels. */
export type Key = string | number

export type { Attributes }

export interface DocumentEdge {
  source: Key
  target: Key
  /** Only if this edge says so itself. Otherwise it follows the graph's `directed`. */
  directed?: boolean
  attributes?: Attributes
  /** What a condition can see too, but is never the weight, such as a time. */
  details?: Attributes
}

/** What a parser sees of the collector. */
export type GraphCollector = Pick<
  Collector,
  | 'offset'
  | 'directed'
  | 'hasCondition'
  | 'addVertex'
  | 'setVertexDefaults'
  | 'addEdge'
  | 'fault'
  | 'warn'
>

/** The fourth field of an edge's row, by what the edge says of its direction. */
const MARKS = { unstated: '', directed: '\tdirected', undirected: '\tundirected' }

export class Collector {
  /** Where the parser is in the input, for messages and progress. */
  offset: number
  /** What the document says of its edges in general. It may say so at any point. */
  directed = true
  /** The rows that wait to be written. */
  edgeRows = ''
  vertexRows = ''
  readonly counts = { vertices: 0, labelled: 0, unstated: 0, directed: 0, undirected: 0 }
  readonly weights: WeightChoice
  readonly vertexColumns = new VertexColumns()
  readonly conditionColumns: ConditionColumns | undefined
  readonly warn: (message: Message) => void

  constructor(
    private readonly input: Input,
    context: PlanContext,
    weightNames: readonly string[],
  ) {
    this.offset = input.start
    this.warn = context.warn
    const { where } = context.options
    this.conditionColumns =
      where === undefined ? undefined : new ConditionColumns(parseCondition(where, 'where'))
    const revise = (weightName: string | null) => readAgain(input, this.offset, { weightName })
    this.weights = new WeightChoice(context, weightNames, (text) => this.fault(text), revise)
  }

  get hasCondition(): boolean {
    return this.conditionColumns !== undefined
  }

  /** A vertex that has a label must be added only once. Later attributes are laid over earlier ones. */
  addVertex(key: Key, label?: string, attributes?: Attributes): void {
    const { counts } = this
    const isLabelled = label !== undefined && !this.objectionTo(label)
    const others = attributes ? this.vertexColumns.fieldsOf(attributes, key, label) : ''
    counts.vertices++
    if (isLabelled) counts.labelled++
    this.vertexRows += `${this.field(key, 'id of a vertex')}\t${isLabelled ? inQuotes(label) : ''}${others}\n`
  }

  /** For every vertex that ends up without a value of its own, even one that only an edge names. */
  setVertexDefaults(defaults: NamedValue[]): void {
    this.vertexColumns.setFallbacks(defaults)
  }

  addEdge({ source, target, directed, attributes, details = [] }: DocumentEdge): void {
    const { conditionColumns, weights } = this
    const kind = directed === undefined ? 'unstated' : directed ? 'directed' : 'undirected'
    this.counts[kind]++
    const ends = `${this.field(source, 'source of an edge')}\t${this.field(target, 'target of an edge')}`
    if (!conditionColumns) this.edgeRows += `${ends}\t${weights.of(attributes)}${MARKS[kind]}\n`
    else {
      const all = [...(attributes ?? [])]
      this.edgeRows += `${ends}\t${weights.of(all)}${MARKS[kind] || '\t'}${conditionColumns.fieldsOf([...all, ...details])}\n`
    }
  }

  /** An error at `offset`, to throw. */
  fault(message: Message): FaultError {
    return malformed(this.input, this.offset, message)
  }

  /** Text is always in quotes, which tells it from a key. */
  private field(key: Key, role: string): string {
    if (typeof key === 'number') return `${key}`
    const objection = this.objectionTo(key)
    if (!objection) return inQuotes(key)
    throw this.fault(
      say`the ${role} ${objection}. Correct it, or name another format with ${option('format')}.`,
    )
  }

  private objectionTo(id: string): string | undefined {
    if (id === '') return 'is empty'
    if (3 * id.length > MAX_ID_BYTES && Buffer.byteLength(id) > MAX_ID_BYTES)
      return `is longer than the limit of ${formatCount(MAX_ID_BYTES)} bytes for an id`
    if (UNSPELLABLE.test(id)) return `is ${quoted(id)}, which has a zero or half a character`
    return undefined
  }
}
