// What a thread has during a run. Every thread makes the same lists of tasks, and takes from them.

import type { CheckpointLocation } from '@graphmill/engine/internal/checkpoints'
import type { Thread } from '@graphmill/runtime'
import type { Arena, NumberArray } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import type { Shards } from '../shards/shards.js'
import type { ShardIo } from './shard-io.js'

export type Task = () => void

/** The sizes of the pieces of work. None of them changes an answer beyond rounding. */
export interface IntervalTuning {
  /** Edges are read and written in blocks of at most so many. */
  blockEdges: number
  /** The load, in edges and vertices, that a thread updates at a time. */
  chunkLoad: number
}

/** A sweep passes over idle vertices in groups of two to this power. */
export const groupBits = ({ chunkLoad }: IntervalTuning) => Math.max(0, 28 - Math.clz32(chunkLoad))

export interface SweepContext {
  thread: Thread
  graph: GraphInfo
  io: ShardIo
  shards: Shards
  tuning: IntervalTuning
  /** An interval with more load than this does not fit in memory. */
  capacity: number
  /** What programs do not take for the whole run is for the intervals in memory. */
  workspace: Arena
  /** The vertices that the job starts from, ascending. */
  sources: Uint32Array
  /** How many copies of its values each edge has on disk. */
  valueCopies: number
  checkpoints: CheckpointLocation | undefined
  /** The shared arrays that last for the whole run, which a checkpoint therefore holds. */
  runArrays: NumberArray[]
}

/** Collective. */
export function runTasks(thread: Thread, tasks: Task[]): void {
  thread.forEachChunk(tasks.length, (index) => tasks[index]())
}
