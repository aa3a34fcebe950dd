// Parallel Sliding Windows (Kyrola, Blelloch and Guestrin, 2012). Each edge is stored once, in the
// shard of its target, and a shard is sorted by source.
//
// - An interval's in-edges are its own shard, the memory shard.
// - Its out-edges are one window on each other shard, right after the window of the interval before.
// - Both ends of an edge may write its value, so neighbours within an interval must take turns.

import type { IntervalDesign } from '@graphmill/out-of-core/internal/intervals'
import { slideWindows } from './sliding-windows.js'

export const PSW: IntervalDesign = {
  name: 'psw',
  valueCopies: 1,
  sweep: slideWindows,
  subgraphs: 1,
  // An edge's place in an index, its source, its target and its weight.
  edgeBytes: (weightBytes) => 12 + weightBytes,
  // Where a vertex's next out-edge goes, while they are indexed.
  vertexBytes: 4,
}
