// The `Engine` that each disk engine is: plan, find or build the layout, run, keep the result.

import { join } from 'node:path'
import type { Engine, EngineSettings, Estimate, Job, Result } from '@graphmill/engine'
import {
  fingerprintFor,
  layoutsOf,
  PARTITIONS,
  PreparedBase,
  requireSpace,
  requireSupport,
  resultReader,
} from '@graphmill/engine/internal'
import { describeGraph, describeJob, openCheckpoints } from '@graphmill/engine/internal/checkpoints'
import type { RunControl } from '@graphmill/runtime'
import {
  availableMemory,
  baselineMemory,
  checkOption,
  createHeap,
  discardTree,
  File,
  type Heap,
  type Message,
  MIB,
  requireMemory,
  stopwatch,
  warningsAndNotes,
} from '@graphmill/runtime/internal'
import type { GraphInfo, StoreReader } from '@graphmill/shard-format'
import {
  DamagedLayoutError,
  type LayoutLocation,
  type OpenLayout,
  openLayout,
} from '@graphmill/shard-format/internal'
import type { DiskRequest, Patience } from './disk-task.js'
import type { Finished } from './results.js'
import { TooManyRoundsError } from './rounds.js'

/** Less garbage than this is not worth a collection. */
const RECLAIM_ABOVE_BYTES = 16 * MIB
/** Each thread's buffers and lists of tasks, which live outside the workspace. */
const THREAD_BYTES = 5 * MIB
/** Its buffer and checksums for each layout after the first. */
const LAYOUT_BYTES = MIB
/** For ranking a result and writing it out. */
const RESULT_BYTES = 28 * MIB

/** The workspace is given back before the result is written. */
export const peakBytes = (threads: number, workspaceBytes: number, layouts = 1) =>
  baselineMemory(threads) +
  threads * (THREAD_BYTES + (layouts - 1) * LAYOUT_BYTES) +
  Math.max(workspaceBytes, RESULT_BYTES)

export type DiskSettings = EngineSettings & { memoryBytes: number }

export interface DiskOutcome extends Finished, Pick<Result, 'statistics'> {
  seconds: number
  /** Default: the graph's vertices. */
  rows?: number
  /** What is left to do once the workspace is free. Its scope must not reach the workspace. */
  conclude?(result: Result): Promise<Result>
}

export interface DiskPlan {
  estimate: Estimate & Required<Pick<Estimate, 'layout'>>
  /** The one buffer from which the builder and the run take all that is large. */
  workspaceBytes: number
  /** What, beside the engine, a checkpoint depends on; such as " with sort-reduce". */
  arrangement: string
  /** For messages: the options that decide the arrangement. */
  origin?: Message
  /** What takes over on a deep graph: at once if it is due, or else when the rounds outlast their patience. */
  whenDeep?: { plan: KernelPlan; isDue(store: StoreReader): boolean; patience?: Patience }
}

/** Of a job that reads the store itself, and so has no layout. */
export interface KernelPlan extends Omit<DiskPlan, 'estimate'> {
  estimate: Estimate
  runKernel(store: StoreReader, request: DiskRequest, control: RunControl): Promise<DiskOutcome>
}

/** What both the builder and the run get. */
interface Work<Plan> {
  store: StoreReader
  settings: DiskSettings
  plan: Plan
  control: RunControl
}

export interface DiskRun<Plan> extends Work<Plan> {
  /** In the order of the estimate. */
  layouts: OpenLayout[]
  request: DiskRequest
}

export interface DiskDriver<Plan extends DiskPlan> {
  name: string
  supports(job: Job): boolean
  /** The best plan that fits the memory, or else the one that needs least. */
  plan(graph: GraphInfo, job: Job, settings: DiskSettings): Plan | KernelPlan
  /** `index` says which of the estimate's layouts. */
  layoutBytes(plan: Plan, index: number, header: Float64Array): number
  build(
    site: LayoutLocation,
    index: number,
    workspace: SharedArrayBuffer,
    work: Work<Plan>,
  ): Promise<void>
  run(run: DiskRun<Plan>): Promise<DiskOutcome>
}

export function engineOf<Plan extends DiskPlan>(driver: DiskDriver<Plan>): Engine {
  const withMemory = (settings: EngineSettings) => ({
    ...settings,
    memoryBytes: settings.memoryBytes ?? availableMemory(),
  })
  return {
    name: driver.name,
    supports: driver.supports,
    estimate: (graph, job, settings) => planOf(driver, graph, job, withMemory(settings)).estimate,
    prepare: async (store, settings) => new DiskGraph(store, withMemory(settings), driver),
  }
}

/** `keptBytes` of its estimate are for a small workspace, which stays for the next run if there is room. */
function planOf<Plan extends DiskPlan>(
  driver: DiskDriver<Plan>,
  graph: GraphInfo,
  job: Job,
  settings: DiskSettings,
): (Plan | KernelPlan) & { keptBytes: number } {
  requireSupport(driver, job)
  checkOption('partitions', PARTITIONS.partitions.type, settings.partitions)
  const plan = driver.plan(graph, job, settings)
  const { estimate, workspaceBytes } = plan
  const roomBytes = Math.min(RECLAIM_ABOVE_BYTES, settings.memoryBytes - estimate.memoryBytes)
  const keptBytes = workspaceBytes <= roomBytes ? workspaceBytes : 0
  return {
    ...plan,
    keptBytes,
    estimate: { ...estimate, memoryBytes: estimate.memoryBytes + keptBytes },
  }
}

/** A run that has ended, with the file that holds its result and the seconds for its layout. */
interface KeptRun {
  outcome: DiskOutcome
  path: string
  prepare: number
}

/** Apart from the run: a closure made there would keep the workspace alive. */
async function resultOf(store: StoreReader, { outcome, path, prepare }: KeptRun): Promise<Result> {
  const { rows = store.graph.vertices, conclude, resumedFrom: _, warnings = [], ...facts } = outcome
  const result = {
    store,
    ...facts,
    ...warningsAndNotes(warnings),
    columns: outcome.columns.map((column, index) => ({
      ...column,
      at: resultReader(path, index, rows, outcome.columns.length),
    })),
    recycle: () => discardTree(path),
    seconds: { prepare, compute: outcome.seconds },
  }
  return conclude?.(result) ?? result
}

class DiskGraph<Plan extends DiskPlan> extends PreparedBase {
  private heap: Heap | undefined
  private results = 0

  constructor(
    private readonly store: StoreReader,
    private readonly settings: DiskSettings,
    private readonly driver: DiskDriver<Plan>,
  ) {
    super(driver, settings.scratch)
  }

  protected async runNow(job: Job, control: RunControl): Promise<Result> {
    const { store, settings, driver } = this
    const usual = planOf(driver, store.graph, job, settings)
    const plan = usual.whenDeep?.isDue(store) ? usual.whenDeep.plan : usual
    const { memoryBytes, reason } = plan.estimate
    const what = `${job.algorithm} on the ${driver.name} engine`
    requireMemory(reason ? `${what}, ${reason},` : what, memoryBytes, settings.memoryBytes)
    requireSpace(what, store, plan.estimate, settings.scratch)
    let kept: KeptRun
    try {
      kept = await this.persevere(job, plan, control)
    } finally {
      if (this.results === 0) this.removeScratch()
      if ((this.heap?.buffer.byteLength ?? 0) > usual.keptBytes) await this.dropWorkspace(true)
    }
    return resultOf(store, kept)
  }

  /** Starts again after a damaged layout, and on demand after too many rounds. The lost time counts. */
  private async persevere(
    job: Job,
    plan: Plan | KernelPlan,
    control: RunControl,
  ): Promise<KeptRun> {
    const elapsed = stopwatch()
    const spent = { prepare: 0 }
    for (let [next, rebuild] = [plan, false]; ; ) {
      const lost = next === plan && !rebuild ? 0 : elapsed() - spent.prepare
      try {
        const { outcome, path } = await this.attempt(job, next, rebuild, control, spent)
        return { outcome: { ...outcome, seconds: outcome.seconds + lost }, path, ...spent }
      } catch (error) {
        // The class does not survive the way from a thread, but its name does.
        const { name } = Object(error)
        if (name === TooManyRoundsError.name && next.whenDeep) next = next.whenDeep.plan
        else if (name === DamagedLayoutError.name && !rebuild) rebuild = true
        else throw error
      }
    }
  }

  protected async releaseNow(): Promise<void> {
    this.removeScratch()
    await this.dropWorkspace()
  }

  private async attempt(
    job: Job,
    plan: Plan | KernelPlan,
    rebuild: boolean,
    control: RunControl,
    spent: { prepare: number },
  ): Promise<Omit<KeptRun, 'prepare'>> {
    const { store, settings, driver } = this
    const identity = () => ({
      graph: describeGraph(store.graph, fingerprintFor(job, store)),
      job: describeJob(job),
      engine: driver.name + plan.arrangement,
    })
    const checkpoints =
      settings.checkpoint && openCheckpoints(settings.checkpoint, identity(), plan.origin)
    const preparing = stopwatch()
    if (this.heap && this.heap.buffer.byteLength < plan.workspaceBytes)
      await this.dropWorkspace(true)
    this.heap ??= createHeap(plan.workspaceBytes)
    const { heap } = this
    const workspace = heap.buffer
    const layouts: OpenLayout[] = []
    const files: File[] = []
    let outcome: DiskOutcome
    let kept: File | undefined
    try {
      const run =
        'runKernel' in plan
          ? (request: DiskRequest) => plan.runKernel(store, request, control)
          : await this.onLayouts({ store, settings, plan, control }, workspace, rebuild, layouts)
      spent.prepare += preparing()

      for (const name of ['values', `result-${this.results}`])
        files.push(File.open(join(this.scratchPath(), name), 'create'))
      const [values, result] = files.map(({ path, descriptor }) => ({ path, descriptor }))
      const patience = plan.whenDeep?.patience
      const handle = job.offers?.portable?.attributes ? store.handle : undefined
      outcome = await run({
        job,
        store: handle,
        workspace,
        heap,
        values,
        result,
        checkpoints,
        patience,
      })
      kept = files[1]
    } finally {
      for (const each of [...layouts, ...files]) each.close()
      for (const file of files) if (file !== kept) discardTree(file.path)
    }

    this.results++
    const statistics = {
      ...outcome.statistics,
      layoutBytes: layouts.reduce((sum, { bytes }) => sum + bytes, 0),
      ...(settings.checkpoint?.resume && { resumedFrom: outcome.resumedFrom ?? 0 }),
    }
    return { outcome: { ...outcome, statistics }, path: files[1].path }
  }

  /** Adds each to `layouts` as it is opened, for the caller to close. */
  private async onLayouts(
    work: Work<Plan>,
    workspace: SharedArrayBuffer,
    rebuild: boolean,
    layouts: OpenLayout[],
  ): Promise<(request: DiskRequest) => Promise<DiskOutcome>> {
    const { store, settings, driver } = this
    for (const [index, { name }] of layoutsOf(work.plan.estimate).entries()) {
      const layout = await openLayout(store, {
        name,
        fileBytes: (header) => driver.layoutBytes(work.plan, index, header),
        rebuild,
        durable: settings.durable ?? true,
        fallbackFolder: () => this.scratchPath(),
        build: (site) => driver.build(site, index, workspace, work),
      })
      layouts.push(layout)
    }
    return (request) => driver.run({ ...work, layouts, request })
  }

  private async dropWorkspace(isUrgent = false): Promise<void> {
    const bytes = this.heap?.buffer.byteLength ?? 0
    this.heap = undefined
    if (isUrgent || bytes > RECLAIM_ABOVE_BYTES) await this.settings.team.reclaimMemory()
  }
}
