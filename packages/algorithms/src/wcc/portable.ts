// Passes the least rank along edges both ways.

import type { VertexProgram } from '@graphmill/engine'
import type { FinishedRun } from '@graphmill/engine/internal'

export function groups({ forEachGroup }: FinishedRun) {
  const summary = { components: 0, largest: 0 }
  forEachGroup((size) => {
    summary.components++
    summary.largest = Math.max(summary.largest, size)
  })
  return summary
}

export const portable = (): VertexProgram => ({
  direction: 'both',
  asynchronous: true,
  init: (vertex) => vertex.rank,
  combine: 'min',
  apply: (label, least) => Math.min(label, least),
  kind: 'vertex',
  summary: groups,
})
