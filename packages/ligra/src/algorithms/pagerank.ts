// PageRank by synchronous rounds, each vertex pulling from its in-neighbours. Teleports, and the
// rank of sinks, go to all vertices alike or to the source. 24 bytes per vertex, 32 if weighted, and a subset.

import {
  type AlgorithmParameters,
  pagerankRoundLimit,
  vanishingWeights,
} from '@graphmill/algorithms/internal'
import { edgeReduce } from '../edge-reduce.js'
import type { LigraGraph } from '../graph.js'
import type { ProgramInput, ProgramOutput } from '../program.js'
import { tilesOf } from '../tile-reduce.js'
import { likelyRounds } from '../tiles.js'
import { vertexFilter, vertexMap, vertexSum } from '../vertex-map.js'
import { VertexSubset } from '../vertex-subset.js'

type Parameters = AlgorithmParameters['pagerank']

const add = (a: number, b: number) => a + b

export function pagerank({
  graph,
  source = -1,
  parameters,
}: ProgramInput<Parameters>): ProgramOutput {
  tilesOf(graph, graph.in, likelyRounds(parameters))
  return graph.kept(pagerank, () => ranker(graph))(source, parameters)
}

/** The graph has weights only if they are to count. */
function ranker(graph: LigraGraph) {
  const { vertices } = graph
  const { offsets } = graph.out
  const all = VertexSubset.all(graph)
  const outWeights = graph.out.weights ? totalOutWeights(graph) : null
  const totalOf = (vertex: number) =>
    outWeights === null ? offsets[vertex + 1] - offsets[vertex] : outWeights[vertex]
  const sinks = vertexFilter(graph, all, (vertex) => totalOf(vertex) === 0)
  // An object's fields keep these unboxed.
  const now = { source: -1, damping: 0.5, toEach: 0.5, toSource: 0.5 }
  const teleported = (vertex: number) => (vertex === now.source ? now.toSource : now.toEach)
  let ranks: Float64Array

  /** A share is a rank over its vertex's total, or a sink's whole rank. */
  const roundBetween = (shares: Float64Array, next: Float64Array) => ({
    identity: 0,
    map: outWeights
      ? (from: number, _to: number, weight: number) => shares[from] * weight
      : (from: number) => shares[from],
    reduce: add,
    apply(vertex: number, received: number): number {
      const total = totalOf(vertex) || 1
      const rank = now.damping * received + teleported(vertex)
      next[vertex] = rank / total
      return Math.abs(rank - shares[vertex] * total)
    },
  })
  const halves = [graph.array(Float64Array), graph.array(Float64Array)]
  const gathers = [roundBetween(halves[0], halves[1]), roundBetween(halves[1], halves[0])]
  let [shares] = halves
  const start = (vertex: number) => {
    shares[vertex] = teleported(vertex) / (totalOf(vertex) || 1)
  }
  const stranded = (sink: number) => shares[sink]
  const finish = (vertex: number) => {
    ranks[vertex] = shares[vertex] * (totalOf(vertex) || 1)
  }

  return (source: number, parameters: Parameters): ProgramOutput => {
    const { damping, tolerance, iterations } = parameters
    // Starting at the source leaves exactly 0 at what it cannot reach; counted rounds start evenly.
    const even = source >= 0 && iterations === undefined ? 0 : 1 / vertices
    Object.assign(now, { source, damping, toEach: even, toSource: even || 1 })
    shares = halves[0]
    vertexMap(graph, all, start)
    const limit = pagerankRoundLimit(parameters)
    let [change, rounds] = [Infinity, 0]
    for (; rounds < limit && (iterations !== undefined || change > tolerance); rounds++) {
      graph.progress(rounds, iterations)
      now.toSource = 1 - damping + (sinks.isEmpty ? 0 : damping * vertexSum(graph, sinks, stranded))
      now.toEach = source < 0 ? now.toSource / vertices : 0
      change = edgeReduce(graph, gathers[rounds % 2])
      if (!Number.isFinite(change)) vanishingWeights()
      shares = halves[1 - (rounds % 2)]
    }
    ranks = graph.output(Float64Array)
    vertexMap(graph, all, finish)
    return { values: ranks, iterations: rounds, summary: { converged: change <= tolerance } }
  }
}

/** Collective. */
export function totalOutWeights(graph: LigraGraph): Float64Array {
  const totals = graph.array(Float64Array)
  const apply = (vertex: number, total: number) => {
    totals[vertex] = total
    return 0
  }
  edgeReduce(
    graph,
    { identity: 0, map: (_from, _to, weight) => weight, reduce: add, apply },
    { direction: 'in' },
  )
  return totals
}
