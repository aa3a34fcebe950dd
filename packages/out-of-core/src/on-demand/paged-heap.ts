import type { PagedArray } from './paged-array.js'

/** A wide heap has few levels, and so few pages that are out of the cache. */
const CHILDREN = 8

/** Vertices by their keys. An entry is two numbers of the array: the key, and the vertex. */
export class PagedHeap {
  size = 0

  constructor(private readonly entries: PagedArray) {}

  get leastKey(): number {
    return this.entries.get(0)
  }

  push(vertex: number, key: number): void {
    const { entries } = this
    let at = this.size++
    while (at > 0) {
      const parent = Math.floor((at - 1) / CHILDREN)
      if (entries.get(2 * parent) <= key) break
      this.move(parent, at)
      at = parent
    }
    entries.set(2 * at, key)
    entries.set(2 * at + 1, vertex)
  }

  pop(): number {
    const { entries } = this
    const vertex = entries.get(1) >>> 0
    const size = --this.size
    const key = entries.get(2 * size)
    let at = 0
    for (let first = 1; first < size; first = CHILDREN * at + 1) {
      let best = -1
      let bestKey = key
      for (let child = first, end = Math.min(size, first + CHILDREN); child < end; child++) {
        const childKey = entries.get(2 * child)
        if (childKey >= bestKey) continue
        best = child
        bestKey = childKey
      }
      if (best < 0) break
      this.move(best, at)
      at = best
    }
    this.move(size, at)
    return vertex
  }

  /** `keeps` sees each in turn. */
  retain(keeps: (vertex: number, key: number) => boolean): void {
    const { entries, size } = this
    this.size = 0
    for (let at = 0; at < size; at++) {
      const key = entries.get(2 * at)
      const vertex = entries.get(2 * at + 1) >>> 0
      if (keeps(vertex, key)) this.push(vertex, key)
    }
  }

  private move(from: number, to: number): void {
    const { entries } = this
    entries.set(2 * to, entries.get(2 * from))
    entries.set(2 * to + 1, entries.get(2 * from + 1))
  }
}
