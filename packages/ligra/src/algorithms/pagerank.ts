// PageRank by synchronous rounds, each vertex pulling from its in-neighbours. Teleports, and the
// rank of sinks, go to all vertices alike or to the source. 16 bytes per vertex, 24 if weighted.

import {
  type AlgorithmParameters,
  pagerankRoundLimit,
  vanishingWeights,
} from '@graphmill/algorithms'
import { edgeReduce } from '../edge-reduce.js'
import type { LigraGraph } from '../graph.js'
import type { ProgramInput, ProgramOutput } from '../program.js'
import { vertexSum } from '../vertex-map.js'
import { VertexSubset } from '../vertex-subset.js'

const add = (a: number, b: number) => a + b

export function pagerank({
  graph,
  source = -1,
  parameters,
}: ProgramInput<AlgorithmParameters['pagerank']>): ProgramOutput {
  const { damping, tolerance, iterations } = parameters
  const all = VertexSubset.all(graph)
  // Starting at the source leaves exactly 0 at what it cannot reach; counted rounds start evenly.
  const startsAtSource = source >= 0 && iterations === undefined
  const ranks = graph.array(Float64Array, startsAtSource ? 0 : 1 / graph.vertices)
  if (startsAtSource) ranks[source] = 1
  const shares = graph.array(Float64Array)
  const outWeights = parameters.weighted && graph.info.weights ? totalOutWeights(graph) : undefined
  const { offsets } = graph.out
  // What every vertex is given this round, and what the source is; an array keeps them unboxed.
  const teleports = new Float64Array(2)

  /** Returns the rank that has nowhere to go. */
  function share(vertex: number): number {
    const total =
      outWeights === undefined ? offsets[vertex + 1] - offsets[vertex] : outWeights[vertex]
    if (total === 0) return ranks[vertex]
    shares[vertex] = ranks[vertex] / total
    return 0
  }

  const gather = {
    identity: 0,
    map: outWeights
      ? (from: number, _to: number, weight: number) => shares[from] * weight
      : (from: number) => shares[from],
    reduce: add,
    apply(vertex: number, received: number): number {
      const rank = damping * received + teleports[vertex === source ? 1 : 0]
      const change = Math.abs(rank - ranks[vertex])
      ranks[vertex] = rank
      return change
    },
  }

  const limit = pagerankRoundLimit(parameters)
  let change = Infinity
  let rounds = 0
  for (; rounds < limit && (iterations !== undefined || change > tolerance); rounds++) {
    graph.progress(rounds, iterations)
    const teleported = 1 - damping + damping * vertexSum(graph, all, share)
    teleports[0] = source < 0 ? teleported / graph.vertices : 0
    teleports[1] = teleported
    change = edgeReduce(graph, gather)
    if (!Number.isFinite(change)) vanishingWeights()
  }
  return { values: ranks, iterations: rounds, summary: { converged: change <= tolerance } }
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
