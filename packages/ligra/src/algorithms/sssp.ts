// Shortest paths: each vertex's distance from the source, Infinity if it has none.
// Delta-stepping (Meyer and Sanders, 2003); Bellman-Ford if any weight is negative; BFS if there
// are no weights. 17 bytes per vertex, 1 more for each thread, two subsets and the buckets.

import { type AlgorithmParameters, negativeCycle } from '@graphmill/algorithms/internal'
import { fillShared } from '@graphmill/runtime/internal'
import type { EdgeOperator } from '../edge-steps.js'
import type { LigraGraph } from '../graph.js'
import type { ProgramInput, ProgramOutput } from '../program.js'
import { traverse } from '../traverse.js'
import { traverseByPriority } from '../traverse-by-priority.js'
import { vertexSum } from '../vertex-map.js'
import { VertexSubset } from '../vertex-subset.js'
import { bfs } from './bfs.js'
import { bucketWidth, sampleWeights } from './bucket-width.js'
import { horizonOf } from './horizon.js'

type Input = ProgramInput<AlgorithmParameters['sssp']>

const NO_PARENT = -1
const NO_CEILING = 255

export function sssp(input: Input): ProgramOutput {
  const { graph } = input
  if (!graph.info.weights) return asDistances(bfs(input))
  return graph.kept(sssp, () => searcher(graph))(input)
}

/** Without weights, the hops of a search are its distances. */
export const asDistances = (hops: ProgramOutput): ProgramOutput => ({
  ...hops,
  kind: 'real',
  summary: { reached: hops.summary?.reached ?? 0 },
})

function searcher(graph: LigraGraph) {
  const distances = graph.array(Float64Array)
  const parents = Number(graph.info.weights?.min) < 0 ? graph.array(Int32Array) : null
  const offers = bestOffers(graph)
  const horizon = parents ? null : horizonOf(graph, distances, offers.isBest)
  const operator = relaxation(graph, distances, parents, horizon?.screen ?? offers.isBest)
  const bucket = { perWidth: 0.5 }
  const bucketOf = (vertex: number) => Math.floor(distances[vertex] * bucket.perWidth)
  const isReached = (vertex: number) => (distances[vertex] < Infinity ? 1 : 0)

  return (input: Input): ProgramOutput => {
    const { source = 0, parameters } = input
    const [first, last] = graph.thread.share(graph.vertices)
    fillShared(distances, Infinity, first, last)
    if (parents) fillShared(parents, NO_PARENT, first, last)
    if (source >= first && source < last) distances[source] = 0
    const start = VertexSubset.of(graph, source)
    const sample = sampleWeights(input)
    const width = bucketWidth(sample)
    bucket.perWidth = Math.min(Number.MAX_VALUE, 1 / width)
    offers.reset(width)
    const search = (from: VertexSubset) =>
      parents
        ? bellmanFord(input, from, operator, parents)
        : traverseByPriority(graph, from, operator, { ...parameters, bucketOf })
    const iterations = horizon ? horizon.around(search, start, operator, sample) : search(start)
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

/**
 * The best distance that this thread has offered each vertex, rounded up to a byte. Most edges offer
 * no better, and end here, in an array that is small and that no other core writes.
 */
function bestOffers(graph: LigraGraph) {
  const ceilings = graph.allocateOwn(Uint8Array, graph.vertices)
  const scale = { perUnit: 0.5 }
  const limits = new Float64Array(NO_CEILING + 1)
  return {
    reset(bucketWidth: number): void {
      const unit = 2 ** Math.round(Math.log2(bucketWidth))
      scale.perUnit = 1 / unit
      for (let units = 0; units <= NO_CEILING; units++)
        limits[units] = units < NO_CEILING ? units * unit || 0 : Infinity
      fillShared(ceilings, NO_CEILING)
    },
    isBest(to: number, distance: number): boolean {
      if (!(distance < limits[ceilings[to]])) return false
      const scaled = distance * scale.perUnit
      if (scaled >= 0 && scaled < NO_CEILING)
        ceilings[to] = (scaled | 0) + Number(limits[scaled | 0] < distance)
      return true
    },
  }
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
