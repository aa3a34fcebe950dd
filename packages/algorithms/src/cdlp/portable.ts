// In each round a vertex takes the commonest label among its neighbours. Labels are ranks.

import type { ProgramContext, VertexProgram } from '@graphmill/engine'
import { groups } from '../wcc/portable.js'

export const portable = ({
  parameters,
}: ProgramContext<{ iterations: number }>): VertexProgram => ({
  direction: 'both',
  selfLoops: false,
  everyRound: true,
  rounds: parameters.iterations,
  init: (vertex) => vertex.rank,
  combine: 'mode',
  apply: (_, commonest) => commonest,
  kind: 'vertex',
  summary: (run) => ({ communities: groups(run).components }),
})
