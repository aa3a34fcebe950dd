import { availableParallelism, cpus, totalmem } from 'node:os'
import { resolve } from 'node:path'
import { ScratchFolder } from '@graphmill/runtime'
import { disk } from './experiments/disk.js'
import { estimates } from './experiments/estimates.js'
import { graphslice } from './experiments/graphslice.js'
import { imports } from './experiments/import.js'
import { kernels } from './experiments/kernels.js'
import { programs } from './experiments/programs.js'
import { update } from './experiments/update.js'
import { vpart } from './experiments/vpart.js'
import { type BenchOptions, Lab, type Table } from './lab.js'

const EXPERIMENTS = {
  kernels,
  programs,
  import: imports,
  disk,
  vpart,
  graphslice,
  update,
  estimates,
}

export type ExperimentName = keyof typeof EXPERIMENTS
export const EXPERIMENT_NAMES = Object.keys(EXPERIMENTS) as ExperimentName[]

export interface BenchReport {
  experiment: ExperimentName
  machine: { processor: string; cores: number; memoryBytes: number; node: string }
  threads: number
  scale: number
  tables: Table[]
}

export async function runExperiment(
  experiment: ExperimentName,
  options: BenchOptions,
): Promise<BenchReport> {
  const machine = {
    processor: cpus()[0]?.model ?? 'unknown',
    cores: availableParallelism(),
    memoryBytes: totalmem(),
    node: process.version,
  }
  const scratch = new ScratchFolder(options.scratch)
  try {
    const tables = await EXPERIMENTS[experiment](new Lab(options, resolve(scratch.path)))
    return { experiment, machine, threads: options.threads, scale: options.scale, tables }
  } finally {
    scratch.remove()
  }
}
