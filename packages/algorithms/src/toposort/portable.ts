// Kahn's method, a level in each round: a vertex is placed once all its predecessors are.

import { defineProgram } from '@graphmill/engine'
import { highest } from '../shared/summaries.js'

export const portable = () =>
  defineProgram({
    values: { level: 'integer', awaited: 'integer' },
    columns: ['level'],
    init(vertex) {
      vertex.awaited = vertex.inDegree
      vertex.level = vertex.awaited === 0 ? 0 : Infinity
    },
    startsActive: (vertex) => vertex.level === 0,
    send: (vertex) => (vertex.level < Infinity ? 1 : null),
    combine: 'sum',
    apply(vertex, placed, { round }) {
      vertex.awaited -= placed
      if (placed > 0 && vertex.awaited === 0) vertex.level = round
    },
    summary: (run) => ({ depth: highest(run) }),
  })
