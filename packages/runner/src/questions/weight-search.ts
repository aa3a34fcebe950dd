// Dijkstra's search from both ends (Pohl, 1971), for weights of zero or more. Once the two have
// met, the one from the start goes on alone, through just those vertices that may lie on a shortest
// path. So its distances are summed from the start, and equal those of `sssp` to the last bit.

import type { EdgeCursor } from '@graphmill/shard-format/internal'
import { ALIGNING_BYTES, Outgrown, Reached } from './reached.js'
import { type Ends, type Path, type Setting, VERTICES_PER_REPORT } from './search.js'
import { type Distances, traceBack } from './trace.js'
import { HEAP_ENTRY_BYTES, VertexHeap } from './vertex-heap.js'

const [AHEAD, BEHIND] = [0, 1]
/** A heap that is this full of live entries would be sifted too often. */
const MOST_LIVE = 0.8
/** Two distances, a place among the reached and one in the answer, and room in both heaps. */
export const WEIGHT_BYTES_PER_VERTEX = 24 + (2 * HEAP_ENTRY_BYTES) / MOST_LIVE + 1
/** Where memory is short, the heaps have room for at least a third of the vertices. */
const LEAST_HEAP_BYTES = (2 * HEAP_ENTRY_BYTES) / 3
/** More than the relative error of four additions. */
const ROUNDING = 2 ** -50
const MARKED = 1

/** A distance is kept negated, so that 0 can stand for none, and -0 for zero. */
const distanceIn = (cell: number) => (cell < 0 || Object.is(cell, -0) ? -cell : Infinity)

export class WeightSearch implements Distances {
  private readonly reached: Reached
  /** For each slot, the distance from the start and that to the end. */
  private readonly cells: Float64Array
  private readonly answer: Uint32Array
  private readonly heaps: VertexHeap[]
  private readonly slack: number
  /** No shortest path is longer, however its weights are summed. */
  private bound = Infinity

  constructor(private readonly setting: Setting) {
    const { arena, store } = setting
    this.reached = new Reached(arena, store.graph.vertices, 16, 4 + LEAST_HEAP_BYTES)
    this.cells = arena.take(Float64Array, 2 * this.reached.slots)
    this.answer = arena.take(Uint32Array, this.reached.vertices.length)
    const capacity = Math.floor((arena.freeBytes - ALIGNING_BYTES / 2) / (2 * HEAP_ENTRY_BYTES))
    this.heaps = [new VertexHeap(arena, capacity), new VertexHeap(arena, capacity)]
    this.slack = 1 + ROUNDING * store.graph.vertices
  }

  path({ from, to, forwards, backwards }: Ends): Path | undefined {
    const { store, report } = this.setting
    const [ahead] = this.heaps
    this.improve(AHEAD, from, this.reached.slotOf(from), 0)
    this.improve(BEHIND, to, this.reached.slotOf(to), 0)
    while (this.approach(forwards, backwards)) report?.(this.reached.count)
    if (this.bound === Infinity) return undefined

    ahead.retain((vertex, key) => this.mayLieOnPath(AHEAD, this.reached.slotOf(vertex), key))
    while (ahead.size > 0 && ahead.leastKey <= this.distanceOf(to)) this.settle(AHEAD, forwards)
    const length = this.distanceOf(to)
    if (length === Infinity) return undefined
    return { ranks: traceBack(store, backwards, this, [from, to], this.answer), length }
  }

  clear(): void {
    this.reached.clear(this.cells, 2)
    for (const heap of this.heaps) heap.clear()
  }

  distanceOf(vertex: number): number {
    return distanceIn(this.cells[2 * this.reached.slotOf(vertex)])
  }

  /** The distance to the end is of no more use. */
  mark(vertex: number): void {
    this.cells[2 * this.reached.slotOf(vertex) + BEHIND] = MARKED
  }

  isMarked(vertex: number): boolean {
    return this.cells[2 * this.reached.slotOf(vertex) + BEHIND] === MARKED
  }

  /** Settles some vertices, each on the side that has fewer waiting. Returns false once no shorter path can turn up. */
  private approach(forwards: EdgeCursor, backwards: EdgeCursor): boolean {
    const [ahead, behind] = this.heaps
    const lightest = this.setting.store.graph.weights?.min ?? 1
    for (let step = 0; step < VERTICES_PER_REPORT; step++) {
      if (ahead.size === 0 || behind.size === 0) return false
      if (ahead.leastKey + behind.leastKey + lightest > this.bound) return false
      if (ahead.size <= behind.size) this.settle(AHEAD, forwards)
      else this.settle(BEHIND, backwards)
    }
    return true
  }

  private settle(side: number, edges: EdgeCursor): void {
    const { reached, cells } = this
    const heap = this.heaps[side]
    const distance = heap.leastKey
    const vertex = heap.pop()
    if (-cells[2 * reached.slotOf(vertex) + side] !== distance) return
    for (let more = edges.open(vertex); more; more = edges.next()) {
      const { targets, weights, shift, to } = edges
      for (let i = edges.from; i < to; i++) {
        const offered = distance + weights[i + shift]
        const slot = reached.slotOf(targets[i])
        if (offered < distanceIn(cells[2 * slot + side]) && this.mayLieOnPath(side, slot, offered))
          this.improve(side, targets[i], slot, offered)
      }
    }
  }

  /** What the other side has not settled is at least as far from it as its next vertex. */
  private mayLieOnPath(side: number, slot: number, distance: number): boolean {
    if (this.bound === Infinity) return true
    const rest = Math.min(
      distanceIn(this.cells[2 * slot + 1 - side]),
      this.heaps[1 - side].leastKey,
    )
    return distance + rest <= this.bound
  }

  private improve(side: number, vertex: number, slot: number, distance: number): void {
    const { cells } = this
    const rest = distanceIn(cells[2 * slot + 1 - side])
    if (rest < Infinity)
      this.bound = Math.min(this.bound, (distance + rest) * this.slack, Number.MAX_VALUE)
    else if (distanceIn(cells[2 * slot + side]) === Infinity) this.reached.add(vertex, slot)
    cells[2 * slot + side] = -distance
    const heap = this.heaps[side]
    if (heap.size === heap.capacity) this.dropStale(side)
    heap.push(vertex, distance)
  }

  private dropStale(side: number): void {
    const heap = this.heaps[side]
    heap.retain((vertex, key) => -this.cells[2 * this.reached.slotOf(vertex) + side] === key)
    if (heap.size > MOST_LIVE * heap.capacity) throw new Outgrown()
  }
}
