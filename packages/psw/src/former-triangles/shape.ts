// A checkpoint is a copy of these fields and arrays, so their order and sizes must never change.

import type { UpdateProgram } from '@graphmill/engine'
import type { GraphInfo } from '@graphmill/shard-format'
import { arcCount } from '@graphmill/shard-format/internal'

export const edgeFields = { degree: Uint32Array, credit: Uint32Array }

/** The longest list that a vertex can own. */
export function longestList(graph: GraphInfo): number {
  const edges = (graph.directed ? 2 : 1) * arcCount(graph)
  return Math.min(graph.degrees.out.max + graph.degrees.in.max, Math.ceil(Math.sqrt(edges))) + 1
}

/** The pivots' arrays have two halves: one batch is in use while the next is gathered. */
export function shapeOf(graph: GraphInfo, spareBytes: number) {
  const share = Math.min(1, spareBytes / 2 / Math.max(1, 5 * graph.edges + 8 * graph.vertices))
  const pivots = 16 + Math.floor(share * graph.vertices)
  const entries = 2 * longestList(graph) + Math.floor(Math.min(2 ** 30, share * graph.edges))
  return {
    direction: 'both',
    weights: false,
    // Within a sweep a vertex writes only fields that no other reads.
    parallel: true,
    edgeFields,
    shared: {
      state: [Uint32Array, 5],
      starts: [Uint32Array, 2 * pivots],
      lengths: [Uint32Array, 2 * pivots],
      targets: [Uint32Array, 2 * entries],
      arcs: [Uint8Array, 2 * entries],
      phase: [Uint8Array, 1],
    },
    aggregates: ['sum'],
  } satisfies Partial<UpdateProgram<'value', typeof edgeFields>>
}
