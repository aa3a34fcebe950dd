// Sets, each the out-neighbours of a vertex, that cover every vertex with an in-edge. Bucketed greedy
// (Blelloch, Peng and Tangwongsan, 2011): the sets that would cover about the most bid for their
// elements, and one is chosen if it wins nearly all of them.

import { lot } from '@graphmill/algorithms/internal'
import { BUCKETING } from '../frontier/for-each-bucket.js'
import { vertexMap } from '../frontier/vertex-map.js'
import { VertexSubset } from '../frontier/vertex-subset.js'
import { type Made, perVertex } from '../graph/arrays.js'
import { neighboursAlong } from '../graph/neighbours.js'
import { type Input, type Kernel, type ProgramOutput, withArrays } from '../programs/kernel.js'

/** Sizes within this factor share a bucket. */
const SLACK = 1.05
const [COVERED, NO_BID] = [0, 2 ** 32 - 1]
const FINISHED = 1

const bucketOf = (size: number) =>
  size === 0 ? FINISHED : -Math.floor(Math.log(size) / Math.log(SLACK))

const ARRAYS = {
  sets: neighboursAlong('out'),
  isChosen: perVertex(Uint8Array),
  bids: perVertex(Uint32Array, NO_BID),
  // By what a set covered when it was last counted.
  buckets: perVertex(Int32Array),
  forEachBucket: BUCKETING,
}

export const setCover: Kernel<'set-cover'> = () => ({
  lists: ['out'],
  ranks: true,
  run: withArrays(ARRAYS, cover),
})

function cover(
  { graph, parameters: { seed } }: Input<'set-cover'>,
  arrays: Made<typeof ARRAYS>,
): ProgramOutput {
  const { sets, isChosen, bids, buckets } = arrays
  const { thread } = graph
  const { targets } = sets
  const bidOf = (set: number) => 1 + ((lot(seed, graph.rankOf(set)) >>> 0) % (NO_BID - 1))
  let [size, iterations] = [0, 0]

  function count(set: number, least: number, most: number): number {
    let found = 0
    for (let end = sets.of(set), i = sets.start; i < end; i++)
      found += Number(bids[targets[i]] >= least && bids[targets[i]] <= most)
    return found
  }

  /** Moves every element's bid that lies in a range to another. */
  function rebid(set: number, least: number, most: number, bid: number): void {
    for (let end = sets.of(set), i = sets.start; i < end; i++)
      for (let seen = bids[targets[i]]; seen >= least && seen <= most; seen = bids[targets[i]])
        Atomics.compareExchange(bids, targets[i], seen, bid)
  }

  vertexMap(graph, VertexSubset.all(graph), (set) => {
    buckets[set] = bucketOf(graph.outDegree(set))
  })
  arrays.forEachBucket(
    (set) => (buckets[set] === FINISHED ? Infinity : buckets[set]),
    (bucket, own) => {
      for (let bidders = own; ; iterations++) {
        for (const set of bidders) buckets[set] = bucketOf(count(set, COVERED + 1, NO_BID))
        let kept = 0
        for (const set of bidders) if (buckets[set] === bucket) bidders[kept++] = set
        bidders = bidders.subarray(0, kept)
        if (thread.sum(bidders.length) === 0) return
        for (const set of bidders) rebid(set, bidOf(set) + 1, NO_BID, bidOf(set))
        thread.barrier()
        const enough = SLACK ** (-bucket - 1)
        for (const set of bidders)
          isChosen[set] = Number(count(set, bidOf(set), bidOf(set)) >= enough)
        thread.barrier()
        for (const set of bidders) if (!isChosen[set]) rebid(set, bidOf(set), bidOf(set), NO_BID)
        thread.barrier()
        for (const set of bidders) if (isChosen[set]) rebid(set, COVERED + 1, NO_BID, COVERED)
        for (const set of bidders) size += isChosen[set]
        thread.barrier()
      }
    },
  )
  const scores = buckets
  vertexMap(graph, VertexSubset.all(graph), (set) => {
    scores[set] = graph.outDegree(set)
  })
  return { values: isChosen, scores, iterations, summary: { size: thread.sum(size) } }
}
