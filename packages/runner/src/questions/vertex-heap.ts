import type { Arena } from '@graphmill/runtime/internal'

export const HEAP_ENTRY_BYTES = 12

/** A binary heap of a fixed size. A vertex whose key falls is pushed again, and its old entry is left behind. */
export class VertexHeap {
  size = 0
  private mostSize = 0
  private readonly keys: Float64Array
  private readonly vertices: Uint32Array

  constructor(arena: Arena, capacity: number) {
    this.keys = arena.take(Float64Array, capacity)
    this.vertices = arena.take(Uint32Array, capacity)
  }

  get capacity(): number {
    return this.keys.length
  }

  get leastKey(): number {
    return this.size > 0 ? this.keys[0] : Infinity
  }

  push(vertex: number, key: number): void {
    const { keys, vertices } = this
    let at = this.size++
    if (at === this.mostSize) this.mostSize++
    for (let parent = (at - 1) >> 1; at > 0 && keys[parent] > key; parent = (at - 1) >> 1) {
      keys[at] = keys[parent]
      vertices[at] = vertices[parent]
      at = parent
    }
    keys[at] = key
    vertices[at] = vertex
  }

  pop(): number {
    const { keys, vertices } = this
    const least = vertices[0]
    const size = --this.size
    const key = keys[size]
    let at = 0
    for (let child = 1; child < size; child = 2 * at + 1) {
      // The entry beyond the end is the one that is being placed, so it may be compared too.
      child += Number(keys[child + 1] < keys[child])
      if (keys[child] >= key) break
      keys[at] = keys[child]
      vertices[at] = vertices[child]
      at = child
    }
    keys[at] = key
    vertices[at] = vertices[size]
    return least
  }

  retain(isWanted: (vertex: number, key: number) => boolean): void {
    const { keys, vertices, size } = this
    this.size = 0
    for (let i = 0; i < size; i++)
      if (isWanted(vertices[i], keys[i])) this.push(vertices[i], keys[i])
  }

  /** Zeroes what it has used. */
  clear(): void {
    this.keys.fill(0, 0, this.mostSize)
    this.vertices.fill(0, 0, this.mostSize)
  }
}
