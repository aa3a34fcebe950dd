// What the passes after a `bfs` or `sssp` have in common.

import { setImmediate } from 'node:timers/promises'
import type { Job, Result } from '@graphmill/engine'
import { type Direction, sourceVertices } from '@graphmill/engine/internal'
import type { RunControl, Team } from '@graphmill/runtime'
import { fileBeside, throwIfAborted } from '@graphmill/runtime/internal'
import type { GraphInfo, StoreReader } from '@graphmill/shard-format'
import { algorithmOf } from './catalogue.js'
import type { Search } from './tracing/search.js'

export const TRACING_TASKS = fileBeside(import.meta.url, 'tracing-tasks.js')

const RANKS_PER_PIECE = 2 ** 16

export interface TracingResources extends RunControl {
  team: Team
  scratch?: string
  /** What it may take beyond its estimate, to be faster. Default: as much as it likes. */
  spareBytes?: number
}

export const usesWeights = (job: Job, { weights }: GraphInfo) =>
  weights !== undefined && algorithmOf(job)?.paths === 'weights'

export const searchOf = (job: Job, store: StoreReader): Search => ({
  store: store.handle,
  direction: job.parameters.direction as Direction,
  usesWeights: usesWeights(job, store.graph),
  sources: sourceVertices(job, store),
})

/** Covers the ranks in order, and leaves the event loop its turns. */
export async function forEachPiece(
  vertices: number,
  phase: string,
  { signal, onProgress }: RunControl,
  visit: (start: number, end: number) => void,
): Promise<void> {
  for (let start = 0; start < vertices; start += RANKS_PER_PIECE) {
    visit(start, Math.min(vertices, start + RANKS_PER_PIECE))
    onProgress?.({ phase, done: start, total: vertices })
    await setImmediate()
    throwIfAborted(signal)
  }
}

/** Copies the distances of the vertices from `first` on, and returns the greatest finite one of all. */
export async function gatherDistances(
  { store, columns: [column] }: Result,
  into: Float64Array,
  first: number,
  control: RunControl,
): Promise<number> {
  let farthest = 0
  await forEachPiece(store.graph.vertices, 'gathering distances', control, (start, end) => {
    for (let rank = start; rank < end; rank++) {
      const distance = column.at(rank)
      const place = store.vertexOfRank(rank) - first
      if (place >= 0 && place < into.length) into[place] = distance
      if (distance > farthest && distance < Infinity) farthest = distance
    }
  })
  return farthest
}
