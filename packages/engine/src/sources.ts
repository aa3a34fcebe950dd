// The vertices that a job starts from.

import { ProgramError } from '@graphmill/runtime'
import { option, say } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import type { Job } from './engine.js'

type Sourced = Pick<Job, 'source' | 'sources'>

/** As ranks, ascending; empty if it has none. */
export const sourceRanks = ({ source, sources }: Sourced): Uint32Array =>
  sources ?? (source === undefined ? new Uint32Array(0) : Uint32Array.of(source))

/** As the store's vertices, ascending. Threads share the array, so that many sources are held once. */
export function sourceVertices(job: Sourced, store: StoreReader): Uint32Array {
  const ranks = sourceRanks(job)
  if (store.graph.order === 'input') return ranks
  const vertices = new Uint32Array(new SharedArrayBuffer(ranks.byteLength))
  for (let i = 0; i < ranks.length; i++) vertices[i] = store.vertexOfRank(ranks[i])
  return vertices.sort()
}

/** What `vertex.isSource` answers. `sources` ascend, and are numbered as `vertex` is. */
export function isAmongSources(sources: Uint32Array, vertex: number): boolean {
  if (sources.length === 0) missingSource()
  let low = 0
  for (let high = sources.length - 1; low < high; ) {
    const middle = (low + high) >>> 1
    if (sources[middle] < vertex) low = middle + 1
    else high = middle
  }
  return sources[low] === vertex
}

export function missingSource(): never {
  throw new ProgramError(
    say`the program asks which vertex is the source. Pass ${option('source')}.`,
  )
}
