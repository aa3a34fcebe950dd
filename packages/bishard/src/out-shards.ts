// An interval's out-shard lists its out-edges by source. Their values are kept in another order,
// that of their in-shards, so that a block of them can be written to both shards as it is.

import type {
  Block,
  OutEdgeWriter,
  Shards,
  Subgraph,
} from '@graphmill/out-of-core/internal/intervals'

/** Each edge gets its target, its weight, and the slot that its value has in memory. */
export const writeOutShard: OutEdgeWriter = (file, shards, interval) => {
  // In memory an interval's in-edges come first, then its tiles one after another.
  const nextSlots = new Uint32Array(shards.intervals).fill(shards.inEdges(interval))
  for (let to = 1; to < shards.intervals; to++)
    nextSlots[to] = nextSlots[to - 1] + shards.tileEdges(interval, to - 1)
  let edge = shards.outStarts[interval]
  return ({ targets, weights }, shardNumbers) => {
    const slots = shardNumbers
    for (let i = 0; i < slots.length; i++) slots[i] = nextSlots[shardNumbers[i]]++
    file.write('outShardSlots', slots, edge)
    file.write('outShardTargets', targets.subarray(0, slots.length), edge)
    if (weights) file.write('outShardWeights', weights.subarray(0, slots.length), edge)
    edge += slots.length
  }
}

/** The second copies of an interval's blocks of out-edges, which follow each other without a gap. */
export function outShardBlocks(shards: Shards, subgraph: Subgraph): Block[] {
  const offset = shards.outStarts[subgraph.interval] - subgraph.in.edges
  const key = -1 - subgraph.interval
  // Spreading a block would take longer than reading a small one.
  return subgraph.out.blocks.map(({ id, from, to, slot, count }) => {
    return { id, from, to, slot, copy: 1, key, start: offset + slot, count }
  })
}
