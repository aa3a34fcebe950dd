// A portable vertex program: the default export of a user's module, which runs on every engine.

import type { GraphInfo } from '@graphmill/shard-format'
import type { Direction, Job, Summary } from '../engine.js'
import type { Presentation } from './checks.js'

/** The vertex that a hook is called for. The object is reused, so keep its numbers and not itself. */
export interface Vertex {
  /** Its position in id order. */
  readonly rank: number
  /** Whether `--source` names it. Asking without a source is an error. */
  readonly isSource: boolean
  readonly outDegree: number
  readonly inDegree: number
  /** The sum of the weights of its out-edges. */
  readonly outWeight: number
}

export interface Round<Aggregate extends string = string> {
  /** Counts from 1. */
  readonly round: number
  /** Each aggregate, over all vertices when it was last taken. */
  readonly totals: Readonly<Record<Aggregate, number>>
}

export interface FinishedRun<Aggregate extends string = string> extends Round<Aggregate> {
  /** Visits every vertex's result, in no particular order. */
  forEachValue(visit: (value: number) => void): void
  /** For results of kind `vertex`: visits the size of each group of vertices with one label. */
  forEachGroup(visit: (size: number) => void): void
}

/**
 * `mode` is the commonest message, the smallest of equals. `h-index` is the largest whole number h
 * such that h of the messages are h or more.
 */
export type Combiner =
  'sum' | 'min' | 'max' | 'mode' | 'h-index' | ((a: number, b: number) => number)

/** `simple` ignores direction, counts edges both ways as one with both weights, and leaves out self-loops. */
export type View = Direction | 'simple'

/**
 * In each round the active vertices send, and those that hear something apply it. A vertex whose
 * value changes is active in the next round; the run ends when none is. Hooks must be pure.
 */
export interface VertexProgram<Aggregate extends string = string> extends Presentation {
  init(vertex: Vertex): number
  /** Whether the vertex sends in the first round. Default: all do. */
  startsActive?(vertex: Vertex): boolean
  /** The message for all of the vertex's edges. Default: its value. */
  send?(value: number, vertex: Vertex): number
  /** What one edge makes of a message. */
  along?(message: number, weight: number): number
  /** A function must be associative and commutative, and come with its `identity`. */
  combine: Combiner
  identity?: number
  /** Returns the vertex's new value. */
  apply(value: number, message: number, vertex: Vertex, run: Round<Aggregate>): number
  /** Terms that are summed over all vertices, after `init` and after each round. */
  aggregates?: Record<Aggregate, (value: number, vertex: Vertex, previous: number) => number>
  /** Asked after each round. */
  halt?(run: Round<Aggregate>): boolean
  /** How much of the run is done, from 0 to 1. */
  progress?(run: Round<Aggregate>): number
  /** The most rounds to run. */
  rounds?: number
  /** Default: `out`. */
  direction?: View
  /** False: a vertex does not hear its own messages. */
  selfLoops?: boolean
  /**
   * Every vertex sends and applies in every round. One that hears nothing gets the combiner's
   * identity, or under `mode` its own value.
   */
  everyRound?: boolean
  /**
   * Lets an engine merge rounds. The answer must stay the same if a message comes early, twice, or
   * not at all because its sender has a newer one: as when a value only ever falls to the least heard.
   */
  asynchronous?: boolean
  /** Turns a final value into the result. */
  result?(value: number): number
  /** Default: the totals. */
  summary?(run: FinishedRun<Aggregate>): Summary
}

/** What a function that makes a program is given. */
export interface ProgramContext<Parameters = Job['parameters']> {
  parameters: Parameters
  graph: GraphInfo
  hasSource: boolean
  /** For how many vertices `isSource` holds. */
  sourceCount: number
}

/** A module may export a program, or a function that makes one from its parameters. */
export type ProgramFactory<Program = VertexProgram, Parameters = Job['parameters']> = (
  context: ProgramContext<Parameters>,
) => Program
