// The shared memory behind vertex subsets.

import type { Adjacency, LigraGraph } from './graph.js'

const BATCH = 1024

/** A bitmap that is always current, and a list that may be. */
export class Members {
  readonly bits: Int32Array
  readonly list: Uint32Array
  /** The length of the list while threads append to it. */
  readonly cursor: Int32Array

  /** Collective. */
  constructor(graph: LigraGraph) {
    this.bits = graph.allocate(Int32Array, Math.ceil(graph.vertices / 32))
    this.list = graph.allocate(Uint32Array, graph.vertices)
    this.cursor = graph.thread.allocate(Int32Array, 1)
  }

  /** Empties it, given a range of the list that covers this thread's part. */
  clearListed(start: number, end: number): void {
    const { bits, list } = this
    for (let i = start; i < end; i++) bits[list[i] >>> 5] = 0
    this.cursor[0] = 0
  }
}

/** What one thread reuses from call to call. */
interface Scratch {
  /** Empty memory. Each thread keeps its own pool, and they all change in step. */
  pool: Members[]
  collector: Collector
  batch: Uint32Array
}

const scratches = new WeakMap<LigraGraph, Scratch>()

export function scratchOf(graph: LigraGraph): Scratch {
  let scratch = scratches.get(graph)
  if (!scratch) {
    scratch = { pool: [], collector: new Collector(), batch: new Uint32Array(BATCH) }
    scratches.set(graph, scratch)
  }
  return scratch
}

/** Collective. */
export function emptyMembers(graph: LigraGraph): Members {
  return scratchOf(graph).pool.pop() ?? new Members(graph)
}

export function degreeSum(
  lists: Adjacency[],
  vertices: Uint32Array,
  start: number,
  end: number,
): number {
  let sum = 0
  for (let l = 0; l < lists.length; l++) {
    const { offsets } = lists[l]
    for (let i = start; i < end; i++) sum += offsets[vertices[i] + 1] - offsets[vertices[i]]
  }
  return sum
}

/** Lists the members from a range of the bitmap, a batch at a time. `start` is a multiple of 32. */
export function forEachBatch(
  bits: Int32Array,
  start: number,
  end: number,
  batch: Uint32Array,
  visit: (count: number) => void,
): void {
  let count = 0
  for (let word = start >>> 5, last = (end + 31) >>> 5; word < last; word++) {
    for (let rest = bits[word]; rest !== 0; rest &= rest - 1) {
      batch[count++] = (word << 5) + 31 - Math.clz32(rest & -rest)
    }
    if (count + 32 > batch.length) {
      visit(count)
      count = 0
    }
  }
  if (count > 0) visit(count)
}

/** One thread's way to add to a subset. Adding a vertex twice, even from two threads, is harmless. */
export class Collector {
  /** What this thread has added, and those vertices' edges along the lists given to `open`. */
  size = 0
  edges = 0
  private members!: Members
  private bits!: Int32Array
  private lists: Adjacency[] = []
  private isShared = false
  private isListed = false
  private readonly batch = new Uint32Array(BATCH)
  private count = 0

  open(members: Members, lists: Adjacency[], isShared: boolean, isListed: boolean): this {
    this.members = members
    this.bits = members.bits
    this.lists = lists
    this.isShared = isShared
    this.isListed = isListed
    this.size = this.edges = 0
    return this
  }

  add(vertex: number): void {
    const { bits } = this
    const word = vertex >>> 5
    const bit = 1 << (vertex & 31)
    if ((bits[word] & bit) !== 0) return
    if (!this.isShared) bits[word] |= bit
    else if ((Atomics.or(bits, word, bit) & bit) !== 0) return
    this.batch[this.count++] = vertex
    if (this.count === BATCH) this.flush()
  }

  flush(): void {
    const { batch, count, members } = this
    this.edges += degreeSum(this.lists, batch, 0, count)
    if (this.isListed && count > 0) {
      const { list, cursor } = members
      const at = this.isShared ? Atomics.add(cursor, 0, count) : this.size
      for (let i = 0; i < count; i++) list[at + i] = batch[i]
    }
    this.size += count
    this.count = 0
  }
}
