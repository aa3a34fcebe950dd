// An interval's out-shard lists its out-edges by source. Their values are kept in another order,
// that of their in-shards, so that a block of them can be written to both shards as it is.

import type {
  Block,
  OutEdgeWriter,
  Shards,
  Subgraph,
} from '@graphmill/out-of-core/internal/intervals'

/** Each edge gets its target, its weight, and the slot that its value has in memory. Each run gets its source. */
export const writeOutShard: OutEdgeWriter = (file, shards, interval) => {
  // In memory an interval's in-edges come first, then its tiles one after another.
  const nextSlots = new Uint32Array(shards.intervals).fill(shards.inEdges(interval))
  const nextRuns = new Float64Array(shards.intervals).fill(shards.outRunStarts[interval])
  for (let to = 1; to < shards.intervals; to++) {
    nextSlots[to] = nextSlots[to - 1] + shards.tileEdges(interval, to - 1)
    nextRuns[to] = nextRuns[to - 1] + shards.tileRuns(interval, to - 1)
  }
  let edge = shards.outStarts[interval]
  return {
    edges({ targets, weights }, shardNumbers) {
      if (file.handle.unit === 'run') return
      const slots = shardNumbers
      for (let i = 0; i < slots.length; i++) slots[i] = nextSlots[shardNumbers[i]]++
      file.writeNumbers('outShardSlots', slots, edge)
      file.writeNumbers('outShardTargets', targets.subarray(0, slots.length), edge)
      if (weights) file.write('outShardWeights', weights.subarray(0, slots.length), edge)
      edge += slots.length
    },
    runs(shard, sources) {
      file.writeNumbers('outShardRunSources', sources, nextRuns[shard])
      nextRuns[shard] += sources.length
    },
  }
}

/** For counting reads. */
export const outShardKey = ({ interval }: Subgraph) => -1 - interval

/** The second copies of an interval's blocks of out-edges, which follow each other without a gap. */
export function outShardBlocks(shards: Shards, subgraph: Subgraph): Block[] {
  const { interval } = subgraph
  const offset = shards.outStarts[interval] - subgraph.in.edges
  const key = outShardKey(subgraph)
  let [tile, tileRun] = [0, shards.outRunStarts[interval]]
  // Spreading a block would take longer than reading a small one.
  return subgraph.out.blocks.map((block) => {
    const { id, from, to, slot, count, runs, lowSource, highSource } = block
    while (tile < to) tileRun += shards.tileRuns(interval, tile++)
    const firstRun = tileRun + block.firstRun - shards.firstRuns[shards.firstBlock(from, to)]
    const start = offset + slot
    return { id, from, to, slot, copy: 1, key, start, count, firstRun, runs, lowSource, highSource }
  })
}
