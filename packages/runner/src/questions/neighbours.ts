// A vertex's neighbours in id order, which is seldom the order of its lists.

import type { CachedReader, EdgeCursor } from '@graphmill/shard-format/internal'

/** Which edges count. */
export type EdgeTest = (neighbour: number, weight: number) => boolean

/** Calling the built-in sort takes longer than inserting so many. */
const FEW = 16

export function sortRange(numbers: Uint32Array, start: number, end: number): void {
  if (end - start > FEW) return void numbers.subarray(start, end).sort()
  for (let next = start + 1; next < end; next++) {
    const number = numbers[next]
    let at = next
    for (; at > start && numbers[at - 1] > number; at--) numbers[at] = numbers[at - 1]
    numbers[at] = number
  }
}

/** Sorts the first `count`, and drops repeats. Returns how many are left. */
function sortDistinct(ranks: Uint32Array, count: number): number {
  sortRange(ranks, 0, count)
  let kept = Math.min(1, count)
  for (let i = 1; i < count; i++) if (ranks[i] !== ranks[kept - 1]) ranks[kept++] = ranks[i]
  return kept
}

/** Writes the ranks of the neighbours into `ranks`, which has room for all edges, and returns their number. */
export function allNeighbours(
  store: CachedReader,
  edges: EdgeCursor,
  vertex: number,
  ranks: Uint32Array,
): number {
  let count = 0
  for (let more = edges.open(vertex); more; more = edges.next())
    for (let i = edges.from; i < edges.to; i++) ranks[count++] = edges.targets[i]
  // In a loop of their own, the look-ups wait for memory side by side.
  for (let i = 0; i < count; i++) ranks[i] = store.rankOfVertex(ranks[i])
  return sortDistinct(ranks, count)
}

/**
 * The same where they need not fit, for the edges that pass a test. It gives the smallest ranks: all
 * that fit, or about half as many.
 */
export function smallestNeighbours(
  store: CachedReader,
  edges: EdgeCursor,
  vertex: number,
  ranks: Uint32Array,
  test: EdgeTest,
): number {
  let count = 0
  let limit = Infinity
  edges.forEach(vertex, (neighbour, weight) => {
    if (!test(neighbour, weight)) return
    if (count === ranks.length) {
      count = Math.min(sortDistinct(ranks, count), count >>> 1)
      limit = ranks[count - 1]
    }
    const rank = store.rankOfVertex(neighbour)
    if (rank < limit) ranks[count++] = rank
  })
  return sortDistinct(ranks, count)
}

/** The ranks of all neighbours, ascending, in pieces that take at most `bytes`. Each piece overwrites the last. */
export function* neighboursInPieces(
  store: CachedReader,
  edges: EdgeCursor,
  vertex: number,
  bytes: number,
): Generator<Uint32Array> {
  const degree = edges.degree(vertex)
  const ranks = new Uint32Array(Math.min(degree, Math.floor(bytes / 4)))
  for (let last = -1; ; ) {
    const test = (neighbour: number) => last < 0 || store.rankOfVertex(neighbour) > last
    const count = smallestNeighbours(store, edges, vertex, ranks, test)
    if (count === 0) return
    last = ranks[count - 1]
    yield ranks.subarray(0, count)
    if (degree === ranks.length) return
  }
}
