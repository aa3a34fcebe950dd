import type { Adjacency, LigraGraph } from './graph.js'

/** A stretch of one hub's list. */
export interface Piece {
  vertex: number
  list: Adjacency
  start: number
  end: number
}

/** Vertices whose lists are too long for one thread. Loops set them aside; then all share them. */
export class Hubs {
  /** Lists longer than this are set aside. */
  readonly degree: number
  private readonly exist: boolean
  private readonly mine: number[] = []

  constructor(
    private readonly graph: LigraGraph,
    private readonly lists: Adjacency[],
    degree = graph.tuning.hubDegree,
  ) {
    const { out, in: inward } = graph.info.degrees
    this.degree = degree
    this.exist = lists.some((list) => (list === graph.out ? out : inward).max > degree)
  }

  setAside(vertex: number): void {
    this.mine.push(vertex)
  }

  /** Collective. Everything set aside since the last call, in an order that no thread influences. */
  gather(): number[] {
    const { thread } = this.graph
    if (!this.exist || thread.sum(this.mine.length) === 0) return []
    return [...new Set(thread.gather(this.mine.splice(0)).flat())].sort((a, b) => a - b)
  }

  /** With `everyList`, also the hubs' short lists in the other direction. */
  piecesOf(hubs: number[], everyList = false): Piece[] {
    const pieces: Piece[] = []
    const step = Math.min(this.degree, this.graph.tuning.hubDegree)
    for (const vertex of hubs) {
      for (const list of this.lists) {
        const [first, last] = [list.offsets[vertex], list.offsets[vertex + 1]]
        if (last - first <= this.degree && !everyList) continue
        for (let start = first; start < last; start += step)
          pieces.push({ vertex, list, start, end: Math.min(last, start + step) })
      }
    }
    return pieces
  }
}

/**
 * The hub degree for passes over all vertices. Those are already cut by edges, so only a list that
 * outweighs a sizeable part of a thread's work needs sharing.
 */
export function wholePassHubDegree(
  { tuning, vertices }: LigraGraph,
  [{ offsets }]: Adjacency[],
): number {
  return Math.max(tuning.hubDegree, Math.floor(offsets[vertices] / 1024))
}
