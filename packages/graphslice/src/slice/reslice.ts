// New slices from old ones.

import type { View } from '@graphmill/engine/internal'
import { ArcBatches, inWaves } from './arc-router.js'
import { concat } from './growing.js'
import { wordTable } from './number-table.js'
import { addressOf } from './separator-batches.js'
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
  visit: (separator: number, slot: number, weight: number, edge: number) => void,
): void {
  const { offsets, ends, slots, weights } = slice
  const isWeighted = weights.length > 0
  for (let separator = 0; separator < ends.length; separator++)
    for (let edge = offsets[separator], end = ends[separator]; edge < end; edge++)
      visit(separator, slots[edge], isWeighted ? weights[edge] : 1, edge)
}

/** Collective. The slice of a directed graph's reversed arcs, or of those and the arcs themselves, perhaps merged. */
export function reorient(
  env: WorkerEnv,
  slice: Slice,
  view: Exclude<View, 'out'>,
  isWeighted: boolean,
  threshold: number,
): Slice {
  const { ranks, inDegrees, outDegrees, outWeights } = slice
  const isBoth = view !== 'in'
  const indices = wordTable(ranks)
  const builder = new SliceBuilder(env, ranks, isWeighted)
  const { sources, targets } = askAboutEnds(env, slice, (rank) => {
    const index = indices.find(rank)
    const degree = inDegrees[index] + (isBoth ? outDegrees[index] : 0)
    return addressOf(builder.places.first + index, degree > threshold)
  })
  builder.collect(slice.slots.length, (batches, flush) =>
    forEachArc(slice, (separator, slot, weight) => {
      batches.addBetween(targets[slot], sources[separator], weight)
      flush()
    }),
  )
  // In a pass of their own, these stay in runs.
  if (isBoth)
    builder.collect(slice.slots.length, (batches, flush) =>
      forEachArc(slice, (separator, slot, weight) => {
        batches.addBetween(sources[separator], targets[slot], weight)
        flush()
      }),
    )
  const merge = view === 'simple' ? (one: number, other: number) => one + other : undefined
  return { ...builder.finish(merge), inDegrees, outDegrees, outWeights }
}

export interface Lists {
  offsets: Uint32Array
  ends: Uint32Array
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
  const batches = new ArcBatches(env, true, accept)
  function accept(ends: Uint32Array, weights: Float64Array): void {
    for (let arc = 0; arc < weights.length; arc++) {
      const at = next[indices.find(ends[2 * arc])]++
      keys[2 * at] = at
      keys[2 * at + 1] = ends[2 * arc + 1]
      unsorted[at] = weights[arc]
    }
  }
  inWaves(env, batches, slice.slots.length, (flush) =>
    forEachArc(slice, (separator, slot, weight) => {
      const source = sourceOf(slice, separator)
      const target = targetOf(slice, slot)
      if (side === 'out') batches.add(env.ownerOf(source), source, target, weight)
      else batches.add(env.ownerOf(target), target, source, weight)
      flush()
    }),
  )
  const pairs = new BigUint64Array(keys.buffer)
  for (let i = 0; i < degrees.length; i++)
    if (degrees[i] > 1) pairs.subarray(offsets[i], offsets[i + 1]).sort()
  return {
    offsets,
    ends: offsets.subarray(1),
    neighbours: new Uint32Array(unsorted.length).map((_, at) => keys[2 * at + 1]),
    values: unsorted.map((_, at) => unsorted[keys[2 * at]]),
  }
}
