// PageRank by synchronous rounds, each vertex pulling from its in-neighbours (Page and others, 1999).
// Teleports, and the score of sinks, go to all vertices alike or to the sources.

import { pagerankRoundLimit, vanishingWeights } from '@graphmill/algorithms/internal'
import { isAmongSources } from '@graphmill/engine/internal'
import { roundForecaster } from '@graphmill/runtime/internal'
import { subsets } from '../../frontier/members.js'
import { vertexFilter, vertexMap, vertexSum } from '../../frontier/vertex-map.js'
import { VertexSubset } from '../../frontier/vertex-subset.js'
import {
  built,
  type Made,
  perVertex,
  prepared,
  several,
  variables,
  when,
} from '../../graph/arrays.js'
import type { LigraGraph } from '../../graph/graph.js'
import type { Input, Kernel, ProgramOutput } from '../../programs/kernel.js'
import { edgeReduce } from '../../reduction/edge-reduce.js'
import { COMPILED_PAGERANK } from './compiled.js'

/** Without a count, about as few rounds as reach a usual tolerance. */
const LIKELY_ROUNDS = 12

const add = (a: number, b: number) => a + b

/** Each vertex's total out-weight, or null if weights do not count. */
export const OUT_WEIGHTS = when(
  ({ isWeighted }) => isWeighted,
  built({ totals: perVertex(Float64Array) }, (graph, { totals }) => {
    const apply = (vertex: number, total: number) => (totals[vertex] = total)
    const reducer = { identity: 0, reduce: add, apply }
    edgeReduce(graph, { ...reducer, map: (_from, _to, weight) => weight }, { direction: 'in' })
    return totals
  }),
)

const ARRAYS = {
  // A share is a score over its vertex's total, or a sink's whole score. Rounds take turns with the two.
  halves: several(2, perVertex(Float64Array)),
  outWeights: OUT_WEIGHTS,
  sinks: subsets(1),
  now: variables('damping', 'toEach', 'toSource'),
}

const ROUNDS = prepared(ARRAYS, scorer)

export const pagerank: Kernel<'pagerank'> = ({ info, parameters }) => {
  if (parameters.weighted && info.weights) return { weights: true, run: ROUNDS }
  const passes = { list: 'in', count: parameters.iterations ?? LIKELY_ROUNDS } as const
  // Tiles save more than compiling does only where no hubs keep most values in cache.
  const compiled = { ...COMPILED_PAGERANK, passes: info.order === 'degree' ? undefined : passes }
  return { lists: ['in'], run: ROUNDS, passes, compiled }
}

function scorer(graph: LigraGraph, { halves, outWeights, now }: Made<typeof ARRAYS>) {
  const { vertices } = graph
  const { offsets } = graph.out
  const all = VertexSubset.all(graph)
  const totalOf = (vertex: number) =>
    outWeights === null ? offsets[vertex + 1] - offsets[vertex] : outWeights[vertex]
  const sinks = vertexFilter(graph, all, (vertex) => totalOf(vertex) === 0)
  let shares = halves[0]
  let sources: Uint32Array | null = null
  const teleported = (vertex: number) =>
    sources !== null && isAmongSources(sources, vertex) ? now.toSource : now.toEach

  const roundBetween = (shares: Float64Array, next: Float64Array) => ({
    identity: 0,
    map: outWeights
      ? (from: number, _to: number, weight: number) => shares[from] * weight
      : (from: number) => shares[from],
    reduce: add,
    apply(vertex: number, received: number): number {
      const total = totalOf(vertex) || 1
      const score = now.damping * received + teleported(vertex)
      next[vertex] = score / total
      return Math.abs(score - shares[vertex] * total)
    },
  })
  const gathers = [roundBetween(halves[0], halves[1]), roundBetween(halves[1], halves[0])]
  const start = (vertex: number) => {
    shares[vertex] = teleported(vertex) / (totalOf(vertex) || 1)
  }
  const scoreOf = (sink: number) => shares[sink]
  const finish = (vertex: number) => {
    shares[vertex] *= totalOf(vertex) || 1
  }

  return ({ parameters, ...input }: Input<'pagerank'>): ProgramOutput => {
    const { damping, tolerance, iterations } = parameters
    shares = halves[0]
    sources = input.sources.length > 0 ? input.sources : null
    const receivers = sources?.length ?? vertices
    // Starting at the sources leaves exactly 0 at what they cannot reach; counted rounds start evenly.
    const even = sources && iterations === undefined ? 0 : 1 / vertices
    Object.assign(now, { damping, toEach: even, toSource: even || 1 / receivers })
    vertexMap(graph, all, start)
    const limit = pagerankRoundLimit(parameters)
    const forecast = roundForecaster(tolerance, limit)
    let [change, rounds] = [Infinity, 0]
    for (; rounds < limit && (iterations !== undefined || change > tolerance); rounds++) {
      const onSinks = sinks.isEmpty ? 0 : vertexSum(graph, sinks, scoreOf)
      now.toSource = (1 - damping + damping * onSinks) / receivers
      now.toEach = sources ? 0 : now.toSource
      graph.beginStep(rounds, iterations ?? forecast(rounds, change))
      change = edgeReduce(graph, gathers[rounds % 2])
      if (!Number.isFinite(change)) vanishingWeights()
      shares = halves[1 - (rounds % 2)]
    }
    vertexMap(graph, all, finish)
    return { values: shares, iterations: rounds, summary: { converged: change <= tolerance } }
  }
}
