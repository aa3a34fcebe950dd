// The store's lists and a run's own arrays, each behind its share of the memory.

import type { Thread } from '@graphmill/runtime'
import { type Arena, type ArrayType, fillShared, KIB } from '@graphmill/runtime/internal'
import type { GraphInfo, StoreReader } from '@graphmill/shard-format'
import { arcCount, type EdgeDirection } from '@graphmill/shard-format/internal'
import type { ValueFile } from '../disk/disk-task.js'
import type { KernelContext } from '../kernels/kernel.js'
import {
  type Backing,
  type Items,
  MOST_CACHED_ITEMS,
  PAGE_BYTES,
  PagedArray,
  PagedStack,
  SLOT_BYTES,
} from './paged-array.js'

/** Of the memory, for the arrays that are touched at every edge. Each has its part by its size. */
export const STATE_SHARE = 2 / 3
/** A stack is busy only at its end. */
const STACK_BYTES = 32 * KIB
/** For each of the heaps. */
const HEAP_SHARE = 1 / 32
const VERTICES_PER_REPORT = 2 ** 12

/** One direction's lists. The arcs of `v` are those from `start(v)` up to `start(v + 1)`. */
export class PagedLists {
  constructor(
    private readonly offsets: PagedArray,
    readonly targets: PagedArray,
    readonly weights: PagedArray | undefined,
  ) {}

  start(vertex: number): number {
    const low = this.offsets.get(2 * vertex)
    const high = this.offsets.get(2 * vertex + 1)
    return high === 0 ? low : low + high * 2 ** 32
  }

  degree(vertex: number): number {
    return this.start(vertex + 1) - this.start(vertex)
  }
}

/** The bytes of so many directions' lists, and of the ranks. */
export const listBytes = (graph: GraphInfo, directions: number, hasWeights: boolean) =>
  4 * graph.vertices + directions * (8 * graph.vertices + (hasWeights ? 12 : 4) * arcCount(graph))

/** For one thread. A run takes its own arrays first, and `open` then gives the store what is left. */
export class PagedGraph {
  readonly info: GraphInfo
  private ranks: PagedArray | undefined
  private readonly thread: Thread
  private readonly store: StoreReader
  private readonly file: ValueFile
  private readonly arena: Arena
  private readonly roomBytes: number
  private readonly phase: string
  /** A cache holds at most one part in so many of its array. */
  private readonly partitions: number
  private untilReport = 0

  /** `stateBytes` is what all that `perVertex` gives will take for a vertex. */
  constructor(
    { thread, store, file, workspace, graph, job, partitions }: KernelContext,
    private readonly stateBytes: number,
  ) {
    this.info = graph
    this.thread = thread
    this.store = store
    this.file = file
    this.arena = workspace.borrow()
    this.roomBytes = workspace.freeBytes
    this.phase = job.algorithm
    this.partitions = partitions
  }

  /** With `width` items for each vertex. Zeroed, unless it is at a position that the run has written. */
  perVertex(Type: ArrayType<Items>, width = 1, position?: number): PagedArray {
    const share = (STATE_SHARE * width * Type.BYTES_PER_ELEMENT) / this.stateBytes
    return this.scratch(Type, width * this.info.vertices, share * this.roomBytes, position)
  }

  /** With room for `width` items for each vertex. */
  stack(Type: ArrayType<Items> = Uint32Array, width = 1): PagedStack {
    return new PagedStack(this.scratch(Type, width * this.info.vertices, STACK_BYTES))
  }

  heapArray(entries: number): PagedArray {
    return this.scratch(Float64Array, 2 * entries, HEAP_SHARE * this.roomBytes)
  }

  open(directions: EdgeDirection[], wantsWeights = false): PagedLists[] {
    const { store, info } = this
    const hasWeights = wantsWeights && info.weights !== undefined
    // Each cache may be a page or two above its share.
    const freeBytes = this.arena.freeBytes - 16 * SLOT_BYTES
    const share = freeBytes / Math.max(1, listBytes(info, directions.length, hasWeights))
    const paged = (name: Parameters<StoreReader['file']>[0], Type: ArrayType<Items>) => {
      const file = store.file(name)
      const backing = { read: (into: Items, position: number) => file.read(into, position) }
      return this.cached(Type, file.bytes / Type.BYTES_PER_ELEMENT, share * file.bytes, backing)
    }
    if (info.order !== 'input') this.ranks = paged('order.ranks', Uint32Array)
    return directions.map(
      (direction) =>
        new PagedLists(
          paged(store.edgeFile(direction, 'offsets'), Uint32Array),
          paged(store.edgeFile(direction, 'targets'), Uint32Array),
          hasWeights ? paged(store.edgeFile(direction, 'weights'), Float64Array) : undefined,
        ),
    )
  }

  /** Once the lists are open. */
  rankOf(vertex: number): number {
    return this.ranks === undefined ? vertex : this.ranks.get(vertex)
  }

  /** Cheap enough to be called for every vertex. */
  progress(done: number, total = this.info.vertices): void {
    if (--this.untilReport > 0) return
    this.untilReport = VERTICES_PER_REPORT
    this.thread.throwIfStopped()
    this.thread.progress(this.phase, done, total)
  }

  private scratch(Type: ArrayType<Items>, length: number, cacheBytes: number, given?: number) {
    const { file } = this
    const start = given ?? file.reserve(length * Type.BYTES_PER_ELEMENT)
    return this.cached(Type, length, cacheBytes, {
      read(into, position) {
        fillShared(into, 0, file.readUpTo(into, start + position) / into.BYTES_PER_ELEMENT)
      },
      write: (from, position) => file.write(from, start + position),
    })
  }

  private cached(Type: ArrayType<Items>, length: number, cacheBytes: number, backing: Backing) {
    const { arena, thread } = this
    const pageItems = PAGE_BYTES / Type.BYTES_PER_ELEMENT
    const usefulSlots = Math.ceil(Math.min(length / this.partitions, MOST_CACHED_ITEMS) / pageItems)
    const slots = Math.max(1, Math.min(usefulSlots, Math.ceil(cacheBytes / SLOT_BYTES)))
    return new PagedArray(
      length,
      arena.take(Type, slots * pageItems),
      arena.take(Int32Array, slots),
      arena.take(Uint8Array, slots),
      {
        ...backing,
        read(into, position) {
          thread.throwIfStopped()
          backing.read(into, position)
        },
      },
    )
  }
}
