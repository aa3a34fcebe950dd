// The best way from a vertex back to a source that avoids some others. An edge's slack is what it adds
// to the shortest distance, and is never negative, even if its weight is. Dijkstra's search by slack is
// A* with the distances as its guide: it runs straight to a source unless something is in the way.

import { isAmongSources } from '@graphmill/engine/internal'
import type { StoredAdjacency, StoreReader } from '@graphmill/shard-format/internal'
import { listsAlong } from '../shared/parameters.js'
import { Heap } from './heap.js'
import type { Search } from './search.js'

const [UNSEEN, SEEN, TRACED] = [0, 1, 2]
const VERTICES_PER_TICK = 2 ** 10

export const DETOUR_BYTES_PER_VERTEX = 22

/** Where a detour leaves a path. */
export interface Spur {
  vertex: number
  /** Of the path up to there. */
  slack: number
  /** Where its first step may not go. */
  banned: ReadonlySet<number>
}

export class Detours {
  /** A vertex before all sources, where every path ends. */
  readonly end: number
  /** The caller marks the vertices to avoid. */
  readonly isBlocked: Uint8Array
  private readonly lists: StoredAdjacency[]
  private readonly slacks: Float64Array
  private readonly states: Uint8Array
  private readonly places: Uint32Array
  private readonly touched: Uint32Array
  private touches = 0
  private readonly heap: Heap<number>

  /** `tick` is told how many numbers the search holds beside its arrays. */
  constructor(
    private readonly store: StoreReader,
    private readonly search: Search & { distances: Float64Array },
    private readonly tick: (held: number) => void,
  ) {
    const { vertices, directed } = store.graph
    const { distances } = search
    this.end = vertices
    this.lists = listsAlong(search.direction, directed, true).map((list) => store.adjacency(list))
    this.isBlocked = new Uint8Array(vertices + 1)
    this.states = new Uint8Array(vertices + 1)
    this.slacks = new Float64Array(vertices + 1)
    this.places = new Uint32Array(vertices + 1)
    this.touched = new Uint32Array(vertices + 1)
    const { slacks, places } = this
    const isNearer = (a: number, b: number) =>
      a === vertices || (b !== vertices && distances[a] < distances[b])
    this.heap = new Heap<number>(
      new Uint32Array(vertices + 1),
      (a, b) => slacks[a] < slacks[b] || (slacks[a] === slacks[b] && isNearer(a, b)),
      (vertex, place) => {
        places[vertex] = place
      },
    )
  }

  rankOf(vertex: number): number {
    return vertex === this.end ? -1 : this.store.rankOfVertex(vertex)
  }

  /** Visits where a path can come from, with the slack and the weight of that edge. */
  forEachStep(vertex: number, visit: (other: number, slack: number, weight: number) => void): void {
    const { distances, sources, usesWeights } = this.search
    const { isBlocked } = this
    if (isAmongSources(sources, vertex)) {
      visit(this.end, 0 - distances[vertex], 0)
      if (sources.length === 1) return
    }
    for (const { start, target, weight: weightOf } of this.lists) {
      for (let arc = start(vertex), last = start(vertex + 1); arc < last; arc++) {
        const other = target(arc)
        if (isBlocked[other] || other === vertex) continue
        const weight = usesWeights ? weightOf(arc) : 1
        const slack = distances[other] + weight - distances[vertex]
        if (slack < Infinity) visit(other, slack, weight)
      }
    }
  }

  /**
   * The vertices after the spur, and of equal ways the first by ids. Without them, `slack` is the
   * least that any way can have: Infinity, or the one at which `givesUp` said so.
   */
  from(
    spur: Spur,
    givesUp: (slack: number, visited: number) => boolean,
  ): { slack: number; vertices?: number[] } {
    const { heap, slacks, states, touched } = this
    for (let i = 0; i < this.touches; i++) states[touched[i]] = UNSEEN
    this.touches = heap.size = 0
    this.lower(spur.vertex, spur.slack)
    for (let visited = 1; heap.size > 0; visited++) {
      const vertex = heap.pop()
      const slack = slacks[vertex]
      if (vertex === this.end) return { slack, vertices: this.trace(spur, slack) }
      if (givesUp(slack, visited)) return { slack }
      if (visited % VERTICES_PER_TICK === 0) this.tick(0)
      this.forEachStep(vertex, (other, more) => {
        if (vertex !== spur.vertex || !spur.banned.has(other)) this.lower(other, slack + more)
      })
    }
    return { slack: Infinity }
  }

  private lower(vertex: number, slack: number): void {
    const isNew = this.states[vertex] === UNSEEN
    if (!isNew && slack >= this.slacks[vertex]) return
    this.slacks[vertex] = slack
    if (isNew) this.mark(vertex, SEEN)
    this.heap.push(vertex, isNew ? undefined : this.places[vertex])
  }

  private mark(vertex: number, state: number): void {
    if (this.states[vertex] === UNSEEN) this.touched[this.touches++] = vertex
    this.states[vertex] = state
  }

  /** Depth first, by ids. All slacks below the `least` of a whole way are exact by now. */
  private trace(spur: Spur, least: number): number[] {
    const { states, slacks } = this
    const slackOf = (vertex: number) =>
      states[vertex] === UNSEEN ? least : Math.min(least, slacks[vertex])
    const way: number[] = []
    /** For each vertex of the way, the ranks that are left to try, with the smallest last. */
    const choices: number[][] = []
    let held = 0
    for (let vertex = spur.vertex; vertex !== this.end; ) {
      if (states[vertex] !== TRACED) {
        const slack = slackOf(vertex)
        slacks[vertex] = slack
        this.mark(vertex, TRACED)
        const ranks: number[] = []
        const isSpur = vertex === spur.vertex
        this.forEachStep(vertex, (other, more) => {
          const isOpen = states[other] !== TRACED && !(isSpur && spur.banned.has(other))
          if (isOpen && slack + more === slackOf(other)) ranks.push(this.rankOf(other))
        })
        way.push(vertex)
        choices.push(ranks.sort((a, b) => b - a))
        held += ranks.length + 16
        this.tick(held)
      }
      for (; choices[choices.length - 1].length === 0; held -= 16) {
        choices.pop()
        way.pop()
      }
      const rank = choices[choices.length - 1].pop() as number
      held--
      vertex = rank < 0 ? this.end : this.store.vertexOfRank(rank)
    }
    return [...way.slice(1), this.end]
  }
}
