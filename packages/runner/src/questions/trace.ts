// From the distances of a weighted search to a path.

import type { CachedReader, EdgeCursor } from '@graphmill/shard-format/internal'
import { type EdgeTest, smallestNeighbours } from './neighbours.js'

/** A vertex with more edges keeps its untried neighbours when the trace comes back to it. */
const FEW_EDGES = 64
const [MOST_KEPT, MOST_HUBS] = [2 ** 14, 8]

/** What a search knows. It must have the distance of every vertex on a shortest path, and none that is too low. */
export interface Distances {
  /** From the start. Infinity if it is not known. */
  distanceOf(vertex: number): number
  /** Edges of weight zero can lead round in a circle, or into a dead end, so the trace marks where it has been. */
  mark(vertex: number): void
  isMarked(vertex: number): boolean
}

/**
 * Goes back from the end, always to the smallest id that lies on a shortest path, as a job's
 * `target` does. Writes the ranks along the path into `room`, and returns that part of it.
 */
export function traceBack(
  store: CachedReader,
  backwards: EdgeCursor,
  distances: Distances,
  [from, to]: [number, number],
  room: Uint32Array,
): Uint32Array {
  let distance = 0
  let [best, bestRank] = [-1, Infinity]
  const leadsBack: EdgeTest = (neighbour, weight) =>
    distances.distanceOf(neighbour) + weight === distance && !distances.isMarked(neighbour)

  function consider(neighbour: number, weight: number): void {
    const rank = leadsBack(neighbour, weight) ? store.rankOfVertex(neighbour) : Infinity
    if (rank < bestRank) [best, bestRank] = [neighbour, rank]
  }

  function smallestBefore(vertex: number): number {
    best = -1
    bestRank = Infinity
    backwards.forEach(vertex, consider)
    return best
  }

  const untried = new Map<number, Uint32Array>()

  /** Reading a hub's list again for each dead end would take the square of its degree. */
  function nextBefore(hub: number): number {
    for (;;) {
      let ranks = untried.get(hub)
      untried.delete(hub)
      if (!ranks?.length) {
        ranks = new Uint32Array(Math.min(MOST_KEPT, backwards.degree(hub)))
        ranks = ranks.subarray(0, smallestNeighbours(store, backwards, hub, ranks, leadsBack))
        if (ranks.length === 0) return -1
      }
      if (untried.size === MOST_HUBS) untried.delete(untried.keys().next().value as number)
      untried.set(hub, ranks.subarray(1))
      const next = store.vertexOfRank(ranks[0])
      if (!distances.isMarked(next)) return next
    }
  }

  let [count, deepest, hasReturned] = [1, 1, false]
  room[0] = to
  for (let last = to; last !== from; last = room[count - 1]) {
    distances.mark(last)
    distance = distances.distanceOf(last)
    const next: number =
      hasReturned && backwards.degree(last) > FEW_EDGES ? nextBefore(last) : smallestBefore(last)
    hasReturned = next < 0
    if (next >= 0) room[count++] = next
    else if (--count === 0) throw new Error('The distances do not lead back to the start')
    deepest = Math.max(deepest, count)
  }
  room.fill(0, count, deepest)
  for (let i = 0; i < count; i++) room[i] = store.rankOfVertex(room[i])
  return room.subarray(0, count).reverse()
}
