// What the searches have in common.

import type { Arena } from '@graphmill/runtime/internal'
import type { CachedReader, EdgeCursor } from '@graphmill/shard-format/internal'

/** A search reports after it has read the lists of so many vertices. */
export const VERTICES_PER_REPORT = 2 ** 10

export interface Setting {
  store: CachedReader
  /** All zero, and so again after `clear`, but for the ranks of the answer. */
  arena: Arena
  /** Told how many vertices have been reached. */
  report?(reached: number): void
}

export interface Ends {
  from: number
  to: number
  /** The edges to follow, and those that lead back along them. */
  forwards: EdgeCursor
  backwards: EdgeCursor
}

export interface Path {
  ranks: Uint32Array
  length: number
}
