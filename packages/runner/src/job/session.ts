// An open graph: its store, and the engine that it was last prepared for.

import { join, resolve } from 'node:path'
import type { Job, PreparedGraph } from '@graphmill/engine'
import { type ExportOptions, exportGraph } from '@graphmill/graph-io'
import {
  choosesPart,
  isStoreFolder,
  refuseForStore,
  TemporaryStore,
} from '@graphmill/graph-io/internal'
import type { RunControl, Team } from '@graphmill/runtime'
import { ScratchFolder, stopwatch, throwIfAborted } from '@graphmill/runtime/internal'
import { Store, type StoreReader } from '@graphmill/shard-format'
import {
  CachedReader,
  idBytes,
  type LoadedFiles,
  reclaimInStore,
} from '@graphmill/shard-format/internal'
import { chooseEngine } from '../engines/choose.js'
import { engineSettingsOf } from '../engines/options.js'
import { Questions } from '../questions/questions.js'
import { sufficientBytes } from '../questions/reader-memory.js'
import type { FrontEnd, Reading, Resources } from './front-end.js'
import { refuseToOverwrite } from './outputs.js'
import type { ReaderShare } from './reader-share.js'
import { RefCounted, type Release } from './ref-counted.js'
import type { JobOptions } from './request.js'
import { mayStayInMemory } from './settle-store.js'
import {
  checkSourceOptions,
  type GraphSource,
  importSource,
  isPlace,
  pathOf,
  type SourceOptions,
} from './sources.js'

/** An engine with the graph, ready to run a job. */
export interface Ready {
  engine: string
  graph: PreparedGraph
  estimatedBytes?: number
  prepareSeconds: number
  /** Holds what a result needs in order to stay readable. */
  hold(): Release
}

/** What a job holds beyond its engine, with a team of some size. */
export type OwnBytes = (team: Team) => number

interface Policy {
  /** Whether a graph that is imported may stay in memory. */
  mayHold?: boolean
  /** Holds the scratch space for as long as the graph, or one of its results, needs it. */
  hold?(): Release
  /** What an import may take, if that is less than the jobs may. */
  importBytes?: number
}

/** The files of a graph, which nothing may overwrite. */
export const inputsOf = (source: GraphSource, { vertices, within }: SourceOptions) =>
  [source, vertices, within].flatMap((each) => (isPlace(each) ? resolve(pathOf(each)) : []))

export class Session {
  /** The store and its scratch space, which a result that is not in memory holds too. */
  private readonly files: RefCounted
  private readonly releaseFiles: Release
  /** The key is the same for the same engine and settings. */
  private prepared:
    | { key: string; graph: PreparedGraph; holders: RefCounted; release: Release }
    | undefined
  /** Absent unless readers may be made. */
  private share: ReaderShare | undefined
  private asked: Questions | undefined
  private loaded: LoadedFiles = {}

  private constructor(
    private readonly opened: Store | TemporaryStore,
    readonly resources: Resources,
    readonly inputs: string[],
    /** Absent for a store. */
    readonly reading: Reading | undefined,
    readonly importSeconds: number,
    free: Release,
  ) {
    this.files = new RefCounted(() => {
      opened.close()
      return free()
    })
    this.releaseFiles = this.files.hold()
  }

  /** Opens a store, or imports any other source until the session is closed. */
  static async open(
    source: GraphSource,
    options: SourceOptions & RunControl,
    resources: Resources,
    { mayHold = false, hold, importBytes = resources.memoryBytes }: Policy = {},
  ): Promise<Session> {
    throwIfAborted(options.signal)
    const inputs = inputsOf(source, options)
    const release = hold?.()
    let scratch: ScratchFolder | undefined
    let opened: Store | TemporaryStore | undefined
    const free = async () => {
      scratch?.remove()
      await release?.()
    }
    try {
      if (isPlace(source) && isStoreFolder(pathOf(source)) && !choosesPart(options)) {
        opened = Store.open(pathOf(source))
        checkSourceOptions(source, options)
        refuseForStore(opened, options)
        reclaimInStore(opened)
        return new Session(opened, resources, inputs, undefined, 0, free)
      }
      const elapsed = stopwatch()
      scratch = new ScratchFolder(resources.scratch)
      const place = join(scratch.path, 'store')
      const forImport = { ...resources, memoryBytes: importBytes }
      const reading = await importSource(source, options, forImport, async (file, all) => {
        opened = await TemporaryStore.import(file, place, { ...all, mayHold })
        return opened.report
      })
      return new Session(opened as TemporaryStore, resources, inputs, reading, elapsed(), free)
    } catch (error) {
      opened?.close()
      await free()
      throw error
    }
  }

  /** An imported one may move from memory to disk, so ask for it when it is needed. */
  get store(): StoreReader {
    return this.opened instanceof Store ? this.opened : this.opened.store
  }

  private get temporary(): TemporaryStore | undefined {
    return this.opened instanceof Store ? undefined : this.opened
  }

  /** For readers, once they are admitted. Ask for it each time: it changes when the store moves to disk. */
  get questions(): Questions {
    if (this.asked) return this.asked
    this.asked = new Questions(this.store, (this.share as ReaderShare).memory)
    this.asked.store.share(this.loaded)
    return this.asked
  }

  get isPrepared(): boolean {
    return this.prepared !== undefined
  }

  /** What the store takes of the memory, if it is read. */
  get storeBytes(): number {
    const { store, temporary } = this
    return store.bufferedBytes + CachedReader.bytesFor(store) + (temporary?.heldBytes ?? 0)
  }

  /** While no engine is prepared. */
  admitReaders(share: ReaderShare): void {
    this.share = share
    share.memory.serve(this.store)
    share.takeAllBut(this.storeBytes)
  }

  /** Between jobs: frees an engine that leaves readers too little for a long search. */
  async relieveReaders(): Promise<void> {
    const { share } = this
    if (!share?.isUsed || !this.prepared) return
    if (share.memory.limitBytes >= Math.min(share.fairBytes, sufficientBytes(this.store))) return
    await this.freeEngine()
    share.takeAllBut(this.storeBytes)
  }

  /** Keeps the store readable after the session is closed. */
  holdStore(): Release {
    return this.files.hold()
  }

  /** Returns what the import has left behind to the system. */
  async collectGarbage(): Promise<void> {
    await this.temporary?.collectGarbage()
  }

  /** Chooses the engine for a job, and prepares the graph for it unless the last job has. */
  async prepare(
    job: Job,
    options: JobOptions,
    ownBytes: OwnBytes,
    front: FrontEnd<unknown>,
  ): Promise<Ready> {
    const { temporary } = this
    const { signal, onProgress, changes: stream } = front
    const resources = this.resourcesFor(options)
    const tenderWith = (heldBytes: number) => {
      const { store } = this
      return {
        store,
        job,
        options,
        resources,
        extraBytes: (team: Team) =>
          ownBytes(team) + store.bufferedBytes + heldBytes + this.readerBytes,
      }
    }
    if (temporary?.heldBytes && !(await mayStayInMemory(temporary, tenderWith(0))))
      await this.moveToDisk({ signal, onProgress })
    const tender = tenderWith(temporary?.heldBytes ?? 0)
    const offer = await chooseEngine(tender)
    const { entry, engine, estimate, memoryBytes, why } = offer
    if (why) front.onChosen?.(why)
    const warning = offer.capWarning()
    if (warning) front.onWarnings([warning])

    const elapsed = stopwatch()
    if (offer.threads !== resources.team.threads) {
      await this.freeEngine()
      await resources.team.resize(offer.threads)
    }
    const chosen = { ...engineSettingsOf(options), codec: estimate.codec }
    const budget = { memoryBytes: resources.memoryBytes - offer.extraBytes }
    const settings = { ...resources, ...chosen, stream, ...budget }
    const lentBytes = this.share?.makeRoomFor(offer, tender, settings) ?? 0
    settings.memoryBytes -= lentBytes
    // Only an engine in memory can change its budget once it is prepared.
    const key = JSON.stringify([engine.name, chosen, entry.worksIn === 'memory' ? 0 : lentBytes])
    if (this.prepared?.key !== key) {
      await this.unprepare()
      const graph = await engine.prepare(this.store, settings, { signal, onProgress })
      graph.onLoaded?.((files) => this.shareLoaded(files))
      const holders = holding(graph, this.files.hold())
      this.prepared = { key, graph, holders, release: holders.hold() }
    }
    if (this.share) this.prepared.graph.setBudget?.(settings.memoryBytes)
    // Values in memory must not keep the engine's lists there.
    const needed = entry.worksIn === 'memory' ? this.files : this.prepared.holders
    return {
      engine: engine.name,
      graph: this.prepared.graph,
      estimatedBytes: memoryBytes,
      prepareSeconds: elapsed(),
      hold: needed.hold.bind(needed),
    }
  }

  /** Refuses a job for which no engine has room, even with the graph on disk. */
  async checkRoom(job: Job, options: JobOptions, ownBytes: OwnBytes): Promise<void> {
    const { store } = this
    // A graph that is held in memory fits there several times.
    if (store.handle.held) return
    const extraBytes = (team: Team) => ownBytes(team) + store.bufferedBytes + this.readerBytes
    await chooseEngine({ store, job, options, resources: this.resourcesFor(options), extraBytes })
  }

  /** Gives back what the last job has loaded. */
  async freeEngine(): Promise<void> {
    await this.unprepare()
    await this.resources.team.reclaimMemory()
  }

  async export(path: string, options: Omit<ExportOptions, 'team'>) {
    refuseToOverwrite(path, this.inputs)
    return this.withMemoryFreed(options, (memoryBytes) =>
      exportGraph(this.store, path, { ...options, ...this.resources, memoryBytes }),
    )
  }

  /** For work that is no job. It gets all of the memory that readers leave. */
  async withMemoryFreed<Value>(
    control: RunControl,
    work: (memoryBytes: number) => Promise<Value>,
  ): Promise<Value> {
    const { share, resources } = this
    await this.moveToDisk(control)
    const lentBytes = share?.makeRoomForWriting(idBytes(this.store)) ?? 0
    return work(resources.memoryBytes - lentBytes).finally(() => share?.takeAllBut(this.storeBytes))
  }

  close(): Promise<void> {
    return this.unprepare().finally(this.releaseFiles)
  }

  private resourcesFor({ repeat }: JobOptions) {
    return { ...this.resources, durable: this.temporary === undefined, runs: repeat }
  }

  /** What readers take even of the tightest memory. */
  private get readerBytes(): number {
    const { share, store } = this
    return share?.isUsed ? share.firmBytes + CachedReader.bytesFor(store) : 0
  }

  private async moveToDisk(control: RunControl): Promise<void> {
    await this.unprepare()
    await this.temporary?.moveToDisk(control, () => {
      this.asked = undefined
      if (this.share) this.admitReaders(this.share)
    })
  }

  private shareLoaded(files: LoadedFiles): void {
    this.loaded = files
    this.asked?.store.share(files)
  }

  private async unprepare(): Promise<void> {
    const { prepared } = this
    this.prepared = undefined
    await prepared?.release()
  }
}

/** Made apart, so that it keeps nothing else alive. */
const holding = (graph: PreparedGraph, releaseFiles: Release) =>
  new RefCounted(() => graph.release().finally(releaseFiles))
