// The shared memory behind vertex subsets.

import type { Thread } from '@graphmill/runtime'
import type { Adjacency } from '../graph/adjacency.js'
import { arrayOf, BITMAP, built, type Declared, perVertex, several } from '../graph/arrays.js'
import type { LigraGraph } from '../graph/graph.js'

const BATCH = 1024
/** Sorting pays once there is a vertex for so many words of a bitmap. */
const WORDS_PER_SORTED = 32

/** A bitmap that is always current, and a list that may be. */
export class Members {
  constructor(
    readonly bits: Int32Array,
    readonly list: Uint32Array,
    /** The length of the list while threads append to it. */
    readonly cursor: Int32Array,
  ) {}

  /** Empties it, given a range of the list that covers this thread's part. */
  clearListed(start: number, end: number, list = this.list): void {
    const { bits } = this
    for (let i = start; i < end; i++) bits[list[i] >>> 5] = 0
    this.cursor[0] = 0
  }
}

/** A list of one thread's, which grows as needed. */
export class OwnVertices {
  vertices = new Uint32Array(BATCH)
  count = 0

  reserve(count: number): void {
    if (count <= this.vertices.length) return
    const larger = new Uint32Array(Math.ceil(1.5 * count))
    larger.set(this.vertices)
    this.vertices = larger
  }

  add(vertex: number): void {
    this.reserve(this.count + 1)
    this.vertices[this.count++] = vertex
  }

  /** Of a batch, those that a bitmap lacks, which it then has. */
  addUnmarked(batch: Uint32Array, size: number, bits: Int32Array): void {
    this.reserve(this.count + size)
    let { vertices, count } = this
    for (let i = 0; i < size; i++) {
      const vertex = batch[i]
      const word = bits[vertex >>> 5]
      bits[vertex >>> 5] = word | (1 << (vertex & 31))
      vertices[count] = vertex
      count += ~(word >>> (vertex & 31)) & 1
    }
    this.count = count
  }

  /** Sorts a long list and drops its repeats, by way of an empty bitmap: in order, their values share pages. */
  sortIfLong(bits: Int32Array): void {
    const { vertices, count } = this
    if (count < bits.length / WORDS_PER_SORTED) return
    for (let i = 0; i < count; i++) bits[vertices[i] >>> 5] |= 1 << (vertices[i] & 31)
    let sorted = 0
    for (let word = 0; word < bits.length; word++) {
      let rest = bits[word]
      if (rest === 0) continue
      bits[word] = 0
      for (; rest !== 0; rest &= rest - 1)
        vertices[sorted++] = (word << 5) + 31 - Math.clz32(rest & -rest)
    }
    this.count = sorted
  }

  /** Leaves the other empty. */
  takeOver(other: OwnVertices): void {
    ;[this.vertices, other.vertices] = [other.vertices, this.vertices]
    this.count = other.count
    other.count = 0
  }

  /** Of a list, those in this thread's stretches of 2^shift vertices. */
  takeOwned(
    list: Uint32Array,
    size: number,
    shift: number,
    { index, count: threads }: Thread,
  ): void {
    this.count = 0
    for (let first = 0; first < size; first += BATCH) {
      this.reserve(this.count + BATCH)
      let { vertices, count } = this
      for (let i = first, end = Math.min(size, first + BATCH); i < end; i++) {
        vertices[count] = list[i]
        count += Number((list[i] >>> shift) % threads === index)
      }
      this.count = count
    }
  }
}

/** What one thread reuses from call to call. */
interface Scratch {
  /** Empty memory. Each thread keeps its own pool, and they all change in step. */
  pool: Members[]
  collector: Collector
  batch: Uint32Array
  /** Those that this thread has set aside. */
  hubs: number[]
  own: OwnVertices
}

const newScratch = (): Scratch => ({
  pool: [],
  collector: new Collector(),
  batch: new Uint32Array(BATCH),
  hubs: [],
  own: new OwnVertices(),
})

export const scratchOf = (graph: LigraGraph): Scratch => graph.kept('scratch', newScratch)

const MEMBERS = built(
  { bits: BITMAP, list: perVertex(Uint32Array), cursor: arrayOf(Int32Array, 1) },
  (_, { bits, list, cursor }) => new Members(bits, list, cursor),
)

/** Declares the memory for so many subsets at a time. The set of all vertices needs none. */
export const subsets = (count: number): Declared<void> => ({
  bytes: several(count, MEMBERS).bytes,
  make(graph) {
    const { pool } = scratchOf(graph)
    while (pool.length < count) pool.unshift(MEMBERS.make(graph))
  },
})

/** Collective. */
export function emptyMembers(graph: LigraGraph): Members {
  return scratchOf(graph).pool.pop() ?? MEMBERS.make(graph)
}

/** Where degrees are even, an estimate that spares a cache miss for each vertex. */
export function degreeSum(
  lists: Adjacency[],
  vertices: Uint32Array,
  start: number,
  end: number,
): number {
  let sum = 0
  for (let l = 0; l < lists.length; l++) {
    const { offsets, evenDegree } = lists[l]
    if (evenDegree > 0) sum += evenDegree * (end - start)
    else for (let i = start; i < end; i++) sum += offsets[vertices[i] + 1] - offsets[vertices[i]]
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
  /** Whether other threads may be adding to the same words of the bitmap. */
  isShared = false
  private members!: Members
  private lists: Adjacency[] = []
  private isListed = false
  private sink: ((batch: Uint32Array, count: number) => void) | null = null
  private readonly batch = new Uint32Array(BATCH)
  private count = 0

  open(members: Members, lists: Adjacency[], isShared: boolean, isListed: boolean): this {
    this.members = members
    this.lists = lists
    this.isShared = isShared
    this.isListed = isListed
    this.size = this.edges = 0
    this.sink = null
    return this
  }

  /** Passes what is added to `sink`, repeats included, until the next `open`. */
  divert(sink: Collector['sink']): this {
    this.sink = sink
    return this
  }

  /** Small, because it becomes part of the loops over edges. */
  add(vertex: number): void {
    this.batch[this.count++] = vertex
    if (this.count === BATCH) this.flush()
  }

  flush(): void {
    if (this.sink === null) this.store()
    else this.sink(this.batch, this.count)
    this.count = 0
  }

  private store(): void {
    const { batch, count, isShared } = this
    const { bits, list, cursor } = this.members
    let fresh = 0
    for (let i = 0; i < count; i++) {
      const vertex = batch[i]
      const bit = 1 << (vertex & 31)
      const word = bits[vertex >>> 5]
      if ((word & bit) !== 0) continue
      if (!isShared) bits[vertex >>> 5] = word | bit
      else if ((Atomics.or(bits, vertex >>> 5, bit) & bit) !== 0) continue
      batch[fresh++] = vertex
    }
    this.edges += degreeSum(this.lists, batch, 0, fresh)
    if (this.isListed && fresh > 0) {
      const at = Atomics.add(cursor, 0, fresh)
      for (let i = 0; i < fresh; i++) list[at + i] = batch[i]
    }
    this.size += fresh
  }
}
