// The types of a GraphSlice program whose vertices, edges or messages are records.

import type {
  Reduction,
  Separator,
  SliceEdge,
  SliceProgram,
  SliceRun,
  SliceVertex,
  SliceWorker,
} from './slice-program.js'
import type { FieldType } from './update-program.js'

export type Fields = Record<string, FieldType>
/** Without fields, a value is one number. */
type Declared = Fields | undefined
type Value<Given extends Declared> = Given extends Fields ? Record<keyof Given, number> : number
type EdgeValue<Given extends Declared> = Given extends Fields
  ? Record<keyof Given | 'weight', number>
  : number
/** As properties of a vertex or an edge. */
type Held<Kept> = Kept extends number ? { value: number } : Kept

/** What each kind of value is in one program. */
interface Values {
  vertex: unknown
  edge: unknown
  message: unknown
  separation: unknown
}

type VertexOf<Of extends Values> = Held<Of['vertex']> &
  Omit<SliceVertex, 'value' | 'send' | 'forEachOutEdge' | 'forEachInEdge'> & {
    send(separation: Of['separation']): void
    forEachOutEdge(visit: (target: number, value: Readonly<Of['edge']>) => void): void
    forEachInEdge(visit: (source: number, value: Readonly<Of['edge']>) => void): void
  }

type EdgeOf<Of extends Values> = Held<Of['edge']> &
  Omit<SliceEdge, 'value' | 'send'> & { send(message: Of['message']): void }

interface SeparatorOf<Of extends Values> extends Omit<Separator, 'forEachEdge'> {
  forEachEdge(visit: (edge: EdgeOf<Of>) => void): void
}

interface WorkerOf<Of extends Values> extends Pick<SliceWorker, 'index' | 'count'> {
  forEachVertex(visit: (vertex: VertexOf<Of>) => void): void
  forEachSeparator(visit: (separator: SeparatorOf<Of>) => void): void
}

interface RunOf<Of extends Values>
  extends Omit<SliceRun, 'sendTo' | 'sendToAll' | 'addVertex' | 'addEdge'> {
  sendTo(rank: number, message: Of['message']): void
  sendToAll(message: Of['message']): void
  /** A field that is left out is 0, and a weight 1. */
  addVertex(rank: number, value?: Partial<Of['vertex']>): void
  addEdge(source: number, target: number, value?: Partial<Of['edge']>): void
}

type Combine<Message> = Reduction | ((a: Message, b: Message) => Message)

interface Hooks<Of extends Values> {
  vertexCompute(
    vertex: VertexOf<Of>,
    messages: Of['message'] extends number ? Float64Array : Of['message'][],
    run: RunOf<Of>,
  ): void
  edgeCompute?(
    separation: Readonly<Of['separation']>,
    edge: EdgeOf<Of>,
    run: RunOf<Of>,
  ): Of['message'] | null
  separate?(
    separator: SeparatorOf<Of>,
    separation: Readonly<Of['separation']>,
    run: RunOf<Of>,
  ): void
  workerCompute?(worker: WorkerOf<Of>, run: RunOf<Of>): void
  /** One for whole messages, or one for each of their fields. */
  combine?:
    | Combine<Of['message']>
    | (Of['message'] extends number ? never : Record<keyof Of['message'], Combine<number>>)
}

/** What a module exports as `graphslice`, if it declares any fields. `defineSliceProgram` infers them. */
export interface SliceRecordProgram<
  Vertex extends Declared = undefined,
  Edge extends Declared = undefined,
  Message extends Declared = undefined,
  Separation extends Declared = undefined,
> extends Omit<SliceProgram, keyof Hooks<Values>>,
    Hooks<{
      vertex: Value<Vertex>
      edge: EdgeValue<Edge>
      message: Value<Message>
      separation: Value<Separation extends Fields ? Separation : Message>
    }> {
  /** They replace a vertex's `value`. Each is a column of the result, the first under the name `value`. */
  vertexFields?: Vertex
  /** They replace an edge's `value`, and start as 0. Its `weight` stays beside them. */
  edgeFields?: Edge
  messageFields?: Message
  /** Of what a vertex hands to its separators. Default: as a message. */
  separationFields?: Separation
}

/** As the engine holds one, whatever its fields. */
export type AnySliceProgram = Omit<SliceProgram, keyof Hooks<Values>> &
  Partial<Record<`${keyof Values}Fields`, Fields>> & {
    vertexCompute(vertex: unknown, messages: unknown, run: unknown): void
    edgeCompute?(separation: unknown, edge: unknown, run: unknown): unknown
    separate?(separator: unknown, separation: unknown, run: unknown): void
    workerCompute?(worker: unknown, run: unknown): void
    combine?: Combine<number> | Record<string, Combine<number>>
  }

/** Returns the program as it is, with the types of its hooks inferred from its fields. */
export function defineSliceProgram<
  Vertex extends Declared = undefined,
  Edge extends Declared = undefined,
  Message extends Declared = undefined,
  Separation extends Declared = undefined,
>(program: SliceRecordProgram<Vertex, Edge, Message, Separation>) {
  return program
}
