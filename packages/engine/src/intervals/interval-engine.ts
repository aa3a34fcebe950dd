// The `Engine` that PSW and BiShard both are: plan, find or build the layout, run, keep the result.

import { join } from 'node:path'
import {
  availableMemory,
  File,
  MIB,
  type RunControl,
  removeTree,
  requireMemory,
  ScratchFolder,
  sharedBuffer,
  stopwatch,
  type Task,
  Turns,
  UsageError,
} from '@graphmill/runtime'
import {
  capacityOf,
  DamagedLayoutError,
  type GraphInfo,
  type OpenLayout,
  openLayout,
  placeColumns,
  type ShardBuild,
  type StoreReader,
} from '@graphmill/shard-format'
import type { Engine, EngineSettings, Job, PreparedGraph, Result } from '../engine.js'
import { Rules } from '../programs/rules.js'
import { updateTraitsOf } from '../programs/update-shape.js'
import type { BuiltIn, IntervalOutcome, IntervalRequest } from './interval-task.js'
import { type EngineShape, type Plan, planRun } from './plan.js'
import { resultReader } from './results.js'
import type { IntervalTuning } from './sweep.js'

export const MAX_PARTITIONS = 4096
const DEFAULT_TUNING: IntervalTuning = { blockEdges: 2 ** 14, chunkLoad: 2 ** 15 }
/** Less garbage than this is not worth a collection. */
const RECLAIM_ABOVE_BYTES = 16 * MIB

export interface IntervalEngineSpec extends EngineShape {
  /** Built JavaScript that exports `buildShards`, and `run` as made by `intervalTask`. */
  module: string
  hasBuiltIn(algorithm: string): boolean
  builtIn: BuiltIn
  usefulSpareBytes?(job: Job, graph: GraphInfo): number
}

export function createIntervalEngine(
  spec: IntervalEngineSpec,
  given: Partial<IntervalTuning> = {},
): Engine {
  const { name } = spec
  const tuning = { ...DEFAULT_TUNING, ...given }
  const offered = ({ offers }: Job) => offers?.[name] ?? offers?.portable
  const supports = (job: Job) =>
    job.program === undefined ? spec.hasBuiltIn(job.algorithm) : offered(job) !== undefined

  function plan(
    graph: GraphInfo,
    job: Job,
    { team, memoryBytes = availableMemory(), partitions }: EngineSettings,
  ): Plan {
    if (!supports(job)) throw new UsageError(`The ${name} engine cannot run ${job.algorithm}.`)
    if (
      partitions !== undefined &&
      !(Number.isInteger(partitions) && partitions >= 1 && partitions <= MAX_PARTITIONS)
    )
      throw new UsageError(`--partitions must be a whole number from 1 to ${MAX_PARTITIONS}.`)
    const builtInTraits = () => {
      const program = spec.builtIn(job, graph, 0)
      return program instanceof Rules ? program.traits : updateTraitsOf(program)
    }
    const traits = offered(job) ?? builtInTraits()
    const usefulSpareBytes =
      job.program === undefined ? (spec.usefulSpareBytes?.(job, graph) ?? 0) : 0
    return planRun(spec, {
      graph,
      traits,
      usefulSpareBytes,
      threads: team.threads,
      memoryBytes,
      partitions,
      tuning,
    })
  }

  return {
    name,
    supports,
    estimate(graph, job, settings) {
      const { memoryBytes, scratchBytes, reason } = plan(graph, job, settings)
      return { memoryBytes, scratchBytes, reason }
    },
    async prepare(store, settings) {
      const fixed = { ...settings, memoryBytes: settings.memoryBytes ?? availableMemory() }
      return new ShardedGraph(store, fixed, {
        spec,
        tuning,
        plan: (job) => plan(store.graph, job, fixed),
      })
    },
  }
}

class ShardedGraph implements PreparedGraph {
  private readonly turns = new Turns()
  private workspace: SharedArrayBuffer | undefined
  /** Made on demand, and removed whenever nothing in it is worth keeping. */
  private scratch: ScratchFolder | undefined
  private results = 0
  private isReleased = false

  constructor(
    private readonly store: StoreReader,
    private readonly settings: EngineSettings & { memoryBytes: number },
    private readonly engine: {
      spec: IntervalEngineSpec
      tuning: IntervalTuning
      plan(job: Job): Plan
    },
  ) {}

  run(job: Job, control: RunControl = {}): Promise<Result> {
    return this.turns.take(async () => {
      if (this.isReleased) throw new UsageError('This graph has been released.')
      const plan = this.engine.plan(job)
      const what = `${job.algorithm} on the ${this.engine.spec.name} engine`
      requireMemory(
        plan.reason ? `${what}, ${plan.reason},` : what,
        plan.memoryBytes,
        this.settings.memoryBytes,
      )
      try {
        return await this.attempt(job, plan, false, control).catch((error) =>
          // The class does not survive the way from a thread, but its name does.
          error?.name === DamagedLayoutError.name
            ? this.attempt(job, plan, true, control)
            : Promise.reject(error),
        )
      } finally {
        if (this.results === 0) this.removeScratch()
      }
    })
  }

  release(): Promise<void> {
    return this.turns.take(async () => {
      this.isReleased = true
      this.removeScratch()
      await this.dropWorkspace()
    })
  }

  private async attempt(
    job: Job,
    plan: Plan,
    rebuild: boolean,
    control: RunControl,
  ): Promise<Result> {
    const { store } = this
    const { spec, tuning } = this.engine
    const preparing = stopwatch()
    if (this.workspace && this.workspace.byteLength < plan.workspaceBytes)
      await this.dropWorkspace()
    this.workspace ??= sharedBuffer(plan.workspaceBytes)
    const layout = await this.layoutFor(plan, this.workspace, rebuild, control)
    const prepare = preparing()

    const files: File[] = []
    let outcome: IntervalOutcome
    let kept: File | undefined
    try {
      for (const name of ['values', `result-${this.results}`])
        files.push(File.open(join(this.scratchPath(), name), 'create'))
      const [values, result] = files.map(({ path, descriptor }) => ({ path, descriptor }))
      const { capacity, spareBytes } = plan
      const source = job.source === undefined ? undefined : store.vertexOfRank(job.source)
      const task = {
        module: spec.module,
        name: 'run',
        staged: true,
      }
      const request = {
        job,
        layout: layout.handle,
        values,
        result,
        workspace: this.workspace,
        capacity,
        spareBytes,
        tuning,
        source,
      }
      outcome = await this.settings.team.run<IntervalRequest, IntervalOutcome>(
        task,
        request,
        control,
      )
      kept = files[1]
    } finally {
      layout.close()
      for (const file of files) file.close()
      for (const file of files) if (file !== kept) removeTree(file.path)
    }

    this.results++
    const { columns, io, seconds, ...facts } = outcome
    return {
      store,
      ...facts,
      columns: columns.map((column, index) => ({
        ...column,
        at: resultReader(files[1].path, index, store.graph.vertices),
      })),
      seconds: { prepare, compute: seconds },
      statistics: {
        partitions: layout.handle.intervals,
        layoutBytes: placeColumns(layout.handle).fileBytes,
        io,
      },
    }
  }

  private layoutFor(
    { kind, partitioning }: Plan,
    workspace: SharedArrayBuffer,
    rebuild: boolean,
    control: RunControl,
  ): Promise<OpenLayout> {
    const { store, settings } = this
    const task: Task<ShardBuild, void> = { module: this.engine.spec.module, name: 'buildShards' }
    const capacity = capacityOf(store.graph, kind.orientation, partitioning)
    return openLayout(store, {
      ...kind,
      partitioning,
      rebuild,
      durable: settings.durable ?? true,
      fallbackFolder: () => this.scratchPath(),
      build: (layout, firstVertices) =>
        settings.team.run(
          task,
          { store: store.handle, layout, firstVertices, capacity, workspace },
          control,
        ),
    })
  }

  private scratchPath(): string {
    this.scratch ??= new ScratchFolder(this.settings.scratch)
    return this.scratch.path
  }

  private removeScratch(): void {
    this.scratch?.remove()
    this.scratch = undefined
  }

  private async dropWorkspace(): Promise<void> {
    const bytes = this.workspace?.byteLength ?? 0
    this.workspace = undefined
    if (bytes > RECLAIM_ABOVE_BYTES) await this.settings.team.reclaimMemory()
  }
}
