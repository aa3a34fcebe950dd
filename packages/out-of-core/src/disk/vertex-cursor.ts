// The view of a vertex that hooks get. One object for each thread moves from vertex to vertex.

import type { Vertex } from '@graphmill/engine'
import { isAmongSources } from '@graphmill/engine/internal'

export const COLUMN_BITS = { ranks: 1, outDegrees: 2, inDegrees: 4, outWeights: 8 }

/** Consecutive vertices that are in memory, and the one among them that a thread is at. */
export interface VertexCursor {
  first: number
  index: number
  ranks: Uint32Array
  outDegrees: Uint32Array
  inDegrees: Uint32Array
  outWeights: Float64Array | undefined
  /** The columns that are read only if a hook asks for them, as bits. */
  unread: number
  read?(column: keyof typeof COLUMN_BITS): void
}

export class CursorVertex implements Vertex {
  readonly #cursor: VertexCursor
  readonly #sources: Uint32Array

  constructor(cursor: VertexCursor, sources: Uint32Array) {
    this.#cursor = cursor
    this.#sources = sources
  }

  /** In the engine's own order. */
  get number(): number {
    return this.#cursor.first + this.#cursor.index
  }

  get isSource(): boolean {
    return isAmongSources(this.#sources, this.#cursor.first + this.#cursor.index)
  }

  get rank(): number {
    const cursor = this.#cursor
    if (cursor.unread & COLUMN_BITS.ranks) cursor.read?.('ranks')
    return cursor.ranks[cursor.index]
  }

  get outDegree(): number {
    const cursor = this.#cursor
    if (cursor.unread & COLUMN_BITS.outDegrees) cursor.read?.('outDegrees')
    return cursor.outDegrees[cursor.index]
  }

  get inDegree(): number {
    const cursor = this.#cursor
    if (cursor.unread & COLUMN_BITS.inDegrees) cursor.read?.('inDegrees')
    return cursor.inDegrees[cursor.index]
  }

  get outWeight(): number {
    const cursor = this.#cursor
    if (cursor.outWeights === undefined) return this.outDegree
    if (cursor.unread & COLUMN_BITS.outWeights) cursor.read?.('outWeights')
    return cursor.outWeights[cursor.index]
  }
}
