// What the engine asks of its workers, and what they answer. All of it is plain data.

import type { Job } from '@graphmill/engine'
import type { Imported, View } from '@graphmill/engine/internal'
import type { CheckpointLocation } from '@graphmill/engine/internal/checkpoints'
import type { JobOutcome } from './run/run-job.js'
import type { Loaded, Slicing, Source } from './slice/load.js'
import type { Slice } from './slice/slice.js'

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
    combinesBeforeSending: boolean
    checkpoints?: CheckpointLocation
    resultPath: string
  }
}

/** What a worker keeps between instructions. */
export interface KeptSlices {
  base?: Loaded & { slice: Slice }
  /** For the last job that followed edges in other ways. */
  reoriented?: Map<View, Slice>
}

export interface Reply extends Loaded {
  /** Whether this instruction found the slices saved. */
  wasSaved: boolean
  outcome?: JobOutcome
  seconds: { prepare: number; compute: number }
}
