import { createRequire } from 'node:module'
import { KIB, MIB } from '@graphmill/runtime/internal'
import {
  CheckedFile,
  type FileHandle,
  type StoreFile,
  sealedLength,
} from '../files/checked-file.js'
import { type HeldColumns, HeldFile } from '../files/held-columns.js'
import { PagedFile } from '../files/paged-file.js'
import { type Patch, patchBytes } from '../patch/patch.js'
import { patchedFile } from '../patch/patched-files.js'
import type { EdgeDirection, GraphInfo } from '../schema/graph-info.js'
import { type FileName, structureFiles, type Updates } from '../schema/manifest.js'
import { type Attribute, openAttributes } from './attributes.js'
import { IdDictionary } from './id-dictionary.js'

/** Plain data from which any thread can read a store, for as long as its `Store` stays open. */
export interface StoreHandle {
  graph: GraphInfo
  files: Partial<Record<FileName, FileHandle>>
  /** In their place, for a graph that nobody asked to keep. */
  held?: HeldColumns
  /** Changes that readers make to the files as they read them. */
  patch?: Patch
  /** Where a patch is kept, once it is. */
  updates?: Omit<Updates, 'base'>
}

/**
 * One direction's lists, for look-ups and exports; kernels read whole ranges instead. The arcs of
 * `v` are those from `start(v)` up to `start(v + 1)`.
 */
export interface StoredAdjacency {
  start(vertex: number): number
  target(arc: number): number
  weight(arc: number): number
}

/** Enough for scans and binary searches; random access to a large file wants more. */
const DEFAULT_CACHE_BYTES = MIB
const SMALL_PAGE_BYTES = 4 * KIB

/**
 * Reads a store in bounded memory. A `vertex` is a number in the store's own order, a `rank` a
 * position in id order.
 */
export class StoreReader {
  readonly graph: GraphInfo
  readonly ids: IdDictionary
  private readonly caches = new Map<FileName, PagedFile>()
  private openedAttributes: Attribute[] | undefined
  private verticesByRank: PagedFile | undefined

  /** `cacheBytes` bounds the cache of each file. */
  constructor(
    readonly handle: StoreHandle,
    private readonly cacheBytes = DEFAULT_CACHE_BYTES,
    /** For a result only: vertices that a program added, which have ids and nothing else. */
    addedVertices = 0,
    private readonly pageBytes?: number,
  ) {
    const { graph } = handle
    this.graph = addedVertices > 0 ? { ...graph, vertices: graph.vertices + addedVertices } : graph
    this.ids = new IdDictionary(graph, (name) => this.paged(name), addedVertices > 0)
  }

  get attributes(): Attribute[] {
    if (this.openedAttributes) return this.openedAttributes
    const files: Partial<Record<FileName, StoreFile>> = {}
    this.openedAttributes = openAttributes(this.handle.graph, this.handle.patch, (name, bytes) => {
      files[name] ??= this.file(name)
      return new PagedFile(files[name], bytes, this.pageBytes)
    })
    return this.openedAttributes
  }

  /** The same for equal stores, wherever they are. */
  get fingerprint(): string {
    // Loaded only here, since it would slow every thread's start.
    const { createHash }: typeof import('node:crypto') = createRequire(import.meta.url)(
      'node:crypto',
    )
    return createHash('sha256').update(this.checksums.join()).digest('hex').slice(0, 16)
  }

  /** The updates that wait to be merged, which an open store holds in memory. */
  get bufferedBytes(): number {
    return this.handle.patch ? patchBytes(this.handle.patch) : 0
  }

  get bytesOnDisk(): number {
    const files = Object.values(this.handle.files)
    return files.reduce((sum, file) => sum + sealedLength(file.bytes), this.bufferedBytes)
  }

  /** Of the files, and then of any updates. Nothing that an engine derives depends on attributes. */
  get checksums(): number[] {
    const { files, updates } = this.handle
    const read = Object.entries(files).filter(([name]) => !name.startsWith('attributes.'))
    return [...read.map(([, file]) => file), ...(updates ? [updates] : [])].map(
      (each) => each.checksum,
    )
  }

  /** One of its files. Those of the ids and the edges have any updates in them. */
  file(name: FileName): StoreFile {
    const { patch } = this.handle
    if (!patch || name.startsWith('attributes.')) return this.baseFile(name)
    return patchedFile(name, patch, (each) => this.baseFile(each))
  }

  /** The name of one of a direction's three files. */
  edgeFile(direction: EdgeDirection, part: 'offsets' | 'targets' | 'weights'): FileName {
    return `${this.graph.directed ? direction : 'out'}.${part}`
  }

  vertexOfRank(rank: number): number {
    if (this.graph.order === 'input') return rank
    this.verticesByRank ??= this.paged('order.vertices')
    return this.verticesByRank.uint32(rank)
  }

  rankOfVertex(vertex: number): number {
    return this.graph.order === 'input' ? vertex : this.paged('order.ranks').uint32(vertex)
  }

  adjacency(direction: EdgeDirection): StoredAdjacency {
    const offsets = this.paged(this.edgeFile(direction, 'offsets'))
    const targets = this.paged(this.edgeFile(direction, 'targets'))
    const weights = this.graph.weights && this.paged(this.edgeFile(direction, 'weights'))
    return {
      start: (vertex) => offsets.uint64(vertex),
      target: (arc) => targets.uint32(arc),
      weight: (arc) => (weights ? weights.float64(arc) : 1),
    }
  }

  /** Visits a vertex's neighbours in ascending order. */
  forEachEdge(
    vertex: number,
    direction: EdgeDirection,
    visit: (neighbour: number, weight: number) => void,
  ): void {
    const { start, target, weight } = this.adjacency(direction)
    for (let arc = start(vertex), end = start(vertex + 1); arc < end; arc++) {
      visit(target(arc), weight(arc))
    }
  }

  private baseFile(name: FileName): StoreFile {
    const { files, held } = this.handle
    if (held?.files[name]) return new HeldFile(held.heap, held.files[name])
    if (files[name]) return new CheckedFile(files[name])
    throw new RangeError(`This store has no ${name}`)
  }

  paged(name: FileName): PagedFile {
    let paged = this.caches.get(name)
    if (!paged) {
      paged = new PagedFile(this.file(name), this.cacheBytes, this.pageBytes)
      this.caches.set(name, paged)
    }
    return paged
  }
}

/** Of the ids and the lists, which a copy of the store has in any order. */
export const structureBytes = (store: StoreReader) =>
  [...structureFiles({ ...store.graph, order: 'input' })].reduce(
    (sum, [name, bytes]) => sum + (bytes ?? store.file(name).bytes),
    0,
  )

/** For look-ups that jump about. Its pages are small, so one that it lacks takes a tenth of the time to fetch. */
export const scatteredReader = (handle: StoreHandle, cacheBytes?: number) =>
  new StoreReader(handle, cacheBytes, 0, SMALL_PAGE_BYTES)

/** The graph that a store's files hold, without the updates that wait to be merged. */
export const baseOf = ({ handle: { graph, files, patch } }: StoreReader) =>
  new StoreReader({ graph: patch?.base ?? graph, files })
