// PageRank that passes on only changes (McSherry, 2005). A vertex holds its change back until that
// matters beside its score, so late rounds touch few edges, and nothing is lost.

import { pagerankRoundLimit, vanishingWeights } from '@graphmill/algorithms/internal'
import { isAmongSources } from '@graphmill/engine/internal'
import { roundForecaster } from '@graphmill/runtime/internal'
import { vertexFilter, vertexMap, vertexSum } from '../frontier/vertex-map.js'
import { VertexSubset } from '../frontier/vertex-subset.js'
import { type Made, perVertex } from '../graph/arrays.js'
import { type Input, type Kernel, type ProgramOutput, withArrays } from '../programs/kernel.js'
import { edgeReduce } from '../reduction/edge-reduce.js'
import { edgeMap, FRONTIERS } from '../traversal/edge-map.js'
import { OUT_WEIGHTS, pagerank } from './pagerank/pagerank.js'

/** Pushing takes a lock for each edge, so it pays only for so small a share of them. */
const PUSHED_SHARE = 1 / 16

const ARRAYS = {
  outWeights: OUT_WEIGHTS,
  scores: perVertex(Float64Array),
  // What another full round would add to each score.
  changes: perVertex(Float64Array),
  shares: perVertex(Float64Array),
  frontiers: FRONTIERS,
}

export const pagerankDelta: Kernel<'pagerank-delta'> = (job) =>
  // Counted rounds are exact, so nothing may be held back.
  job.parameters.iterations !== undefined
    ? pagerank(job)
    : {
        weights: job.parameters.weighted,
        run: withArrays(ARRAYS, passOnChanges),
        passes: { list: 'in' },
      }

function passOnChanges(
  { graph, sources, parameters }: Input<'pagerank-delta'>,
  { outWeights, scores, changes, shares }: Made<typeof ARRAYS>,
): ProgramOutput {
  const { damping, tolerance } = parameters
  const { vertices } = graph
  const all = VertexSubset.all(graph)
  const teleportTo = (vertex: number) =>
    sources.length > 0 ? Number(isAmongSources(sources, vertex)) / sources.length : 1 / vertices
  const negligible = tolerance / 2

  /** Returns what has nowhere to go. */
  function share(vertex: number, change: number): number {
    const total = outWeights === null ? graph.outDegree(vertex) : outWeights[vertex]
    scores[vertex] += change
    changes[vertex] -= change
    shares[vertex] = total === 0 ? 0 : (damping * change) / total
    return total === 0 ? damping * change : 0
  }
  const map = (from: number, _to: number, weight: number) => shares[from] * weight
  function apply(to: number, received: number): number {
    changes[to] += received
    return 0
  }
  const gather = { identity: 0, map, reduce: (a: number, b: number) => a + b, apply }
  const push = {
    update: (from: number, to: number, weight: number) => apply(to, shares[from] * weight) > 0,
  }

  const limit = 2 * pagerankRoundLimit(parameters)
  const forecast = roundForecaster(tolerance, limit)
  let [change, rounds] = [Infinity, 0]
  for (; rounds < limit && change > tolerance; rounds++) {
    graph.progress(rounds, forecast(rounds, change))
    const isFirst = rounds === 0
    const frontier = vertexFilter(
      graph,
      all,
      (vertex) => isFirst || Math.abs(changes[vertex]) > negligible * Math.abs(scores[vertex]),
    )
    const onSinks = vertexSum(graph, frontier, (vertex) =>
      share(vertex, isFirst ? teleportTo(vertex) : changes[vertex]),
    )
    if (frontier.edgesAlong([graph.out]) < PUSHED_SHARE * graph.out.offsets[vertices])
      edgeMap(graph, frontier, push).release()
    else {
      frontier.release()
      edgeReduce(graph, gather)
    }
    const teleported = onSinks + (isFirst ? 1 - damping : 0)
    change = vertexSum(graph, all, (vertex) => {
      shares[vertex] = 0
      changes[vertex] += teleported * teleportTo(vertex)
      return Math.abs(changes[vertex])
    })
    if (!Number.isFinite(change)) vanishingWeights()
  }
  const total = vertexSum(graph, all, (vertex) => {
    scores[vertex] = Math.max(0, scores[vertex] + changes[vertex])
    return scores[vertex]
  })
  vertexMap(graph, all, (vertex) => {
    scores[vertex] /= total
  })
  return { values: scores, iterations: rounds, summary: { converged: change <= tolerance } }
}
