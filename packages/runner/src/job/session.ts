// An open graph: its store, and the engine that it was last prepared for.

import { join, resolve } from 'node:path'
import type { Job, PreparedGraph } from '@graphmill/engine'
import { exportGraph } from '@graphmill/graph-io'
import { isStoreFolder, READ_OPTIONS, TemporaryStore } from '@graphmill/graph-io/internal'
import { type RunControl, UsageError } from '@graphmill/runtime'
import { option, ScratchFolder, say, stopwatch, throwIfAborted } from '@graphmill/runtime/internal'
import { Store, type StoreReader } from '@graphmill/shard-format'
import { reclaimInStore } from '@graphmill/shard-format/internal'
import { chooseEngine } from '../engines/choose.js'
import { engineSettingsOf } from '../engines/options.js'
import type { FrontEnd, Reading, Resources } from './front-end.js'
import { refuseToOverwrite } from './outputs.js'
import { RefCounted, type Release } from './ref-counted.js'
import type { JobOptions } from './request.js'
import { mayStayInMemory } from './settle-store.js'
import { type GraphSource, importSource, isPlace, pathOf, type SourceOptions } from './sources.js'

/** An engine with the graph, ready to run a job. */
export interface Ready {
  engine: string
  graph: PreparedGraph
  estimatedBytes?: number
  prepareSeconds: number
  /** Holds what a result needs in order to stay readable. */
  hold(): Release
}

interface Policy {
  /** Whether a graph that is imported may stay in memory. */
  mayHold?: boolean
  /** Holds the scratch space for as long as the graph, or one of its results, needs it. */
  hold?(): Release
}

/** The files of a graph, which nothing may overwrite. */
export const inputsOf = (source: GraphSource, { vertices }: SourceOptions) =>
  [source, vertices].flatMap((each) => (isPlace(each) ? resolve(pathOf(each)) : []))

export class Session {
  /** The store and its scratch space, which a result that is not in memory holds too. */
  private readonly files: RefCounted
  private readonly releaseFiles: Release
  /** The key is the same for the same engine and settings. */
  private prepared:
    | { key: string; graph: PreparedGraph; holders: RefCounted; release: Release }
    | undefined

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
    { mayHold = false, hold }: Policy = {},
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
      if (isPlace(source) && isStoreFolder(pathOf(source))) {
        opened = Store.open(pathOf(source))
        refuseReadOptions(opened, options)
        reclaimInStore(opened)
        return new Session(opened, resources, inputs, undefined, 0, free)
      }
      const elapsed = stopwatch()
      scratch = new ScratchFolder(resources.scratch)
      const place = join(scratch.path, 'store')
      const reading = await importSource(source, options, resources, async (file, all) => {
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

  /** Returns what the import has left behind to the system. */
  async collectGarbage(): Promise<void> {
    await this.temporary?.collectGarbage()
  }

  /** Chooses the engine for a job, and prepares the graph for it unless the last job has. */
  async prepare(
    job: Job,
    options: JobOptions,
    ownBytes: number,
    front: FrontEnd<unknown>,
  ): Promise<Ready> {
    const { temporary } = this
    const { signal, onProgress, changes: stream } = front
    const resources = { ...this.resources, durable: temporary === undefined, runs: options.repeat }
    const tenderWith = (heldBytes: number) => {
      const { store } = this
      return {
        store,
        job,
        options,
        resources,
        extraBytes: ownBytes + store.bufferedBytes + heldBytes,
      }
    }
    if (temporary?.heldBytes && !(await mayStayInMemory(temporary, tenderWith(0))))
      await this.moveToDisk({ signal, onProgress })
    const tender = tenderWith(temporary?.heldBytes ?? 0)
    const { entry, engine, estimate, memoryBytes, why } = await chooseEngine(tender)
    if (why) front.onChosen?.(why)

    const elapsed = stopwatch()
    const chosen = { ...engineSettingsOf(options), codec: estimate.codec }
    const key = JSON.stringify([engine.name, chosen])
    if (this.prepared?.key !== key) {
      await this.unprepare()
      const budget = { memoryBytes: resources.memoryBytes - tender.extraBytes }
      const settings = { ...resources, ...chosen, stream, ...budget }
      const graph = await engine.prepare(this.store, settings, { signal, onProgress })
      const holders = holding(graph, this.files.hold())
      this.prepared = { key, graph, holders, release: holders.hold() }
    }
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

  async export(path: string, options: RunControl & { format?: string }) {
    refuseToOverwrite(path, this.inputs)
    await this.moveToDisk(options)
    return exportGraph(this.store, path, { ...options, ...this.resources })
  }

  close(): Promise<void> {
    return this.unprepare().finally(this.releaseFiles)
  }

  private async moveToDisk(control: RunControl): Promise<void> {
    await this.unprepare()
    await this.temporary?.moveToDisk(control)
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

/** Ignoring `directed: false` would answer another question than the one asked. */
function refuseReadOptions({ path, graph }: Store, options: SourceOptions): void {
  const alreadyTrue: SourceOptions = {
    directed: graph.directed,
    bipartite: graph.ids.sides.length > 1,
  }
  for (const name of [...READ_OPTIONS, 'weightAttribute'] as const) {
    const value = options[name]
    if (value === undefined || value === alreadyTrue[name]) continue
    throw new UsageError(
      say`${option(name, value === false ? value : undefined)} applies when a file is read, and ${path} is a store. Import the file again with that option.`,
    )
  }
}
