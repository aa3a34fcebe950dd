import type { Direction } from '@graphmill/engine/internal'
import type { StoreHandle } from '@graphmill/shard-format/internal'

/** A finished `bfs` or `sssp`, as plain data. */
export interface Search {
  store: StoreHandle
  direction: Direction
  /** If not, each edge weighs 1. */
  usesWeights: boolean
  /** As the store's vertices, ascending. */
  sources: Uint32Array
}

/** In an array of parents. It is above all ranks. */
export const NO_PARENT = 2 ** 32 - 1
