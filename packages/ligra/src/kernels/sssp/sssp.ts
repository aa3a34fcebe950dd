// Shortest paths: each vertex's distance from the nearest source, Infinity if it has none.
// Delta-stepping (Meyer and Sanders, 2003); Bellman-Ford if any weight is negative; BFS if there
// are no weights.

import { listsAlong } from '@graphmill/algorithms/internal'
import { subsets } from '../../frontier/members.js'
import { vertexSum } from '../../frontier/vertex-map.js'
import { VertexSubset } from '../../frontier/vertex-subset.js'
import {
  depending,
  type Made,
  perVertex,
  prepared,
  several,
  together,
  variables,
  when,
} from '../../graph/arrays.js'
import type { LigraGraph } from '../../graph/graph.js'
import type { Shape } from '../../graph/graph-data.js'
import {
  type Input,
  type Kernel,
  type Method,
  type ProgramOutput,
  withArrays,
} from '../../programs/kernel.js'
import { FRONTIERS, ROUTING } from '../../traversal/edge-map.js'
import type { EdgeOperator } from '../../traversal/operator.js'
import { PRIORITY_BUCKETS, traverseByPriority } from '../../traversal/traverse-by-priority.js'
import { bfs } from '../bfs/bfs.js'
import { bellmanFord } from './bellman-ford.js'
import { bucketWidth, sampleWeights } from './bucket-width.js'
import { compiledSssp } from './compiled.js'
import { cutoffNearHubs, suitsCutoff } from './cutoff.js'
import { BEST_OFFERS } from './offers.js'
import { leastTooFar } from './too-far.js'

const hasNegativeWeights = ({ info }: Pick<Shape, 'info'>) => Number(info.weights?.min) < 0

const ARRAYS = {
  distances: perVertex(Float64Array),
  offers: BEST_OFFERS,
  now: variables('perWidth', 'span', 'cutoff', 'tooFar'),
  // The buckets take the place of all frontiers but the first.
  frontiers: depending<unknown>((shape) =>
    hasNegativeWeights(shape) || suitsCutoff(shape.info)
      ? FRONTIERS
      : together({ start: subsets(1), routing: ROUTING }),
  ),
  buckets: when((shape) => !hasNegativeWeights(shape), PRIORITY_BUCKETS),
  // Each vertex's parent, and room to look for a cycle among those.
  forest: when(hasNegativeWeights, several(2, perVertex(Int32Array))),
}

const SHORTEST_PATHS = prepared(ARRAYS, pathFinder)

export const sssp: Kernel<'sssp'> = (job) => {
  if (!job.info.weights) {
    const { compiled, ...search } = bfs(job)
    return { ...asDistances(search), compiled: compiled && asDistances(compiled) }
  }
  if (hasNegativeWeights(job)) return { weights: true, run: SHORTEST_PATHS }
  const lists = listsAlong(job.parameters.direction, job.info.directed)
  const compiled = lists.length === 1 ? compiledSssp(lists) : undefined
  return { lists, weights: true, run: SHORTEST_PATHS, compiled }
}

/** Without weights, the hops of a search are its distances. */
function asDistances(method: Method<'bfs'>): Method<'sssp'> {
  const run = withArrays({ search: method.run }, (input: Input<'sssp'>, { search }) => {
    const hops = search(input)
    return { ...hops, kind: 'real', summary: { reached: hops.summary?.reached ?? 0 } }
  })
  return { ...method, run: { ...method.run, ...run } }
}

function pathFinder(graph: LigraGraph, { distances, offers, now, forest }: Made<typeof ARRAYS>) {
  const cutoff =
    forest || !suitsCutoff(graph.info) ? null : cutoffNearHubs(graph, distances, offers.isBest, now)
  const operator = relaxation(
    graph,
    distances,
    forest?.[0] ?? null,
    cutoff?.screen ?? offers.isBest,
  )
  const bucketOf = (vertex: number) => Math.floor(distances[vertex] * now.perWidth)
  function countIfReached(vertex: number): number {
    if (distances[vertex] < now.tooFar) return 1
    distances[vertex] = Infinity
    return 0
  }

  return (input: Input<'sssp'>): ProgramOutput => {
    const { sources, parameters } = input
    now.tooFar = leastTooFar(parameters)
    now.span = Infinity
    graph.fill(distances, now.tooFar)
    if (graph.thread.isLeader) for (const source of sources) distances[source] = 0
    const start = VertexSubset.from(graph, sources)
    const sample = sampleWeights(input)
    const width = bucketWidth(sample)
    now.perWidth = Math.min(Number.MAX_VALUE, 1 / width)
    offers.reset(width)
    const search = (from: VertexSubset) =>
      forest
        ? bellmanFord(input, from, operator, forest)
        : traverseByPriority(graph, from, operator, { ...parameters, bucketOf })
    // The pull after a cutoff would read the edges of all that lies too far.
    const iterations =
      cutoff && now.tooFar === Infinity
        ? cutoff.around(search, start, operator, sample)
        : search(start)
    const reached = vertexSum(graph, VertexSubset.all(graph), countIfReached)
    return { values: distances, iterations, summary: { reached } }
  }
}

function relaxation(
  graph: LigraGraph,
  distances: Float64Array,
  parents: Int32Array | null,
  screen: (to: number, distance: number) => boolean,
): EdgeOperator {
  function receive(from: number, to: number, distance: number): boolean {
    if (!(distance < distances[to])) return false
    distances[to] = distance
    if (parents !== null) parents[to] = from
    return true
  }
  const send = (from: number, _to: number, weight: number) => distances[from] + weight
  const update = (from: number, to: number, weight: number) =>
    receive(from, to, distances[from] + weight)
  return {
    update,
    halves: { send, screen, receive },
    updateAtomic(from, to, weight) {
      if (!(distances[from] + weight < distances[to])) return false
      graph.lock(to)
      const improved = update(from, to, weight)
      graph.unlock(to)
      return improved
    },
  }
}
