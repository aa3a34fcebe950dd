// Betweenness centrality (Brandes, 2001), unnormalised. Many sources are shared out among the threads,
// at 40 bytes per vertex for each. The paths from one source are counted by all threads, a level at a
// time, at 45 bytes per vertex.

import { type AlgorithmParameters, betweennessSources } from '@graphmill/algorithms'
import type { LigraGraph } from '../graph.js'
import { Levels } from '../levels.js'
import { type Neighbours, neighbours } from '../neighbours.js'
import type { ProgramInput, ProgramOutput } from '../program.js'
import { vertexMap } from '../vertex-map.js'
import { VertexSubset } from '../vertex-subset.js'
import { bfs } from './bfs.js'
import { Brandes } from './brandes.js'

/** Beyond this a count's reciprocal loses digits, so the search with scaled counts takes over. */
const MOST_PATHS = 1e280

export function betweenness({
  graph,
  source,
  parameters,
}: ProgramInput<AlgorithmParameters['betweenness']>): ProgramOutput {
  const { thread, vertices } = graph
  const isWeighted = parameters.weighted && graph.info.weights !== undefined
  const byLevels = source !== undefined && !isWeighted ? fromOneSource(graph, source) : undefined
  if (byLevels) return { values: byLevels, iterations: 1 }

  const all = VertexSubset.all(graph)
  const { count, factor, has } = betweennessSources(graph.info, parameters, source)
  const totals = graph.allocateEach(Float64Array, vertices)
  const search = new Brandes(graph, isWeighted, totals[thread.index])
  let done = 0
  thread.barrier()
  thread.forEachRange(vertices, Math.ceil(vertices / count), (from, to) => {
    for (let vertex = from; vertex < to; vertex++) {
      if (source === undefined ? !has(graph.rankOf(vertex)) : vertex !== source) continue
      graph.progress(Math.min(count, done++ * thread.count), count)
      search.addDependenciesOf(vertex)
    }
  })
  vertexMap(graph, all, (vertex) => {
    totals[0][vertex] = factor * totals.reduce((sum, each) => sum + each[vertex], 0)
  })
  return { values: totals[0], iterations: count }
}

function sumOver(list: Neighbours, vertex: number, values: Float64Array): number {
  const { targets } = list
  let sum = 0
  for (let end = list.of(vertex), i = list.start; i < end; i++) sum += values[targets[i]]
  return sum
}

/**
 * Collective. A level's numbers are published only once it is done. Those of any level that should
 * not count are then still zero, so each vertex simply sums over its list.
 */
function fromOneSource(graph: LigraGraph, source: number): Float64Array | undefined {
  const { values: hops, iterations = 0 } = bfs({ graph, source, parameters: { direction: 'out' } })
  const levels = new Levels(graph, hops, iterations)
  const { order } = levels
  const [inward, out] = [neighbours(graph, 'in'), neighbours(graph, 'out')]
  const [paths, published, perPath, dependencies] = [0, 1, 2, 3].map(() =>
    graph.array(Float64Array),
  )
  let most = 0

  levels.sweep(
    'down',
    (from, to) => {
      for (let i = from; i < to; i++)
        paths[order[i]] = i === 0 ? 1 : sumOver(inward, order[i], published)
    },
    (from, to) => {
      for (let i = from; i < to; i++) {
        published[order[i]] = paths[order[i]]
        most = Math.max(most, paths[order[i]])
      }
    },
  )
  if (graph.thread.max(most) > MOST_PATHS) return undefined
  levels.sweep(
    'up',
    (from, to) => {
      for (let i = Math.max(1, from); i < to; i++)
        dependencies[order[i]] = paths[order[i]] * sumOver(out, order[i], perPath)
    },
    (from, to) => {
      for (let i = from; i < to; i++)
        perPath[order[i]] = (1 + dependencies[order[i]]) / paths[order[i]]
    },
  )
  return dependencies
}
