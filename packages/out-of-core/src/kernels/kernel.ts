// A kernel is a built-in that no vertex program can express. It reads the store's own lists from
// start to end, needs no layout, and so is the same on every disk engine.

import type { Job, ProgramModule } from '@graphmill/engine'
import type { Checkpoints } from '@graphmill/engine/internal/checkpoints'
import type { Thread } from '@graphmill/runtime'
import type { Arena, File } from '@graphmill/runtime/internal'
import type { GraphInfo, StoreReader } from '@graphmill/shard-format'
import type { ValueFile } from '../disk/disk-task.js'
import type { Finished } from '../disk/results.js'

export interface KernelJob {
  graph: GraphInfo
  job: Job
  /** What does not fit in memory is taken in parts: so many, unless the memory asks for more. */
  partitions: number
}

export interface KernelDemand {
  /** Of the workspace: what all threads share for the whole run, and what each has for itself. */
  sharedBytes: number
  threadBytes: number
  /** What it holds outside the workspace. */
  heapBytes?: number
  /** The rest of it is the room for a part. With the most, there need be only one. */
  leastRoomBytes: number
  mostRoomBytes: number
  scratchBytes: number
  /** Of its result. */
  columns: number
}

export interface KernelContext extends KernelJob {
  thread: Thread
  store: StoreReader
  /** All threads take the same arrays from it, in the same order. */
  workspace: Arena
  /** This thread's. */
  own: Arena
  /** For scratch. */
  file: ValueFile
  result: File
  checkpoints: Checkpoints | undefined
  /** The user's, if the job is no built-in. */
  module: ProgramModule | undefined
}

export interface Kernel {
  demandOf(job: KernelJob): KernelDemand
  /** Collective. */
  run(context: KernelContext): Finished & { partitions: number }
}
