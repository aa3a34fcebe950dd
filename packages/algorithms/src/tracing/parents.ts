// Each vertex's parent, from the distances alone, so that it is the same after any engine. An edge is
// tight if it lies on a shortest path, and the parent is the smallest id that has a tight edge to the
// vertex. The lists are read once, in order, for a window of vertices that fits in memory.

import { sourcesBetween } from '@graphmill/engine/internal'
import type { Thread } from '@graphmill/runtime'
import { File, fillShared } from '@graphmill/runtime/internal'
import { newScanner, StoreReader, type StretchVisitor } from '@graphmill/shard-format/internal'
import { listsAlong } from '../shared/parameters.js'
import { breakCircles } from './circles.js'
import { NO_PARENT, type Search } from './search.js'

const CHUNK_VERTICES = 2 ** 13

export interface ParentsJob extends Search {
  /** The window's first vertex. */
  first: number
  /** Of the window's vertices. */
  distances: Float64Array
  /** Filled with ranks. */
  parents: Uint32Array
  /** Has the distances of all vertices, unless the window does. */
  distanceFile?: string
  /** The greatest finite distance. */
  farthest: number
  /** Whether tight edges may form a circle. The window then has all vertices. */
  mayCircle: boolean
  /** For progress: which window this is, of how many. */
  pass: [index: number, count: number]
}

/** Collective. */
export function chooseParents(thread: Thread, job: ParentsJob): void {
  const { first, distances, parents, distanceFile, farthest, usesWeights, pass } = job
  const store = new StoreReader(job.store)
  const { vertices, directed, weights } = store.graph
  const lightest = usesWeights && weights ? weights.min : 1
  const scanners = listsAlong(job.direction, directed).map((list) =>
    newScanner(store, list, usesWeights),
  )
  const from = { place: 0, rank: 0, distance: 0.5 }
  const visit: StretchVisitor = (targets, start, end, weights) =>
    offerAlong(targets, start, end, weights, from, job)

  fillShared(parents, NO_PARENT, ...thread.share(parents.length))
  thread.barrier()
  const buffer = new Float64Array(CHUNK_VERTICES)
  thread.forEachRange(vertices, CHUNK_VERTICES, (start, end) => {
    const chunk = distanceFile ? buffer.subarray(0, end - start) : distances.subarray(start, end)
    if (distanceFile) File.with(distanceFile, 'read', (file) => file.read(chunk, 8 * start))
    for (let i = 0; i < chunk.length; i++) {
      if (!(chunk[i] + lightest <= farthest)) continue
      from.place = start + i - first
      from.rank = store.rankOfVertex(start + i)
      from.distance = chunk[i]
      for (const scanner of scanners) scanner.scan(start + i, visit)
    }
    thread.progress('finding parents', pass[0] * vertices + end, pass[1] * vertices)
  })
  if (!thread.isLeader) return
  for (const source of sourcesBetween(job.sources, first, first + parents.length))
    if (distances[source - first] === 0) parents[source - first] = store.rankOfVertex(source)
  if (job.mayCircle) breakCircles(thread, store, job)
}

/** `from.place` is where the edges' own vertex lies in the window, or would. */
function offerAlong(
  targets: Uint32Array,
  start: number,
  end: number,
  weights: Float64Array | undefined,
  from: { place: number; rank: number; distance: number },
  { first, distances, parents }: ParentsJob,
): void {
  const { rank, distance } = from
  for (let i = start; i < end; i++) {
    const place = targets[i] - first
    if (place < 0 || place >= distances.length) continue
    const length = distance + (weights === undefined ? 1 : weights[i])
    // One test of both, since either alone is hard to predict.
    if ((+(distances[place] === length) & +(rank < parents[place])) === 0) continue
    if (place === from.place || length === Infinity) continue
    for (let known = parents[place]; rank < known; known = Atomics.load(parents, place))
      Atomics.compareExchange(parents, place, known, rank)
  }
}
