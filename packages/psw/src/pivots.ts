// The lists that triangle counting intersects: one vertex's own, and those of the pivots.

import type { UpdateProgram, UpdateRun } from '@graphmill/engine'
import type { EdgeField, Edges } from '@graphmill/engine/internal'
import type { GraphInfo } from '@graphmill/shard-format'

export const edgeFields = { degree: Uint32Array, credit: Uint32Array }

/** Words of the shared state: which half is in use, the ranges of the two, and what the next holds. */
const [HALF, FIRST, END, NEXT_END, USED] = [0, 1, 2, 3, 4]
const LEAST_PIVOTS = 16
const MAX_ENTRIES = 2 ** 30

export const allListBytes = ({ edges, vertices }: GraphInfo) => 5 * edges + 8 * vertices

/** Two halves: one batch is in use while the next is gathered. */
export function pivotArrays(
  graph: GraphInfo,
  longest: number,
  spareBytes: number,
): UpdateProgram['shared'] {
  const share = Math.min(1, spareBytes / 2 / Math.max(1, allListBytes(graph)))
  const pivots = LEAST_PIVOTS + Math.floor(share * graph.vertices)
  const entries = 2 * longest + Math.floor(Math.min(MAX_ENTRIES, share * graph.edges))
  return {
    state: [Uint32Array, 5],
    starts: [Uint32Array, 2 * pivots],
    lengths: [Uint32Array, 2 * pivots],
    targets: [Uint32Array, 2 * entries],
    arcs: [Uint8Array, 2 * entries],
  }
}

export class Pivots {
  readonly state: Uint32Array
  readonly starts: Uint32Array
  readonly lengths: Uint32Array
  readonly targets: Uint32Array
  readonly arcs: Uint8Array

  constructor(
    shared: UpdateRun['shared'],
    private readonly vertices: number,
    private readonly longest: number,
  ) {
    this.state = shared.state as Uint32Array
    this.starts = shared.starts as Uint32Array
    this.lengths = shared.lengths as Uint32Array
    this.targets = shared.targets as Uint32Array
    this.arcs = shared.arcs as Uint8Array
  }

  get first(): number {
    return this.state[FIRST]
  }

  get end(): number {
    return this.state[END]
  }

  /** Where a pivot of the batch in use is described. */
  indexOf(pivot: number): number {
    return (this.state[HALF] * this.starts.length) / 2 + pivot - this.first
  }

  gatherFrom(first: number): void {
    this.state[END] = first
    this.state[NEXT_END] = Math.min(this.vertices, first + this.starts.length / 2)
    // The first vertex has room of its own, so every batch has at least one.
    this.state[USED] = this.longest
  }

  /** Puts the gathered batch to use, and returns false if it is empty. */
  advance(): boolean {
    const { state } = this
    state[HALF] ^= 1
    state[FIRST] = state[END]
    this.gatherFrom(state[NEXT_END])
    return state[FIRST] < state[END]
  }

  /** The next batch ends at the first vertex that finds no room. */
  offer(vertex: number, { targets, arcs, length }: NeighbourList): void {
    const { state } = this
    if (vertex < state[END] || vertex >= state[NEXT_END]) return
    const room = this.targets.length / 2
    const at =
      vertex === state[END] || length === 0
        ? 0
        : state[USED] > room
          ? room
          : Atomics.add(state, USED, length)
    if (at + length > room) {
      for (let end = state[NEXT_END]; vertex < end; end = Atomics.load(state, NEXT_END))
        Atomics.compareExchange(state, NEXT_END, end, vertex)
      return
    }
    const half = state[HALF] ^ 1
    const index = (half * this.starts.length) / 2 + vertex - state[END]
    const start = half * room + at
    this.starts[index] = start
    this.lengths[index] = length
    for (let i = 0; i < length; i++) {
      this.targets[start + i] = targets[i]
      this.arcs[start + i] = arcs[i]
    }
  }
}

/** The neighbours whose edges one vertex owns. */
export class NeighbourList {
  length = 0
  /** All its distinct neighbours, itself apart. */
  neighbours = 0
  readonly targets: Uint32Array
  /** 2 where arcs are counted and the edge goes both ways, else 1. */
  readonly arcs: Uint8Array
  private readonly edges: Uint32Array
  private readonly credits: Uint32Array
  /** A sparse hash table from a neighbour to its place in the list, plus one. */
  private readonly places: Int32Array

  constructor(
    longest: number,
    private readonly countsArcs: boolean,
  ) {
    this.targets = new Uint32Array(longest)
    this.arcs = new Uint8Array(longest)
    this.edges = new Uint32Array(longest)
    this.credits = new Uint32Array(longest)
    this.places = new Int32Array(2 ** Math.ceil(Math.log2(4 * longest)))
  }

  /** In-edges come in order of their sources, so the two arcs of a mutual edge are side by side. */
  read(vertex: number, edges: Edges<typeof edgeFields>): void {
    const { count } = edges
    let length = 0
    let neighbours = 0
    for (let edge = 0, previous = vertex; edge < count; edge++) {
      const other = edges.neighbour(edge)
      if (other === vertex) continue
      const degree = edges.degree.get(edge)
      const isOwned = degree > count || (degree === count && other < vertex)
      if (other === previous) {
        if (isOwned && this.countsArcs) this.arcs[length - 1] = 2
        continue
      }
      previous = other
      neighbours++
      if (!isOwned) continue
      this.targets[length] = other
      this.arcs[length] = 1
      this.edges[length++] = edge
    }
    this.length = length
    this.neighbours = neighbours
  }

  /** Credits each corner of the triangles whose middle is a pivot. Returns this vertex's credit. */
  intersect(pivots: Pivots, credit: EdgeField): number {
    const { targets, places, credits, length } = this
    const { first, end } = pivots
    let middle = 0
    while (middle < length && targets[middle] < first) middle++
    if (length < 2 || middle === length || targets[middle] >= end) return 0

    const mask = places.length - 1
    for (let i = 0; i < length; i++) {
      let slot = targets[i] & mask
      while (places[slot] !== 0) slot = (slot + 1) & mask
      places[slot] = i + 1
    }
    let own = 0
    for (; middle < length && targets[middle] < end; middle++) own += this.close(middle, pivots)
    for (let i = 0; i < length; i++) {
      for (let slot = targets[i] & mask; places[slot] !== 0; slot = (slot + 1) & mask)
        places[slot] = 0
      if (credits[i] > 0) credit.set(this.edges[i], credit.get(this.edges[i]) + credits[i])
      credits[i] = 0
    }
    return own
  }

  /** A corner is credited with the arcs on the opposite side. */
  private close(middle: number, pivots: Pivots): number {
    const { targets, arcs, places, credits } = this
    const { targets: far, arcs: farArcs } = pivots
    const mask = places.length - 1
    const index = pivots.indexOf(targets[middle])
    const toMiddle = arcs[middle]
    let own = 0
    let ofMiddle = 0
    for (let at = pivots.starts[index], end = at + pivots.lengths[index]; at < end; at++) {
      const last = far[at]
      for (let slot = last & mask, place = places[slot]; place !== 0; place = places[slot]) {
        if (targets[place - 1] === last) {
          own += farArcs[at]
          ofMiddle += arcs[place - 1]
          credits[place - 1] += toMiddle
          break
        }
        slot = (slot + 1) & mask
      }
    }
    credits[middle] += ofMiddle
    return own
  }
}
