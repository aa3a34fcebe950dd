// Shortest paths: each vertex's distance from the source, Infinity if it has none.
// Delta-stepping (Meyer and Sanders, 2003); Bellman-Ford if any weight is negative; BFS if there
// are no weights. 17 bytes per vertex, two subsets and the buckets.

import { type AlgorithmParameters, negativeCycle } from '@graphmill/algorithms'
import { fillShared } from '@graphmill/runtime'
import type { EdgeOperator } from '../edge-steps.js'
import type { LigraGraph } from '../graph.js'
import type { ProgramInput, ProgramOutput } from '../program.js'
import { traverse } from '../traverse.js'
import { traverseByPriority } from '../traverse-by-priority.js'
import { vertexSum } from '../vertex-map.js'
import { VertexSubset } from '../vertex-subset.js'
import { bfs } from './bfs.js'

type Input = ProgramInput<AlgorithmParameters['sssp']>

const SAMPLED_WEIGHTS = 1024
const NO_PARENT = -1

export function sssp(input: Input): ProgramOutput {
  const { graph } = input
  if (!graph.info.weights) {
    const hops = bfs(input)
    return { ...hops, kind: 'real', summary: { reached: hops.summary?.reached ?? 0 } }
  }
  return graph.kept(sssp, () => searcher(graph))(input)
}

function searcher(graph: LigraGraph) {
  const distances = graph.array(Float64Array)
  const parents = Number(graph.info.weights?.min) < 0 ? graph.array(Int32Array) : null
  const operator = relaxation(graph, distances, parents)
  const bucket = { width: 0.5 }
  const bucketOf = (vertex: number) => Math.floor(distances[vertex] / bucket.width)
  const isReached = (vertex: number) => (distances[vertex] < Infinity ? 1 : 0)

  return (input: Input): ProgramOutput => {
    const { source = 0, parameters } = input
    const [first, last] = graph.thread.share(graph.vertices)
    fillShared(distances, Infinity, first, last)
    if (parents) fillShared(parents, NO_PARENT, first, last)
    if (source >= first && source < last) distances[source] = 0
    const start = VertexSubset.of(graph, source)
    bucket.width = bucketWidth(input)
    const iterations = parents
      ? bellmanFord(input, start, operator, parents)
      : traverseByPriority(graph, start, operator, { ...parameters, bucketOf })
    const values = graph.output(Float64Array)
    values.set(distances.subarray(first, last), first)
    const reached = vertexSum(graph, VertexSubset.all(graph), isReached)
    return { values, iterations, summary: { reached } }
  }
}

function relaxation(
  graph: LigraGraph,
  distances: Float64Array,
  parents: Int32Array | null,
): EdgeOperator {
  function update(from: number, to: number, weight: number): boolean {
    const distance = distances[from] + weight
    if (!(distance < distances[to])) return false
    distances[to] = distance
    if (parents !== null) parents[to] = from
    return true
  }
  return {
    update,
    updateAtomic(from, to, weight) {
      if (!(distances[from] + weight < distances[to])) return false
      graph.lock(to)
      const improved = update(from, to, weight)
      graph.unlock(to)
      return improved
    },
  }
}

/** Narrow where degrees are high and revisits are dear; wide where a bucket would be nearly empty. */
function bucketWidth({ graph, parameters }: Input): number {
  const lists = graph.lists(parameters.direction)
  const weights: ArrayLike<number> = lists[0].weights ?? []
  const step = Math.ceil(weights.length / SAMPLED_WEIGHTS)
  const sample = Float64Array.from(
    { length: Math.floor(weights.length / step) || 0 },
    (_, i) => weights[i * step],
  )
  const usable = sample.filter((weight) => weight > 0 && weight < Infinity).sort()
  const degree = (lists.length * weights.length) / graph.vertices
  return (usable[usable.length >> 1] ?? 1) * Math.min(1, 16 / degree ** 2) || 1
}

/**
 * A negative cycle would keep the rounds going for ever. It soon shows as a cycle of parents,
 * which is looked for each time the rounds have doubled.
 */
function bellmanFord(
  { graph, parameters }: Input,
  start: VertexSubset,
  operator: EdgeOperator,
  parents: Int32Array,
): number {
  const walkOf = graph.array(Int32Array)
  let rounds = 0
  for (let frontier = start; !frontier.isEmpty; ) {
    const traversed = traverse(graph, frontier, operator, {
      ...parameters,
      maxRounds: Math.max(8, rounds),
    })
    frontier = traversed.frontier
    rounds += traversed.rounds
    const isEndless = !frontier.isEmpty && rounds > graph.vertices
    if (isEndless || graph.thread.broadcast(() => hasCycle(parents, walkOf))) negativeCycle()
  }
  return rounds
}

function hasCycle(parents: Int32Array, walkOf: Int32Array): boolean {
  walkOf.fill(-1)
  for (let start = 0; start < parents.length; start++) {
    let vertex = start
    for (; vertex !== NO_PARENT && walkOf[vertex] < 0; vertex = parents[vertex])
      walkOf[vertex] = start
    if (vertex !== NO_PARENT && walkOf[vertex] === start) return true
  }
  return false
}
