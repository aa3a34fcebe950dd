// Writes a result's columns in id order, from values that an engine keeps in its own order.

import type { Result } from '@graphmill/engine'
import type { ResultColumn } from '@graphmill/engine/internal'
import type { Thread } from '@graphmill/runtime'
import type { Arena, File } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'

const PIECE_VALUES = 2 ** 13

export interface Finished extends Pick<Result, 'iterations' | 'summary' | 'top' | 'warnings'> {
  columns: Omit<ResultColumn, 'at'>[]
  resumedFrom?: number
}

/** A value for each vertex, on disk in the engine's own order. */
export interface ValueSource {
  vertices: number
  ranks(into: Uint32Array, first: number): void
  values(into: Float64Array, first: number): void
}

/** For values in the store's own order. */
export const ranksOf = (store: StoreReader) => (into: Uint32Array, first: number) => {
  for (let i = 0; i < into.length; i++) into[i] = store.rankOfVertex(first + i)
}

/** A thread of the team, and the memory that they all share. */
export interface Workers {
  thread: Thread
  workspace: Arena
}

/**
 * Collective. Takes one pass for each stretch of ranks that the workspace holds. Engines keep long
 * runs of ascending ranks, so a later pass skips most pieces.
 */
export function writeInIdOrder(
  { thread, workspace }: Workers,
  source: ValueSource,
  to: { file: File; index: number },
  finish?: (value: number) => number,
): void {
  const { vertices } = source
  const arena = workspace.borrow()
  const pieces = Math.ceil(vertices / PIECE_VALUES)
  /** Of each piece, the lowest rank that is still to be placed. */
  const nextRanks = arena.take(Float64Array, pieces)
  const window = arena.take(Float64Array, Math.min(vertices, Math.floor(arena.freeBytes / 8)))
  const ranks = new Uint32Array(PIECE_VALUES)
  const values = new Float64Array(PIECE_VALUES)
  for (let low = 0; low < vertices; low += window.length) {
    const high = Math.min(vertices, low + window.length)
    thread.barrier()
    thread.forEachChunk(pieces, (piece) => {
      if (low > 0 && nextRanks[piece] >= high) return
      const first = piece * PIECE_VALUES
      const count = Math.min(PIECE_VALUES, vertices - first)
      source.ranks(ranks.subarray(0, count), first)
      source.values(values.subarray(0, count), first)
      let next = vertices
      for (let i = 0; i < count; i++) {
        const rank = ranks[i]
        if (rank >= high) next = Math.min(next, rank)
        else if (rank >= low) window[rank - low] = finish ? finish(values[i]) : values[i]
      }
      nextRanks[piece] = next
    })
    const [start, end] = thread.share(high - low)
    to.file.write(window.subarray(start, end), 8 * (to.index * vertices + low + start))
  }
  thread.barrier()
}
