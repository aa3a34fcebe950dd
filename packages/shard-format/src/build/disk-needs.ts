// The least room on disk in which a build can succeed.

import { filesOfSize, type GraphSize } from '../schema/manifest.js'
import { mayBeNarrow } from './arc-sort.js'
import { strideOf } from './arcs.js'
import { type BuildNeeds, roomInMemory } from './workspace.js'

export interface BuildSize extends Omit<GraphSize, 'isReordered'> {
  /** The edges that the build is given, repeats included. */
  mentions: number
  /** Of all ids, if they are text. */
  textBytes: number
}

/** Both are taken at once, while the last arcs are sorted. Text ids that recur in many batches take more. */
export function leastDiskBytes(size: BuildSize, needs: BuildNeeds) {
  const { mentions, vertices, directed, weighted, hasTextIds, textBytes } = size
  const { poolBytes, columnBytes } = roomInMemory(needs)
  const stride = strideOf(weighted)
  const arcs = mentions * (directed ? 1 : 2)
  const spoolBytes = 4 * stride * mentions + (hasTextIds ? 8 * vertices + textBytes : 0)
  const bucketBytes = 4 * (mayBeNarrow(stride, vertices, arcs) ? 1 : stride) * arcs
  const files = [...filesOfSize({ ...size, isReordered: false }).values()]
  const storeBytes = files.reduce<number>((sum, bytes) => sum + (bytes ?? textBytes), 0)
  return {
    scratchBytes: Math.max(0, spoolBytes - poolBytes) + Math.max(0, bucketBytes - poolBytes),
    storeBytes: storeBytes <= columnBytes ? 0 : storeBytes,
  }
}
