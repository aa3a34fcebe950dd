// The messages of a superstep, in the paper's three parts. In pre-computation, PreSeparators run and
// the PreCombiner gathers what they send to each remote vertex. Workers then exchange that, and the
// values of their hubs. In post-computation PostSeparators run, and the PostCombiner gathers all.

import { inSteps, specialise } from '@graphmill/runtime/internal'
import { grown, Pairs } from '../slice/growing.js'
import { ownerAt, type Slice } from '../slice/slice.js'
import type { Network } from '../transport/network.js'
import {
  type Combining,
  type Mailbox,
  type Put,
  putStep,
  receiveLoop,
  type Work,
} from './message-loops.js'

const KEYS_PER_STEP = 64
/** Beyond this share of the vertices, finding those with mail in order beats following their list. */
const SCANNED_SHARE = 1 / 16

export interface Traffic {
  /** Between different workers. A hub's value for one worker is one message. */
  messages: number
  bytesSent: number
}

export interface RouterOptions extends Combining {
  /** False for the baseline, which combines only on arrival. */
  combinesBeforeSending: boolean
  /** The functions that tell this program's loops from others'. */
  hooks: (object | undefined)[]
  /** Makes the loop that runs the separators of `work`. */
  separators(put: Put, box: Mailbox, work: Work): (from: number, to: number) => void
}

export class MessageRouter {
  readonly box: Mailbox
  /** The vertices that send in this superstep, with their separations. */
  readonly senders = new Pairs()
  private readonly vertices: number
  private readonly isDense: boolean
  private readonly work: Work = { keys: new Uint32Array(0), values: new Float64Array(0), base: 0 }
  private readonly put: Put
  private readonly separate: (from: number, to: number) => void
  private readonly receive: (from: number, to: number) => void
  /** By peer. */
  private readonly combined: Pairs[]
  private readonly hubValues: Pairs[]
  /** Without a combiner: each vertex's messages in `inbox`, which end at `ends`. */
  private readonly counts: Uint32Array
  private readonly ends: Uint32Array
  private inbox: Float64Array = new Float64Array(0)
  private readonly single = new Float64Array(1)

  constructor(
    private readonly network: Network,
    private readonly slice: Slice,
    private readonly options: RouterOptions,
    private readonly traffic: Traffic,
  ) {
    const { combine, empty, hooks } = options
    this.vertices = slice.ranks.length
    this.isDense = !Number.isNaN(empty)
    const ghosts = options.combinesBeforeSending ? slice.ghostRanks.length : 0
    const combinedSlots = combine ? this.vertices + ghosts : 0
    this.box = {
      combinedSlots,
      mail: new Float64Array(combinedSlots).fill(empty),
      recipients: new Uint32Array(1 + (this.isDense ? 0 : Math.max(this.vertices, combinedSlots))),
      log: new Pairs(),
    }
    this.put = specialise(putStep, ...hooks)(
      options,
      this.box,
      this.vertices + slice.ghostRanks.length,
    )
    this.separate = inSteps(KEYS_PER_STEP, options.separators(this.put, this.box, this.work))
    this.receive = inSteps(
      16 * KEYS_PER_STEP,
      specialise(receiveLoop, ...hooks)(this.put, this.box, this.work),
    )
    this.combined = network.each(() => new Pairs())
    this.hubValues = network.each(() => new Pairs())
    if (this.isDense) this.reserve(ghosts > 0)
    this.counts = new Uint32Array(combine ? 0 : this.vertices)
    this.ends = new Uint32Array(combine ? 0 : this.vertices)
  }

  get hasMail(): boolean {
    return this.box.recipients[0] + this.box.log.keys.length > 0
  }

  /** Collective. Carries what the senders have, and returns each worker's `numbers`. */
  deliver(numbers: Float64Array): Float64Array[] {
    const { network, slice, traffic, combined, hubValues } = this
    const [senders, separations] = this.senders.take()
    const low = this.fanOut(senders, separations)
    this.run(this.separate, senders.subarray(0, low), separations, 0)
    if (!this.isDense || senders.length > 0) this.addressGhosts()

    const bytesBefore = network.bytesSent
    const batches = network.exchange((peer) => {
      if (peer !== network.worker)
        traffic.messages += combined[peer].keys.length + hubValues[peer].keys.length
      return [numbers, ...combined[peer].take(), ...hubValues[peer].take()]
    })
    traffic.bytesSent += network.bytesSent - bytesBefore

    for (const [peer, [, indices, messages, positions, values]] of batches.entries()) {
      this.accept(indices, messages)
      this.run(this.separate, positions, values, this.vertices + slice.postStarts[peer])
    }
    return batches.map(([each]) => each.slice())
  }

  /** Messages for vertices, by their indices. */
  accept(indices: Uint32Array, messages: Float64Array): void {
    this.run(this.receive, indices, messages, 0)
  }

  post(slot: number, message: number): void {
    this.put(this.box.mail, slot, message)
  }

  /** The vertices that have mail, which each must then read. The list lasts until more is posted. */
  open(): Uint32Array {
    const { recipients, mail } = this.box
    if (!this.options.combine) this.sortLog()
    const list = recipients.subarray(1, 1 + recipients[0])
    recipients[0] = 0
    if (this.options.combine && list.length > SCANNED_SHARE * this.vertices)
      for (let index = 0, at = 0; at < list.length; index++)
        if (!Number.isNaN(mail[index])) list[at++] = index
    return list
  }

  /** After `open`. Takes a vertex's messages, which last until the next call. */
  read(index: number): Float64Array | undefined {
    const { counts, ends, single, box } = this
    if (this.options.combine) {
      single[0] = box.mail[index]
      box.mail[index] = Number.NaN
      return Number.isNaN(single[0]) ? undefined : single
    }
    const count = counts[index]
    counts[index] = 0
    return count === 0 ? undefined : this.inbox.subarray(ends[index] - count, ends[index])
  }

  /** Between supersteps: what `accept` would need to bring the mail back. */
  pending(): [indices: Uint32Array, messages: Float64Array] {
    const { recipients, mail, log } = this.box
    if (!this.options.combine) return [log.keys.view, log.values.view]
    const indices = this.isDense
      ? new Uint32Array(this.vertices).map((_, i) => i)
      : recipients.subarray(1, 1 + recipients[0])
    return [indices, new Float64Array(indices.length).map((_, i) => mail[indices[i]])]
  }

  /** Where all send in each superstep, the batches' sizes are known, and growing would leave garbage. */
  private reserve(hasGhosts: boolean): void {
    const { ghostStarts, fanWorkers } = this.slice
    const hubs = this.network.each(() => 0)
    for (let i = 0; i < fanWorkers.length; i++) hubs[fanWorkers[i]]++
    this.senders.reserve(this.vertices)
    for (const [peer, count] of hubs.entries()) {
      this.hubValues[peer].reserve(count)
      if (hasGhosts) this.combined[peer].reserve(ghostStarts[peer + 1] - ghostStarts[peer])
    }
  }

  private run(
    loop: (from: number, to: number) => void,
    keys: Uint32Array,
    values: Float64Array,
    base: number,
  ): void {
    const { work } = this
    work.keys = keys
    work.values = values
    work.base = base
    loop(0, keys.length)
  }

  /** Addresses the hubs' values. Moves the other senders to the front, and returns their number. */
  private fanOut(senders: Uint32Array, separations: Float64Array): number {
    const { offsets, fanOffsets, fanWorkers, fanPositions } = this.slice
    const { hubValues } = this
    let low = 0
    for (let i = 0; i < senders.length; i++) {
      const index = senders[i]
      for (let at = fanOffsets[index], end = fanOffsets[index + 1]; at < end; at++)
        hubValues[fanWorkers[at]].push(fanPositions[at], separations[i])
      // V8 never inlines a call that its first many runs of a loop did not reach.
      if (offsets[index] === offsets[index + 1]) continue
      senders[low] = index
      separations[low++] = separations[i]
    }
    return low
  }

  /** Moves what has gathered for ghosts into their owners' batches. */
  private addressGhosts(): void {
    const { vertices, combined } = this
    const { ghostStarts, ghostIndices } = this.slice
    const { mail, recipients, log, combinedSlots } = this.box
    const { empty } = this.options
    const address = (slot: number, message: number) =>
      combined[ownerAt(ghostStarts, slot - vertices)].push(ghostIndices[slot - vertices], message)

    for (let slot = vertices; this.isDense && slot < combinedSlots; slot++) {
      address(slot, mail[slot])
      mail[slot] = empty
    }
    let kept = 0
    for (let i = 1, count = recipients[0]; i <= count; i++) {
      const slot = recipients[i]
      if (slot < vertices) recipients[++kept] = slot
      else {
        address(slot, mail[slot])
        mail[slot] = empty
      }
    }
    recipients[0] = kept
    const [slots, messages] = log.take()
    for (let i = 0; i < slots.length; i++) {
      if (slots[i] < vertices) log.push(slots[i], messages[i])
      else address(slots[i], messages[i])
    }
  }

  /** A counting sort by vertex, in time that follows the messages. */
  private sortLog(): void {
    const { counts, ends } = this
    const { recipients, log } = this.box
    const [indices, messages] = log.take()
    for (let i = 0; i < indices.length; i++)
      if (counts[indices[i]]++ === 0) recipients[++recipients[0]] = indices[i]
    for (let i = 1, start = 0; i <= recipients[0]; i++) {
      ends[recipients[i]] = start
      start += counts[recipients[i]]
    }
    if (this.inbox.length < indices.length)
      this.inbox = grown(Float64Array, Math.ceil(1.25 * indices.length))
    const { inbox } = this
    for (let i = 0; i < indices.length; i++) inbox[ends[indices[i]]++] = messages[i]
  }
}
