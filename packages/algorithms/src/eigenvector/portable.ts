// Shifted power iteration. Before it, a directed graph is trimmed of the vertices that no cycle leads to.

import { defineProgram, type ProgramContext } from '@graphmill/engine'
import { shareOfFall } from '../shared/progress.js'
import {
  heaviestWeight,
  LEAST_EIGENVALUE,
  WALK_ROUND_LIMIT,
  type WalkParameters,
  weighing,
  weightsTooFarApart,
} from '../shared/walks.js'
import { noCycle } from './errors.js'

export function portable({ graph, parameters }: ProgramContext<WalkParameters>) {
  const { tolerance, weighted } = parameters
  const along = weighing(graph, parameters)
  type Step = { shift: number; length: number }
  const nextScore = (vertex: { score: number; product: number }, { shift, length }: Step) =>
    (vertex.product + shift * vertex.score) / length

  return defineProgram({
    // While trimming, the score is how many vertices that are left lead to it.
    values: { score: 'real', product: 'real' },
    columns: ['score'],
    variables: {
      shift: 0,
      length: Math.sqrt(graph.vertices),
      eigenvalue: 0,
      rounds: 0,
      converged: 1,
    },
    init(vertex) {
      vertex.product = 1
    },
    phases: {
      trim: {
        send: (vertex, { phaseRound }) => (phaseRound === 1 || vertex.score === 0 ? 1 : null),
        along: along && ((count, weight) => (weight > 0 ? count : 0)),
        combine: 'sum',
        // One round shows whether an undirected graph has an edge.
        rounds: graph.directed ? undefined : 1,
        apply(vertex, heard, { phaseRound }) {
          vertex.score = phaseRound === 1 ? heard : vertex.score - heard
          if (phaseRound === 1 && heard === 0) vertex.stayActive()
        },
      },
      multiply: {
        rounds: 1,
        send: (vertex, { variables }) => nextScore(vertex, variables),
        along,
        combine: 'sum',
        apply(vertex, product, { variables }) {
          vertex.score = nextScore(vertex, variables)
          vertex.product = product
        },
      },
    },
    aggregates: {
      eigenvalue: ({ score, product }) => score * product,
      squares: ({ product }) => product * product,
      // With the last round's eigenvalue, which can only make it larger.
      residual: ({ score, product }, _, { variables }) =>
        (product - variables.eigenvalue * score) ** 2,
    },
    next({ phase, totals: { eigenvalue, squares, residual }, variables }) {
      if (graph.vertices === 0) return null
      if (phase === 'trim') return eigenvalue > 0 ? 'multiply' : noCycle(graph, weighted)
      if (!(eigenvalue > LEAST_EIGENVALUE)) weightsTooFarApart()
      // The shift lets a bipartite or periodic graph settle.
      const shift = Math.sqrt(squares) / 4
      const length = Math.sqrt(squares + 2 * shift * eigenvalue + shift * shift)
      const converged = Number(Math.sqrt(residual) <= tolerance * eigenvalue)
      Object.assign(variables, { shift, length, eigenvalue, converged })
      return converged || ++variables.rounds >= WALK_ROUND_LIMIT ? null : 'multiply'
    },
    progress: ({ totals, variables }) =>
      shareOfFall(Math.sqrt(totals.residual) / variables.eigenvalue, tolerance),
    summary: ({ variables: { eigenvalue, converged } }) => ({
      eigenvalue: heaviestWeight(graph, parameters) * eigenvalue,
      converged: converged === 1,
    }),
  })
}
