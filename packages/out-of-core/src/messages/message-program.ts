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
import type { Block } from '../shards/shards.js'
import { Shards } from '../shards/shards.js'
import { groupBits, type SweepContext } from '../sweep/context.js'
import type { Subgraph } from '../sweep/subgraph.js'
import type { IntervalProgram, Sweep, Workload } from '../sweep/sweep.js'
import { mailboxSets, messageDemand } from './demand.js'
import { type BlockBuffers, Hearing } from './hearing.js'
import { gatherInPieces, sendInPieces } from './hub-pieces.js'
import { InnerEdges } from './inner-edges.js'
import { Mailboxes } from './mailboxes.js'
import { hearingLoops, sendingLoops } from './message-loops.js'
import { HAS_MAIL, IDLE, LOADED, SENDS, VertexGroups } from './vertex-groups.js'

type MessageWorkload = Workload & { hearing: Hearing | undefined }

/** What goes with one of the run's layouts. */
interface Route {
  layout: LayoutFile
  context: SweepContext
  inbox: Mailboxes
  outbox: Mailboxes
  /** For each interval, its groups whose vertices have flags. */
  flagged: Set<number>[]
}

export class MessageProgram implements IntervalProgram, Carrier {
  readonly sendsAhead = true
  readonly isOrdered = false
  private pass!: Pass
  private route: Route
  private readonly routes: Route[]
  private readonly cursor = { ...newCursor(), unread: 0 } as Cursor & VertexCursor
  private readonly side: VertexSide
  private readonly totals: Totals
  private readonly tallyMemory: Arena
  private readonly buffers: BlockBuffers

  private readonly hearingOf = lazily((channel: Channel) => {
    const hasGaps =
      !channel.isDense ||
      this.rules.traits.hasRecords ||
      (channel.skipsSelfLoops && this.route.context.graph.selfLoops > 0)
    const tally = channel.tally ? tallyFor(channel, this.tallyMemory.borrow()) : null
    return specialise(hearingLoops, ...channel.hooks)(channel, hasGaps, tally)
  })
  private readonly sendingOf = lazily((lane: Lane) =>
    specialise(sendingLoops, ...lane.hooks)(lane.channel as Channel, this.side.stepsOf(lane)),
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
    const { blockEdges } = first.tuning
    const messages = new Float64Array(blockEdges)
    this.buffers = { targets: new Uint32Array(blockEdges), weights: new Float64Array(blockEdges) }
    this.routes = io.layouts.map((layout, index) => {
      const context =
        index === 0 ? first : { ...first, shards: Shards.load(thread, layout, workspace) }
      const inbox = new Mailboxes(context, messages)
      const outbox = mailboxSets(rules.traits) === 1 ? inbox : new Mailboxes(context, messages)
      const flagged = Array.from({ length: context.shards.intervals }, () => new Set<number>())
      return { layout, context, inbox, outbox, flagged }
    })
    this.route = this.routes[0]
    const vertex = new CursorVertex(this.cursor, first.sources)
    this.side = new VertexSide(rules, this.cursor, vertex, graphFor(request, graph.vertices))
    this.totals = new Totals(rules)
    const { runBytes } = messageDemand(rules.traits, graph, thread.count)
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
    if (pass.visitsAll || (pass.readsFlags && route.flagged[interval].size > 0)) return true
    return pass.hears !== undefined && route.inbox.countFor(interval) > 0
  }

  open(subgraph: Subgraph, arena: Arena): MessageWorkload {
    const { pass, side } = this
    const { hears, sends } = pass
    const { context, inbox, outbox, flagged } = this.route
    const { io, thread } = context
    const groups = this.takeGroups(subgraph, arena)
    const { length } = this.totals.row
    const rows = arena.take(Float64Array, groups.states.length * length)
    const messages = arena.take(Float64Array, subgraph.slots)
    if ((hears ?? sends)?.usesWeights && context.graph.weights)
      subgraph.in.weights = arena.take(Float64Array, subgraph.in.edges)
    const hearing =
      hears &&
      new Hearing(context, hears, this.hearingOf(hears), inbox, groups, messages, this.buffers)
    const sending = sends && this.sendingOf(pass.lane)
    const converges = sending && this.rules.traits.isAsynchronous
    const queue = arena.take(Uint32Array, converges ? subgraph.vertices : 0)

    const isDue = (state: number, group: number) =>
      pass.visitsAll ||
      state !== IDLE ||
      (pass.readsFlags === true && flagged[subgraph.interval].has(group))
    const send = (group: number) => {
      if (sending?.sendAll(groups, ...groups.rangeOf(group), pass.isEveryoneActive === true))
        groups.states[group] = SENDS
    }
    const visit = (group: number) => {
      groups.load(group)
      rows.set(side.visit(pass, ...groups.rangeOf(group)), group * length)
      if (!converges) send(group)
    }
    const converge = () =>
      sending?.converge(groups, new InnerEdges(io, groups), queue, () => thread.throwIfStopped())
    // An interval that has converged has nothing more to tell itself.
    const isSent = (block: Block) =>
      block.from === subgraph.interval &&
      !(converges && block.to === block.from) &&
      groups.sendsTo(block)
    /** What is sent takes the place of a block's first edges. */
    const sentOn = ({ slot, runs }: Block) => messages.subarray(slot, slot + runs)

    return {
      hearing,
      loadVertices: () => (hearing ? hearing.begin() : groups.states.fill(IDLE)),
      loadIn: hearing?.pulls ? (batch) => hearing.load(batch) : undefined,
      compute: (run) => {
        /** The threads must agree on the groups, so none may change a state until all have looked. */
        const runOn = (chosen: number[], work: (group: number) => void) => {
          thread.barrier()
          run(chosen.map((group) => () => work(group)))
        }
        this.attach(groups)
        if (hearing) run(hearing.tasks())
        const due = groups.where(isDue)
        runOn(due, visit)
        this.addRows(subgraph, due, rows)
        if (converges) {
          run([converge])
          runOn(
            groups.where((state) => state >= LOADED),
            send,
          )
        }
        if (!sending) return
        run(
          subgraph.sendingBlocks
            .filter(isSent)
            .map((block) => () => groups.collect(io.readRunSources(block), sentOn(block))),
        )
      },
      saveVertices: () => groups.save(),
      save({ blocks }) {
        for (const block of blocks)
          if (block.copy === 0 && isSent(block)) outbox.write(block, sentOn(block))
      },
      copyTo(block, next, nextBlock) {
        const { hearing: later } = next as MessageWorkload
        if (converges && later?.pulls && isSent(block)) later.take(nextBlock, sentOn(block))
      },
    }
  }

  runInPieces(subgraph: Subgraph, arena: Arena): void {
    const { pass } = this
    const { context, inbox, outbox } = this.route
    const groups = this.takeGroups(subgraph, arena)
    const row = arena.take(Float64Array, this.totals.row.length)
    context.thread.barrier()
    if (context.thread.isLeader) {
      this.attach(groups)
      groups.states[0] = HAS_MAIL
      groups.load(0)
      if (pass.hears) {
        groups.mail[0] = gatherInPieces(context, pass.hears, subgraph, inbox, arena.borrow())
        inbox.markRead(subgraph)
      }
      row.set(this.side.visit(pass, 0, 1))
      groups.save()
      if (pass.sends) {
        // Its true degree may not fit the offsets.
        subgraph.out.offsets[1] = Math.min(1, subgraph.out.edges)
        this.sendingOf(pass.lane).sendAll(groups, 0, 1, pass.isEveryoneActive === true)
        sendInPieces(context, subgraph, outbox, groups.mail[0])
      }
    }
    context.thread.barrier()
    this.addRows(subgraph, [0], row)
    context.thread.barrier()
  }

  private takeGroups(subgraph: Subgraph, arena: Arena): VertexGroups {
    const bits = groupBits(this.route.context.tuning)
    return new VertexGroups(subgraph, bits, this.vertexFile, this.pass, arena)
  }

  private attach({ subgraph, values, flags, mail }: VertexGroups): void {
    subgraph.attach(Object.assign(this.cursor, { values, flags, mail }))
  }

  /** Those of the groups that were visited, after a barrier has published them. */
  private addRows({ interval }: Subgraph, groups: number[], rows: Float64Array): void {
    const { flagged } = this.route
    const own = flagged[interval]
    this.report(this.pass, (interval + 1) / flagged.length)
    for (const group of groups) {
      if (hasFlagsAfter(this.pass, own.has(group), this.totals.addRow(rows, group))) own.add(group)
      else own.delete(group)
    }
  }
}
