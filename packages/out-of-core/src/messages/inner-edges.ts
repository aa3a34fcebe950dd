// The edges within an interval, by source, read as a search among its vertices comes to them.

import type { Block } from '../shards/shards.js'
import type { ShardIo } from '../sweep/shard-io.js'
import type { VertexGroups } from './vertex-groups.js'

/** For one thread. It takes over the arrays of the in-edges, so the mail must have been gathered. */
export class InnerEdges {
  /** A vertex's edges are the slots from its offset up to the next. */
  readonly offsets: Uint32Array
  /** By slot, counted from the interval's first vertex. */
  readonly targets: Uint32Array
  readonly weights: Float64Array | undefined
  /** By group. */
  readonly isRead: Uint8Array
  private readonly blocks: Block[]
  private readonly readBlocks = new Set<Block>()

  constructor(
    private readonly io: ShardIo,
    private readonly groups: VertexGroups,
  ) {
    const { subgraph, states } = groups
    this.offsets = subgraph.in.offsets
    this.targets = subgraph.in.slots
    this.weights = subgraph.in.weights
    this.isRead = new Uint8Array(states.length)
    this.blocks = subgraph.innerBlocks
  }

  read(group: number): void {
    const { io, offsets, blocks } = this
    const [from, to] = this.groups.rangeOf(group)
    let vertex = from
    let end = blocks[0]?.slot ?? 0
    for (const block of blocks) {
      if (block.highSource < from || block.lowSource >= to) continue
      this.readEdges(block)
      const [sources, starts] = [io.readRunSources(block), io.readRunStarts(block)]
      let run = 0
      for (; run < block.runs && sources[run] < to; run++)
        while (vertex <= sources[run]) offsets[vertex++] = block.slot + starts[run]
      end = block.slot + starts[run]
    }
    while (vertex <= to) offsets[vertex++] = end
    this.isRead[group] = 1
  }

  private readEdges(block: Block): void {
    if (this.readBlocks.has(block)) return
    this.readBlocks.add(block)
    this.io.readEdges('targets', block, this.targets, block.slot)
    if (this.weights) this.io.readEdges('weights', block, this.weights, block.slot)
  }
}
