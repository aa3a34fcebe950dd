import { listsAlong } from '@graphmill/algorithms/internal'
import type { Direction } from '@graphmill/engine/internal'
import { ResourceError, type Thread } from '@graphmill/runtime'
import {
  type Arena,
  type ArrayType,
  fillShared,
  formatBytes,
  type NumberArray,
  option,
  say,
  sharedBuffer,
} from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { balancedRanges, MAX_CHUNKS } from '../ranges.js'
import type { Tuning } from '../tuning.js'
import { type Adjacency, adjacencyOf } from './adjacency.js'
import type { Derived, GraphData, Shape } from './graph-data.js'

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
  /** For the engine. */
  readonly shape: Shape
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
  /** For the engine. Whether all of this run's arrays are declared, as a built-in's are. */
  isDeclared = false
  /** For the engine. In a compiled run, the loops, and the arrays' part of the heap that holds the lists. */
  compiled: { loops: unknown; arena: Arena } | undefined
  private mayAllocate = true
  private phase = ''
  /** Whether the run says for itself how far it is. Until then, a user's program has its steps counted. */
  private hasReported = false
  private steps = 0
  private staggered = 0
  private readonly locks: Int32Array
  private readonly partialSums: Float64Array
  private readonly made = new Map<unknown, unknown>()

  /** Collective. */
  constructor(
    public thread: Thread,
    data: GraphData,
  ) {
    const { info, tuning } = data.shape
    this.shape = data.shape
    this.info = info
    this.tuning = tuning
    this.vertices = info.vertices
    this.out = adjacencyOf(data.out, 'out', info)
    this.in = info.directed ? adjacencyOf(data.in, 'in', info) : this.out
    this.ranks = data.ranks
    this.locks = thread.allocate(Int32Array, LOCKS)
    const mostBlocks = 2 * Math.ceil(this.vertices / 2 ** this.tuning.tileBits)
    this.partialSums = thread.allocate(Float64Array, MAX_CHUNKS + mostBlocks)
  }

  /** For the engine. One graph serves run after run. */
  begin(thread: Thread, data: GraphData, phase: string): void {
    const { spareBytes, cacheBytes } = data
    Object.assign(this, { thread, phase, spareBytes, cacheBytes, allocatedBytes: 0 })
    Object.assign(this, { hasReported: false, steps: 0 })
    thread.progress(phase, 0)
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

  /** For the engine. Runs an action that may allocate, or may not. A user's program always may. */
  allowing<T>(mayAllocate: boolean, action: () => T): T {
    const before = this.mayAllocate
    this.mayAllocate = mayAllocate || !this.isDeclared
    const result = action()
    this.mayAllocate = before
    return result
  }

  /** Collective. One shared value for each vertex. */
  array<T extends NumberArray>(Type: ArrayType<T>, initial = 0): T {
    const array = this.allocate(Type, this.vertices)
    return initial === 0 ? array : this.fill(array, initial)
  }

  /** Collective. Sets every entry of a shared array, which no thread may be reading. */
  fill<T extends NumberArray>(array: T, value: number): T {
    fillShared(array, value, ...this.thread.share(array.length))
    this.thread.barrier()
    return array
  }

  /** Collective. A zeroed shared array, counted against the memory budget. */
  allocate<T>(Type: ArrayType<T>, length: number): T {
    if (!this.mayAllocate)
      throw new Error(`The kernel of ${this.phase} allocates an array that it has not declared`)
    if (this.compiled) return this.compiled.arena.take(Type, length)
    this.spareBytes -= length * Type.BYTES_PER_ELEMENT
    this.allocatedBytes += length * Type.BYTES_PER_ELEMENT
    if (this.spareBytes < 0) {
      throw new ResourceError(
        say`${this.phase} needs at least ${formatBytes(-this.spareBytes)} more memory than it has. Raise ${option('memory')}.`,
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

  /** Says how far the run is, in any unit. Only the leading thread's calls count. */
  progress(done: number, total?: number): void {
    this.hasReported = true
    this.thread.progress(this.phase, done, total)
  }

  /** Like `progress`, and the next parallel loop or traversal adds `size` to it as it goes. */
  beginStep(done: number, total?: number, size = 1): void {
    this.hasReported = true
    this.thread.beginStep(this.phase, done, total, size)
  }

  /** For the engine. Begins a step for a program that does not say how far it is. */
  countStep(): void {
    if (!this.hasReported) this.thread.beginStep(this.phase, this.steps++)
  }

  /**
   * For the engine. What a traversal of many rounds reports to: the step that was begun for it, or
   * else the run itself, where it goes on from what was done before.
   */
  takeStep(): (done: number, total?: number) => void {
    const step = this.thread.takeStep()
    if (this.hasReported) return (done, total) => step?.(total ? done / total : 0)
    if (!this.isDeclared) return () => this.countStep()
    const before = this.steps
    return (done, total) => {
      this.steps = Math.max(this.steps, before + done)
      this.thread.progress(this.phase, this.steps, total)
    }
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

export function opposite(direction: Direction): Direction {
  return direction === 'both' ? direction : direction === 'out' ? 'in' : 'out'
}
