// Power iteration: authorities from hubs, and hubs from authorities, in turn.

import { defineProgram, type ProgramContext } from '@graphmill/engine'
import { shareOfFall } from '../shared/progress.js'
import {
  LEAST_EIGENVALUE,
  WALK_ROUND_LIMIT,
  type WalkParameters,
  weighing,
  weightsTooFarApart,
} from '../shared/walks.js'

export function portable({ graph, parameters }: ProgramContext<WalkParameters>) {
  const along = weighing(graph, parameters)
  const hasEdges = graph.edges > 0 && !(parameters.weighted && graph.weights?.max === 0)
  return defineProgram({
    values: { authority: 'real', hub: 'real' },
    // The hubs come from the authorities scaled to length 1, so their squares add up to the eigenvalue.
    variables: { scale: 0, eigenvalue: 0, rounds: 0, converged: Number(!hasEdges) },
    init(vertex) {
      vertex.authority = 1
      vertex.hub = 1
    },
    rounds: hasEdges ? undefined : 0,
    phases: {
      authorities: {
        rounds: 1,
        send: (vertex) => vertex.hub,
        along,
        combine: 'sum',
        apply(vertex, heard) {
          vertex.authority = heard
        },
      },
      hubs: {
        direction: 'in',
        rounds: 1,
        send: (vertex, { variables }) => vertex.authority * variables.scale,
        along,
        combine: 'sum',
        apply(vertex, heard) {
          vertex.hub = heard
        },
      },
    },
    aggregates: {
      authorities: ({ authority }) => authority,
      hubs: ({ hub }) => hub,
      squares: ({ authority, hub }, _, { phase }) => (phase === 'hubs' ? hub : authority) ** 2,
      residual: ({ authority }, previous, { variables: { eigenvalue, scale } }) =>
        (authority - eigenvalue * scale * previous.authority) ** 2,
    },
    next({ phase, totals: { squares, residual }, variables }) {
      if (!(squares > LEAST_EIGENVALUE ** 2)) weightsTooFarApart()
      if (phase === 'hubs') {
        variables.eigenvalue = squares
        return variables.converged || ++variables.rounds >= WALK_ROUND_LIMIT ? null : 'authorities'
      }
      variables.converged = Number(
        Math.sqrt(residual) <= parameters.tolerance * variables.eigenvalue,
      )
      variables.scale = 1 / Math.sqrt(squares)
      return 'hubs'
    },
    progress: ({ phase, totals, variables }) =>
      phase === 'hubs'
        ? shareOfFall(Math.sqrt(totals.residual) / variables.eigenvalue, parameters.tolerance)
        : 0,
    finish(vertex, { totals }) {
      vertex.authority /= totals.authorities
      vertex.hub /= totals.hubs
    },
    summary: ({ variables }) => ({ converged: variables.converged === 1 }),
  })
}
