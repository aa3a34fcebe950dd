import { type Direction, listsAlong } from '@graphmill/algorithms/internal'
import {
  type ArrayType,
  fillShared,
  formatBytes,
  type NumberArray,
  ResourceError,
  sharedBuffer,
  type Thread,
} from '@graphmill/runtime/internal'
import type { EdgeDirection, GraphInfo } from '@graphmill/shard-format/internal'
import { type Adjacency, adjacencyOf, type StoredLists } from './adjacency.js'
import type { Tiles } from './tiles.js'
import type { Tuning } from './tuning.js'

export type { Adjacency }

/** What a run has derived from the graph, for later runs to use. */
export interface Derived {
  /** Undefined for a direction whose tiles were found not to be worth having. */
  tiles: Partial<Record<EdgeDirection, Tiles>>
  /** How often tiles were asked for, in all runs. */
  passes: number
  /** The time that this run spent on it. */
  seconds: number
}

/** What the threads of a run are given. */
export interface GraphData {
  /** The same in two runs only if the lists and tiles are. */
  identity: string
  info: GraphInfo
  out: StoredLists
  in: StoredLists
  /** Absent when the vertices are in id order. */
  ranks?: Uint32Array
  tiles: Derived['tiles']
  passes: number
  tuning: Tuning
  /** Whether the last run's result has been given back. */
  isRecycled: boolean
  /** How much the run may allocate. */
  spareBytes: number
  /** How much of that one list's tiles, and heads, may take. */
  cacheBytes: number
}

/** Few enough that every thread can add up one partial sum for each. */
export const MAX_CHUNKS = 2048
const [STAGGERED_BYTES, STAGGER_BYTES, PAGE_BYTES] = [2 ** 20, 1600, 4096]
const LOCKS = 2 ** 14
const SPINS_BETWEEN_CHECKS = 2 ** 12

/**
 * A graph in shared memory, as one thread of a run sees it. Every thread runs the same program;
 * functions that take a graph are collective, and begin and end with a barrier. Between them a
 * program may read any shared array, and write what every thread writes alike.
 */
export class LigraGraph {
  /** Vertices are the numbers from 0 up to this. */
  readonly vertices: number
  readonly info: GraphInfo
  readonly out: Adjacency
  /** The same as `out` in an undirected graph. */
  readonly in: Adjacency
  readonly tuning: Tuning
  /** For the engine. Absent when the vertices are in id order. */
  readonly ranks: Uint32Array | undefined
  /** For the engine. */
  readonly derived: Derived = { tiles: {}, passes: 0, seconds: 0 }
  /** How much the run may still allocate. */
  spareBytes = 0
  cacheBytes = 0
  allocatedBytes = 0
  /** For the engine. How many it has begun. */
  runs = 0
  private phase = ''
  private staggered = 0
  private lastOutput: NumberArray | undefined
  private spareOutput: NumberArray | undefined
  private readonly locks: Int32Array
  private readonly partialSums: Float64Array
  private readonly made = new Map<unknown, unknown>()

  /** Collective. */
  constructor(
    public thread: Thread,
    data: GraphData,
  ) {
    this.info = data.info
    this.vertices = data.info.vertices
    this.out = adjacencyOf(data.out, data.info.degrees.out.max)
    this.in = data.info.directed ? adjacencyOf(data.in, data.info.degrees.in.max) : this.out
    this.ranks = data.ranks
    this.tuning = data.tuning
    this.locks = thread.allocate(Int32Array, LOCKS)
    const mostBlocks = 2 * Math.ceil(this.vertices / 2 ** this.tuning.tileBits)
    this.partialSums = thread.allocate(Float64Array, MAX_CHUNKS + mostBlocks)
  }

  /** For the engine. One graph serves run after run. */
  begin(thread: Thread, data: GraphData, phase: string): void {
    const { spareBytes, cacheBytes } = data
    Object.assign(this, { thread, phase, spareBytes, cacheBytes, allocatedBytes: 0 })
    this.spareOutput = data.isRecycled ? this.lastOutput : undefined
    this.lastOutput = undefined
    this.runs++
    const tiles = { ...data.tiles, ...this.derived.tiles }
    Object.assign(this.derived, { tiles, passes: data.passes, seconds: 0 })
  }

  /**
   * For the engine. What `make` gave for this key, in this run or an earlier one. V8 treats a
   * function's arrays as constants only while it is the same function over the same arrays.
   */
  kept<T>(key: unknown, make: () => T): T {
    if (!this.made.has(key)) this.made.set(key, make())
    return this.made.get(key) as T
  }

  /** Collective. One shared value for each vertex. */
  array<T extends NumberArray>(Type: ArrayType<T>, initial = 0): T {
    const array = this.allocate(Type, this.vertices)
    if (initial !== 0) {
      fillShared(array, initial, ...this.thread.share(this.vertices))
      this.thread.barrier()
    }
    return array
  }

  /** For the engine. Collective. Like `array`, for a result that is written whole: it may hold an old one. */
  output<T extends NumberArray>(Type: ArrayType<T>): T {
    const spare = this.spareOutput
    const output = spare instanceof Type ? (spare as T) : this.array(Type)
    this.spareOutput = undefined
    this.lastOutput = output
    return output
  }

  /** Collective. A zeroed shared array, counted against the memory budget. */
  allocate<T>(Type: ArrayType<T>, length: number): T {
    this.spareBytes -= length * Type.BYTES_PER_ELEMENT
    this.allocatedBytes += length * Type.BYTES_PER_ELEMENT
    if (this.spareBytes < 0) {
      throw new ResourceError(
        `${this.phase} needs at least ${formatBytes(-this.spareBytes)} more memory than it has. Raise --memory.`,
      )
    }
    if (length * Type.BYTES_PER_ELEMENT < STAGGERED_BYTES) return this.thread.allocate(Type, length)
    // Large buffers all start alike within a page, and a load waits for an earlier store to such a twin.
    const lead = (++this.staggered * STAGGER_BYTES) % PAGE_BYTES
    const buffer = this.thread.broadcast(() => sharedBuffer(lead + length * Type.BYTES_PER_ELEMENT))
    return new Type(buffer, lead, length)
  }

  /** Collective. A zeroed array for each thread, by thread index. */
  allocateEach<T>(Type: ArrayType<T>, length: number): T[] {
    return Array.from({ length: this.thread.count }, () => this.allocate(Type, length))
  }

  /** Collective. A zeroed array for this thread alone. */
  allocateOwn<T>(Type: ArrayType<T>, length: number): T {
    return this.allocateEach(Type, length)[this.thread.index]
  }

  outDegree(vertex: number): number {
    return this.out.offsets[vertex + 1] - this.out.offsets[vertex]
  }

  inDegree(vertex: number): number {
    return this.in.offsets[vertex + 1] - this.in.offsets[vertex]
  }

  /** A vertex's position in id order: the way to break a tie so that the store's order stays hidden. */
  rankOf(vertex: number): number {
    return this.ranks === undefined ? vertex : this.ranks[vertex]
  }

  /** The lists that lead along a direction, or back along it. */
  lists(direction: Direction, backwards = false): Adjacency[] {
    return listsAlong(direction, this.info.directed, backwards).map((name) => this[name])
  }

  /** Guards a vertex's values where `Atomics` cannot, as with floats. Hold one lock at a time. */
  lock(vertex: number): void {
    for (
      let spins = 1;
      Atomics.compareExchange(this.locks, vertex & (LOCKS - 1), 0, 1) !== 0;
      spins++
    ) {
      if (spins % SPINS_BETWEEN_CHECKS !== 0) continue
      // The holder may have lost its core, or died.
      this.thread.throwIfStopped()
      Atomics.wait(this.locks, vertex & (LOCKS - 1), 1, 0.05)
    }
  }

  unlock(vertex: number): void {
    Atomics.store(this.locks, vertex & (LOCKS - 1), 0)
  }

  progress(done: number, total?: number): void {
    this.thread.progress(this.phase, done, total)
  }

  /**
   * Collective. Covers the vertices with ranges of about equally many edges, and adds up what
   * `body` returns in a fixed order, so that the sum does not depend on the threads. Ranges start
   * at multiples of 32, so each owns its words of a bitmap.
   */
  sumOverRanges(balance: Direction, body: (start: number, end: number) => number): number {
    const starts = this.chunking(balance)
    return this.sumOverChunks(starts.length - 1, (chunk) => body(starts[chunk], starts[chunk + 1]))
  }

  /** For the engine. Collective. */
  sumOverChunks(chunks: number, body: (chunk: number) => number): number {
    const { thread, partialSums } = this
    thread.barrier()
    thread.forEachChunk(chunks, (chunk) => {
      partialSums[chunk] = body(chunk)
    })
    let sum = 0
    for (let chunk = 0; chunk < chunks; chunk++) sum += partialSums[chunk]
    return sum
  }

  /** Where up to `count` ranges of about equally many edges start, and where the last one ends. */
  evenRanges(balance: Direction, count: number): Uint32Array {
    const starts = this.chunking(balance)
    const ranges = Math.min(count, starts.length - 1)
    return Uint32Array.from(
      { length: ranges + 1 },
      (_, range) => starts[Math.floor((range * (starts.length - 1)) / ranges) || 0],
    )
  }

  /** For the engine. Where the ranges of `sumOverRanges` start, and where the last one ends. */
  chunking(direction: Direction): Uint32Array {
    return this.kept(direction, () =>
      balancedRanges(this.lists(direction), this.vertices, this.tuning.chunkWork),
    )
  }
}

export function balancedRanges(
  lists: Pick<Adjacency, 'offsets'>[],
  vertices: number,
  leastWork: number,
): Uint32Array {
  const [{ offsets }, other] = lists
  const workBefore = (vertex: number) =>
    vertex + offsets[vertex] + (other ? other.offsets[vertex] : 0)
  const step = Math.max(leastWork, workBefore(vertices) / (MAX_CHUNKS - 2))
  const starts = [0]
  for (let start = 0; start < vertices; starts.push(start)) {
    const goal = workBefore(start) + step
    let low = start / 32 + 1
    for (let high = Math.ceil(vertices / 32); low < high; ) {
      const middle = (low + high) >>> 1
      if (workBefore(middle * 32) < goal) low = middle + 1
      else high = middle
    }
    start = Math.min(vertices, low * 32)
  }
  return Uint32Array.from(starts)
}
