// New slices from old ones.

import type { View } from '@graphmill/engine/internal'
import { ArcBatches, inWaves } from './arc-router.js'
import { concat } from './growing.js'
import { wordTable } from './number-table.js'
import { type Slice, sourceOf, targetOf } from './slice.js'
import { SliceBuilder } from './slice-builder.js'
import { askOwners, type WorkerEnv } from './worker-env.js'

/** Collective. A number from its owner for each vertex that the slice names, by separator and by slot. */
export function askAboutEnds(env: WorkerEnv, slice: Slice, answer: (rank: number) => number) {
  const own = Float64Array.from(slice.ranks, answer)
  return {
    sources: concat(Float64Array, [own, askOwners(env, slice.postRanks, answer)]),
    targets: concat(Float64Array, [own, askOwners(env, slice.ghostRanks, answer)]),
  }
}

export function forEachArc(
  slice: Slice,
  visit: (separator: number, slot: number, weight: number) => void,
): void {
  const { offsets, slots, weights } = slice
  const isWeighted = weights.length > 0
  for (let separator = 0; separator + 1 < offsets.length; separator++)
    for (let edge = offsets[separator], end = offsets[separator + 1]; edge < end; edge++)
      visit(separator, slots[edge], isWeighted ? weights[edge] : 1)
}

/** Collective. The slice of a directed graph's reversed arcs, or of those and the arcs themselves, perhaps merged. */
export function reorient(
  env: WorkerEnv,
  slice: Slice,
  view: Exclude<View, 'out'>,
  isWeighted: boolean,
): Slice {
  const { ranks, inDegrees, outDegrees, outWeights } = slice
  const isBoth = view !== 'in'
  const indices = wordTable(ranks)
  const degrees = askAboutEnds(env, slice, (rank) => {
    const index = indices.find(rank)
    return inDegrees[index] + (isBoth ? outDegrees[index] : 0)
  })
  const builder = new SliceBuilder(env, ranks, isWeighted)
  const batches = new ArcBatches(env, isWeighted, (isBoth ? 2 : 1) * slice.slots.length)
  inWaves(env, batches, builder.accept, (flush) =>
    forEachArc(slice, (separator, slot, weight) => {
      const source = sourceOf(slice, separator)
      const target = targetOf(slice, slot)
      batches.route(degrees.targets[slot] > env.threshold, target, source, weight)
      if (isBoth) batches.route(degrees.sources[separator] > env.threshold, source, target, weight)
      flush()
    }),
  )
  const merge = view === 'simple' ? (one: number, other: number) => one + other : undefined
  return { ...builder.finish(merge), inDegrees, outDegrees, outWeights }
}

export interface Lists {
  offsets: Uint32Array
  /** Ascending within each list. */
  neighbours: Uint32Array
  values: Float64Array
}

/** Collective. Each vertex's whole list of out-edges or in-edges, at its owner. */
export function gatherLists(env: WorkerEnv, slice: Slice, side: 'out' | 'in'): Lists {
  const degrees = side === 'out' ? slice.outDegrees : slice.inDegrees
  const offsets = new Uint32Array(degrees.length + 1)
  for (let i = 0; i < degrees.length; i++) offsets[i + 1] = offsets[i] + degrees[i]
  const next = offsets.slice()
  // A neighbour above its position, so that one sort puts a list in order.
  const keys = new Uint32Array(2 * offsets[degrees.length])
  const unsorted = new Float64Array(offsets[degrees.length])
  const indices = wordTable(slice.ranks)
  const batches = new ArcBatches(env, true, slice.slots.length)
  function accept(_: boolean, ends: Uint32Array, weights: Float64Array): void {
    for (let arc = 0; arc < weights.length; arc++) {
      const at = next[indices.find(ends[2 * arc])]++
      keys[2 * at] = at
      keys[2 * at + 1] = ends[2 * arc + 1]
      unsorted[at] = weights[arc]
    }
  }
  inWaves(env, batches, accept, (flush) =>
    forEachArc(slice, (separator, slot, weight) => {
      const source = sourceOf(slice, separator)
      const target = targetOf(slice, slot)
      if (side === 'out') batches.route(false, source, target, weight)
      else batches.route(false, target, source, weight)
      flush()
    }),
  )
  const pairs = new BigUint64Array(keys.buffer)
  for (let i = 0; i < degrees.length; i++)
    if (degrees[i] > 1) pairs.subarray(offsets[i], offsets[i + 1]).sort()
  return {
    offsets,
    neighbours: new Uint32Array(unsorted.length).map((_, at) => keys[2 * at + 1]),
    values: unsorted.map((_, at) => unsorted[keys[2 * at]]),
  }
}
