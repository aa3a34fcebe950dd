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
import { loadOwners } from './slice/hash.js'
import { closeIfOwn, loadSlice, storeOf } from './slice/load.js'
import { reorient } from './slice/reslice.js'
import type { WorkerEnv } from './slice/worker-env.js'
import { type Network, PeerFailure } from './transport/network.js'
import { countsTriangles } from './triangles/needs.js'
import { TriangleStepper } from './triangles/triangle-stepper.js'
import { otherViewsOf } from './views.js'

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
    const envFor = (vertices: number): WorkerEnv => ({
      network,
      ownerOf: owners(network.workers, vertices),
      threshold: slicing.threshold,
      tick,
      checkMemory,
    })
    const fresh = kept.base ? undefined : loadSlice(envFor, instruction.source, slicing)
    kept.base ??= fresh
    const { graph, fingerprint, repeats } = kept.base as NonNullable<KeptSlices['base']>
    const facts = { graph, fingerprint, repeats, wasSaved: fresh?.wasSaved ?? false }
    if (!task) return { ...facts, seconds: { prepare: preparing(), compute: 0 } }

    const { job, combinesBeforeSending, checkpoints, resultPath } = task
    const traffic = { messages: 0, bytesSent: 0 }
    const context = {
      env: envFor(graph.vertices),
      graph,
      sources: sourceRanks(job),
      combinesBeforeSending,
      traffic,
    }
    const { source } = instruction
    const store =
      job.offers?.portable?.attributes && 'store' in source ? storeOf(source) : undefined
    function run(): Reply {
      const stepper = stepperFor(context, kept, job, module, store)
      context.env.checkMemory()
      network.sum(0)
      const prepare = preparing()
      const outcome = runJob(context, stepper, { phase: job.algorithm, checkpoints, resultPath })
      const compute = preparing() - prepare
      endRun(compute)
      return { ...facts, outcome, seconds: { prepare, compute } }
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
function stepperFor(
  context: RunContext,
  kept: KeptSlices,
  job: Job,
  module: ProgramModule | undefined,
  store: StoreReader | undefined,
): Stepper {
  const { graph, env } = context
  const { slice } = kept.base as NonNullable<KeptSlices['base']>
  if (module?.exports.graphslice)
    return new ApiStepper(context, slice, module.sliceProgram(job, graph))
  if (countsTriangles(job)) return new TriangleStepper(context, slice, job.algorithm)
  const rules = module ? module.rules(job, graph) : (portableRules(job, graph) as Rules)
  const views = otherViewsOf(rules.traits, graph)
  kept.reoriented ??= new Map()
  const { reoriented } = kept
  for (const view of reoriented.keys())
    if (views.length > 0 && !views.some((each) => each === view)) reoriented.delete(view)
  for (const view of views)
    if (!reoriented.has(view))
      reoriented.set(view, reorient(env, slice, view, graph.weights !== undefined))
  const sliceOf = (view: View) => reoriented.get(view) ?? slice
  return new PortableStepper(context, sliceOf, rules, () => store as StoreReader)
}

/** No estimate covers a file that is not yet read, a lopsided hash, or all that a program sends and adds. */
function memoryWatch({ roomBytes, capBytes }: Instruction): (comingBytes?: number) => void {
  const start = process.memoryUsage.rss()
  let settled = start
  return (comingBytes = 0) => {
    const now = process.memoryUsage.rss()
    const isDue = now - settled >= Math.max(COLLECTED_GROWTH_BYTES, (settled - start) / 32)
    if (!isDue && now + comingBytes - start <= roomBytes) return
    collectGarbage()
    settled = process.memoryUsage.rss()
    const excess = settled + comingBytes - start - roomBytes
    if (excess <= 0) return
    throw new ResourceError(
      say`The slices and their messages have outgrown the memory: they need at least ${formatBytes(capBytes + excess)}, and have ${formatBytes(capBytes)}. Raise ${option('memory')}, share the job among more hosts, or run from disk with ${option('engine', 'vpart')}.`,
    )
  }
}
