import { ProgramError } from '@graphmill/runtime'
import type { SweepContext } from '../sweep/context.js'
import { takeZeroed } from '../sweep/run-state.js'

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
    for (let vertex = first; vertex < end; vertex++) {
      if (this.has(vertex)) return true
      if (this.current[vertex >>> 5] === 0) vertex += 31 - (vertex & 31)
    }
    return false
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
    this.next.fill(0, ...thread.share(this.next.length))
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

  private swap(): void {
    ;[this.current, this.next] = [this.next, this.current]
    this.isSwapped = !this.isSwapped
  }
}
