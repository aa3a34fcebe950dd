// The two ways in which an interval's vertices get their mail. Where there is much, all threads
// pull it through the index of the in-edges. Where there is little, one thread pushes it along the
// runs that have any, and no other edge is read.

import type { Channel } from '@graphmill/engine/internal'
import { fillShared } from '@graphmill/runtime/internal'
import type { Block } from '../shards/shards.js'
import type { Batch } from '../sweep/batches.js'
import type { SweepContext, Task } from '../sweep/context.js'
import type { Mailboxes } from './mailboxes.js'
import type { hearingLoops } from './message-loops.js'
import { HAS_MAIL, IDLE, type VertexGroups } from './vertex-groups.js'

/** One thread's, each with room for a block. */
export interface BlockBuffers {
  targets: Uint32Array
  weights: Float64Array
}

/** Pushing a message takes about so many times as long as pulling one. */
const PUSH_COST = 2

export class Hearing {
  readonly pulls: boolean

  /** `messages` has room for one on each edge. */
  constructor(
    private readonly context: SweepContext,
    private readonly channel: Channel,
    private readonly loops: ReturnType<typeof hearingLoops>,
    private readonly inbox: Mailboxes,
    private readonly groups: VertexGroups,
    private readonly messages: Float64Array,
    private readonly buffers: BlockBuffers,
  ) {
    const { interval } = groups.subgraph
    const cost = PUSH_COST * context.thread.count * inbox.countFor(interval)
    this.pulls = channel.isDense || cost > context.shards.inRuns(interval)
  }

  begin(): void {
    const { subgraph, states } = this.groups
    states.fill(this.pulls ? HAS_MAIL : IDLE)
    if (this.pulls) subgraph.loadOffsets('in', 0, subgraph.vertices)
  }

  /** Before a pull. */
  load({ blocks, span }: Batch): void {
    const { subgraph } = this.groups
    const { weights } = subgraph.in
    subgraph.loadIndex(span.slot, span.count)
    if (weights) this.context.io.readEdges('weights', span, weights, span.slot)
    for (const block of blocks) this.take(block, this.inbox.read(block))
  }

  /** Before a pull: puts a block's messages where the index points. */
  take(block: Block, byRun: Float64Array | undefined): void {
    const { messages, buffers } = this
    const { io } = this.context
    if (io.layout.handle.unit === 'run') {
      const at = block.firstRun - this.groups.subgraph.in.blocks[0].firstRun
      if (byRun) messages.set(byRun, at)
      else fillShared(messages, Number.NaN, at, at + block.runs)
      return
    }
    this.inbox.spread(block, byRun, messages, block.slot)
    if (!byRun || !this.hasLoopsToSkip(block)) return
    const [sources, starts] = [io.readRunSources(block), io.readRunStarts(block)]
    io.readEdges('targets', block, buffers.targets, 0)
    for (let run = 0; run < block.runs; run++)
      for (let edge = starts[run]; edge < starts[run + 1]; edge++)
        if (buffers.targets[edge] === sources[run]) messages[block.slot + edge] = Number.NaN
  }

  /** They leave the vertices' mail, and empty the interval's mailboxes. */
  tasks(): Task[] {
    const { groups, inbox, loops, messages } = this
    const { subgraph } = groups
    const finish = () => inbox.markRead(subgraph)
    if (this.pulls)
      return [finish, ...subgraph.eachChunk((from, to) => loops.pull(groups, messages, from, to))]
    return [
      () => {
        for (const block of subgraph.in.blocks) this.push(block)
        finish()
      },
    ]
  }

  private push(block: Block): void {
    const messages = this.inbox.read(block)
    if (!messages) return
    const { io, thread } = this.context
    thread.throwIfStopped()
    let [firstRun, endRun] = [0, block.runs]
    while (Number.isNaN(messages[firstRun])) firstRun++
    while (Number.isNaN(messages[endRun - 1])) endRun--
    const starts = io.readRunStarts(block)
    const sources = this.hasLoopsToSkip(block) ? io.readRunSources(block) : undefined
    const at = starts[firstRun]
    const range = { key: block.key, start: block.start + at, count: starts[endRun] - at }
    const { targets } = this.buffers
    const weights = this.groups.subgraph.in.weights && this.buffers.weights
    io.readEdges('targets', range, targets, at)
    if (weights) io.readEdges('weights', range, weights, at)
    this.loops.push(this.groups, { messages, starts, firstRun, endRun, sources, targets, weights })
  }

  private hasLoopsToSkip({ from, to }: Block): boolean {
    return this.channel.skipsSelfLoops && from === to
  }
}
