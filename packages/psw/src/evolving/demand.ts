// What an evolving program takes, beyond what any update program does.

import type { UpdateTraits } from '@graphmill/engine/internal'
import type { DiskSettings } from '@graphmill/out-of-core/internal'
import { type Demand, updateDemand } from '@graphmill/out-of-core/internal/intervals'
import { MIB } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'

/** Its edges always have a weight, a state, and a place in both indexes. */
const EDGE_BYTES = 13
/** For its buffer of changes and for intervals to grow into: at least, and at best. */
const [LEAST_SPARE_BYTES, USEFUL_SPARE_BYTES] = [4 * MIB, 128 * MIB]
/** A stream's reader, and a worker in place of the calling thread. */
const STREAM_BYTES = 28 * MIB
/** The ids that a stream brings are held as strings, in a `Map`. */
const [NEW_VERTEX_BYTES, NEW_VERTEX_SHARE, MOST_NEW_VERTICES] = [384, 1 / 8, 2 ** 24 - 1]

export const spareVerticesOf = ({ stream, memoryBytes }: DiskSettings) =>
  stream
    ? Math.min(MOST_NEW_VERTICES, Math.floor((NEW_VERTEX_SHARE * memoryBytes) / NEW_VERTEX_BYTES))
    : 0

export function evolvingDemand(
  traits: UpdateTraits,
  graph: GraphInfo,
  settings: DiskSettings,
): Demand {
  const spareVertices = spareVerticesOf(settings)
  const usual = updateDemand(traits, graph.vertices + spareVertices, 1)
  return {
    ...usual,
    edgeBytes: usual.edgeBytes + EDGE_BYTES,
    runBytes: usual.runBytes + LEAST_SPARE_BYTES,
    // A shard that is being merged is there twice.
    storedEdgeBytes: 2 * (traits.edgeBytes + 17),
    usefulSpareBytes: USEFUL_SPARE_BYTES,
    otherBytes: settings.stream ? STREAM_BYTES + NEW_VERTEX_BYTES * spareVertices : 0,
  }
}
