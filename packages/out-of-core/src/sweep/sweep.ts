// The two sides of a sweep over the intervals. An engine decides what is read and written, and
// when; a program decides what is computed.

import type { Arena } from '@graphmill/runtime/internal'
import type { ValueUnit } from '../shards/layout-file.js'
import type { Block } from '../shards/shards.js'
import type { Batch } from './batches.js'
import type { SweepContext, Task } from './context.js'
import type { Subgraph } from './subgraph.js'

/**
 * For a program that gets each vertex with its edges whole, and the values that they had before.
 * Neighbours that it has not asked for so far are read only once it does.
 */
export interface EdgeNeeds {
  inNeighbours: boolean
  outNeighbours: boolean
  weights: boolean
}

/** What a program takes, beside the structure of the graph. */
export interface Demand {
  /** Absent if the program reads what it needs of the edges itself. */
  needs?: Pick<EdgeNeeds, 'weights'>
  unit: ValueUnit
  /** In memory: for each edge and vertex of a subgraph, for a subgraph, for a block, and once. */
  edgeBytes: number
  vertexBytes: number
  subgraphBytes: number
  blockBytes: number
  runBytes: number
  /** On disk. */
  storedEdgeBytes: number
  storedRunBytes?: number
  /** How much more of the workspace it could make use of. */
  usefulSpareBytes?: number
  /** Memory outside the workspace. */
  otherBytes?: number
}

export interface IntervalProgram {
  /** The same on all threads. Absent if the program reads what it needs of the edges itself. */
  readonly needs?: EdgeNeeds
  /** Whether two vertices that share the values of an edge must be updated in order. */
  readonly isOrdered: boolean
  /** The same on all threads. */
  isDue(interval: number): boolean
  /** Collective. Before anything is read, it may leave out what is not due. */
  narrow?(subgraph: Subgraph, arena: Arena): void
  /** Collective. Takes memory for the values of an interval. */
  open(subgraph: Subgraph, arena: Arena): Workload
  /** Collective. For an interval that does not fit. */
  runInPieces(subgraph: Subgraph, arena: Arena): void
}

/** A program's work on one interval, in the order of its use. */
export interface Workload {
  loadVertices(): void
  /** Absent if it has nothing to read beforehand. */
  loadIn?(batch: Batch): void
  loadOut?(batch: Batch): void
  /** Collective. Passes each stage to `run`. Vertices flagged `inOrder` take turns on one thread. */
  compute(run: (tasks: Task[]) => void, inOrder?: Uint8Array): void
  saveVertices(): void
  /** Writes only the blocks that have something new. */
  save(batch: Batch): void
  /** Gives a block to an interval that was loaded before the block was saved. */
  copyTo(block: Block, next: Workload, nextBlock: Block): void
}

/** Collective. One pass over the intervals that are due. */
export type Sweep = (context: SweepContext, program: IntervalProgram) => void
