// Hubs are vertices whose lists are too long for one thread. Walks set them aside; then all share them.

import { scratchOf } from '../frontier/members.js'
import type { Adjacency } from '../graph/adjacency.js'
import type { LigraGraph } from '../graph/graph.js'

/** A stretch of one hub's list. */
export interface Piece {
  vertex: number
  list: Adjacency
  skipped: number
  count: number
}

export const hasHubs = (lists: Adjacency[], degree: number) =>
  lists.some(({ maxDegree }) => maxDegree > degree)

/**
 * Collective. The lists above a degree of all that was set aside since the last call, in an order
 * that no thread influences. With `everyList`, also the hubs' short lists in the other direction.
 */
export function hubPieces(
  graph: LigraGraph,
  lists: Adjacency[],
  degree: number,
  everyList = false,
): Piece[] {
  const { thread, tuning } = graph
  const { hubs: mine } = scratchOf(graph)
  if (!hasHubs(lists, degree) || thread.sum(mine.length) === 0) return []
  const count = tuning.chunkEdges * Math.ceil(tuning.hubDegree / tuning.chunkEdges)
  const pieces: Piece[] = []
  for (const vertex of [...new Set(thread.gather(mine.splice(0)).flat())].sort((a, b) => a - b)) {
    for (const list of lists) {
      const length = list.offsets[vertex + 1] - list.offsets[vertex]
      for (let skipped = 0; skipped < length && (length > degree || everyList); skipped += count)
        pieces.push({ vertex, list, skipped, count })
    }
  }
  return pieces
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
