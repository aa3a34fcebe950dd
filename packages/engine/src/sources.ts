// The vertices that a job starts from.

import { ProgramError, sharedArray } from '@graphmill/runtime'
import { option, say } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import type { Job } from './engine.js'

type Sourced = Pick<Job, 'source' | 'sources'>

/** As ranks, ascending; empty if it has none. */
export const sourceRanks = ({ source, sources }: Sourced): Uint32Array =>
  sources ?? (source === undefined ? new Uint32Array(0) : Uint32Array.of(source))

/** A job's fields for these ranks, which may repeat and be in any order. */
export function startingFrom(...lists: ArrayLike<number>[]): Sourced {
  const length = lists.reduce((sum, list) => sum + list.length, 0)
  const ranks = sharedArray(Uint32Array, length)
  for (let i = 0, at = 0; i < lists.length; at += lists[i++].length) ranks.set(lists[i], at)
  let count = 0
  for (const rank of ranks.sort())
    if (count === 0 || rank !== ranks[count - 1]) ranks[count++] = rank
  return { source: ranks.at(0), ...(count > 1 && { sources: ranks.subarray(0, count) }) }
}

/** As the store's vertices, ascending. Threads share the array, so that many sources are held once. */
export function sourceVertices(job: Sourced, store: StoreReader): Uint32Array {
  const ranks = sourceRanks(job)
  if (store.graph.order === 'input') return ranks
  const vertices = sharedArray(Uint32Array, ranks.length)
  for (let i = 0; i < ranks.length; i++) vertices[i] = store.vertexOfRank(ranks[i])
  return vertices.sort()
}

/** What `vertex.isSource` answers. `sources` ascend, and are numbered as `vertex` is. */
export function isAmongSources(sources: Uint32Array, vertex: number): boolean {
  if (sources.length === 0) missingSource()
  return sources[placeOf(sources, vertex, sources.length - 1)] === vertex
}

/** Those from `start` up to `end`. */
export const sourcesBetween = (sources: Uint32Array, start: number, end: number) =>
  sources.subarray(placeOf(sources, start, sources.length), placeOf(sources, end, sources.length))

/** Of the first that is no lower than `vertex`, but at most `last`. */
function placeOf(sources: Uint32Array, vertex: number, last: number): number {
  let low = 0
  for (let high = last; low < high; ) {
    const middle = (low + high) >>> 1
    if (sources[middle] < vertex) low = middle + 1
    else high = middle
  }
  return low
}

export function missingSource(): never {
  throw new ProgramError(
    say`the program asks which vertex is the source. Pass ${option('source')}.`,
  )
}
