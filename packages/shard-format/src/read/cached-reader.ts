import { MIB, type NumberArray } from '@graphmill/runtime/internal'
import { CachedFile } from '../files/cached-file.js'
import { BLOCK_BYTES } from '../files/checked-file.js'
import type { PageCache } from '../files/page-cache.js'
import type { EdgeDirection, GraphInfo } from '../schema/graph-info.js'
import type { FileName } from '../schema/manifest.js'
import { type Attribute, openAttributes } from './attributes.js'
import { CachedLists, EdgeCursor } from './edge-cursor.js'
import { IdDictionary } from './id-dictionary.js'
import type { StoreReader } from './store-reader.js'

/** What an engine has in memory of a store's files. Offsets have 32 bits, and weights any type that holds them. */
export type LoadedFiles = Partial<Record<FileName, NumberArray>>

/** The blocks that the files of a store with buffered updates keep for themselves. */
const PATCHING_BYTES = 6 * MIB

/**
 * Reads a store at random. It takes each file from memory if an engine or the store has it there,
 * and otherwise through the cache. It opens a file when it first needs it.
 */
export class CachedReader {
  readonly graph: GraphInfo
  readonly ids: IdDictionary
  private readonly files = new Map<FileName, CachedFile>()
  private openedAttributes: Attribute[] | undefined
  private loaded: LoadedFiles = {}
  private opened: Record<EdgeDirection, CachedLists | undefined> = { out: undefined, in: undefined }
  private ranks: CachedFile | undefined
  private vertices: CachedFile | undefined

  constructor(
    private readonly store: StoreReader,
    private readonly cache: PageCache,
  ) {
    this.graph = store.graph
    this.ids = new IdDictionary(store.graph, (name) => this.file(name))
  }

  /** What one holds beside the cache: two tables with a word for each block, and any updates' own pages. */
  static bytesFor({ bytesOnDisk, handle }: StoreReader): number {
    return (
      Math.ceil(bytesOnDisk / BLOCK_BYTES) * (handle.patch ? 32 : 8) +
      (handle.patch ? PATCHING_BYTES : 0)
    )
  }

  get attributes(): Attribute[] {
    const { patch } = this.store.handle
    this.openedAttributes ??= openAttributes(this.graph, patch, (name) => this.file(name))
    return this.openedAttributes
  }

  /** Whether the cache may have to read a block more than once. */
  get isShortOfCache(): boolean {
    return this.store.bytesOnDisk > this.cache.capacityBytes
  }

  /** Takes these in place of any that it had before. */
  share(loaded: LoadedFiles): void {
    this.loaded = loaded
    this.opened = { out: undefined, in: undefined }
    this.ranks = undefined
  }

  rankOfVertex(vertex: number): number {
    if (this.graph.order === 'input') return vertex
    this.ranks ??= this.words('order.ranks')
    return this.ranks.uint32(vertex)
  }

  vertexOfRank(rank: number): number {
    if (this.graph.order === 'input') return rank
    this.vertices ??= this.file('order.vertices')
    return this.vertices.uint32(rank)
  }

  lists(direction: EdgeDirection): CachedLists {
    this.opened[direction] ??= this.openLists(direction)
    return this.opened[direction]
  }

  /** For one question: it would keep alive what the cache or an engine has let go of. */
  edges(directions: EdgeDirection[], readsWeights = false): EdgeCursor {
    return new EdgeCursor(
      directions.map((direction) => this.lists(direction)),
      readsWeights,
    )
  }

  private openLists(direction: EdgeDirection): CachedLists {
    const [offsets, targets, weights] = (['offsets', 'targets', 'weights'] as const).map((part) =>
      this.store.edgeFile(direction, part),
    )
    const numbers = this.loaded[weights]
    return new CachedLists(
      this.words(offsets),
      offsets in this.loaded,
      this.words(targets),
      this.graph.weights && (numbers ? CachedFile.whole({ numbers }) : this.file(weights)),
    )
  }

  private words(name: FileName): CachedFile {
    const words = this.loaded[name] as Uint32Array | undefined
    return words ? CachedFile.whole({ words }) : this.file(name)
  }

  private file(name: FileName): CachedFile {
    const file =
      this.files.get(name) ??
      this.held(name) ??
      CachedFile.through(this.cache, this.store.file(name))
    this.files.set(name, file)
    return file
  }

  private held(name: FileName): CachedFile | undefined {
    const { held } = this.store.handle
    const place = held?.files[name]
    if (!place) return undefined
    const { buffer } = held.heap
    const { start, bytes } = place
    if (name.endsWith('.text'))
      return CachedFile.whole({ bytes: Buffer.from(buffer, start, bytes) })
    return CachedFile.whole({
      words: new Uint32Array(buffer, start, bytes / 4),
      numbers: new Float64Array(buffer, start, Math.floor(bytes / 8)),
    })
  }
}
