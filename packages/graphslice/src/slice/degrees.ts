// The vertices' degrees, counted from the separators where no store tells them.

import { sharedArray } from '@graphmill/runtime'
import { noticeSignalsAt } from '@graphmill/runtime/internal'
import type { Network } from '../transport/network.js'
import { sharedWords } from './growing.js'
import type { Separators, Slice } from './slice.js'

/** Collective. For separators fresh from the builder. Each owner hears of its vertices' edges here. */
export function withDegrees(network: Network, separators: Separators, isWeighted: boolean): Slice {
  const { ranks, offsets, ends, slots, weights } = separators
  const { ghostStarts, ghostIndices, postStarts, postIndices } = separators
  const vertices = ranks.length
  const sizes = ends.map((end, separator) => end - offsets[separator])
  const sums = new Float64Array(isWeighted ? sizes.length : 0)
  const arrivals = new Uint32Array(vertices + ghostIndices.length)
  for (let separator = 0; separator < sizes.length; separator++) {
    noticeSignalsAt(separator)
    for (let edge = offsets[separator]; edge < ends[separator]; edge++) {
      arrivals[slots[edge]]++
      if (isWeighted) sums[separator] += weights[edge]
    }
  }

  const batches = network.exchange((peer) => {
    const [ghost, ghostEnd] = ghostStarts.subarray(peer)
    const [hub, hubEnd] = postStarts.subarray(peer)
    return [
      ghostIndices.subarray(ghost, ghostEnd),
      arrivals.subarray(vertices + ghost, vertices + ghostEnd),
      postIndices.subarray(hub, hubEnd),
      sizes.subarray(vertices + hub, vertices + hubEnd),
      sums.subarray(vertices + hub, vertices + hubEnd),
    ]
  })
  const inDegrees = sharedWords(arrivals.subarray(0, vertices))
  const outDegrees = sharedWords(sizes.subarray(0, vertices))
  const outWeights = sharedArray<Float64Array>(Float64Array, isWeighted ? vertices : 0)
  outWeights.set(sums.subarray(0, vertices))
  for (const [targets, counts, sources, degrees, totals] of batches) {
    for (let i = 0; i < targets.length; i++) inDegrees[targets[i]] += counts[i]
    for (let i = 0; i < totals.length; i++) outWeights[sources[i]] += totals[i]
    for (let i = 0; i < sources.length; i++) outDegrees[sources[i]] += degrees[i]
  }
  return { ...separators, inDegrees, outDegrees, outWeights }
}
