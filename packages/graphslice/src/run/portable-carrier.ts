// A portable program's messages between workers. `send` is the vertex's part and `along` the edge's,
// so a hub ships one number to each worker that has some of its edges.

import {
  type Carrier,
  type Channel,
  type Cursor,
  type Lane,
  lazily,
  type Pass,
  type Rules,
  Totals,
  tallyBytes,
  tallyFor,
  VERTICES_PER_STEP,
  type VertexSide,
  type View,
} from '@graphmill/engine/internal'
import { Arena, inSteps, specialise } from '@graphmill/runtime/internal'
import type { Slice } from '../slice/slice.js'
import { separatorLoop } from './message-loops.js'
import { MessageRouter } from './message-router.js'
import { Pacer } from './pacer.js'
import { type Listed, receiveLoop, sendLoop } from './portable-loops.js'
import type { RunContext } from './stepper.js'

/**
 * From this round on a graph counts as deep, and a worker follows up to so few senders among its own
 * vertices for up to so many hops. On a shallow graph that would only spread values that are too high.
 */
const [DEEP_ROUNDS, FEW_SENDERS, MOST_HOPS] = [32, 64, 1024]

export class SliceCarrier implements Carrier {
  readonly sendsAhead = true
  /** Whether a checkpoint follows this round. It has no place for senders that wait. */
  isSaved = false
  private readonly pacer: Pacer | undefined
  private readonly totals: Totals
  /** What a worker tells all others: its totals, and its pacer's best key. */
  private readonly numbers: Float64Array
  /** Starts with the vertices that have flags, `flagged` of them, unless a pass over all has since changed those. */
  private readonly listed: Listed
  private flagged: number | undefined
  private tallied: Float64Array | undefined

  readonly routerOf = lazily((channel: Channel) => {
    const { env, combinesBeforeSending, traffic } = this.context
    const { network } = env
    const { tally, combine, empty, hooks, notANumber } = channel
    const slice = this.sliceOf(channel.view)
    const separate = specialise(separatorLoop, ...hooks)
    return new MessageRouter(
      env,
      slice,
      {
        combine: tally ? undefined : combine,
        empty,
        notANumber,
        combinesBeforeSending,
        hooks,
        separators: (put, box, work) => separate(channel, put, box, work, slice, network.worker),
      },
      traffic,
    )
  })

  private readonly tallyOf = lazily((channel: Channel) =>
    tallyFor(channel, new Arena(new ArrayBuffer(tallyBytes(channel)))),
  )

  private readonly loopsOf = lazily((lane: Lane) => {
    const { cursor, listed } = this
    const channel = lane.channel as Channel
    const steps = this.side.stepsOf(lane)
    const [slice, { senders }] = [this.sliceOf(channel.view), this.routerOf(channel)]
    const sending = (among: Listed | null) => {
      const make = specialise(sendLoop, ...lane.hooks, Object(`${among === null}`))
      // A vertex with one number applies only what it hears.
      const keepsFlags = among === null || this.rules.records !== undefined
      return inSteps(VERTICES_PER_STEP, make(steps, cursor, among, slice, senders, keepsFlags))
    }
    const receive = inSteps(
      VERTICES_PER_STEP,
      specialise(receiveLoop, ...lane.hooks)(steps, cursor, listed),
    )
    return { receive, sendAll: sending(null), sendListed: sending(listed) }
  })

  constructor(
    private readonly context: RunContext,
    private readonly rules: Rules,
    private readonly sliceOf: (view: View) => Slice,
    private readonly cursor: Cursor,
    private readonly side: VertexSide,
  ) {
    const isSparse = rules.channels.some(({ isDense }) => !isDense)
    this.listed = { indices: new Uint32Array(isSparse ? cursor.flags.length : 0), kept: 0 }
    this.totals = new Totals(rules)
    this.numbers = new Float64Array(this.totals.row.length + 1)
    for (const channel of rules.channels) this.routerOf(channel)
    if (rules.traits.isAsynchronous)
      this.pacer = new Pacer(rules.channels[0], cursor.flags.length, context.graph.vertices)
  }

  /** The totals travel with the messages, so a pass is one exchange. */
  run(pass: Pass): Float64Array {
    const { totals, cursor } = this
    const due = pass.hears && this.open(pass.hears)
    const hasWork =
      pass.initialises || pass.starts || pass.receives || pass.takesTotals || pass.finishes
    totals.clear()
    if (due && !pass.visitsAll) totals.add(0, this.receive(pass.lane, due))
    else if (hasWork) {
      totals.addRow(this.side.visit(pass, 0, cursor.flags.length))
      this.flagged = undefined
    }
    const { network } = this.context.env
    const { numbers, pacer } = this
    const router = pass.sends && this.send(pass, pass.sends)
    if (router && pacer) totals.add(0, this.pace(pass, router, pacer))
    numbers.set(totals.row)
    numbers[numbers.length - 1] = pacer?.best ?? 0
    const rows = router ? router.deliver(numbers) : network.exchange(() => [numbers]).flat()
    totals.clear()
    let bound = Infinity
    for (const row of rows) {
      totals.addRow(row)
      bound = Math.min(bound, row[row.length - 1])
    }
    pacer?.advance(bound, network.workers)
    return totals.row
  }

  /** For an asynchronous program, whose rounds may merge. Returns how many vertices send or wait. */
  private pace(pass: Pass, router: MessageRouter, pacer: Pacer): number {
    const channel = pass.sends as Channel
    const { senders } = router
    const hops = this.rules.run.round >= DEEP_ROUNDS ? MOST_HOPS : 0
    for (let hop = 0, sent = 0; ; hop++) {
      pacer.admit(senders, this.isSaved)
      sent += senders.keys.length
      if (hop === hops || senders.keys.length > FEW_SENDERS) return sent + pacer.waiting
      router.precompute()
      if (!router.hasMail) return sent + pacer.waiting
      this.receive(pass.lane, this.open(channel))
      this.send(pass, channel)
    }
  }

  /** Gives the cursor a channel's mail, and returns the vertices that have some. */
  private open(channel: Channel): Uint32Array {
    const { cursor } = this
    const router = this.routerOf(channel)
    const due = router.open()
    cursor.empty = channel.empty
    cursor.mail = channel.tally ? this.tally(channel, router) : router.box.mail
    return due
  }

  private tally(channel: Channel, router: MessageRouter): Float64Array {
    this.tallied ??= new Float64Array(this.cursor.flags.length)
    const { tallied } = this
    const tally = this.tallyOf(channel)
    for (let index = 0; index < tallied.length; index++) {
      const messages = router.read(index)
      for (tally.begin(messages?.length ?? 0); tally.nextPass(); )
        if (messages) tally.addAll(messages, 0, messages.length)
      tallied[index] = tally.result
    }
    return tallied
  }

  /** Returns how many are listed. */
  private listFlagged(): number {
    if (this.flagged !== undefined) return this.flagged
    const { flags } = this.cursor
    const { indices } = this.listed
    let count = 0
    for (let index = 0; index < flags.length; index++)
      if (flags[index] !== 0) indices[count++] = index
    this.flagged = count
    return count
  }

  /** For those with flags, and those with mail. */
  private receive(lane: Lane, due: Uint32Array): number {
    const { flags } = this.cursor
    const { listed } = this
    const { indices } = listed
    let count = this.listFlagged()
    if (count === 0) {
      indices.set(due)
      count = due.length
    } else for (let i = 0; i < due.length; i++) if (flags[due[i]] === 0) indices[count++] = due[i]
    listed.kept = 0
    const flagged = this.loopsOf(lane).receive(0, count)
    this.flagged = listed.kept
    return flagged
  }

  private send({ lane, isEveryoneActive }: Pass, channel: Channel): MessageRouter {
    const { sendAll, sendListed } = this.loopsOf(lane)
    if (isEveryoneActive) sendAll(0, this.cursor.flags.length)
    else {
      sendListed(0, this.listFlagged())
      if (!this.rules.records) this.flagged = 0
    }
    return this.routerOf(channel)
  }
}
