// The columns of a layout of shards, as docs/store-format.md specifies them.

import type { GraphInfo } from '@graphmill/shard-format'
import { ColumnFile, type LayoutLocation, placePages } from '@graphmill/shard-format/internal'
import { layoutEdges, type Orientation } from '../disk/orientation.js'

/** Plain data. */
export interface ShardShape {
  graph: GraphInfo
  orientation: Orientation
  intervals: number
  /** The engine's columns of edges, in the order of the file, with their bytes for one edge. */
  edgeColumns: Record<string, number>
}

export type ShardLayout = ShardShape & LayoutLocation

export function placeColumns({ graph, orientation, intervals, edgeColumns }: ShardShape) {
  const { vertices } = graph
  const edges = layoutEdges(graph, orientation)
  return placePages<string>({
    header: 8,
    firstVertices: 8 * (intervals + 1),
    tileStarts: 8 * (intervals ** 2 + 1),
    inEnds: 4 * vertices,
    outEnds: 4 * vertices,
    inDegrees: 4 * vertices,
    outDegrees: 4 * vertices,
    ranks: 4 * vertices,
    outWeights: graph.weights ? 8 * vertices : 0,
    ...Object.fromEntries(
      Object.entries(edgeColumns).map(([name, bytes]) => [name, bytes * edges]),
    ),
  })
}

export class LayoutFile extends ColumnFile<string> {
  constructor(readonly handle: ShardLayout) {
    super(handle, placeColumns(handle))
  }
}
