// A disk engine runs programs on its own layout, and the kernels on the store.

import type { Engine, Job } from '@graphmill/engine'
import { resultReaderBytes } from '@graphmill/engine/internal'
import { type Task, UsageError } from '@graphmill/runtime'
import { fileBeside, KIB, MIB, option, say } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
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

const RUN_TASK: Task<KernelRequest, DiskOutcome> = {
  module: fileBeside(import.meta.url, 'kernel-tasks.js'),
  name: 'run',
  staged: true,
}
/** Arrays start on cache lines. */
const ALIGNMENT_BYTES = 4 * KIB
/** Less would lower the least cap by little, and multiply the passes. */
const SMALL_ROOM_BYTES = 8 * MIB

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
      if (!kernel) return driver.plan(graph, job, settings)
      return driver.planInstead?.(graph, job, settings) ?? planKernel(kernel, graph, job, settings)
    },
  })

/** With the largest workspace that fits and is of use, or else the least. */
function planKernel(
  kernel: Kernel,
  graph: GraphInfo,
  job: Job,
  settings: DiskSettings,
): KernelPlan {
  const { team, partitions = 1, memoryBytes, stream, commit, strategy } = settings
  const misplaced =
    (stream && option('stream')) ||
    (commit && option('commit')) ||
    (strategy === 'sort-reduce' && option('strategy', strategy))
  if (misplaced)
    throw new UsageError(say`${misplaced} does not apply to ${job.algorithm}. Leave it out.`)

  const demand = kernel.demandOf({ graph, job, partitions })
  const threadBytes = ALIGNMENT_BYTES * (1 + Math.ceil(demand.threadBytes / ALIGNMENT_BYTES))
  const withRoom = (bytes: number) =>
    MIB *
    Math.ceil((team.threads * threadBytes + demand.sharedBytes + bytes + ALIGNMENT_BYTES) / MIB)
  const peakWith = (bytes: number) =>
    peakBytes(team.threads, bytes) + resultReaderBytes(demand.columns, graph.vertices)
  const most = withRoom(demand.mostRoomBytes)
  const least = Math.min(most, withRoom(Math.max(SMALL_ROOM_BYTES, demand.leastRoomBytes)))
  let workspaceBytes = least
  for (let step = 2 ** 40; step >= MIB; step /= 2)
    if (workspaceBytes + step <= most && peakWith(workspaceBytes + step) <= memoryBytes)
      workspaceBytes += step

  return {
    estimate: { memoryBytes: peakWith(workspaceBytes), scratchBytes: demand.scratchBytes },
    workspaceBytes,
    arrangement: '',
    runKernel: (store, request, control) =>
      team.run(RUN_TASK, { ...request, store: store.handle, partitions, threadBytes }, control),
  }
}
