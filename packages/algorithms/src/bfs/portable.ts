// Hops from a source, by relaxing edges until nothing improves.

import type { ProgramContext, VertexProgram } from '@graphmill/engine'
import type { Direction, FinishedRun } from '@graphmill/engine/internal'

export function reach({ forEachValue }: FinishedRun) {
  const summary = { reached: 0, depth: 0 }
  forEachValue((distance) => {
    if (distance === Infinity) return
    summary.reached++
    summary.depth = Math.max(summary.depth, distance)
  })
  return summary
}

export const portable = ({
  parameters,
}: ProgramContext<{ direction: Direction }>): VertexProgram => ({
  direction: parameters.direction,
  asynchronous: true,
  init: (vertex) => (vertex.isSource ? 0 : Infinity),
  startsActive: (vertex) => vertex.isSource,
  send: (hops) => hops + 1,
  combine: 'min',
  apply: (known, offered) => Math.min(known, offered),
  kind: 'integer',
  summary: reach,
})
