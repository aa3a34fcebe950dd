// The vertices that one search has reached.

import type { Arena } from '@graphmill/runtime/internal'

const MOST_LOAD = 0.75
/** What an arena may lose in aligning a search's arrays. */
export const ALIGNING_BYTES = 1024

/** A search has reached more vertices than its memory holds. */
export class Outgrown extends Error {}

/**
 * Gives each vertex a slot in the search's arrays: its own number if there is room for the whole
 * graph, and otherwise one from a hash table. The arena is all zero before a search, which puts
 * back only the zeros that it has overwritten.
 */
export class Reached {
  /** How long the search's arrays must be. */
  readonly slots: number
  /** In the order in which they were reached, unless the search sorts some. */
  readonly vertices: Uint32Array
  count = 0
  /** One more than the vertex in each slot. */
  private readonly keys: Uint32Array | undefined

  /** The search will take `slotBytes` for each slot, and `moreBytes` for each vertex that it can reach. */
  constructor(arena: Arena, vertices: number, slotBytes: number, moreBytes: number) {
    const bytes = arena.freeBytes - ALIGNING_BYTES
    const isDense = vertices * (slotBytes + moreBytes + 4) <= bytes
    this.slots = isDense
      ? vertices
      : Math.floor(bytes / (slotBytes + 4 + MOST_LOAD * (moreBytes + 4)))
    this.keys = isDense ? undefined : arena.take(Uint32Array, this.slots)
    this.vertices = arena.take(Uint32Array, isDense ? vertices : Math.floor(MOST_LOAD * this.slots))
  }

  /** For a vertex that has not been reached, the slot that `add` would give it. */
  slotOf(vertex: number): number {
    return this.keys === undefined ? vertex : this.probe(this.keys, vertex)
  }

  add(vertex: number, slot: number): void {
    if (this.keys !== undefined) {
      if (this.count === this.vertices.length) throw new Outgrown()
      this.keys[slot] = vertex + 1
    }
    this.vertices[this.count++] = vertex
  }

  /** Also zeroes the `width` cells of each slot that was used. */
  clear(cells: Int32Array | Float64Array, width: 1 | 2): void {
    const { vertices, count, keys } = this
    if (keys !== undefined) {
      for (let i = 0; i < count; i++) vertices[i] = this.probe(keys, vertices[i])
      for (let i = 0; i < count; i++) keys[vertices[i]] = 0
    }
    for (let i = 0; i < count; i++) {
      const first = width * vertices[i]
      cells[first] = cells[first + width - 1] = 0
    }
    vertices.fill(0, 0, count)
  }

  private probe(keys: Uint32Array, vertex: number): number {
    let slot = Math.floor(((Math.imul(vertex, 0x9e3779b1) >>> 0) / 2 ** 32) * keys.length)
    while (keys[slot] !== 0 && keys[slot] !== vertex + 1)
      slot = slot + 1 === keys.length ? 0 : slot + 1
    return slot
  }
}
