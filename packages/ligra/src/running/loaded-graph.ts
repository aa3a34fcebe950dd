import type { EngineSettings, Job, Result } from '@graphmill/engine'
import { type Codec, columnOf, PreparedBase, sourceVertices } from '@graphmill/engine/internal'
import type { RunControl, Task } from '@graphmill/runtime'
import {
  availableMemory,
  largeBuffer,
  MIB,
  randomTag,
  requireMemory,
  stopwatch,
} from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import type { FileName, LoadedFiles } from '@graphmill/shard-format/internal'
import type { Derived } from '../graph/graph-data.js'
import { loadedBytes } from '../loading/files.js'
import { LIGRA_TASKS, LoadedLists } from '../loading/loaded-lists.js'
import { tileBytes } from '../reduction/tiles.js'
import type { Tuning } from '../tuning.js'
import { type Plan, planFor, supports } from './plan.js'
import type { RunOutcome, RunRequest } from './run.js'

/** Less garbage than this is not worth a collection, unless the budget is that tight. */
const RECLAIM_ABOVE_BYTES = 64 * MIB

const RUN_TASK: Task<RunRequest, RunOutcome> = { module: LIGRA_TASKS, name: 'run', staged: true }

interface LastRun {
  work: string
  isRecycled: boolean
  /** So much of the garbage is working arrays, which the same work would use again. */
  keptBytes: number
  /** Where its result was copied to. */
  output?: SharedArrayBuffer
}

interface Settled {
  plan: Plan
  /** The same for jobs that use the same arrays. */
  work: string
  files: FileName[]
  slackBytes: number
}

/** Loads each file when a job first needs it, and keeps it for as long as memory allows. */
export class LoadedGraph extends PreparedBase {
  private lists: LoadedLists
  private codec: Codec = 'raw'
  private budgetBytes: number
  private listener: ((files: LoadedFiles) => void) | undefined
  private tiles: Derived['tiles'] = {}
  private garbageBytes = 0
  private last: LastRun | undefined
  /** Changes when anything is dropped. */
  private generation = randomTag()
  private runs = 0
  private passes = 0

  constructor(
    private readonly store: StoreReader,
    private readonly settings: EngineSettings,
    private readonly tuning: Tuning,
  ) {
    super({ name: 'ligra', supports })
    this.budgetBytes = settings.memoryBytes ?? availableMemory()
    this.lists = new LoadedLists(store)
  }

  onLoaded(listener: (files: LoadedFiles) => void): void {
    this.listener = listener
  }

  setBudget(memoryBytes: number): void {
    this.budgetBytes = memoryBytes
  }

  protected async releaseNow(): Promise<void> {
    this.dropTiles()
    this.dropLists()
    const heldBytes = this.garbageBytes
    this.garbageBytes = 0
    if (heldBytes > RECLAIM_ABOVE_BYTES) await this.settings.team.reclaimMemory()
  }

  protected async runNow(job: Job, control: RunControl): Promise<Result> {
    const { store } = this
    const { team } = this.settings
    const preparing = stopwatch()
    const { plan, work, files, slackBytes } = await this.settle(job, this.tuning)
    await this.lists.load(team, { files, coding: plan.coding }, control)
    this.listener?.(this.lists.plain)
    const prepare = preparing()
    this.runs++

    const before = this.last
    const spare = before?.isRecycled ? before.output : undefined
    const output =
      plan.outputBytes === undefined ? undefined : (spare ?? largeBuffer(plan.outputBytes))
    const outputBytes = output && !spare ? output.byteLength : 0
    const last: LastRun = { work, isRecycled: false, keptBytes: 0, output }
    this.last = last
    const data = {
      identity: `${this.generation} ${work} ${files}`,
      shape: plan.shape,
      ...this.lists.among(files),
      tiles: this.tiles,
      passes: this.passes,
      spareBytes: slackBytes + plan.workingBytes,
      cacheBytes: Math.min(slackBytes, plan.tileBytes + plan.firstNeighbourBytes),
    }
    const sources = sourceVertices(job, store)
    const handle = job.offers?.portable?.attributes ? store.handle : undefined
    const room = plan.compiledBytes === undefined ? undefined : this.lists.lend(plan.compiledBytes)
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
      scores,
      columnKinds = {},
      records,
      edgeGroups,
      edges,
      loops,
      ...values
    } = await team.run(RUN_TASK, { data, job, sources, store: handle, room, output }, control)
    this.tiles = derived.tiles
    this.passes = derived.passes
    this.garbageBytes = garbageBytes + allocatedBytes + outputBytes
    last.keptBytes = before?.keptBytes ?? allocatedBytes + outputBytes
    return {
      store,
      columns: records?.columns.map(({ name, kind, slot }) =>
        columnOf(store, name, { kind, values: values.values.subarray(slot) }, records.width),
      ) ?? [
        columnOf(store, 'value', values),
        ...Object.entries(columns).map(([name, each]) =>
          columnOf(store, name, { values: each, ...columnKinds[name] }),
        ),
      ],
      scores: scores && columnOf(store, 'score', { values: scores }),
      groupOfEdge: edgeGroups && groupFinder(edgeGroups),
      edges: edges && rowFinder(edges),
      iterations,
      summary,
      top,
      recycle: recycler(last),
      seconds: { prepare: prepare + derived.seconds, compute: seconds - derived.seconds },
      statistics: {
        codec: plan.codec,
        loops,
        graphBytes: this.lists.bytesOf(files.filter((name) => name !== 'order.ranks')),
        tileBytes: this.tileBytes(),
      },
    }
  }

  /** Plans a job and makes room for it. */
  private async settle(job: Job, tuning: Tuning): Promise<Settled> {
    const settings = { ...this.settings, memoryBytes: this.budgetBytes }
    const plan = planFor(this.store.graph, job, settings, tuning)
    const { codec, compiledBytes, laterFiles } = plan
    requireMemory(`${job.algorithm} on the ligra engine`, plan.leastBytes, this.budgetBytes)
    if (codec !== this.codec) this.dropLists()
    this.codec = codec
    const work = [job.algorithm, job.program, plan.files, plan.outputBytes].join()
    if (this.last?.work !== work) this.last = undefined
    const slackBytes = await this.makeRoom(plan)
    if (!this.lists.open(plan, compiledBytes ?? 0) && compiledBytes !== undefined)
      return this.settle(job, { ...tuning, compiled: false })

    // Lists that only speed a kernel up wait for a second run, unless they cost nothing.
    const files = [...plan.files, ...laterFiles]
    const laterBytes = this.lists.missingBytes(laterFiles)
    const takesAll =
      laterBytes <= (this.runs > 0 ? Math.max(0, slackBytes) : 0) &&
      this.lists.hasRoom({ ...plan, files }, compiledBytes ?? 0)
    return takesAll
      ? { plan, work, files, slackBytes: slackBytes - laterBytes }
      : { plan, work, files: plan.files, slackBytes }
  }

  /** Clears out what is in a job's way, and returns how much memory is then to spare. */
  private async makeRoom(plan: Plan): Promise<number> {
    const { graph } = this.store
    const { team } = this.settings
    const { compiledBytes = 0 } = plan
    const roomBytes = this.budgetBytes - plan.leastBytes
    const idleBytes = () => this.lists.idleBytes(plan, compiledBytes)
    if (idleBytes() > roomBytes || !this.lists.hasRoom(plan, compiledBytes)) this.dropLists()
    let slack = roomBytes - idleBytes()
    if (this.tileBytes() > slack) this.dropTiles()
    slack -= this.tileBytes()
    // A collection also throws away the threads' compiled code, so it waits while there is room.
    const bearable = Math.max(RECLAIM_ABOVE_BYTES, loadedBytes(graph, plan))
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
    this.listener?.({})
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

const rowFinder =
  ({ starts, targets, values }: NonNullable<RunOutcome['edges']>): Result['edges'] =>
  (source, visit) => {
    for (let at = starts[source]; at < starts[source + 1] && targets[at] >= 0; at++)
      visit(targets[at], values[at])
  }
