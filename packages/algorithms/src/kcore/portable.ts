// A vertex's core number is the h-index of its neighbours' (Lü, Zhou, Zhang and Stanley, 2016). Taking
// that again and again lowers any upper bound to it, in far fewer rounds than peeling needs.

import type { ProgramContext, VertexProgram } from '@graphmill/engine'
import { highest } from '../shared/summaries.js'

export const portable = ({ graph }: ProgramContext<object>): VertexProgram => ({
  direction: 'simple',
  everyRound: true,
  init: (vertex) => vertex.outDegree + (graph.directed ? vertex.inDegree : 0),
  combine: 'h-index',
  apply: (_, bound) => bound,
  kind: 'integer',
  summary: (run) => ({ maxCore: highest(run) }),
})
