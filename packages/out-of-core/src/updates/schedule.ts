import { ProgramError } from '@graphmill/runtime'
import { fillShared } from '@graphmill/runtime/internal'
import { groupBits, type SweepContext } from '../sweep/context.js'
import { takeZeroed } from '../sweep/run-state.js'
import type { Subgraph, VertexRange } from '../sweep/subgraph.js'

/** A range takes several reads, which cost about as much as this part of a chunk. */
const RANGES_PER_CHUNK = 8
/** Each has a row of sums, for which the plan leaves only a little room. */
const MOST_RANGES = 1024
/** A gap of this part of a group is cheaper to read than to pass over. */
const GAPS_PER_GROUP = 16

export const scheduleBytes = (vertices: number) => 8 * Math.ceil(vertices / 32) + 256

/** Which vertices this iteration updates, and which the next. The first updates all. */
export class Schedule {
  private current: Int32Array
  private next: Int32Array
  private isAll = true
  private isSwapped = false
  /** On this thread. */
  private wantsAll = false
  private wantsAny = false

  constructor(
    private readonly context: SweepContext,
    private readonly isSelective: boolean,
  ) {
    const words = isSelective ? Math.ceil(context.graph.vertices / 32) : 0
    this.current = takeZeroed(context, Int32Array, words)
    this.next = takeZeroed(context, Int32Array, words)
  }

  has(vertex: number): boolean {
    return this.isAll || (this.current[vertex >>> 5] & (1 << (vertex & 31))) !== 0
  }

  hasAny(first: number, end: number): boolean {
    return this.nextDue(first, end) < end
  }

  /**
   * Short ranges that cover an interval's due vertices. Undefined if they are so many that it is
   * better read whole.
   */
  dueRanges({ first, vertices, chunks }: Subgraph): VertexRange[] | undefined {
    if (this.isAll) return undefined
    const longest = 2 ** groupBits(this.context.tuning)
    const end = first + vertices
    const ranges: VertexRange[] = []
    const most = Math.min(MOST_RANGES, RANGES_PER_CHUNK * chunks)
    let covered = 0
    for (let due = this.nextDue(first, end); due < end; ) {
      const start = due
      let last: number
      do [last, due] = [due, this.nextDue(due + 1, end)]
      while (due < end && due - start < longest && due - last <= longest / GAPS_PER_GROUP)
      ranges.push([start - first, last + 1 - first])
      covered += last + 1 - start
      if (ranges.length > most || 2 * covered > vertices) return undefined
    }
    return ranges
  }

  add(vertex: number): void {
    if (vertex >>> 0 !== vertex || vertex >= this.context.graph.vertices)
      throw new ProgramError(`${vertex} is not the number of a vertex.`)
    if (!this.isSelective) return
    const bit = 1 << (vertex & 31)
    if ((this.next[vertex >>> 5] & bit) === 0) Atomics.or(this.next, vertex >>> 5, bit)
    this.wantsAny = true
  }

  addAll(): void {
    this.wantsAll = true
  }

  /** Collective. Moves on to the next iteration, and returns whether a vertex is due in it. */
  advance(): boolean {
    if (!this.isSelective) return true
    const { thread } = this.context
    const wanted = thread.max(this.wantsAll ? 2 : this.wantsAny ? 1 : 0)
    this.isAll = wanted === 2
    this.wantsAll = this.wantsAny = false
    this.swap()
    fillShared(this.next, 0, ...thread.share(this.next.length))
    thread.barrier()
    return wanted > 0
  }

  /** What a checkpoint needs beside the two arrays. */
  get state(): [isAll: boolean, isSwapped: boolean] {
    return [this.isAll, this.isSwapped]
  }

  set state([isAll, isSwapped]) {
    this.isAll = isAll
    if (isSwapped !== this.isSwapped) this.swap()
  }

  /** The first from a vertex on, or else `end`. */
  private nextDue(vertex: number, end: number): number {
    if (this.isAll || vertex >= end) return Math.min(vertex, end)
    const { current } = this
    let word = vertex >>> 5
    let bits = current[word] & (-1 << (vertex & 31))
    for (const last = (end - 1) >>> 5; bits === 0 && word < last; ) bits = current[++word]
    return bits === 0 ? end : Math.min(end, 32 * word + 31 - Math.clz32(bits & -bits))
  }

  private swap(): void {
    ;[this.current, this.next] = [this.next, this.current]
    this.isSwapped = !this.isSwapped
  }
}
