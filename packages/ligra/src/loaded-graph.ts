import {
  type Codec,
  columnOf,
  type EngineSettings,
  type Job,
  type PreparedGraph,
  type Result,
} from '@graphmill/engine/internal'
import {
  availableMemory,
  largeBuffer,
  MIB,
  type RunControl,
  randomTag,
  requireMemory,
  stopwatch,
  type Task,
  Turns,
  UsageError,
} from '@graphmill/runtime/internal'
import type { FileName, StoreReader } from '@graphmill/shard-format/internal'
import { type CompiledPlan, compiledPlanOf } from './compiled/plans.js'
import type { Derived } from './graph.js'
import type { RunOutcome, RunRequest } from './ligra-tasks.js'
import { LIGRA_TASKS, LoadedLists } from './loaded-lists.js'
import { loadedBytes, type Needs } from './needs.js'
import { planFor, supports } from './plan.js'
import { tileBytes } from './tiles.js'
import type { Tuning } from './tuning.js'

/** Less garbage than this is not worth a collection, unless the budget is that tight. */
const RECLAIM_ABOVE_BYTES = 64 * MIB

const RUN_TASK: Task<RunRequest, RunOutcome> = { module: LIGRA_TASKS, name: 'run', staged: true }

interface LastRun {
  work: string
  isRecycled: boolean
  /** So much of the garbage is working arrays, which the same work would use again. */
  keptBytes: number
  /** A compiled kernel's result. */
  output?: SharedArrayBuffer
}

/** Loads each file when a job first needs it, and keeps it for as long as memory allows. */
export class LoadedGraph implements PreparedGraph {
  private lists: LoadedLists
  private codec: Codec = 'raw'
  private readonly budgetBytes: number
  private tiles: Derived['tiles'] = {}
  private garbageBytes = 0
  private last: LastRun | undefined
  /** Changes when anything is dropped. */
  private generation = randomTag()
  private readonly turns = new Turns()
  private runs = 0
  private passes = 0
  private isReleased = false

  constructor(
    private readonly store: StoreReader,
    private readonly settings: EngineSettings,
    private readonly tuning: Tuning,
  ) {
    this.budgetBytes = settings.memoryBytes ?? availableMemory()
    this.lists = new LoadedLists(store)
  }

  run(job: Job, control: RunControl = {}): Promise<Result> {
    return this.turns.take(() => this.runNow(job, control))
  }

  release(): Promise<void> {
    return this.turns.take(() => this.releaseNow())
  }

  private async releaseNow(): Promise<void> {
    this.dropTiles()
    this.dropLists()
    const heldBytes = this.garbageBytes
    this.isReleased = true
    this.garbageBytes = 0
    if (heldBytes > RECLAIM_ABOVE_BYTES) await this.settings.team.reclaimMemory()
  }

  private async runNow(job: Job, control: RunControl): Promise<Result> {
    if (this.isReleased) throw new UsageError('This graph has been released.')
    if (!supports(job)) throw new UsageError(`The ligra engine cannot run ${job.algorithm}.`)
    const { store, tuning } = this
    const { team } = this.settings
    const settings = { ...this.settings, memoryBytes: this.budgetBytes }
    const { codec, needs, leastBytes } = planFor(store.graph, job, settings, tuning)
    requireMemory(`${job.algorithm} on the ligra engine`, leastBytes, this.budgetBytes)
    if (codec !== this.codec) this.dropLists()
    this.codec = codec
    const preparing = stopwatch()
    const work = [job.algorithm, job.program, needs.files].join()
    if (this.last?.work !== work) this.last = undefined
    const wanted = needs.coding ? undefined : compiledPlanOf(store.graph, job, team.threads, tuning)
    const slackBytes = await this.makeRoom(needs, wanted, this.budgetBytes - leastBytes)
    const plan = this.lists.open(needs, wanted?.workingBytes ?? 0) ? wanted : undefined
    const files = plan ? this.filesFor(plan, needs) : needs.files
    await this.lists.load(team, { files, coding: needs.coding }, control)
    const prepare = preparing()
    this.runs++

    const before = this.last
    const spare = before?.isRecycled ? before.output : undefined
    const output = plan && (spare ?? largeBuffer(plan.valueBytes * store.graph.vertices))
    const outputBytes = output && !spare ? output.byteLength : 0
    const last: LastRun = { work, isRecycled: false, keptBytes: 0, output }
    this.last = last
    const data = {
      identity: `${this.generation} ${work} ${files}`,
      isRecycled: before?.isRecycled ?? false,
      info: store.graph,
      ...this.lists.among(files),
      tiles: this.tiles,
      passes: this.passes,
      tuning,
      spareBytes: slackBytes + needs.workingBytes,
      cacheBytes: Math.min(slackBytes, needs.cacheBytes),
    }
    const source = job.source === undefined ? undefined : store.vertexOfRank(job.source)
    const compiled = plan &&
      output && { name: plan.name, output, ...this.lists.lend(plan.workingBytes) }
    // Should the run fail, nobody will say how much it left behind.
    const { garbageBytes } = this
    this.garbageBytes = Infinity
    const {
      seconds,
      derived,
      allocatedBytes,
      summary = {},
      iterations = 0,
      top,
      columns = {},
      edgeGroups,
      loops = compiled ? 'webassembly' : 'javascript',
      ...values
    } = await team.run(RUN_TASK, { data, job, source, compiled }, control)
    this.tiles = derived.tiles
    this.passes = derived.passes
    this.garbageBytes = garbageBytes + allocatedBytes + outputBytes
    last.keptBytes = before?.keptBytes ?? allocatedBytes + outputBytes
    return {
      store,
      columns: [
        columnOf(store, 'value', values),
        ...Object.entries(columns).map(([name, each]) => columnOf(store, name, { values: each })),
      ],
      groupOfEdge: edgeGroups && groupFinder(edgeGroups),
      iterations,
      summary,
      top,
      recycle: recycler(last),
      seconds: { prepare: prepare + derived.seconds, compute: seconds - derived.seconds },
      statistics: {
        codec,
        loops,
        graphBytes: this.lists.bytesOf(files.filter((name) => name !== 'order.ranks')),
        tileBytes: this.tileBytes(),
      },
    }
  }

  /** Lists that only speed a kernel up wait for a second run, unless they cost nothing. */
  private filesFor({ lists, mayUseReverse }: CompiledPlan, { files }: Needs): FileName[] {
    const takesAll = mayUseReverse && (this.runs > 0 || this.store.handle.held !== undefined)
    const isRead = (name: FileName) => lists.some((list) => name.startsWith(`${list}.`))
    return files.filter((name) => takesAll || isRead(name) || !/\.(targets|weights)$/.test(name))
  }

  /** Clears out what is in a job's way, and returns how much of the room is then to spare. */
  private async makeRoom(needs: Needs, plan: CompiledPlan | undefined, roomBytes: number) {
    const { graph } = this.store
    const { team } = this.settings
    const workingBytes = plan?.workingBytes ?? 0
    const idleBytes = () => this.lists.idleBytes(needs, workingBytes)
    if (idleBytes() > roomBytes || !this.lists.hasRoom(needs, workingBytes)) this.dropLists()
    let slack = roomBytes - idleBytes()
    if (this.tileBytes() > slack) this.dropTiles()
    slack -= this.tileBytes()
    // A collection also throws away the threads' compiled code, so it waits while there is room.
    const bearable = Math.max(RECLAIM_ABOVE_BYTES, loadedBytes(graph, needs))
    const uselessBytes = this.garbageBytes - (this.last?.keptBytes ?? 0)
    if (uselessBytes > Math.min(slack / 8, bearable) || this.garbageBytes > slack / 2) {
      this.last = undefined
      await team.reclaimMemory()
      this.garbageBytes = 0
    }
    return slack - this.garbageBytes
  }

  private tileBytes(): number {
    return Object.values(this.tiles).reduce((sum, each) => sum + (each ? tileBytes(each) : 0), 0)
  }

  private dropTiles(): void {
    this.garbageBytes += this.tileBytes()
    this.tiles = {}
    this.generation = randomTag()
  }

  private dropLists(): void {
    this.garbageBytes += this.lists.residentBytes
    this.lists = new LoadedLists(this.store)
    this.generation = randomTag()
  }
}

// Made apart, so that a result keeps nothing else of its run alive.

const recycler = (last: LastRun) => () => {
  last.isRecycled = true
}

const groupFinder =
  ({ groups, parents }: NonNullable<RunOutcome['edgeGroups']>) =>
  (a: number, b: number) =>
    groups[parents[b] === a ? b : a]
