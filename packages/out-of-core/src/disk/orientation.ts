// A layout has an orientation: its edges are the graph's (`out`), their reverses (`in`), or `both`.
// An undirected graph has only `out`.

import type { Direction } from '@graphmill/engine/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { arcCount, type EdgeDirection } from '@graphmill/shard-format/internal'

/** The stored lists that make up a vertex's out-edges, or its in-edges, in a layout. */
export function listsOf(orientation: Direction, side: EdgeDirection): EdgeDirection[] {
  if (orientation === 'both') return ['out', 'in']
  return [orientation === side ? 'out' : 'in']
}

export const copiesOf = (orientation: Direction) => (orientation === 'both' ? 2 : 1)

export const layoutEdges = (graph: GraphInfo, orientation: Direction) =>
  copiesOf(orientation) * arcCount(graph)
