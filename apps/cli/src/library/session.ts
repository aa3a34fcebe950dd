// An open graph: its store, its threads, and the engine that it was last prepared for.

import { join, resolve } from 'node:path'
import { CATALOGUE, findVertex, isAlgorithm, tracePath } from '@graphmill/algorithms/internal'
import {
  groupCountingBytes,
  type Job,
  type PreparedGraph,
  type Result,
} from '@graphmill/engine/internal'
import { exportGraph, type ReadOptions, TemporaryStore } from '@graphmill/graph-io/internal'
import { type RunControl, Turns, throwIfAborted, UsageError } from '@graphmill/runtime/internal'
import { reclaimInStore, Store, type StoreReader } from '@graphmill/shard-format/internal'
import { chooseEngine, engineSettingsOf } from '../engines.js'
import type { JobFlags } from '../job-argument.js'
import { isFolder, refuseReadOptions, refuseToOverwrite } from '../paths.js'
import { READ_OPTIONS } from '../read-flags.js'
import { settleStore } from '../settle-store.js'
import { copyingBytes, copyOf } from './copy-result.js'
import { type LetGo, Shared } from './lifetime.js'
import { inLibraryTerms, type OpenOptions, picked } from './options.js'
import type { Request } from './request.js'
import { claimResources, type OwnResources } from './resources.js'
import { VertexResult } from './result.js'
import {
  factsOf,
  type GraphFacts,
  type GraphSource,
  importSource,
  isPlace,
  pathOf,
} from './sources.js'

interface Prepared {
  engine: string
  /** The same for the same engine and settings. */
  key: string
  graph: PreparedGraph
  shared: Shared
  letGo: LetGo
}

export class Session {
  private readonly turns = new Turns()
  /** The store and the scratch folder, which a result that is not in memory holds too. */
  private readonly files: Shared
  private readonly letGoOfFiles: LetGo
  private prepared: Prepared | undefined
  private isClosed = false

  private constructor(
    readonly facts: GraphFacts,
    private readonly opened: Store | TemporaryStore,
    private readonly resources: OwnResources,
    private readonly inputs: string[],
    free: () => Promise<void>,
  ) {
    this.files = new Shared(() => {
      opened.close()
      return free()
    })
    this.letGoOfFiles = this.files.hold()
  }

  /** A temporary one may move from memory to disk. */
  private get store(): StoreReader {
    return this.opened instanceof Store ? this.opened : this.opened.store
  }

  static async open(source: GraphSource, options: OpenOptions): Promise<Session> {
    throwIfAborted(options.signal)
    const { resources, free } = claimResources(options)
    const path = isPlace(source) ? pathOf(source) : undefined
    const inputs = [path, options.vertices].flatMap((each) =>
      typeof each === 'string' ? resolve(each) : [],
    )
    let store: Store | TemporaryStore | undefined
    try {
      if (path !== undefined && isFolder(path)) {
        store = Store.open(resolve(path))
        refuseReadOptions(
          store,
          picked(options, [...READ_OPTIONS, 'weightAttribute']) as ReadOptions,
        )
        reclaimInStore(store)
        return new Session(factsOf(store.graph), store, resources, inputs, free)
      }
      const place = join(resources.scratch, 'store')
      const facts = await importSource(source, options, resources, async (file, all) => {
        store = await TemporaryStore.import(file, place, { ...all, mayHold: true })
        await store.collectGarbage()
        return store.report
      })
      return new Session(facts, store as TemporaryStore, resources, inputs, free)
    } catch (error) {
      store?.close()
      await free()
      throw error
    }
  }

  run(request: () => Promise<Request>): Promise<VertexResult> {
    return this.whileOpen(async () => this.runNow(await request()))
  }

  export(path: string, options: RunControl & { format?: string }) {
    return this.whileOpen(async () => {
      refuseToOverwrite(path, this.inputs)
      await this.unprepare()
      if (this.opened instanceof TemporaryStore) await this.opened.moveToDisk(options)
      const { files, notes } = await exportGraph(this.store, path, {
        ...options,
        ...this.resources,
      })
      return { files, warnings: notes.map(inLibraryTerms) }
    })
  }

  /** After the calls that came before. */
  close(): Promise<void> {
    return this.turns.take(async () => {
      this.isClosed = true
      await this.resources.team.close()
      await this.unprepare().finally(this.letGoOfFiles)
    })
  }

  private whileOpen<Value>(action: () => Promise<Value>): Promise<Value> {
    return this.turns.take(() =>
      this.isClosed ? Promise.reject(new UsageError('This graph is closed.')) : action(),
    )
  }

  private async runNow({ makeJob, flags, control }: Request): Promise<VertexResult> {
    throwIfAborted(control.signal)
    const job = makeJob(this.store)
    const target =
      flags.target === undefined ? undefined : findVertex(this.store, flags.target, 'target')
    const roomBytes = copyingBytes(this.store, this.resources.memoryBytes)
    const { engine, graph, shared } = await this.prepare(job, flags, roomBytes, control)
    const { store, inputs } = this
    const result = await graph.run(job, control)

    const { summary, iterations, seconds, statistics } = result
    const warnings = [...this.facts.warnings, ...(result.notes ?? []).map(inLibraryTerms)]
    if (summary.converged === false && flags.iterations === undefined)
      warnings.push('The tolerance was not reached. Raise `tolerance`, or lower `damping`.')
    const facts = { algorithm: job.algorithm, engine, summary, iterations, seconds, statistics }
    const path = target === undefined ? undefined : tracePath(job, result, target)
    const traced = target !== undefined && {
      path: path?.map((rank) => store.ids.nameOf(rank)) ?? null,
    }
    const order =
      !job.program && isAlgorithm(job.algorithm) ? CATALOGUE[job.algorithm].top : result.top
    const copy = await copyOf(result, roomBytes, control.signal).catch((error) => {
      result.recycle?.()
      throw error
    })
    if (copy) result.recycle?.()
    // ligra's values are in memory, and must not keep its lists there.
    const letGo = copy ? undefined : keeping(result, engine === 'ligra' ? this.files : shared)
    const table = copy ?? { store: result.store, columns: result.columns, hasGaps: result.hasGaps }
    return new VertexResult({ ...facts, ...traced, warnings }, { table, order, inputs, letGo })
  }

  private async prepare(job: Job, flags: JobFlags, roomBytes: number, control: RunControl) {
    const { opened, resources } = this
    const temporary = opened instanceof TemporaryStore ? opened : undefined
    const chosen = engineSettingsOf(flags)
    const { bufferedBytes, graph: info } = this.store
    const ownBytes = bufferedBytes + groupCountingBytes(info.vertices) + roomBytes
    const settings = { ...resources, ...chosen, durable: temporary === undefined }
    const request = { flags, settings, extraBytes: ownBytes }
    if (temporary) await settleStore(temporary, job, request, control, () => this.unprepare())
    const { store } = this
    const extraBytes = ownBytes + (temporary?.heldBytes ?? 0)
    const { engine, codec } = await chooseEngine(store, job, { flags, settings, extraBytes })
    const key = JSON.stringify([engine.name, codec, chosen])
    if (this.prepared?.key === key) return this.prepared
    await this.unprepare()
    const memoryBytes = resources.memoryBytes - extraBytes
    const graph = await engine.prepare(store, { ...settings, codec, memoryBytes }, control)
    const shared = sharing(graph, this.files.hold())
    this.prepared = { engine: engine.name, key, graph, shared, letGo: shared.hold() }
    return this.prepared
  }

  private async unprepare(): Promise<void> {
    const { prepared } = this
    this.prepared = undefined
    await prepared?.letGo()
  }
}

const sharing = (graph: PreparedGraph, letGoOfFiles: LetGo) =>
  new Shared(() => graph.release().finally(letGoOfFiles))

function keeping({ recycle }: Result, behind: Shared): LetGo {
  const letGo = behind.hold()
  return new Shared(async () => {
    try {
      recycle?.()
    } finally {
      await letGo()
    }
  }).hold()
}
