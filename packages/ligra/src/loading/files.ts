// Which of a store's files a job loads, and what they then take.

import { listsAlong } from '@graphmill/algorithms/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { arcCount, type EdgeDirection, type FileName } from '@graphmill/shard-format/internal'
import { type Coding, mostCodedBytes } from '../codecs/compress.js'
import type { Shape } from '../graph/graph-data.js'

export interface Wanted {
  /** Offsets come before their targets. */
  files: FileName[]
  coding: Coding | undefined
}

/** The offsets of both directions, and the targets of these. */
export function filesFor(
  { info, isWeighted }: Shape,
  lists: EdgeDirection[],
  ranks = false,
): FileName[] {
  const files: FileName[] = ranks && info.order !== 'input' ? ['order.ranks'] : []
  for (const direction of listsAlong('both', info.directed)) {
    files.push(`${direction}.offsets`)
    if (info.directed ? !lists.includes(direction) : lists.length === 0) continue
    files.push(`${direction}.targets`)
    if (isWeighted) files.push(`${direction}.weights`)
  }
  return files
}

/** At most, once loaded. */
export const bytesPerWeight = ({ weights }: GraphInfo) => weights?.bytes ?? 8

/** At most. Offsets take half of their size on disk. */
export function loadedBytes(graph: GraphInfo, { files, coding }: Wanted): number {
  let bytes = 0
  for (const name of files) {
    const [direction, part] = name.split('.')
    if (part === 'targets')
      bytes += coding
        ? mostCodedBytes(graph, direction as EdgeDirection, coding)
        : 4 * arcCount(graph)
    else if (part === 'weights') bytes += bytesPerWeight(graph) * arcCount(graph)
    else bytes += 4 * (graph.vertices + 1)
  }
  return bytes
}
