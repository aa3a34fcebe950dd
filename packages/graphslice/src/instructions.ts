// What the engine asks of its workers, and what they answer. All of it is plain data.

import type { Job } from '@graphmill/engine'
import type { Imported, View } from '@graphmill/engine/internal'
import type { CheckpointLocation } from '@graphmill/engine/internal/checkpoints'
import type { JobOutcome } from './run/run-job.js'
import type { Loaded, LoadedSlice, Slicing, Source } from './slice/load.js'

export interface Instruction {
  source: Source
  slicing: Slicing
  /** The code of its hash, if Node cannot load that as it is. */
  compiledHash?: Imported['compiled']
  /** How much each process may grow. */
  roomBytes: number
  /** Of the whole process. */
  capBytes: number
  /** Without one, the workers only load the graph. */
  task?: {
    job: Job
    /** The slices that it needs. */
    views: View[]
    combinesBeforeSending: boolean
    checkpoints?: CheckpointLocation
    resultPath: string
  }
}

/** What a worker keeps between instructions. */
export interface KeptSlices {
  facts?: Loaded
  /** The graph's own once a job has needed it, and those of the last job that needed others. */
  slices?: Partial<Record<View, LoadedSlice>>
}

export interface Reply extends Loaded {
  /** Whether all the slices that it needed were found saved. */
  wasSaved: boolean
  outcome?: JobOutcome
  seconds: { prepare: number; compute: number }
}
