// A portable program as sweeps. In one sweep each vertex reads its in-edges, applies what they hold,
// and writes its next message on its out-edges. Synchronous rounds take turns with two sets of
// mailboxes; an asynchronous program has one, so later intervals read what earlier ones just wrote.

import { ModeCounter, type PortableTraits, type Rules, sumLoop } from '@graphmill/engine/internal'
import { Arena, specialise } from '@graphmill/runtime/internal'
import type { ValueSource } from '../disk/results.js'
import { RoundCheckpoints } from '../disk/round-checkpoints.js'
import type { RoundPasses } from '../disk/rounds.js'
import { CursorVertex, type VertexCursor } from '../disk/vertex-cursor.js'
import { type VertexArrays, vertexLoops } from '../disk/vertex-loops.js'
import type { SweepContext, Task } from '../sweep/context.js'
import { Sums, VertexColumn } from '../sweep/run-state.js'
import { type Block, lowerBound, type Subgraph } from '../sweep/subgraph.js'
import type { Demand, EdgeNeeds, IntervalProgram, Sweep, Workload } from '../sweep/sweep.js'
import { gatherInPieces, sendInPieces } from './hub-pieces.js'
import { Mailboxes } from './mailboxes.js'
import { type MessageArrays, messageLoops } from './message-loops.js'

/** Each thread counts so many different messages at a time. */
const MODE_MESSAGES = 2 ** 16

export const messageDemand = (traits: PortableTraits, threads: number): Demand => ({
  needs: {
    wholeEdges: false,
    inNeighbours: traits.skipsSelfLoops,
    weights: traits.usesWeights,
    innerEdges: traits.isAsynchronous,
  },
  edgeBytes: 8,
  // Its value, the one before, its mail, its flag and its place in the queue.
  vertexBytes: 29,
  subgraphBytes: 0,
  blockBytes: 3,
  runBytes: traits.isMode ? threads * (ModeCounter.bytesFor(MODE_MESSAGES) + 64) : 0,
  storedEdgeBytes: traits.isAsynchronous ? 8 : 16,
})

type MessageWorkload = Workload & { state: MessageArrays }

export class MessageProgram implements IntervalProgram, RoundPasses {
  readonly needs: EdgeNeeds
  readonly sides = { in: true, out: true }
  readonly isOrdered = false
  readonly values: ValueSource
  readonly checkpoints: RoundCheckpoints
  private readonly column: VertexColumn<Float64Array>
  private inbox: Mailboxes
  private outbox: Mailboxes
  private readonly cursor = { index: 0, unread: 0 } as VertexCursor & VertexArrays
  private readonly loops: ReturnType<typeof messageLoops> & ReturnType<typeof vertexLoops>
  private readonly summers: ReturnType<typeof sumLoop>[]
  private readonly sums: Sums
  private readonly counter: ModeCounter | undefined
  /** On this thread, in this sweep. */
  private changes = 0

  /** Collective. */
  constructor(
    private readonly context: SweepContext,
    private readonly rules: Rules,
    private readonly sweep: Sweep,
  ) {
    const { thread, workspace, io } = context
    const { traits } = rules
    const { needs, runBytes } = messageDemand(traits, thread.count)
    this.needs = needs
    this.column = new VertexColumn(context, Float64Array)
    this.values = this.column.asSource()
    const columns = { ...this.values, file: io.values, valuesAt: this.column.position }
    this.checkpoints = new RoundCheckpoints(
      thread,
      context.checkpoints,
      rules,
      columns,
      workspace.borrow(),
    )
    this.inbox = new Mailboxes(context)
    this.outbox = traits.isAsynchronous ? this.inbox : new Mailboxes(context)
    const { cursor } = this
    const vertex = new CursorVertex(cursor, context.sources)
    this.loops = {
      ...specialise(vertexLoops, ...rules.hooks)(rules, cursor, vertex),
      ...specialise(messageLoops, ...rules.hooks)(rules, cursor, vertex),
    }
    this.summers = rules.aggregates.map(([, term]) =>
      specialise(sumLoop, term)(term, cursor, vertex),
    )
    this.sums = new Sums(rules.aggregates.map(([name]) => name))
    if (traits.isMode) {
      const { buffer, byteOffset, length } = workspace.take(Uint8Array, runBytes)
      this.counter = new ModeCounter(
        new Arena(buffer, byteOffset, byteOffset + length).part(thread.index, thread.count),
        MODE_MESSAGES,
      )
    }
    thread.barrier()
  }

  pass(totals: Record<string, number>): number {
    const { run, rounds, traits } = this.rules
    this.sides.in = !this.checkpoints.isFirstPass || traits.isAsynchronous
    this.sides.out = run.round < rounds
    this.changes = 0
    this.sweep(this.context, this)
    this.sums.moveInto(totals)
    return this.changes
  }

  isQuiet(): boolean {
    return this.inbox.isEmpty
  }

  swapMessages(): void {
    ;[this.inbox, this.outbox] = [this.outbox, this.inbox]
  }

  isDue(interval: number): boolean {
    const { everyRound, traits } = this.rules
    const visitsAll = this.checkpoints.isFirstPass || everyRound || traits.hasAggregates
    return visitsAll || this.inbox.hasMailFor(interval)
  }

  open(subgraph: Subgraph, arena: Arena): MessageWorkload {
    const { loops, inbox, outbox, sides, sums, counter, context } = this
    const state = this.take(subgraph, arena)
    const { messages } = state
    const rows = sums.takeRows(subgraph, arena)
    const converges = this.needs.innerEdges && subgraph.sharesInnerEdges
    const queue = arena.take(Uint32Array, converges ? subgraph.vertices : 0)

    const gather = (from: number, to: number) =>
      counter ? loops.gatherMode(state, from, to, counter) : loops.gather(state, from, to)
    const sendAll = (from: number, to: number) => {
      if (!sides.out) return
      loops.sendAll(state, from, to)
      if (!subgraph.sharesInnerEdges) scatter(state, from, to)
    }
    const converge: Task = () => {
      const inner = subgraph.innerBlocks
      const start = inner[0]?.slot ?? 0
      const end = inner.reduce((slot, { count }) => slot + count, start)
      const firstInnerEdgeOf = (source: number) =>
        lowerBound(subgraph.in.neighbours, start, end, source)
      loops.converge(state, queue, firstInnerEdgeOf, end, () => context.thread.throwIfStopped())
    }

    return {
      state,
      loadVertices: () => this.loadVertices(state),
      loadIn: (block) => inbox.read(block, messages, block.slot),
      loadOut() {},
      compute: (run) => {
        subgraph.attach(Object.assign(this.cursor, state))
        if (context.thread.isLeader) inbox.markRead(subgraph)
        run(
          subgraph.eachChunk((from, to, chunk) => {
            this.update(from, to, gather, rows.subarray(chunk * this.summers.length))
            if (!converges) sendAll(from, to)
          }),
        )
        sums.addRows(rows, subgraph.chunks)
        if (!converges) return
        run([converge])
        run(subgraph.eachChunk(sendAll))
      },
      saveVertices: () => this.saveVertices(state),
      save(block) {
        if (!sides.out || block.copy > 0 || block.from !== subgraph.interval) return
        if (subgraph.sharesInnerEdges) scatterBySource(state, block)
        outbox.write(block, messages, block.slot)
      },
      copyTo({ slot, count }, next, nextBlock) {
        if (inbox === outbox)
          (next as MessageWorkload).state.messages.set(
            messages.subarray(slot, slot + count),
            nextBlock.slot,
          )
      },
    }
  }

  runInPieces(subgraph: Subgraph, arena: Arena): void {
    const { context, rules, inbox, sums } = this
    const state = this.take(subgraph, arena)
    const rows = sums.takeRows(subgraph, arena)
    context.thread.barrier()
    if (context.thread.isLeader) {
      subgraph.attach(Object.assign(this.cursor, state))
      for (const task of subgraph.loadVertices()) task()
      this.loadVertices(state)
      const gather = () => {
        state.mail[0] = gatherInPieces(context, rules, state, inbox, arena.borrow())
      }
      this.update(0, 1, gather, rows)
      inbox.markRead(subgraph)
      this.saveVertices(state)
      if (this.sides.out && subgraph.out.edges > 0) {
        this.loops.sendAll(state, 0, 1)
        sendInPieces(context, subgraph, this.outbox, state.mail[0], arena)
      }
    }
    context.thread.barrier()
    sums.addRows(rows, 1)
    context.thread.barrier()
  }

  private take(subgraph: Subgraph, arena: Arena): MessageArrays {
    const { vertices } = subgraph
    return {
      subgraph,
      values: arena.take(Float64Array, vertices),
      previous: arena.take(Float64Array, this.rules.traits.hasAggregates ? vertices : 0),
      mail: arena.take(Float64Array, vertices),
      isActive: arena.take(Uint8Array, vertices),
      messages: arena.take(Float64Array, subgraph.slots),
    }
  }

  private loadVertices({ subgraph, values, isActive }: MessageArrays): void {
    isActive.fill(0)
    if (this.rules.run.round > 0) this.column.load(values, subgraph.first)
    if (this.checkpoints.isResuming) this.checkpoints.loadActive(isActive, subgraph.first)
  }

  private saveVertices({ subgraph, values, isActive }: MessageArrays): void {
    this.column.save(values, subgraph.first)
    this.checkpoints.noteActive(isActive, subgraph.first)
  }

  private update(
    from: number,
    to: number,
    gather: (from: number, to: number) => void,
    row: Float64Array,
  ): void {
    const { loops, rules, cursor } = this
    if (rules.run.round === 0) this.changes += loops.initialise(from, to)
    if (rules.traits.hasAggregates) cursor.previous.set(cursor.values.subarray(from, to), from)
    if (this.sides.in) {
      gather(from, to)
      this.changes += loops.receive(from, to)
    }
    if (this.checkpoints.isResuming) return
    for (const [index, sum] of this.summers.entries()) row[index] = sum(from, to)
  }
}

/** For out-edges that have slots of their own, and an index by source. */
function scatter({ subgraph, mail, messages }: MessageArrays, from: number, to: number): void {
  const { offsets, slots } = subgraph.out
  for (let i = from; i < to; i++) {
    const message = mail[i]
    for (let edge = offsets[i], end = offsets[i + 1]; edge < end; edge++)
      messages[slots[edge]] = message
  }
}

/** For out-edges that were read from their targets' shards, which name each one's source. */
function scatterBySource(
  { subgraph, mail, messages }: MessageArrays,
  { slot, count }: Block,
): void {
  const { first } = subgraph
  const sources = subgraph.in.neighbours
  for (let at = slot, end = slot + count; at < end; at++) messages[at] = mail[sources[at] - first]
}
