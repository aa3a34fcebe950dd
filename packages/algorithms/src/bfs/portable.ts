// Hops from the nearest source, by relaxing edges until nothing improves.

import type { ProgramContext, VertexProgram } from '@graphmill/engine'
import type { FinishedRun } from '@graphmill/engine/internal'
import type { SearchParameters } from '../search/parameters.js'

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
  parameters: { direction, maxDistance },
}: ProgramContext<SearchParameters>): VertexProgram => ({
  direction,
  asynchronous: true,
  init: (vertex) => (vertex.isSource ? 0 : Infinity),
  startsActive: (vertex) => vertex.isSource,
  send: (hops) => hops + 1,
  combine: 'min',
  apply:
    maxDistance === undefined
      ? (known, offered) => Math.min(known, offered)
      : (known, offered) => (offered <= maxDistance ? Math.min(known, offered) : known),
  kind: 'integer',
  summary: reach,
})
