// The messages of a portable program, in the shards on disk. A vertex sends one number along all its
// edges, so a run of them holds it once. NaN stands for no message.

import { fillShared } from '@graphmill/runtime/internal'
import type { Block } from '../shards/shards.js'
import type { SweepContext } from '../sweep/context.js'
import { takeZeroed } from '../sweep/run-state.js'
import type { Subgraph } from '../sweep/subgraph.js'

/** One message for each run, and a note of which blocks and shards have any that are unread. */
export class Mailboxes {
  private readonly position: number
  private readonly blocks: Uint8Array
  private readonly counts: Uint32Array

  /** `buffer` is this thread's, with room for a block. */
  constructor(
    private readonly context: SweepContext,
    private readonly buffer: Float64Array,
  ) {
    const { intervals, runs, firstRuns } = context.shards
    this.position = context.io.values.reserve(8 * runs)
    this.blocks = takeZeroed(context, Uint8Array, firstRuns.length)
    this.counts = takeZeroed(context, Uint32Array, intervals)
  }

  get isEmpty(): boolean {
    return this.counts.every((count) => count === 0)
  }

  /** How many messages wait for an interval. */
  countFor(interval: number): number {
    return this.counts[interval]
  }

  /** A block's messages by run, if it has any. They last until the next call. */
  read(block: Block): Float64Array | undefined {
    if (this.blocks[block.id] === 0) return undefined
    const into = this.buffer.subarray(0, block.runs)
    this.context.io.readValues(into, this.position + 8 * block.firstRun, block)
    return into
  }

  /** Gives each of a block's edges, from `at` on, the message of its run. */
  spread(block: Block, byRun: Float64Array | undefined, byEdge: Float64Array, at: number): void {
    if (byRun) spreadRuns(byRun, this.context.io.readRunStarts(block), byEdge, at)
    else fillShared(byEdge, Number.NaN, at, at + block.count)
  }

  /** A block without a message is not written. */
  write(block: Block, byRun: Float64Array): void {
    let count = 0
    for (let run = 0; run < byRun.length; run++) if (!Number.isNaN(byRun[run])) count++
    if (count === 0) return
    this.context.io.writeValues(byRun, this.position + 8 * block.firstRun, block)
    this.blocks[block.id] = 1
    Atomics.add(this.counts, block.to, count)
  }

  markRead(subgraph: Subgraph): void {
    for (const block of subgraph.in.blocks) this.blocks[block.id] = 0
    this.counts[subgraph.interval] = 0
  }
}

function spreadRuns(byRun: Float64Array, starts: Uint32Array, byEdge: Float64Array, at: number) {
  for (let run = 0, edge = at; run < byRun.length; run++) {
    const message = byRun[run]
    for (const end = at + starts[run + 1]; edge < end; edge++) byEdge[edge] = message
  }
}
