// The messages of a portable program, on the edges on disk.

import type { SweepContext } from '../sweep/context.js'
import { takeZeroed } from '../sweep/run-state.js'
import { type Block, blockLimit, type Subgraph } from '../sweep/subgraph.js'

/** One message for each edge, and a note of which blocks and shards have any that are unread. */
export class Mailboxes {
  private readonly position: number
  private readonly blocks: Uint8Array
  private readonly shards: Uint8Array

  constructor(private readonly context: SweepContext) {
    const { intervals, edges } = context.shards
    const blocks = blockLimit(edges, intervals, context.tuning.blockEdges)
    this.position = context.io.values.reserve(8 * edges)
    this.blocks = takeZeroed(context, Uint8Array, blocks)
    this.shards = takeZeroed(context, Uint8Array, intervals)
  }

  get isEmpty(): boolean {
    return !this.shards.includes(1)
  }

  hasMailFor(interval: number): boolean {
    return this.shards[interval] === 1
  }

  /** Fills `messages` from `at` on, with NaN where there are none. Returns whether there were any. */
  read(block: Block, messages: Float64Array, at: number): boolean {
    const into = messages.subarray(at, at + block.count)
    if (this.blocks[block.id] === 0) into.fill(Number.NaN)
    else this.context.io.readValues(into, this.position + 8 * block.start, block)
    return this.blocks[block.id] === 1
  }

  /** A block without a message is not written. */
  write(block: Block, messages: Float64Array, at: number): void {
    const end = at + block.count
    let first = at
    while (first < end && Number.isNaN(messages[first])) first++
    if (first === end) return
    this.context.io.writeValues(messages.subarray(at, end), this.position + 8 * block.start, block)
    this.blocks[block.id] = this.shards[block.to] = 1
  }

  markRead(subgraph: Subgraph): void {
    for (const block of subgraph.in.blocks) this.blocks[block.id] = 0
    this.shards[subgraph.interval] = 0
  }
}
