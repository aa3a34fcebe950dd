// The two sides of a sweep over the intervals. An engine decides what is read and written, and
// when; a program decides what is computed.

import type { Arena } from '@graphmill/runtime/internal'
import type { SweepContext, Task } from './context.js'
import type { Block, Subgraph } from './subgraph.js'

/** What a program needs to know of an interval's edges. */
export interface EdgeNeeds {
  /** Each edge's neighbour and weight, and the values that it had before. */
  wholeEdges: boolean
  inNeighbours: boolean
  weights: boolean
  /** Both ends of the edges within the interval. */
  innerEdges: boolean
}

/** What a program takes, beside the structure of the graph. */
export interface Demand {
  needs: EdgeNeeds
  /** In memory: for each edge and vertex of a subgraph, for a subgraph, for a block, and once. */
  edgeBytes: number
  vertexBytes: number
  subgraphBytes: number
  blockBytes: number
  runBytes: number
  /** On disk. */
  storedEdgeBytes: number
  /** How much more of the workspace it could make use of. */
  usefulSpareBytes?: number
  /** Memory outside the workspace. */
  otherBytes?: number
}

export interface IntervalProgram {
  readonly needs: EdgeNeeds
  /** Whether this sweep uses the in-edges and the out-edges. */
  readonly sides: { in: boolean; out: boolean }
  /** Whether two vertices that share the values of an edge must be updated in order. */
  readonly isOrdered: boolean
  /** The same on all threads. */
  isDue(interval: number): boolean
  /** Collective. Takes memory for the values of an interval. */
  open(subgraph: Subgraph, arena: Arena): Workload
  /** Collective. For an interval that does not fit. */
  runInPieces(subgraph: Subgraph, arena: Arena): void
}

/** A program's work on one interval, in the order of its use. */
export interface Workload {
  loadVertices(): void
  loadIn(block: Block): void
  loadOut(block: Block): void
  /** Collective. Passes each stage to `run`. Vertices flagged `inOrder` take turns on one thread. */
  compute(run: (tasks: Task[]) => void, inOrder?: Uint8Array): void
  saveVertices(): void
  /** Writes the block only if it has something new. */
  save(block: Block): void
  /** Gives a block to an interval that was loaded before the block was saved. */
  copyTo(block: Block, next: Workload, nextBlock: Block): void
}

/** Collective. One pass over the intervals that are due. */
export type Sweep = (context: SweepContext, program: IntervalProgram) => void
