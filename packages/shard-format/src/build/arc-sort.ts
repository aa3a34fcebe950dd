// Parallel external sample sort of arcs by (source, target), merging repeats.
//
// Splitters drawn from a sample scatter the arcs into buckets in a spill; each thread then sorts one
// bucket at a time in memory. A bucket that does not fit is scattered again, so time grows as a sort's
// does, and memory not at all.

import type { Thread } from '@graphmill/runtime'
import { type Arena, KIB } from '@graphmill/runtime/internal'
import {
  type ArcSource,
  DUPLICATE_RULES,
  type DuplicateRule,
  type SortedPiece,
  weightsOf,
} from './arcs.js'
import { BucketChains, MAX_BLOCK_WORDS } from './bucket-chains.js'
import { type BuildLoops, RADIX_TABLE_BYTES } from './loops.js'
import { bitsOf, Scatterer } from './scatterer.js'
import type { Spill } from './spill.js'
import { Splitters } from './splitters.js'

/** Buckets of these sizes are sorted mostly within the processor's caches. */
const [LEAST_BUCKET_ARCS, MOST_BUCKET_ARCS] = [2 ** 16, 2 ** 18]
/** Scattering into more than this slows down, since each bucket writes to a page of its own. */
const FEW_BUCKETS = 256
/** Narrow arcs need a bucket for every so many sources, which pays if those hold this many on average. */
const LEAST_NARROW_ARCS = 2 ** 15
const MAX_SORT_WORDS = 2 ** 27
const MAX_BUCKETS = 2048
const MIN_BLOCK_BYTES = 8 * KIB
/** Room after a bucket for the link that is read with its last block. */
const SLACK_WORDS = 16

export interface ArcSortOptions {
  loops: BuildLoops
  vertices: number
  stride: number
  duplicates: DuplicateRule
  /** This thread's own memory. */
  arena: Arena
  spill: Spill
  /**
   * Collective. Each call hands every thread one piece, or none; the pieces follow each other by
   * thread index, and call after call.
   */
  emit(piece: SortedPiece | undefined): void
}

const narrowSourcesOf = (vertices: number) => 2 ** (32 - bitsOf(vertices))
const narrowCutsOf = (vertices: number) => Math.floor(vertices / narrowSourcesOf(vertices))

/** Whether buckets may hold an arc in one word. */
export const mayBeNarrow = (stride: number, vertices: number, arcs: number) =>
  stride === 2 && narrowCutsOf(vertices) * LEAST_NARROW_ARCS <= arcs

/** Collective. */
export function sortArcs(thread: Thread, arcs: ArcSource, options: ArcSortOptions): void {
  const { loops, vertices, stride, spill, emit } = options
  const rule = DUPLICATE_RULES.indexOf(options.duplicates)
  const arena = options.arena.borrow()
  const blockBuffer = arena.take(Uint32Array, 2 * MAX_BLOCK_WORDS + SLACK_WORDS)
  const tables = arena.take(Uint8Array, RADIX_TABLE_BYTES)
  const results = arena.take(Float64Array, 8)
  const sortWords = Math.min(MAX_SORT_WORDS, Math.floor(arena.freeBytes / 128) * 16)
  const capacity = Math.floor((sortWords - SLACK_WORDS) / stride)
  const mostBuckets = Math.min(MAX_BUCKETS, Math.floor(arena.freeBytes / MIN_BLOCK_BYTES))

  const targetBits = bitsOf(vertices)
  const narrowSources = narrowSourcesOf(vertices)

  function sort(source: ArcSource): void {
    const wanted = Math.max(LEAST_BUCKET_ARCS, source.count / FEW_BUCKETS)
    const idealSize = Math.min(wanted, (2 * MOST_BUCKET_ARCS) / stride, capacity / 2)
    const buckets = Math.max(1, Math.min(mostBuckets, Math.ceil(source.count / idealSize)))
    const sampled = Splitters.sample(thread, source, { buckets, stride, vertices })
    const isNarrow =
      mayBeNarrow(stride, vertices, source.count) &&
      buckets + narrowCutsOf(vertices) <= 2 * mostBuckets
    const splitters = isNarrow ? sampled.spanningAtMost(narrowSources) : sampled
    const memory = arena.borrow()
    const scatterer = new Scatterer(loops, splitters, isNarrow ? 1 : stride, memory)
    const chains = BucketChains.distribute(thread, source, scatterer, { spill, arena: memory })
    const widen = (bucket: number) => (block: Uint32Array) => {
      if (!isNarrow) return block
      loops.widenArcs(block.byteOffset, block.length, splitters.sourcesOf(bucket)[0], targetBits)
      return blockBuffer.subarray(0, 2 * block.length)
    }
    for (let first = 0; first < splitters.buckets; ) {
      const fits = (bucket: number) =>
        bucket < splitters.buckets && chains.sizeOf(bucket) <= capacity
      let round = 0
      while (round < thread.count && fits(first + round)) round++
      const own = first + thread.index
      if (round === 0) {
        const oversized = chains.asSource(thread, first, blockBuffer, widen(first))
        if (splitters.isSingleKey(first)) collapse(oversized)
        else sort(oversized)
      } else if (thread.index >= round) emit(undefined)
      else {
        const load = (records: Uint32Array) => chains.load(own, records)
        emit(sorted(chains.sizeOf(own), scatterer.stride, splitters.sourcesOf(own), load))
      }
      first += Math.max(1, round)
    }
  }

  function sorted(
    count: number,
    words: number,
    [firstSource, lastSource]: [number, number],
    fill: (records: Uint32Array) => void,
  ): SortedPiece | undefined {
    if (count === 0) return undefined
    const memory = arena.borrow()
    const [records, spare] = [0, 1].map(() =>
      memory.take(Uint32Array, count * stride + SLACK_WORDS),
    )
    fill(records)
    loops.sortIntoLists(
      records.byteOffset,
      spare.byteOffset,
      count,
      4 * words,
      firstSource,
      lastSource,
      targetBits,
      rule,
      tables.byteOffset,
      results.byteOffset,
    )
    const [arcs, targets, weights, lists, last, selfLoops, minWeight, maxWeight] = results
    return { arcs, targets, weights, lists, lastSource: last, selfLoops, minWeight, maxWeight }
  }

  /** Reduces more repeats of one arc than fit in memory. */
  function collapse(repeats: ArcSource): void {
    const merged = arena.borrow().take(Uint32Array, 2 * stride)
    const mergeInPlace = (records: Uint32Array) => {
      if (stride === 2) return
      weightsOf(records)[1] = loops.mergeWeights(records.byteOffset + 8, records.length / 4, rule)
    }
    let held = 0
    repeats.scan('final', (records) => {
      mergeInPlace(records)
      merged.set(records.subarray(0, stride), held * stride)
      if (held > 0) mergeInPlace(merged)
      held = 1
    })
    const words = thread.gather([...merged.subarray(0, held * stride)]).flat()
    const count = thread.isLeader ? words.length / stride : 0
    emit(sorted(count, stride, [words[0], words[0]], (records) => records.set(words)))
  }

  sort(arcs)
}
