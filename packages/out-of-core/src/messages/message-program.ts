// A portable program's messages on intervals. A pass is a sweep, in which each vertex reads the
// messages on its in-edges, or writes its own on its out-edges, or does both. An asynchronous program
// has one set of mailboxes for both, so later intervals read what earlier ones just wrote.

import {
  type Carrier,
  type Channel,
  type Cursor,
  hasFlagsAfter,
  type Lane,
  lazily,
  newCursor,
  type Pass,
  type Rules,
  Totals,
  tallyFor,
  VertexSide,
} from '@graphmill/engine/internal'
import { Arena, specialise } from '@graphmill/runtime/internal'
import { type DiskRequest, graphFor } from '../disk/disk-task.js'
import { orientationOf } from '../disk/orientation.js'
import type { PassReport } from '../disk/rounds.js'
import { CursorVertex, type VertexCursor } from '../disk/vertex-cursor.js'
import type { VertexFile } from '../disk/vertex-file.js'
import type { LayoutFile } from '../shards/layout-file.js'
import { Shards } from '../shards/shards.js'
import type { SweepContext, Task } from '../sweep/context.js'
import { type Block, lowerBound, type Subgraph } from '../sweep/subgraph.js'
import type { EdgeNeeds, IntervalProgram, Sweep, Workload } from '../sweep/sweep.js'
import { mailboxSets, messageDemand, needsOf } from './demand.js'
import { gatherInPieces, sendInPieces } from './hub-pieces.js'
import { Mailboxes } from './mailboxes.js'
import { gatherLoop, type MessageArrays, sendLoops } from './message-loops.js'

type MessageWorkload = Workload & { state: MessageArrays }

/** What goes with one of the run's layouts. */
interface Route {
  layout: LayoutFile
  context: SweepContext
  inbox: Mailboxes
  outbox: Mailboxes
  /** By interval. */
  hasFlags: Uint8Array
}

export class MessageProgram implements IntervalProgram, Carrier {
  readonly sendsAhead = true
  readonly isOrdered = false
  needs!: EdgeNeeds
  sides = { in: false, out: false }
  private pass!: Pass
  private route: Route
  private readonly routes: Route[]
  private readonly cursor = { ...newCursor(), unread: 0 } as Cursor & VertexCursor
  private readonly side: VertexSide
  private readonly totals: Totals
  private readonly tallyMemory: Arena

  private readonly gatherOf = lazily((channel: Channel) => {
    const hasGaps = !channel.isDense || this.rules.traits.hasRecords
    const tally = channel.tally ? tallyFor(channel, this.tallyMemory.borrow()) : null
    return specialise(gatherLoop, ...channel.hooks)(channel, hasGaps, tally)
  })
  private readonly sendingOf = lazily((lane: Lane) =>
    specialise(sendLoops, ...lane.hooks)(lane.channel as Channel, this.side.stepsOf(lane)),
  )

  /** Collective. The context is that of the first layout. */
  constructor(
    first: SweepContext,
    request: DiskRequest,
    private readonly rules: Rules,
    private readonly vertexFile: VertexFile,
    private readonly sweep: Sweep,
    private readonly report: PassReport,
  ) {
    const { thread, workspace, io, graph } = first
    this.routes = io.layouts.map((layout, index) => {
      const context =
        index === 0 ? first : { ...first, shards: Shards.load(thread, layout, workspace) }
      const inbox = new Mailboxes(context)
      const outbox = mailboxSets(rules.traits) === 1 ? inbox : new Mailboxes(context)
      return { layout, context, inbox, outbox, hasFlags: new Uint8Array(context.shards.intervals) }
    })
    this.route = this.routes[0]
    const vertex = new CursorVertex(this.cursor, first.sources)
    this.side = new VertexSide(rules, this.cursor, vertex, graphFor(request, graph.vertices))
    this.totals = new Totals(rules)
    const { runBytes } = messageDemand(rules.traits, thread.count)
    const { buffer, byteOffset } = workspace.take(Uint8Array, runBytes)
    this.tallyMemory = new Arena(buffer, byteOffset, byteOffset + runBytes).part(
      thread.index,
      thread.count,
    )
    thread.barrier()
  }

  run(pass: Pass): Float64Array {
    const channel = pass.hears ?? pass.sends
    const orientation = channel && orientationOf(channel.view, this.route.context.graph)
    const route =
      this.routes.find(({ layout }) => layout.handle.orientation === orientation) ?? this.route
    route.context.io.layout = route.layout
    this.route = route
    this.pass = pass
    this.needs = needsOf(channel ? [channel] : [], this.rules.traits)
    this.sides = { in: pass.hears !== undefined, out: pass.sends !== undefined }
    this.totals.clear()
    this.sweep(route.context, this)
    if (pass.sends) [route.inbox, route.outbox] = [route.outbox, route.inbox]
    return this.totals.row
  }

  isQuiet(): boolean {
    return this.route.inbox.isEmpty
  }

  isDue(interval: number): boolean {
    const { pass, route } = this
    if (pass.visitsAll || (pass.readsFlags && route.hasFlags[interval] === 1)) return true
    return pass.hears !== undefined && route.inbox.hasMailFor(interval)
  }

  open(subgraph: Subgraph, arena: Arena): MessageWorkload {
    const { pass, side, vertexFile } = this
    const { context, inbox, outbox } = this.route
    const state = this.take(subgraph, arena)
    const { messages } = state
    const { length } = this.totals.row
    const rows = arena.take(Float64Array, subgraph.chunks * length)
    const gather = pass.hears && this.gatherOf(pass.hears)
    const sending = pass.sends && this.sendingOf(pass.lane)
    const converges = sending && this.needs.innerEdges && subgraph.sharesInnerEdges
    const queue = arena.take(Uint32Array, converges ? subgraph.vertices : 0)

    const sendAll = (from: number, to: number) => {
      if (!sending) return
      sending.sendAll(state, from, to, pass.isEveryoneActive === true)
      if (!subgraph.sharesInnerEdges) scatter(state, from, to)
    }
    const converge: Task = () => {
      const inner = subgraph.innerBlocks
      const start = inner[0]?.slot ?? 0
      const end = inner.reduce((slot, { count }) => slot + count, start)
      const firstInnerEdgeOf = (source: number) =>
        lowerBound(subgraph.in.neighbours, start, end, source)
      sending?.converge(state, queue, firstInnerEdgeOf, end, () => context.thread.throwIfStopped())
    }

    return {
      state,
      loadVertices: () => vertexFile.load(pass, state, subgraph.first),
      loadIn: (block) => inbox.read(block, messages, block.slot),
      loadOut() {},
      compute: (run) => {
        this.attach(state)
        if (gather && context.thread.isLeader) inbox.markRead(subgraph)
        run(
          subgraph.eachChunk((from, to, chunk) => {
            gather?.(state, from, to)
            rows.set(side.visit(pass, from, to), chunk * length)
            if (!converges) sendAll(from, to)
          }),
        )
        this.addRows(subgraph, rows)
        if (!converges) return
        run([converge])
        run(subgraph.eachChunk(sendAll))
      },
      saveVertices: () => vertexFile.save(pass, state, subgraph.first),
      save(block) {
        if (!sending || block.copy > 0 || block.from !== subgraph.interval) return
        if (subgraph.sharesInnerEdges) scatterBySource(state, block)
        outbox.write(block, messages, block.slot)
      },
      copyTo: ({ slot, count }, next, nextBlock) => {
        if (this.rules.traits.isAsynchronous)
          (next as MessageWorkload).state.messages.set(
            messages.subarray(slot, slot + count),
            nextBlock.slot,
          )
      },
    }
  }

  runInPieces(subgraph: Subgraph, arena: Arena): void {
    const { pass, vertexFile } = this
    const { context, inbox, outbox } = this.route
    const state = this.take(subgraph, arena)
    const row = arena.take(Float64Array, this.totals.row.length)
    context.thread.barrier()
    if (context.thread.isLeader) {
      this.attach(state)
      for (const task of subgraph.loadVertices()) task()
      vertexFile.load(pass, state, subgraph.first)
      if (pass.hears) {
        state.mail[0] = gatherInPieces(context, pass.hears, subgraph, inbox, arena.borrow())
        inbox.markRead(subgraph)
      }
      row.set(this.side.visit(pass, 0, 1))
      vertexFile.save(pass, state, subgraph.first)
      if (pass.sends) {
        // Its true degree may not fit the offsets.
        subgraph.out.offsets[1] = Math.min(1, subgraph.out.edges)
        this.sendingOf(pass.lane).sendAll(state, 0, 1, pass.isEveryoneActive === true)
        sendInPieces(context, subgraph, outbox, state.mail[0], arena)
      }
    }
    context.thread.barrier()
    this.addRows(subgraph, row)
    context.thread.barrier()
  }

  private take(subgraph: Subgraph, arena: Arena): MessageArrays {
    const { vertices } = subgraph
    return {
      subgraph,
      values: arena.take(Float64Array, vertices * this.rules.width),
      mail: arena.take(Float64Array, vertices),
      flags: arena.take(Uint8Array, vertices),
      messages: arena.take(Float64Array, subgraph.slots),
    }
  }

  private attach({ subgraph, values, flags, mail }: MessageArrays): void {
    subgraph.attach(Object.assign(this.cursor, { values, flags, mail }))
  }

  /** After a barrier has published them. */
  private addRows({ interval, chunks }: Subgraph, rows: Float64Array): void {
    const { hasFlags } = this.route
    this.report(this.pass, (interval + 1) / hasFlags.length)
    let count = 0
    for (let chunk = 0; chunk < chunks; chunk++) count += this.totals.addRow(rows, chunk)
    hasFlags[interval] = Number(hasFlagsAfter(this.pass, hasFlags[interval] === 1, count))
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
