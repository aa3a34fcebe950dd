// Has the team carry out a plan.

import { MIB } from '@graphmill/runtime/internal'
import { claimBuildMemory, garbageBytesOf } from '@graphmill/shard-format/internal'
import type { FormatName } from './formats.js'
import type { ImportOptions } from './import-graph.js'
import type { ImportJob, ImportOutcome } from './import-task.js'
import type { Plan, PlanContext } from './plan.js'
import { IMPORT_TASK } from './tasks.js'

/** Smaller imports touch too little memory to be worth a collection. */
const RECLAIM_ABOVE_BYTES = MIB

export interface Reading extends Pick<PlanContext, 'opener' | 'revisions' | 'memoryBytes'> {
  format: FormatName | undefined
  site: { folder: string; scratch: string }
  options: ImportOptions & { mayHold?: boolean }
}

export interface CarriedOut {
  outcome: ImportOutcome
  /** At most so much memory waits for the collector. */
  garbageBytes: number
}

/** All that decides what the threads make of a file. */
export function jobOf(plan: Plan, { revisions, options }: Reading): Omit<ImportJob, 'site'> {
  const { duplicates = 'min', order = 'auto', textIds } = options
  const { parts, declared, directed, weighted, bipartite } = plan
  return {
    parts,
    declared,
    serial: revisions.serial ?? false,
    options: { directed, weighted, bipartite, duplicates, order, textIds },
  }
}

export async function carryOut(
  job: Omit<ImportJob, 'site'>,
  { site, memoryBytes, options: { team, signal, onProgress, mayHold } }: Reading,
  { inputBytes = job.parts.reduce((sum, { input }) => sum + input.end, 0), heldBytes = 0 } = {},
): Promise<CarriedOut> {
  const { threads } = team
  const memory = claimBuildMemory({ memoryBytes, threads, inputBytes, heldBytes, mayHold })
  const control = { signal, onProgress }
  const outcome = await team.run(IMPORT_TASK, { ...job, site: { ...site, ...memory } }, control)
  const isLarge = Math.max(inputBytes, ...(job.declared?.counts ?? [])) > RECLAIM_ABOVE_BYTES
  return { outcome, garbageBytes: isLarge ? garbageBytesOf(memory) : 0 }
}
