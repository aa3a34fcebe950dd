// Ligra+'s difference-coded lists (Shun, Dhulipala and Blelloch, 2015). A list is cut into chunks
// that each decode by themselves. One of several chunks starts with a table: where each but the
// first begins, in four bytes, counted from the list's start. A chunk is its first neighbour, as a
// signed difference from the origin, and then each gap less one.

import type { Codec } from '@graphmill/engine/internal'
import type { NumberArray } from '@graphmill/runtime/internal'

export type Compression = Exclude<Codec, 'raw'>

/** A decoder may read so far beyond the last list. */
export const PADDING_BYTES = 4
/** A run's header has its width less one above its length less one. */
export const [RUN_LENGTH_BITS, LONGEST_RUN] = [6, 64]

/** Plain data in shared memory. */
export interface CodedLists {
  codec: Compression
  bytes: Uint8Array
  /** Where each vertex's list starts. */
  starts: Uint32Array
  chunkEdges: number
  /** The origin is then the vertex itself. In degree order it is 0, where the hubs are. */
  isLocal: boolean
}

/** One direction's lists in shared memory. Plain data. */
export interface StoredLists {
  offsets: Uint32Array
  /** Empty if they are coded. */
  targets: Uint32Array
  coded?: CodedLists
  weights?: NumberArray
}
