// What each worker does with an instruction, on either transport.

import { portableRules } from '@graphmill/algorithms/internal'
import { type Job, ProgramModule } from '@graphmill/engine'
import { type Rules, sourceRanks, type View } from '@graphmill/engine/internal'
import { ResourceError } from '@graphmill/runtime'
import {
  collectGarbage,
  endRun,
  formatBytes,
  MIB,
  option,
  say,
  stopwatch,
} from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import type { Instruction, KeptSlices, Reply } from './instructions.js'
import { ApiStepper } from './run/api-stepper.js'
import { PortableStepper } from './run/portable-stepper.js'
import { runJob } from './run/run-job.js'
import type { RunContext, Stepper } from './run/stepper.js'
import { watchGrowth } from './slice/growing.js'
import { keepingOwners, loadOwners } from './slice/hash.js'
import {
  closeIfOwn,
  type EnvFor,
  type Loaded,
  type LoadedSlice,
  loadList,
  loadListView,
  loadStoreView,
  storeOf,
} from './slice/load.js'
import type { Slice } from './slice/slice.js'
import type { WorkerEnv } from './slice/worker-env.js'
import { type Network, PeerFailure } from './transport/network.js'
import { countsTriangles } from './triangles/needs.js'
import { TriangleStepper } from './triangles/triangle-stepper.js'
import { sliceViewOf } from './views.js'

/** Less growth than this is not worth a collection. */
const COLLECTED_GROWTH_BYTES = 8 * MIB

export type PreparedInstruction = (
  network: Network,
  kept: KeptSlices,
  tick: WorkerEnv['tick'],
) => Reply

/** Loads the user's modules, which is all that must be awaited. */
export async function prepareInstruction(instruction: Instruction): Promise<PreparedInstruction> {
  const { slicing, task } = instruction
  const owners = await loadOwners(slicing.hash, instruction.compiledHash)
  const module = task && (await ProgramModule.of(task.job))

  return (network, kept, tick) => {
    const preparing = stopwatch()
    const checkMemory = memoryWatch(instruction)
    watchGrowth(checkMemory)
    const envFor: EnvFor = (vertices, newRanks) => ({
      network,
      ownerOf: keepingOwners(owners(network.workers, vertices), vertices, newRanks),
      tick,
      checkMemory,
    })
    const { source } = instruction
    if ('store' in source) {
      const { graph, fingerprint } = source.store
      kept.facts = { graph, fingerprint, repeats: 0 }
    } else if (!kept.facts) {
      const { facts, loaded } = loadList(envFor, source, slicing)
      Object.assign(kept, { facts, slices: { out: loaded } })
    }
    const facts = kept.facts as Loaded
    const { graph } = facts
    if (!task) {
      const wasSaved = kept.slices?.out?.wasSaved === true
      return { ...facts, wasSaved, seconds: { prepare: preparing(), compute: 0 } }
    }

    const { job, views, combinesBeforeSending, checkpoints, resultPath } = task
    const slices = slicesFor(views, envFor, kept, instruction)
    const wasSaved = slices.every((each) => each.wasSaved)
    const context = {
      env: envFor(graph.vertices, 'store' in source ? source.base?.newRanks : undefined),
      graph,
      sources: sourceRanks(job),
      threshold: slices[0].threshold,
      combinesBeforeSending,
      traffic: { messages: 0, bytesSent: 0 },
    }
    const store =
      job.offers?.portable?.attributes && 'store' in source ? storeOf(source) : undefined
    const sliceOf = (view: View) => slices[views.indexOf(sliceViewOf(view, graph))].slice
    function run(): Reply {
      const stepper = stepperFor(context, sliceOf, job, module, store)
      context.env.checkMemory()
      network.sum(0)
      const prepare = preparing()
      const outcome = runJob(context, stepper, { phase: job.algorithm, checkpoints, resultPath })
      const compute = preparing() - prepare
      endRun(compute)
      return { ...facts, wasSaved, outcome, seconds: { prepare, compute } }
    }
    try {
      return module ? module.blamed(run) : run()
    } catch (error) {
      // Another worker's failure is not this one's to explain.
      throw Object(error).cause instanceof PeerFailure ? Object(error).cause : error
    } finally {
      closeIfOwn(store)
    }
  }
}

/** Collective. */
function slicesFor(
  views: View[],
  envFor: EnvFor,
  kept: KeptSlices,
  { source, slicing }: Instruction,
): LoadedSlice[] {
  const needsOthers = views.some((view) => view !== 'out')
  const slices: NonNullable<KeptSlices['slices']> = Object.fromEntries(
    Object.entries(kept.slices ?? {}).filter(
      ([view]) => !needsOthers || view === 'out' || views.includes(view as View),
    ),
  )
  kept.slices = slices
  return views.map((view) => {
    slices[view] ??=
      'store' in source
        ? loadStoreView(envFor, source, view, slicing)
        : loadListView(
            envFor,
            kept.facts as Loaded,
            slices.out as LoadedSlice,
            view as Exclude<View, 'out'>,
            slicing,
          )
    return slices[view]
  })
}

/** Collective. */
function stepperFor(
  context: RunContext,
  sliceOf: (view: View) => Slice,
  job: Job,
  module: ProgramModule | undefined,
  store: StoreReader | undefined,
): Stepper {
  const { graph } = context
  if (module?.exports.graphslice)
    return new ApiStepper(context, sliceOf('out'), module.sliceProgram(job, graph))
  if (countsTriangles(job)) return new TriangleStepper(context, sliceOf('out'), job.algorithm)
  const rules = module ? module.rules(job, graph) : (portableRules(job, graph) as Rules)
  return new PortableStepper(context, sliceOf, rules, () => store as StoreReader)
}

/** Of this thread. A log of arcs is not among them, and so its growth costs no collections. */
function collectableBytes(): number {
  const { arrayBuffers, heapTotal } = process.memoryUsage()
  return arrayBuffers + heapTotal
}

/** No estimate covers a file that is not yet read, a lopsided hash, or all that a program sends and adds. */
function memoryWatch({ roomBytes, capBytes }: Instruction): (comingBytes?: number) => void {
  const start = process.memoryUsage.rss()
  let settled = collectableBytes()
  return (comingBytes = 0) => {
    const growth = process.memoryUsage.rss() - start
    const isDue = collectableBytes() - settled >= Math.max(COLLECTED_GROWTH_BYTES, growth / 32)
    if (!isDue && growth + comingBytes <= roomBytes) return
    collectGarbage()
    settled = collectableBytes()
    const excess = process.memoryUsage.rss() + comingBytes - start - roomBytes
    if (excess <= 0) return
    throw new ResourceError(
      say`The slices and their messages have outgrown the memory: they need at least ${formatBytes(capBytes + excess)}, and have ${formatBytes(capBytes)}. Raise ${option('memory')}, share the job among more hosts, or run from disk with ${option('engine', 'vpart')}.`,
    )
  }
}
