import { isAlgorithm } from '@graphmill/algorithms'
import {
  columnOf,
  type Engine,
  type EngineSettings,
  type Job,
  type PreparedGraph,
  type Result,
} from '@graphmill/engine'
import {
  availableMemory,
  baselineMemory,
  formatCount,
  MIB,
  ResourceError,
  type RunControl,
  requireMemory,
  sharedArray,
  stopwatch,
  type Task,
  Turns,
  UsageError,
} from '@graphmill/runtime'
import {
  arcCount,
  type EdgeDirection,
  type FileName,
  type GraphInfo,
  type StoreReader,
} from '@graphmill/shard-format'
import type { Adjacency, Derived } from './graph.js'
import type { LoadRequest, RunOutcome, RunRequest } from './ligra-tasks.js'
import { loadedBytes, type Needs, needsOf } from './needs.js'
import { segmentBytes } from './segments.js'
import { DEFAULT_TUNING, type Tuning } from './tuning.js'

/** Programs keep vertices in signed arrays, with -1 for none. */
const MAX_VERTICES = 2 ** 31 - 64
/** The longest typed array that Node 20 allows. */
const MAX_ARCS = 2 ** 32 - 1
/** For ranking a result and writing it out. */
const RESULT_BYTES = 40 * MIB
/** Less garbage than this is not worth a collection, unless the budget is that tight. */
const RECLAIM_ABOVE_BYTES = 64 * MIB

const module = new URL('./ligra-tasks.js', import.meta.url).href
const LOAD_TASK: Task<LoadRequest, void> = { module, name: 'load' }
const RUN_TASK: Task<RunRequest, RunOutcome> = { module, name: 'run', staged: true }

function supports({ program, offers, algorithm }: Job): boolean {
  if (program === undefined) return isAlgorithm(algorithm)
  return !offers || offers.ligra === true || offers.portable !== undefined
}

const isTooLarge = (graph: GraphInfo) => graph.vertices > MAX_VERTICES || arcCount(graph) > MAX_ARCS

function peakBytes(graph: GraphInfo, { files, workingBytes }: Needs, threads: number): number {
  return baselineMemory(threads) + RESULT_BYTES + loadedBytes(graph, files) + workingBytes
}

/** The in-memory engine, with other thresholds than the usual ones. */
export function createLigraEngine(given: Partial<Tuning> = {}): Engine {
  const tuning = { ...DEFAULT_TUNING, ...given }
  return {
    name: 'ligra',
    supports,
    estimate(graph, job, { team: { threads }, memoryBytes = availableMemory() }) {
      const needs = needsOf(graph, job, threads, tuning)
      const leastBytes = isTooLarge(graph) ? Infinity : peakBytes(graph, needs, threads)
      const slack = Math.max(0, memoryBytes - leastBytes)
      const cacheBytes = Math.floor(
        Math.min(needs.cacheBytes, slack, (slack + needs.workingBytes) / 2),
      )
      return { memoryBytes: leastBytes + cacheBytes, scratchBytes: 0 }
    },
    async prepare(store, settings) {
      if (isTooLarge(store.graph)) {
        throw new ResourceError(
          `The ligra engine holds up to ${formatCount(MAX_VERTICES)} vertices and ${formatCount(MAX_ARCS)} edges, counting an undirected edge twice. This graph is larger.`,
        )
      }
      return new LoadedGraph(store, settings, tuning)
    },
  }
}

/** The in-memory engine. */
export const ligra = createLigraEngine()

/** Loads each file when a job first needs it, and keeps it for as long as memory allows. */
class LoadedGraph implements PreparedGraph {
  private readonly arrays = new Map<FileName, Uint32Array | Float64Array>()
  private readonly budgetBytes: number
  private segments: Derived['segments'] = {}
  private garbageBytes = 0
  private readonly turns = new Turns()
  private isReleased = false

  constructor(
    private readonly store: StoreReader,
    private readonly settings: EngineSettings,
    private readonly tuning: Tuning,
  ) {
    this.budgetBytes = settings.memoryBytes ?? availableMemory()
  }

  run(job: Job, control: RunControl = {}): Promise<Result> {
    return this.turns.take(() => this.runNow(job, control))
  }

  release(): Promise<void> {
    return this.turns.take(() => this.releaseNow())
  }

  private async releaseNow(): Promise<void> {
    this.dropSegments()
    const heldBytes = loadedBytes(this.store.graph, this.arrays.keys()) + this.garbageBytes
    this.isReleased = true
    this.arrays.clear()
    this.garbageBytes = 0
    if (heldBytes > RECLAIM_ABOVE_BYTES) await this.settings.team.reclaimMemory()
  }

  private async runNow(job: Job, control: RunControl): Promise<Result> {
    if (this.isReleased) throw new UsageError('This graph has been released.')
    if (!supports(job)) throw new UsageError(`The ligra engine cannot run ${job.algorithm}.`)
    const { store, tuning } = this
    const { team } = this.settings
    const needs = needsOf(store.graph, job, team.threads, tuning)
    const preparing = stopwatch()
    const slackBytes = await this.makeRoom(job, needs)
    await this.load(needs.files, control)
    const prepare = preparing()

    const ranks = this.arrays.get('order.ranks') as Uint32Array | undefined
    const lists = { out: this.adjacency('out', needs), in: this.adjacency('in', needs) }
    const data = {
      info: store.graph,
      ...lists,
      ranks,
      segments: this.segments,
      tuning,
      spareBytes: slackBytes + needs.workingBytes,
      cacheBytes: Math.min(slackBytes, needs.cacheBytes),
    }
    const source = job.source === undefined ? undefined : store.vertexOfRank(job.source)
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
      ...values
    } = await team.run(RUN_TASK, { data, job, source }, control)
    this.segments = derived.segments
    this.garbageBytes = garbageBytes + allocatedBytes
    return {
      store,
      columns: [columnOf(store, 'value', values)],
      iterations,
      summary,
      top,
      seconds: { prepare: prepare + derived.seconds, compute: seconds - derived.seconds },
      statistics: {
        graphBytes: loadedBytes(
          store.graph,
          needs.files.filter((name) => name !== 'order.ranks'),
        ),
        segmentBytes: this.segmentBytes(),
      },
    }
  }

  /** Refuses a job that cannot fit, clears out what is in its way, and returns what is to spare. */
  private async makeRoom(job: Job, needs: Needs): Promise<number> {
    const { graph } = this.store
    const { team } = this.settings
    const peak = peakBytes(graph, needs, team.threads)
    requireMemory(`${job.algorithm} on the ligra engine`, peak, this.budgetBytes)
    let slack = this.budgetBytes - peak
    for (const name of [...this.arrays.keys()].filter((name) => !needs.files.includes(name))) {
      const bytes = loadedBytes(graph, [name])
      if (bytes <= slack) slack -= bytes
      else {
        this.arrays.delete(name)
        this.garbageBytes += bytes
      }
    }
    if (this.segmentBytes() > slack) this.dropSegments()
    slack -= this.segmentBytes()
    // A collection also throws away the threads' compiled code, so it waits while there is room.
    const bearable = Math.max(RECLAIM_ABOVE_BYTES, loadedBytes(graph, needs.files))
    if (this.garbageBytes > Math.min(slack / 8, bearable)) {
      await team.reclaimMemory()
      this.garbageBytes = 0
    }
    return slack - this.garbageBytes
  }

  private segmentBytes(): number {
    return Object.values(this.segments).reduce(
      (sum, each) => sum + (each ? segmentBytes(each) : 0),
      0,
    )
  }

  private dropSegments(): void {
    this.garbageBytes += this.segmentBytes()
    this.segments = {}
  }

  private async load(files: FileName[], control: RunControl): Promise<void> {
    const arrays: LoadRequest['arrays'] = files
      .filter((name) => !this.arrays.has(name))
      .map((name) => {
        const bytes = loadedBytes(this.store.graph, [name])
        return [
          name,
          name.endsWith('.weights')
            ? sharedArray(Float64Array, bytes / 8)
            : sharedArray(Uint32Array, bytes / 4),
        ]
      })
    if (arrays.length === 0) return
    await this.settings.team.run(LOAD_TASK, { store: this.store.handle, arrays }, control)
    for (const [name, array] of arrays) this.arrays.set(name, array)
  }

  /** Only what the job asked for: weights that an earlier job loaded would slow its loops. */
  private adjacency(direction: EdgeDirection, { files }: Needs): Adjacency {
    const part = (name: 'offsets' | 'targets' | 'weights') => {
      const file = this.store.edgeFile(direction, name)
      return files.includes(file) ? this.arrays.get(file) : undefined
    }
    return {
      offsets: part('offsets') as Uint32Array,
      targets: (part('targets') as Uint32Array | undefined) ?? sharedArray(Uint32Array, 0),
      weights: part('weights') as Float64Array | undefined,
    }
  }
}
