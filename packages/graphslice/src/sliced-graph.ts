import { dirname, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { isPortable } from '@graphmill/algorithms/internal'
import type { EngineSettings, Job, Result } from '@graphmill/engine'
import {
  fingerprintFor,
  PreparedBase,
  requireSpace,
  resultReader,
} from '@graphmill/engine/internal'
import {
  checkpointedEngine,
  describeGraph,
  describeJob,
  fileChecksum,
  openCheckpoints,
} from '@graphmill/engine/internal/checkpoints'
import type { EdgeList } from '@graphmill/graph-io/internal'
import type { RunControl } from '@graphmill/runtime'
import {
  availableMemory,
  File,
  linkStatOf,
  plural,
  removeTree,
  requireMemory,
  warningsAndNotes,
} from '@graphmill/runtime/internal'
import {
  arcCount,
  baseOf,
  layoutDisk,
  layoutPath,
  OUTLASTS_UPDATES,
  removeOldest,
  StoreReader,
  sealIds,
  storePathOf,
} from '@graphmill/shard-format/internal'
import type { Instruction, Reply } from './instructions.js'
import { joinedWorld } from './mpi/world.js'
import { type Arrangement, arrangementOf, estimateOf, idleBytes, viewsFor } from './plan.js'
import type { JobOutcome } from './run/run-job.js'
import { importHash } from './slice/hash.js'
import type { Source } from './slice/load.js'
import { areFew } from './slice/slice-editor.js'
import { countsTriangles } from './triangles/needs.js'
import { mpiWorkers, threadWorkers, type Workers } from './workers.js'

/** A smaller graph is sliced about as fast as its slices are read, and its garbage is not worth a collection. */
const LARGE_ARCS = 2 ** 20
/** Only to choose the number of workers for a file that is not yet read. */
const BYTES_PER_LINE = 14

export const supports = (job: Job) =>
  job.program === undefined
    ? isPortable(job) || countsTriangles(job)
    : (job.offers?.graphslice ?? job.offers?.portable) !== undefined

/** Whether the slices of a store's files are to be edited to match its buffered updates. */
function followsUpdates(
  { handle: { patch }, graph }: StoreReader,
  settings: EngineSettings,
): boolean {
  if (!patch || Boolean(patch.base.weights) !== Boolean(graph.weights)) return false
  // A user's hash, and the parts of a checkpoint, place the vertices by the ranks that they have now.
  if (patch.ranks.length > 0 && (settings.hash !== undefined || settings.checkpoint)) return false
  return areFew(patch.out.owners.length + patch.ranks.length, arcCount(graph))
}

export class SlicedGraph extends PreparedBase {
  /** Of a graph from an edge list, it has only the ids. */
  store!: StoreReader
  repeats = 0
  private readonly settings: EngineSettings & { memoryBytes: number }
  private readonly arrangement: Arrangement
  private readonly workers: Workers
  private instruction!: Instruction
  private fingerprint = ''
  private idsFile: File | undefined
  private results = 0

  private constructor(settings: EngineSettings, arcs: number) {
    super({ name: 'graphslice', supports }, settings.scratch)
    this.arrangement = arrangementOf(arcs, settings)
    const { workers, isMpi } = this.arrangement
    this.settings = { ...settings, workers, memoryBytes: settings.memoryBytes ?? availableMemory() }
    this.workers = isMpi
      ? mpiWorkers(settings.team, joinedWorld())
      : threadWorkers(settings.team, workers)
  }

  static ofStore(store: StoreReader, settings: EngineSettings): SlicedGraph {
    const graph = new SlicedGraph(settings, arcCount(store.graph))
    const { workers, threshold } = graph.arrangement
    const { handle, fingerprint } = store
    const isLarge = (settings.durable ?? true) && arcCount(store.graph) >= LARGE_ARCS
    const isSaved = settings.slices !== undefined || (isLarge && layoutDisk(store) !== undefined)
    const base = isSaved && followsUpdates(store, settings) ? baseOf(store) : undefined
    const hash = settings.hash === undefined ? '' : '-hashed'
    const name = `graphslice-workers${workers}${threshold === undefined ? '' : `-above${threshold}`}${hash}`
    const home =
      isLarge && layoutDisk(base ?? store) !== undefined
        ? resolve(layoutPath(base ?? store, name + OUTLASTS_UPDATES))
        : undefined
    graph.store = store
    graph.fingerprint = fingerprint
    graph.instruction = graph.instructionFor(
      {
        store: { handle, path: resolve(storePathOf(store)), fingerprint, graph: store.graph },
        base: base && {
          fingerprint: base.fingerprint,
          graph: base.graph,
          newRanks: Uint32Array.from(handle.patch?.ranks ?? []),
        },
      },
      home && !linkStatOf(home)?.isSymbolicLink() ? home : undefined,
    )
    return graph
  }

  static async ofEdgeList(
    list: EdgeList,
    settings: EngineSettings,
    control: RunControl,
  ): Promise<SlicedGraph> {
    const { input } = list.part
    const graph = new SlicedGraph(settings, ((list.directed ? 1 : 2) * input.end) / BYTES_PER_LINE)
    try {
      requireMemory('Slicing', idleBytes(graph.arrangement, settings), graph.settings.memoryBytes)
      const idsPath = join(graph.scratchPath(), 'ids')
      const part = { ...list.part, input: { ...input, path: resolve(input.path) } }
      graph.instruction = graph.instructionFor({ list: { ...list, part }, idsPath })
      const reply = await graph.send(undefined, control)
      graph.idsFile = File.open(idsPath, 'update')
      graph.store = sealIds(graph.idsFile, reply.graph)
      graph.fingerprint = reply.fingerprint
      graph.repeats = reply.repeats
      return graph
    } catch (error) {
      await graph.release()
      throw error
    }
  }

  protected async runNow(job: Job, control: RunControl): Promise<Result> {
    const { store, settings } = this
    const estimate = estimateOf(store.graph, job, settings, this.idsFile !== undefined)
    const what = `${job.algorithm} on the graphslice engine`
    requireMemory(`${what}, ${estimate.reason},`, estimate.memoryBytes, settings.memoryBytes)
    requireSpace(what, store, estimate, settings.scratch)
    const checkpoints = this.checkpointsFor(job)
    const resultPath = join(this.scratchPath(), `result-${this.results}`)
    const { combinesBeforeSending } = this.arrangement
    const task = {
      job,
      views: viewsFor(store.graph, job),
      combinesBeforeSending,
      checkpoints,
      resultPath,
    }
    try {
      const { outcome, seconds, wasSaved } = await this.send(task, control)
      const { saved } = this.instruction.slicing
      if (saved?.isOptional && this.results === 0) removeOldest(dirname(saved.folder), 'graphslice')
      this.results++
      return this.resultOf(outcome as JobOutcome, resultPath, seconds, wasSaved)
    } catch (error) {
      removeTree(resultPath)
      if (this.results === 0 && !this.idsFile) this.removeScratch()
      throw error
    }
  }

  protected async releaseNow(): Promise<void> {
    this.idsFile?.close()
    this.removeScratch()
    await this.workers.release(!this.store || arcCount(this.store.graph) >= LARGE_ARCS)
  }

  private async send(task: Instruction['task'], control: RunControl): Promise<Reply> {
    const { hash } = this.instruction.slicing
    const compiledHash = hash === undefined ? undefined : (await importHash(hash)).compiled
    return this.workers.send({ ...this.instruction, compiledHash, task }, control)
  }

  private instructionFor(source: Source, home?: string): Instruction {
    const { settings, arrangement } = this
    const { hash, slices } = settings
    const folder = slices === undefined ? home : resolve(slices)
    return {
      source,
      slicing: {
        threshold: arrangement.threshold,
        hash: hash === undefined ? undefined : pathToFileURL(hash).href,
        saved: folder === undefined ? undefined : { folder, isOptional: slices === undefined },
      },
      capBytes: settings.memoryBytes,
      roomBytes: settings.memoryBytes - idleBytes(arrangement, settings),
    }
  }

  private checkpointsFor(job: Job) {
    const { checkpoint } = this.settings
    if (!checkpoint) return undefined
    const { workers, threshold } = this.arrangement
    const { hash } = this.instruction.slicing
    // Where an edge list is read, the threshold's sample also orders the vertices.
    const engineWith = (slicing: string) =>
      `graphslice with ${plural(workers, 'worker')}, ${slicing}${hash ? ` and the hash ${fileChecksum(hash)}` : ''}`
    const stated = engineWith(`degree threshold ${threshold ?? workers}`)
    // The default leaves the vertices where a threshold of the workers' number does.
    const isStated =
      threshold !== undefined || checkpointedEngine(checkpoint.folder, job) === stated
    const opened = openCheckpoints(checkpoint, {
      graph: describeGraph(this.store.graph, fingerprintFor(job, this.store, this.fingerprint)),
      job: describeJob(job),
      engine: isStated ? stated : engineWith('the default degree threshold'),
    })
    return { ...opened, folder: resolve(opened.folder) }
  }

  private resultOf(
    outcome: JobOutcome,
    path: string,
    seconds: Result['seconds'],
    slicesWereSaved: boolean,
  ): Result {
    const { store, settings, arrangement } = this
    const { rows, name, kind = 'real', further, resumedFrom, statistics, ...facts } = outcome
    const added = rows - store.graph.vertices
    return {
      ...facts,
      ...warningsAndNotes(facts.warnings),
      store: added > 0 ? new StoreReader(store.handle, undefined, added) : store,
      columns: [{ name, kind }, ...further].map((column, index) => ({
        ...column,
        at: resultReader(path, index, rows),
      })),
      recycle: () => removeTree(path),
      seconds,
      statistics: {
        transport: arrangement.isMpi ? 'mpi' : 'threads',
        ...statistics,
        slicesWereSaved,
        ...(settings.checkpoint?.resume && { resumedFrom }),
      },
    }
  }
}
