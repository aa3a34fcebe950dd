// Has the team read a file by a plan, and build its store.

import type { Progress, TaskFunction } from '@graphmill/runtime'
import { collectGarbage, fitTeam, KIB, MIB } from '@graphmill/runtime/internal'
import {
  claimBuildMemory,
  type DraftOptions,
  garbageBytesOf,
  leastBuildBytes,
} from '@graphmill/shard-format/internal'
import type { Resources } from '../base/resources.js'
import { taskOf } from '../base/tasks.js'
import { parseCondition } from '../condition/syntax.js'
import { bindToWeight } from '../condition/weights.js'
import type { ReadOptions } from '../contract/read-options.js'
import type { PartOptions } from '../select/options.js'
import type { CountJob, CountOutcome, ImportJob, ImportOutcome } from './import-task.js'
import type { FullPlan, Planning } from './planning.js'

type Import = TaskFunction<ImportJob, ImportOutcome>
export const IMPORT_TASK = { ...taskOf<Import>('prepareImport'), staged: true }
const COUNT_TASK = {
  ...taskOf<TaskFunction<CountJob, CountOutcome>>('prepareCount'),
  staged: true,
}
/** Smaller imports touch too little memory to be worth a collection. */
const RECLAIM_ABOVE_BYTES = MIB
/** Each thread has the list of a table's parts. */
const [BYTES_PER_FILE, FILES_WITHIN_BASELINE] = [3 * KIB, 1000]

/** How to read a file, and to build its store. */
export interface ImportOptions extends ReadOptions, PartOptions, DraftOptions, Resources {}

/** One attempt to read a file. */
export interface Reading extends Planning {
  site: { folder: string; scratch: string }
  options: ImportOptions & { mayHold?: boolean; skipsAttributes?: boolean }
}

export type Job = Omit<ImportJob, 'site'>

export interface PlanOutcome {
  outcome: ImportOutcome
  /** At most so much memory waits for the collector. */
  garbageBytes: number
}

/** All that decides what the threads make of a file. */
export function jobOf(plan: FullPlan, { revisions, options }: Reading): Job {
  const { duplicates = 'min', order = 'auto', textIds, where } = options
  const { parts, declared, directed, weighted, bipartite } = plan
  return {
    parts,
    declared,
    weightFilter:
      where === undefined || plan.filtersRows
        ? undefined
        : bindToWeight(
            parseCondition(where, 'where'),
            `Each edge of ${parts[0].input.name}`,
            weighted,
          ),
    serial: revisions.serial ?? false,
    // An order for locality is found from the finished lists.
    options: {
      directed,
      weighted,
      bipartite,
      duplicates,
      order: order === 'locality' ? 'input' : order,
      textIds,
    },
  }
}

/** Gives the team as many threads as the reading has room for, and returns what its build needs. */
export async function makeRoomFor(
  job: Job,
  { memoryBytes, options: { team, mayHold } }: Reading,
  { inputBytes = job.parts.reduce((sum, { input }) => sum + input.end, 0), heldBytes = 0 } = {},
) {
  const threadBytes = job.parts.reduce((most, part) => Math.max(most, part.threadBytes ?? 0), 0)
  const files = job.parts.reduce((sum, { input }) => sum + (input.segments?.length ?? 1), 0)
  const listBytes = BYTES_PER_FILE * Math.max(0, files - FILES_WITHIN_BASELINE)
  const heldWith = (threads: number) => heldBytes + threads * (threadBytes + listBytes)
  const bytesWith = (threads: number) => leastBuildBytes(threads, heldWith(threads))
  const threads = await fitTeam(team, 'Importing', bytesWith, memoryBytes)
  return { mayHold, memoryBytes, threads, inputBytes, heldBytes: heldWith(threads) }
}

/** Has a team read the file and build nothing. */
export function countByPlan(job: CountJob, { team, signal, onProgress }: Resources) {
  const report = (progress: Progress) => onProgress?.({ ...progress, phase: 'checking' })
  return team.run(COUNT_TASK, job, { signal, onProgress: report })
}

export async function runPlan(
  job: Job,
  reading: Reading,
  sizes?: Parameters<typeof makeRoomFor>[2],
): Promise<PlanOutcome> {
  const {
    site,
    options: { team, signal, onProgress },
  } = reading
  const needs = await makeRoomFor(job, reading, sizes)
  const memory = claimBuildMemory(needs)
  const isLarge = Math.max(needs.inputBytes, ...(job.declared?.counts ?? [])) > RECLAIM_ABOVE_BYTES
  // The workspace has all that the cap leaves, and the previews of long rows are still on the heap.
  if (isLarge && !memory.pool) collectGarbage()
  const control = { signal, onProgress }
  const outcome = await team.run(IMPORT_TASK, { ...job, site: { ...site, ...memory } }, control)
  return { outcome, garbageBytes: isLarge ? garbageBytesOf(memory) : 0 }
}
