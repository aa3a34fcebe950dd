// The columns of a layout of shards, as docs/store-format.md specifies them.

import type { GraphInfo } from '../graph-info.js'
import { ColumnFile, type LayoutSite, placePages } from '../layouts/column-file.js'
import { layoutEdges, type Orientation } from './intervals.js'

/** What a layout holds: `psw` one shard for each interval, `bishard` an out-shard as well. */
export interface LayoutKind {
  name: 'psw' | 'bishard'
  orientation: Orientation
}

interface ShardShape extends LayoutKind {
  graph: GraphInfo
  intervals: number
}

export type LayoutHandle = ShardShape & LayoutSite

function columnBytes({ name, orientation, graph, intervals }: ShardShape) {
  const { vertices } = graph
  const edges = layoutEdges(graph, orientation)
  const weightBytes = graph.weights ? 8 : 0
  const outShards = name === 'bishard' ? edges : 0
  return {
    header: 8,
    firstVertices: 8 * (intervals + 1),
    tileStarts: 8 * (intervals ** 2 + 1),
    inEnds: 4 * vertices,
    outEnds: 4 * vertices,
    inDegrees: 4 * vertices,
    outDegrees: 4 * vertices,
    ranks: 4 * vertices,
    outWeights: weightBytes * vertices,
    sources: 4 * edges,
    targets: 4 * (edges - outShards),
    weights: weightBytes * edges,
    byTarget: 4 * edges,
    outShardTargets: 4 * outShards,
    outShardWeights: weightBytes * outShards,
    outShardSlots: 4 * outShards,
  }
}

export type LayoutColumn = keyof ReturnType<typeof columnBytes>

export const placeColumns = (shape: ShardShape) => placePages(columnBytes(shape))

export class LayoutFile extends ColumnFile<LayoutColumn> {
  constructor(readonly handle: LayoutHandle) {
    super(handle, placeColumns(handle))
  }
}
