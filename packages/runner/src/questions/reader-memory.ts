// The memory that all readers of one graph share: a cache of blocks, and room for one search.

import { Arena, collectGarbage, GIB, MIB } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import { arcCount, PageCache } from '@graphmill/shard-format/internal'
import { HOP_BYTES_PER_VERTEX } from './hop-search.js'
import { ALIGNING_BYTES } from './reached.js'
import { WEIGHT_BYTES_PER_VERTEX } from './weight-search.js'

/** Readers have so much whatever else runs. */
export const LEAST_READER_BYTES = 4 * MIB
/** Places in the cache then stay small integers. The system's own cache has the rest. */
const MOST_CACHE_BYTES = 2 * GIB
/** Where there is not enough for both. A search that outgrows its room fails, while a small cache is only slow. */
const SEARCH_SHARE = 3 / 4
/** Less is not worth a collection. */
const GARBAGE_BYTES = 2 * MIB

/** With so much, no search of this graph can outgrow its room. */
function searchBytesFor({ graph }: StoreReader): number {
  const perVertex = graph.weights ? WEIGHT_BYTES_PER_VERTEX : HOP_BYTES_PER_VERTEX
  return Math.ceil(perVertex * graph.vertices) + 2 * ALIGNING_BYTES
}

/** The least limit under which every search succeeds. */
export const sufficientBytes = (store: StoreReader) =>
  Math.ceil(searchBytesFor(store) / SEARCH_SHARE)

/** An update may give weights to a graph whose files have none. */
function cacheBytesFor({ graph, bytesOnDisk, handle: { patch } }: StoreReader): number {
  const newWeights = graph.weights && patch && !patch.base.weights ? 16 * arcCount(graph) : 0
  return Math.min(MOST_CACHE_BYTES, roundedUp(bytesOnDisk + newWeights + MIB))
}

/** So that a graph which grows a little keeps its buffers. */
function roundedUp(bytes: number): number {
  const step = Math.max(MIB, 2 ** Math.floor(Math.log2(bytes) - 3))
  return Math.ceil(bytes / step) * step
}

/** Both buffers are made when they are first needed, and count only as far as they are touched. */
export class ReaderMemory {
  readonly cache = new PageCache()
  limitBytes = 0
  searchBytes = 0
  /** What they could use, for the largest graph so far. */
  private readonly wanted = { cache: 0, search: 0 }
  private cacheBytes = 0
  private workspace: ArrayBuffer | undefined
  /** All else in the workspace is zero. Undefined while a search runs, and so after one has failed. */
  private lastAnswer: Uint32Array | undefined

  get wantedBytes(): number {
    return Math.max(this.wanted.cache + this.wanted.search, this.wanted.search / SEARCH_SHARE)
  }

  /** A further graph is to be read. The blocks of the earlier ones make room for it. */
  serve(store: StoreReader): void {
    const { wanted } = this
    wanted.cache = Math.max(wanted.cache, cacheBytesFor(store))
    wanted.search = Math.max(wanted.search, roundedUp(searchBytesFor(store)))
    this.cache.empty()
  }

  /** Gives back at once what does not suit the new limit. */
  limit(bytes: number): void {
    this.limitBytes = Math.max(LEAST_READER_BYTES, Math.floor(bytes))
    const search = Math.min(this.wanted.search, Math.floor(SEARCH_SHARE * this.limitBytes))
    const cache = Math.min(this.wanted.cache, this.limitBytes - search)
    if (this.resize(cache, search) > GARBAGE_BYTES) collectGarbage()
  }

  free(): void {
    this.resize(0, 0)
  }

  /** The arena is all zero. The search calls `finish` when it has put those zeros back. */
  begin(): Arena {
    if (this.workspace && !this.lastAnswer) {
      this.workspace = undefined
      collectGarbage()
    }
    this.lastAnswer?.fill(0)
    this.lastAnswer = undefined
    this.workspace ??= new ArrayBuffer(this.searchBytes)
    return new Arena(this.workspace)
  }

  /** The answer stays in the arena until the next search. */
  finish(answer: Uint32Array = new Uint32Array(0)): void {
    this.lastAnswer = answer
  }

  /** Returns how much it has let go of. */
  private resize(cacheBytes: number, searchBytes: number): number {
    let garbageBytes = 0
    if (cacheBytes !== this.cacheBytes) {
      garbageBytes += this.cache.touchedBytes
      this.cache.resize(cacheBytes)
    }
    if (searchBytes !== this.searchBytes) {
      garbageBytes += this.workspace?.byteLength ?? 0
      this.workspace = this.lastAnswer = undefined
    }
    this.cacheBytes = cacheBytes
    this.searchBytes = searchBytes
    return garbageBytes
  }
}
