import type { Job, Result } from '@graphmill/engine'
import type { Direction } from '@graphmill/engine/internal'
import { algorithmOf } from './catalogue.js'
import { listsAlong } from './shared/parameters.js'

/**
 * A shortest path from the source of a `bfs` or `sssp` job to a target, as ranks; undefined if
 * there is none. It is traced back through the distances, always towards the smallest id, so it is
 * the same on every engine.
 */
export function tracePath(
  job: Job,
  { store, columns: [distances] }: Result,
  target: number,
): number[] | undefined {
  if (distances.at(target) === Infinity) return undefined
  const lists = listsAlong(job.parameters.direction as Direction, store.graph.directed, true)
  const countsHops = algorithmOf(job)?.paths === 'hops'
  // Edges of weight zero can lead round in a circle, or into a dead end.
  const visited = new Uint8Array(Math.ceil(store.graph.vertices / 8))
  const path = [target]
  for (let last = target; last !== job.source; last = path[path.length - 1]) {
    visited[last >>> 3] |= 1 << (last & 7)
    const distance = distances.at(last)
    let next = Infinity
    for (const list of lists) {
      store.forEachEdge(store.vertexOfRank(last), list, (neighbour, weight) => {
        const rank = store.rankOfVertex(neighbour)
        if (
          rank < next &&
          !(visited[rank >>> 3] & (1 << (rank & 7))) &&
          distances.at(rank) + (countsHops ? 1 : weight) === distance
        )
          next = rank
      })
    }
    if (next < Infinity) path.push(next)
    else if (path.pop() === target) throw new Error('The distances do not lead back to the source')
  }
  return path.reverse()
}
