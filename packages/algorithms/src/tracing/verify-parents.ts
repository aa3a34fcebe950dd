import type { SearchParameters } from '../search/parameters.js'
import type { Check } from '../shared/check.js'
import type { Lists } from '../shared/lists.js'
import { forEachEdge } from '../shared/lists.js'

/**
 * Each parent must lie on a shortest path, and lead on to a source. It must be the smallest that does
 * so, unless the smallest ones lead round in a circle.
 */
export function verifyParents(check: Check<SearchParameters>, all: Lists[]): void {
  const { values: distances, ranks, result } = check
  const column = result.columns.find(({ name }) => name === 'parent')
  if (!column) check.reject('there is no column of parents')
  const parents = new Float64Array(distances.length)
  for (let rank = 0; rank < parents.length; rank++) {
    const parent = column.at(rank)
    parents[result.store.vertexOfRank(rank)] = parent < 0 ? -1 : result.store.vertexOfRank(parent)
  }
  const smallest = new Float64Array(distances.length).fill(-1)
  const isTight = new Uint8Array(distances.length)
  for (const [vertex, distance] of distances.entries()) {
    check.progress(vertex, distances.length)
    forEachEdge(all, vertex, (other, weight) => {
      if (other === vertex || distances[other] === Infinity) return
      if (distance + weight !== distances[other]) return
      if (parents[other] === vertex) isTight[other] = 1
      if (smallest[other] < 0 || ranks[vertex] < ranks[smallest[other]]) smallest[other] = vertex
    })
  }
  const roots = check.sources.filter((source) => distances[source] === 0)
  for (const root of roots) {
    smallest[root] = root
    isTight[root] = Number(parents[root] === root)
  }
  for (const [vertex, distance] of distances.entries())
    if (distance === Infinity ? parents[vertex] >= 0 : !isTight[vertex])
      check.fail(vertex, 'has a parent that lies on no shortest path to it, or lacks one')

  const [isRooted, isRootedBySmallest] = [parents, smallest].map(leadsToRoot)
  const hasNegative = Number(check.graph.weights?.min) < 0
  for (const [vertex, parent] of parents.entries()) {
    if (parent >= 0 && !isRooted(vertex)) check.fail(vertex, 'has parents that run in a circle')
    if (parent === smallest[vertex]) continue
    const isNearer = !hasNegative && distances[smallest[vertex]] < distances[vertex]
    if (isNearer || isRootedBySmallest(vertex))
      check.fail(vertex, 'could have a parent with a smaller id')
  }
}

/** By pointer jumping: after enough doublings every chain that has a root is at it. */
function leadsToRoot(parents: Float64Array): (vertex: number) => boolean {
  const above = parents.slice()
  for (let reach = 1; reach < above.length; reach *= 2)
    for (let vertex = 0; vertex < above.length; vertex++)
      if (above[vertex] >= 0) above[vertex] = above[above[vertex]]
  return (vertex) => above[vertex] >= 0 && parents[above[vertex]] === above[vertex]
}
