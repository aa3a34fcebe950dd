// GraphSlice's own API: the export named `graphslice` of a user's module. Vertices are named by
// their ranks. The objects that hooks get are reused, so keep their numbers and not themselves.

import type { Direction, Summary } from '../engine.js'
import type { Presentation } from './checks.js'
import type { FinishedRun } from './vertex-program.js'

export type Reduction = 'sum' | 'min' | 'max'

/** A vertex, as `vertexCompute` sees it. */
export interface SliceVertex {
  readonly rank: number
  /** Whether `--source` names it. Asking without a source is an error. */
  readonly isSource: boolean
  readonly outDegree: number
  readonly inDegree: number
  /** Starts as 0, and ends as the result. */
  value: number
  /** Hands a value to the vertex's separators, which run `edgeCompute` with it on each out-edge. */
  send(separation: number): void
  /** Until a message wakes it. */
  voteToHalt(): void
  /** These two need the program's `lists`. Values are as the last superstep left them. */
  forEachOutEdge(visit: (target: number, value: number) => void): void
  forEachInEdge(visit: (source: number, value: number) => void): void
}

/** An out-edge, as `edgeCompute` sees it. */
export interface SliceEdge {
  readonly source: number
  readonly target: number
  /** Starts as its weight. Each direction of an undirected edge has its own. */
  value: number
  /** A message for the target. */
  send(message: number): void
}

/** Some of one vertex's out-edges, on this worker. */
export interface Separator {
  readonly source: number
  /** A PreSeparator has all of them. A PostSeparator has those that end on its worker. */
  readonly isPre: boolean
  /** How many separators the source has, and which of them this is, from 0. */
  readonly subsets: number
  readonly subset: number
  readonly size: number
  forEachEdge(visit: (edge: SliceEdge) => void): void
}

/** One slice of the graph, as `workerCompute` sees it. */
export interface SliceWorker {
  readonly index: number
  readonly count: number
  forEachVertex(visit: (vertex: SliceVertex) => void): void
  forEachSeparator(visit: (separator: Separator) => void): void
}

/** Messages arrive, and changes to the graph are made, for the next superstep. */
export interface SliceRun {
  /** Counts from 1. */
  readonly superstep: number
  /** Each aggregator, over the last superstep. */
  readonly totals: Readonly<Record<string, number>>
  aggregate(name: string, value: number): void
  sendTo(rank: number, message: number): void
  sendToAll(message: number): void
  /** A new vertex has a rank of the program's choice, from `graph.vertices` up. */
  addVertex(rank: number, value?: number): void
  /** With its edges. */
  removeVertex(rank: number): void
  addEdge(source: number, target: number, value?: number): void
  removeEdge(source: number, target: number): void
}

/** What a module exports as `graphslice`. */
export interface SliceProgram extends Presentation {
  /** For each vertex that has not voted to halt, or has messages. */
  vertexCompute(vertex: SliceVertex, messages: Float64Array, run: SliceRun): void
  /** Returns the message for the edge's target, or `null` for none. Default: the separation. */
  edgeCompute?(separation: number, edge: SliceEdge, run: SliceRun): number | null
  /** Replaces the default, which sends what `edgeCompute` returns for each edge. */
  separate?(separator: Separator, separation: number, run: SliceRun): void
  /** On each worker in each superstep, after its vertices. */
  workerCompute?(worker: SliceWorker, run: SliceRun): void
  /** With one, a vertex gets at most one message. A function must be associative and commutative. */
  combine?: Reduction | ((a: number, b: number) => number)
  aggregators?: Record<string, Reduction>
  /** Gives each vertex a copy of its whole lists, wherever their separators are. */
  lists?: Direction
  /** Asked after each superstep. */
  halt?(run: Pick<SliceRun, 'superstep' | 'totals'>): boolean
  /** The most to run. */
  supersteps?: number
  /** Default: the totals. */
  summary?(run: FinishedRun): Summary
}
