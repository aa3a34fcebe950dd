// What the threads of every disk engine do around a run.

import { type Job, ProgramModule } from '@graphmill/engine'
import type { CheckpointLocation } from '@graphmill/engine/internal/checkpoints'
import type { Thread } from '@graphmill/runtime'
import { endRun, File, type Heap, stopwatch } from '@graphmill/runtime/internal'
import { PAGE_BYTES, type StoreHandle, StoreReader } from '@graphmill/shard-format/internal'

export type OpenFile = Pick<File, 'path' | 'descriptor'>

/** Plain data. */
export interface DiskRequest {
  job: Job
  /** For a program that reads attributes. */
  store?: StoreHandle
  workspace: SharedArrayBuffer
  /** The same memory, for compiled loops. */
  heap: Heap
  /** Empty scratch files: one for the length of the run, and one that keeps its result. */
  values: OpenFile
  result: OpenFile
  checkpoints: CheckpointLocation | undefined
  patience?: Patience
}

/** How long rounds may go on: about as long as the job would take on demand. */
export interface Patience {
  seconds: number
  /** Those seconds are for an activation of every vertex, of which there may be many. */
  isInRounds: boolean
}

/** Makes a staged task, which loads the user's module if there is one, and times the run. */
export function diskTask<Request extends DiskRequest, Outcome>(
  run: (thread: Thread, request: Request, module?: ProgramModule) => Outcome,
) {
  return async ({ job }: DiskRequest) => {
    const module = await ProgramModule.of(job)
    return (thread: Thread, request: Request) => {
      const elapsed = stopwatch()
      thread.watchGarbage()
      const outcome = module
        ? module.blamed(() => run(thread, request, module))
        : run(thread, request)
      const seconds = elapsed()
      endRun(seconds)
      return { ...outcome, seconds }
    }
  }
}

/** What `VertexSide` must know of the graph. */
export const graphFor = ({ store }: DiskRequest, vertices: number) => ({
  vertices,
  openStore: () => new StoreReader(store as StoreHandle),
})

/** A run's own file, in which every thread reserves the same columns in the same order. */
export class ValueFile extends File {
  reservedBytes = 0

  /** Returns the column's position. */
  reserve(bytes: number): number {
    const position = this.reservedBytes
    this.reservedBytes += Math.ceil(bytes / PAGE_BYTES) * PAGE_BYTES
    return position
  }
}
