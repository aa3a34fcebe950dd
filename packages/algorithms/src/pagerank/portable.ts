// PageRank by synchronous rounds. Teleports, and the score of sinks, go to all alike or to the sources.

import type { ProgramContext, Vertex, VertexProgram } from '@graphmill/engine'
import { InputError } from '@graphmill/runtime'
import { option, say } from '@graphmill/runtime/internal'
import { shareOfFall } from '../shared/progress.js'
import { type PagerankParameters, pagerankRoundLimit } from './parameters.js'

export function vanishingWeights(): never {
  throw new InputError(
    say`The weights are too close to zero to divide by. Scale them up, or run without ${option('weighted')}.`,
  )
}

export function portable({
  parameters,
  graph,
  sourceCount,
}: ProgramContext<PagerankParameters>): VertexProgram<'stranded' | 'change'> {
  const { damping, tolerance, iterations } = parameters
  const weighted = parameters.weighted && graph.weights !== undefined
  const outflow = (vertex: Vertex) => (weighted ? vertex.outWeight : vertex.outDegree)
  const teleportShare = (vertex: Vertex) =>
    sourceCount > 0 ? Number(vertex.isSource) / sourceCount : 1 / graph.vertices
  return {
    everyRound: true,
    rounds: pagerankRoundLimit(parameters),
    // Starting at the source leaves exactly 0 at what it cannot reach; counted rounds start evenly.
    init: (vertex) => (iterations === undefined ? teleportShare(vertex) : 1 / graph.vertices),
    send(score, vertex) {
      const share = outflow(vertex) === 0 ? 0 : score / outflow(vertex)
      return share < Infinity ? share : vanishingWeights()
    },
    along: weighted ? (share, weight) => share * weight : undefined,
    combine: 'sum',
    apply: (_, received, vertex, { totals }) =>
      damping * received + (1 - damping + damping * totals.stranded) * teleportShare(vertex),
    aggregates: {
      stranded: (score, vertex) => (outflow(vertex) === 0 ? score : 0),
      change: (score, _, previous) => Math.abs(score - previous),
    },
    halt: ({ totals }) => iterations === undefined && totals.change <= tolerance,
    progress:
      iterations === undefined ? ({ totals }) => shareOfFall(totals.change, tolerance) : undefined,
    summary: ({ round, totals }) => ({ converged: round > 0 && totals.change <= tolerance }),
  }
}
