// Each round adds the walks that are one step longer. Now and then a run that has not begun to settle
// looks for vertices that sustain each other, which prove that it never will (Collatz and Wielandt).

import { defineProgram, type ProgramContext } from '@graphmill/engine'
import { shareOfFall } from '../shared/progress.js'
import { WALK_ROUND_LIMIT, weighing } from '../shared/walks.js'
import {
  KATZ_FIRST_DOUBT,
  KATZ_PROOF,
  type KatzParameters,
  katzAlpha,
  katzDiverges,
  katzTolerance,
} from './convergence.js'

export function portable({ graph, parameters }: ProgramContext<KatzParameters>) {
  const alpha = katzAlpha(graph, parameters)
  const tolerance = katzTolerance(parameters)
  const along = weighing(graph, parameters, 1)
  return defineProgram({
    // `held` starts as the total, and becomes 0 at a vertex that receives less than it holds.
    values: { total: 'real', walks: 'real', held: 'real' },
    columns: ['total'],
    variables: { rounds: 0, doubt: KATZ_FIRST_DOUBT, tries: 0, holders: 0 },
    init(vertex) {
      vertex.total = 1
      vertex.walks = 1
    },
    phases: {
      lengthen: {
        rounds: 1,
        send: (vertex) => alpha * vertex.walks,
        along,
        combine: 'sum',
        apply(vertex, walks) {
          vertex.walks = walks
          vertex.total += walks
          vertex.held = vertex.total
        },
      },
      sustain: {
        rounds: 1,
        send: (vertex) => alpha * vertex.held,
        along,
        combine: 'sum',
        apply(vertex, received) {
          if (received < vertex.held) vertex.held = 0
        },
      },
    },
    aggregates: {
      change: { max: ({ walks }) => walks },
      sum: ({ total }) => total,
      holders: ({ held }) => (held > 0 ? 1 : 0),
    },
    next({ phase, totals: { change, sum, holders }, variables }) {
      const isSustained = phase === 'sustain' && holders === variables.holders
      variables.holders = holders
      if (sum === Infinity || isSustained) katzDiverges(graph, parameters)
      if (phase === 'sustain') return holders > 0 && --variables.tries > 0 ? 'sustain' : 'lengthen'
      if (change <= tolerance) return null
      if (++variables.rounds >= WALK_ROUND_LIMIT)
        return change > KATZ_PROOF ? katzDiverges(graph, parameters) : null
      if (variables.rounds < variables.doubt || change <= KATZ_PROOF) return 'lengthen'
      variables.doubt *= 2
      variables.tries = variables.rounds / 2
      return 'sustain'
    },
    progress: ({ totals }) => shareOfFall(totals.change, tolerance),
    summary: ({ totals }) => ({ alpha, converged: totals.change <= tolerance }),
  })
}
