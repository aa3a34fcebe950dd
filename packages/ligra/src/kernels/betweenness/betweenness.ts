// Betweenness centrality (Brandes, 2001), unnormalised. Many sources are shared out among the threads,
// each with arrays of its own. The paths from one source are counted by all threads, a level at a time.

import { betweennessSources, sampleBytes } from '@graphmill/algorithms/internal'
import { vertexMap } from '../../frontier/vertex-map.js'
import { VertexSubset } from '../../frontier/vertex-subset.js'
import {
  type Made,
  onDemand,
  onJavaScriptHeap,
  perVertex,
  several,
  together,
} from '../../graph/arrays.js'
import { neighboursAlong } from '../../graph/neighbours.js'
import { type Input, type Kernel, type ProgramOutput, withArrays } from '../../programs/kernel.js'
import { LEVEL_SUMS } from '../../structures/level-sums.js'
import { SEARCH } from '../bfs/bfs.js'
import { BRANDES_ARRAYS, Brandes } from './brandes.js'

/** Beyond this a count's reciprocal loses digits, so the search with scaled counts takes over. */
const MOST_PATHS = 1e280

const searchArrays = (hasSource: boolean) => ({
  out: neighboursAlong('out'),
  searches: several(({ threads }) => (hasSource ? 1 : threads), BRANDES_ARRAYS),
})

const LEVEL_ARRAYS = {
  search: SEARCH,
  sums: LEVEL_SUMS,
  // A vertex's paths, until its dependency takes their place.
  values: perVertex(Float64Array),
  fallback: onDemand(together(searchArrays(true))),
}

export const betweenness: Kernel<'betweenness'> = ({ info, parameters, hasSource }) => {
  const weights = parameters.weighted && info.weights !== undefined
  if (hasSource && !weights) return { run: withArrays(LEVEL_ARRAYS, byLevels) }
  const samples = onJavaScriptHeap(
    ({ threads }) => threads * sampleBytes(info.vertices, parameters),
  )
  return {
    lists: ['out'],
    weights,
    ranks: true,
    run: withArrays({ ...searchArrays(hasSource), samples }, bySearches),
  }
}

function bySearches(
  { graph, source, parameters }: Input<'betweenness'>,
  { out, searches }: Made<typeof searchArrays>,
): ProgramOutput {
  const { thread, vertices } = graph
  const { count, factor, has } = betweennessSources(graph.info, parameters, source)
  const totals = searches.map((each) => each.totals)
  const search = new Brandes(graph, out, searches[thread.index % searches.length])
  thread.barrier()
  if (source === undefined) {
    graph.beginStep(0, count, count)
    thread.forEachRange(vertices, Math.ceil(vertices / count), (from, to) => {
      for (let vertex = from; vertex < to; vertex++)
        if (has(graph.rankOf(vertex))) search.addDependenciesOf(vertex)
    })
  } else if (thread.isLeader) search.addDependenciesOf(source, (share) => graph.progress(share, 1))
  vertexMap(graph, VertexSubset.all(graph), (vertex) => {
    totals[0][vertex] = factor * totals.reduce((sum, each) => sum + each[vertex], 0)
  })
  return { values: totals[0], iterations: count }
}

/** Path counts flow down the levels, and dependencies per path flow back up. */
function byLevels(input: Input<'betweenness'>, arrays: Made<typeof LEVEL_ARRAYS>): ProgramOutput {
  const { graph, source } = input
  const { search, sums, values } = arrays
  graph.beginStep(0, 3)
  const { values: hops, iterations = 0 } = search({ ...input, parameters: { direction: 'out' } })
  sums.levels.sort(hops, iterations)
  let isTooMany = false

  graph.beginStep(1, 3)
  sums.flow('down', (vertex, paths) => {
    values[vertex] = vertex === source ? 1 : paths
    if (paths > MOST_PATHS) isTooMany = true
    return values[vertex]
  })
  if (graph.thread.max(Number(isTooMany)) > 0) return bySearches(input, arrays.fallback())
  graph.beginStep(2, 3)
  sums.flow('up', (vertex, perPath) => {
    const paths = values[vertex]
    values[vertex] = vertex === source ? 0 : paths * perPath
    return (1 + values[vertex]) / paths
  })
  return { values, iterations: 1 }
}
