// A worker's vertices, busiest first, each with its list of earlier neighbours.
//
// The workers' vertices take turns in the line: a place is a vertex's position on its worker, times
// the workers, plus that worker. So a place tells its owner, and nobody needs a table of all vertices.

import { ampleDegree, MAX_PLACES, type Pivots, tidyList } from '@graphmill/algorithms/internal'
import { ResourceError } from '@graphmill/runtime'
import { formatCount, option, say } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { ArcBatches, inWaves } from '../slice/arc-router.js'
import { concat, groupBy, grown } from '../slice/growing.js'
import type { Slice } from '../slice/slice.js'
import { valuesAtOwners, type WorkerEnv } from '../slice/worker-env.js'

const MAX_ENTRIES = 2 ** 31 - 1

export class EarlierLists implements Pivots {
  /** By position: the vertex's index in the slice, and where its list starts. */
  readonly indices: Uint32Array
  readonly starts: Uint32Array
  readonly entries: Uint32Array
  private readonly worker: number
  private readonly workers: number

  /** Collective. */
  constructor(env: WorkerEnv, graph: GraphInfo, slice: Slice) {
    const { worker, workers } = env.network
    const { outDegrees, inDegrees } = slice
    const vertices = slice.ranks.length
    this.worker = worker
    this.workers = workers
    if (vertices * workers > MAX_PLACES)
      throw new ResourceError(
        say`To count triangles, each of ${workers} workers can have up to ${formatCount(Math.floor(MAX_PLACES / workers))} vertices, but one has ${formatCount(vertices)}. Use a ${option('hash')} that spreads them evenly.`,
      )
    const ample = ampleDegree(graph)
    const degreeOf = (index: number) => outDegrees[index] + (graph.directed ? inDegrees[index] : 0)
    this.indices = groupBy(vertices, ample + 1, (index) =>
      Math.max(0, ample - degreeOf(index)),
    ).order
    const places = new Uint32Array(vertices)
    for (let position = 0; position < vertices; position++)
      places[this.indices[position]] = position * workers + worker
    const forEachArc = arcsByLaterEnd(env, graph, slice, places)

    // Once to count and once to fill, so that the arcs are never held twice.
    const starts = new Uint32Array(vertices + 1)
    let total = 0
    forEachArc((ends) => {
      for (let i = 0; i < ends.length; i += 2) starts[ends[i] + 1]++
      total += ends.length / 2
    })
    if (total > MAX_ENTRIES)
      throw new ResourceError(
        `A worker holds up to ${formatCount(MAX_ENTRIES)} edges. Use more workers.`,
      )
    for (let position = 0; position < vertices; position++) starts[position + 1] += starts[position]
    const entries = grown<Uint32Array>(Uint32Array, total)
    const next = starts.slice()
    forEachArc((ends) => {
      for (let i = 0; i < ends.length; i += 2) entries[next[ends[i]]++] = 2 * ends[i + 1]
    })
    for (let position = 0, start = 0; position < vertices; start = next[position++]) {
      if (position % 2 ** 14 === 0)
        env.tick({ phase: 'lists ordered', done: position, total: vertices })
      const end = tidyList(entries, start, next[position])
      let kept = starts[position]
      for (let at = start; at < end; at++) entries[kept++] = entries[at]
      starts[position + 1] = kept
    }
    this.starts = starts
    this.entries = entries
  }

  indexOf(place: number): number {
    return place % this.workers === this.worker ? (place / this.workers) | 0 : -1
  }
}

/**
 * Collective, as is what it returns. That brings each edge to the worker of its later end, as that
 * end's position and the other end's place.
 */
function arcsByLaterEnd(env: WorkerEnv, { directed }: GraphInfo, slice: Slice, own: Uint32Array) {
  const { workers } = env.network
  const { offsets, ends, slots } = slice
  const placesAt = (indices: Uint32Array, ranks: Uint32Array) =>
    concat(Uint32Array, [own, valuesAtOwners(env, ranks, indices, own)])
  const ofSlots = placesAt(slice.ghostIndices, slice.ghostRanks)
  const ofSeparators = placesAt(slice.postIndices, slice.postRanks)

  function produce(batches: ArcBatches, flush: () => void): void {
    for (let separator = 0; separator < ofSeparators.length; separator++) {
      const source = ofSeparators[separator]
      for (let edge = offsets[separator]; edge < ends[separator]; edge++) {
        const target = ofSlots[slots[edge]]
        // Of an undirected edge's two arcs, the one from a hub is with its target already.
        if (directed ? source === target : source >= target) continue
        const later = Math.max(source, target)
        batches.add(later % workers, Math.floor(later / workers), Math.min(source, target))
        flush()
      }
    }
  }
  return (visit: (ends: Uint32Array) => void) => {
    const batches = new ArcBatches(env, false, visit)
    inWaves(env, batches, slots.length / (directed ? 1 : 2), (flush) => produce(batches, flush))
  }
}
