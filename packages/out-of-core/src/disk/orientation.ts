// A layout has an orientation: its edges are the graph's (`out`), their reverses (`in`), `both`, or
// both without repeats and self-loops (`simple`). An undirected graph has only `out`.

import type { View } from '@graphmill/engine/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import {
  arcCount,
  type EdgeDirection,
  type ListScanner,
  SimpleScanner,
} from '@graphmill/shard-format/internal'

export type Orientation = View

export const orientationOf = (view: View, { directed }: GraphInfo): Orientation =>
  directed ? view : 'out'

/** Those of the layouts that a program needs. Even one without messages needs one, for its vertices. */
export const orientationsOf = (views: View[], graph: GraphInfo): Orientation[] =>
  views.length === 0 ? ['out'] : [...new Set(views.map((view) => orientationOf(view, graph)))]

export const copiesOf = (orientation: Orientation) =>
  orientation === 'out' || orientation === 'in' ? 1 : 2

/** The stored lists that make up a vertex's out-edges, or its in-edges, in a layout. */
export function listsOf(orientation: Orientation, side: EdgeDirection): EdgeDirection[] {
  if (copiesOf(orientation) === 2) return ['out', 'in']
  return [orientation === side ? 'out' : 'in']
}

export type Scanner = Pick<ListScanner, 'scan' | 'degree'>

/** What reads a layout's edges, given scanners of its lists. */
export const edgeScanners = (orientation: Orientation, lists: ListScanner[]): Scanner[] =>
  orientation === 'simple' ? [new SimpleScanner(lists[0], lists[1])] : lists

/** A `simple` layout has room for so many, and may have fewer. */
export const layoutEdges = (graph: GraphInfo, orientation: Orientation) =>
  copiesOf(orientation) * arcCount(graph)
