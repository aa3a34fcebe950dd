// A separator's place among those of its source, which `separate` and `workerCompute` can ask for.

import type { Slice } from '../slice/slice.js'
import type { Network } from '../transport/network.js'

export const SUBSETS_UNIT = 2 ** 16

/** Collective. For each separator that has edges: its source's number of those in units, plus its own number. */
export function numberSubsets(network: Network, slice: Slice): Uint32Array {
  const { offsets, ends, postStarts, postIndices } = slice
  const vertices = slice.ranks.length
  const hasEdges = (separator: number) => offsets[separator] < ends[separator]
  const posts = network.each((peer) =>
    new Uint32Array(postStarts[peer + 1] - postStarts[peer])
      .map((_, i) => postStarts[peer] + i)
      .filter((post) => hasEdges(vertices + post)),
  )
  const asked = network.exchange((peer) => [posts[peer].map((post) => postIndices[post])]).flat()
  const subsets = new Uint32Array(ends.length)
  for (let index = 0; index < vertices; index++) subsets[index] = hasEdges(index) ? SUBSETS_UNIT : 0
  for (const hubs of asked) for (const index of hubs) subsets[index] += SUBSETS_UNIT
  // Counting up leaves the last number to a hub's PreSeparator.
  const replies = asked.map((hubs) => hubs.map((index) => subsets[index]++))
  for (const [peer, [answers]] of network.exchange((asker) => [replies[asker]]).entries())
    for (const [i, post] of posts[peer].entries()) subsets[vertices + post] = answers[i]
  return subsets
}
