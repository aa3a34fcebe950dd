// A disk engine runs programs on its own layout, and the kernels on the store.

import type { Engine, Job } from '@graphmill/engine'
import { resultReaderBytes } from '@graphmill/engine/internal'
import { checkpointedEngine } from '@graphmill/engine/internal/checkpoints'
import { type Task, UsageError } from '@graphmill/runtime'
import { fileBeside, KIB, MIB, option, say } from '@graphmill/runtime/internal'
import type { GraphInfo, StoreReader } from '@graphmill/shard-format'
import {
  type DiskDriver,
  type DiskOutcome,
  type DiskPlan,
  type DiskSettings,
  engineOf,
  type KernelPlan,
  peakBytes,
} from './disk/disk-engine.js'
import { KERNELS } from './kernel-list.js'
import type { KernelRequest } from './kernel-tasks.js'
import type { Kernel } from './kernels/kernel.js'
import { looksDeep } from './on-demand/depth.js'
import { ON_DEMAND, onDemandOf } from './on-demand/on-demand.js'

const RUN_TASK: Task<KernelRequest, DiskOutcome> = {
  module: fileBeside(import.meta.url, 'kernel-tasks.js'),
  name: 'run',
  staged: true,
}
/** Arrays start on cache lines. */
const ALIGNMENT_BYTES = 4 * KIB

const kernelOf = (job: Job) => (job.program === undefined ? KERNELS.get(job.algorithm) : undefined)

/** Where `planInstead` has a plan for a kernel's job, the driver runs that. */
export const createDiskEngine = <Plan extends DiskPlan>(
  driver: DiskDriver<Plan> & {
    planInstead?(graph: GraphInfo, job: Job, settings: DiskSettings): Plan | undefined
  },
): Engine =>
  engineOf({
    ...driver,
    supports: (job) => kernelOf(job) !== undefined || driver.supports(job),
    plan(graph, job, settings) {
      const kernel = kernelOf(job)
      if (!kernel) return planProgram(driver, graph, job, settings)
      return driver.planInstead?.(graph, job, settings) ?? planKernel(kernel, graph, job, settings)
    },
  })

/** The driver's plan, with a way out for a deep graph unless the settings ask for one of the two. */
function planProgram<Plan extends DiskPlan>(
  driver: DiskDriver<Plan>,
  graph: GraphInfo,
  job: Job,
  settings: DiskSettings,
): Plan | KernelPlan {
  const { strategy, partitions, checkpoint, memoryBytes } = settings
  const plan = driver.plan(
    graph,
    job,
    strategy === ON_DEMAND ? { ...settings, strategy: undefined } : settings,
  )
  const isSettled = (strategy ?? partitions) !== undefined && strategy !== ON_DEMAND
  if (isSettled || (job.program !== undefined && job.offers?.[driver.name] !== undefined))
    return plan
  const kernel = onDemandOf(graph, job, checkpoint !== undefined)
  if (!kernel && strategy === ON_DEMAND) throw notOnDemand(job)
  if (!kernel) return plan
  const onDemand = planKernel(kernel, graph, job, settings, true)
  if (strategy === ON_DEMAND) return onDemand
  if (onDemand.estimate.memoryBytes > memoryBytes) return plan

  const { isInRounds } = kernel
  const most = (key: 'memoryBytes' | 'scratchBytes') =>
    Math.max(plan.estimate[key], onDemand.estimate[key])
  return {
    ...plan,
    estimate: {
      ...plan.estimate,
      memoryBytes: most('memoryBytes'),
      scratchBytes: most('scratchBytes'),
    },
    whenDeep: {
      plan: onDemand,
      isDue(store: StoreReader) {
        const taker = checkpoint && checkpointedEngine(checkpoint.folder, job)
        // Rounds may be wide even in a deep graph, which only a run shows.
        return taker ? taker.endsWith(onDemand.arrangement) : !isInRounds && looksDeep(store)
      },
      patience: checkpoint
        ? undefined
        : { isInRounds, seconds: kernel.secondsWith(onDemand.workspaceBytes) },
    },
  }
}

const notOnDemand = ({ algorithm }: Job) =>
  new UsageError(
    say`${option('strategy', ON_DEMAND)} does not apply to ${algorithm}. Leave it out.`,
  )

/** With the largest workspace that fits and is of use, or else the least. */
function planKernel(
  kernel: Kernel,
  graph: GraphInfo,
  job: Job,
  settings: DiskSettings,
  isOnDemand = false,
): KernelPlan {
  const { team, partitions = 1, memoryBytes, stream, commit, strategy } = settings
  const misplaced =
    (stream && option('stream')) ||
    (commit && option('commit')) ||
    (!isOnDemand && strategy && strategy !== 'partition' && option('strategy', strategy))
  if (misplaced)
    throw new UsageError(say`${misplaced} does not apply to ${job.algorithm}. Leave it out.`)

  const demand = kernel.demandOf({ graph, job, partitions })
  const threadBytes = ALIGNMENT_BYTES * (1 + Math.ceil(demand.threadBytes / ALIGNMENT_BYTES))
  const withRoom = (bytes: number) =>
    MIB *
    Math.ceil((team.threads * threadBytes + demand.sharedBytes + bytes + ALIGNMENT_BYTES) / MIB)
  const peakWith = (bytes: number) =>
    peakBytes(team.threads, bytes) +
    (demand.heapBytes ?? 0) +
    resultReaderBytes(demand.columns, graph.vertices)
  const most = withRoom(demand.mostRoomBytes)
  const least = Math.min(most, withRoom(demand.leastRoomBytes))
  let workspaceBytes = least
  for (let step = 2 ** 40; step >= MIB; step /= 2)
    if (workspaceBytes + step <= most && peakWith(workspaceBytes + step) <= memoryBytes)
      workspaceBytes += step

  return {
    estimate: { memoryBytes: peakWith(workspaceBytes), scratchBytes: demand.scratchBytes },
    workspaceBytes,
    arrangement: isOnDemand ? ' on demand' : '',
    runKernel: (store, request, control) =>
      team.run(
        RUN_TASK,
        { ...request, store: store.handle, partitions, threadBytes, isOnDemand },
        control,
      ),
  }
}
