// The messages of a superstep, in the paper's three parts. In pre-computation, PreSeparators run and
// the PreCombiner gathers what they send to each remote vertex. Workers then exchange that, and the
// values of their hubs. In post-computation PostSeparators run, and the PostCombiner gathers all.

import { inSteps, specialise } from '@graphmill/runtime/internal'
import { grown, Pairs, rowsAt } from '../slice/growing.js'
import { ownerAt, type Slice } from '../slice/slice.js'
import type { WorkerEnv } from '../slice/worker-env.js'
import {
  type Combining,
  type Mailbox,
  type Put,
  type PutRecord,
  putRecordStep,
  putStep,
  type RecordCombining,
  receiveLoop,
  receiveRecordsLoop,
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

type Loop = (from: number, to: number) => void

/** Makes the loop that runs the separators of `work`. */
type Separators<Putting> = (put: Putting, box: Mailbox, work: Work) => Loop

/** Messages and separations are one number each, or else records of so many. */
export type RouterOptions = {
  /** False for the baseline, which combines only on arrival. */
  combinesBeforeSending: boolean
  /** Whether edits may add ghosts to the slice. Messages for those are not combined before they leave. */
  gainsGhosts?: boolean
  /** The functions that tell this program's loops from others'. */
  hooks: (object | undefined)[]
} & (
  | (Combining & { separators: Separators<Put> })
  | (RecordCombining & { separationWidth: number; recordSeparators: Separators<PutRecord> })
)

export class MessageRouter {
  readonly box: Mailbox
  /** The vertices that send in this superstep, with their separations. */
  readonly senders: Pairs
  /** A message for a slot, from where it starts in an array. */
  readonly post: (slot: number, from: Float64Array, at: number) => void
  /** The numbers in a message. */
  readonly width: number
  private readonly vertices: number
  private readonly combines: boolean
  /** What a slot without mail holds. */
  private readonly empty: Float64Array
  private readonly isDense: boolean
  private readonly work: Work = { keys: new Uint32Array(0), values: new Float64Array(0), base: 0 }
  private readonly separate: Loop
  private readonly receive: Loop
  /** By peer. */
  private readonly combined: Pairs[]
  private readonly hubValues: Pairs[]
  /** Without a combiner: each vertex's messages in `inbox`, which end at `ends`. */
  private readonly counts: Uint32Array
  private readonly ends: Uint32Array
  private inbox: Float64Array = new Float64Array(0)
  private readonly single: Float64Array

  constructor(
    private readonly env: WorkerEnv,
    private readonly slice: Slice,
    options: RouterOptions,
    private readonly traffic: Traffic,
  ) {
    const { work } = this
    const { network } = env
    const { hooks } = options
    const hasRecords = 'width' in options
    const [width, separationWidth] = hasRecords ? [options.width, options.separationWidth] : [1, 1]
    this.width = width
    this.vertices = slice.ranks.length
    this.combines = (hasRecords ? options.fold : options.combine) !== undefined
    this.empty = new Float64Array(width).fill(Number.NaN)
    this.empty.set(hasRecords ? (options.empty ?? []) : [options.empty])
    this.isDense = !Number.isNaN(this.empty[0])
    this.single = new Float64Array(width)
    this.senders = new Pairs(separationWidth)
    const ghosts = options.combinesBeforeSending ? slice.ghostRanks.length : 0
    const combinedSlots = this.combines ? this.vertices + ghosts : 0
    const box = {
      combinedSlots,
      mail: new Float64Array(combinedSlots * width).fill(this.empty[0]),
      recipients: new Uint32Array(1 + (this.isDense ? 0 : Math.max(this.vertices, combinedSlots))),
      log: new Pairs(width),
    }
    this.box = box
    for (let slot = 0; width > 1 && slot < combinedSlots; slot++) this.clear(slot)

    let separate: Loop
    let receive: Loop
    if (hasRecords) {
      const put = specialise(putRecordStep, ...hooks)(options, box)
      separate = options.recordSeparators(put, box, work)
      receive = specialise(receiveRecordsLoop, ...hooks)(put, box, work, width)
      this.post = (slot, from, at) => put(box.mail, slot, from, at)
    } else {
      const slots = options.gainsGhosts ? Infinity : this.vertices + slice.ghostRanks.length
      const put = specialise(putStep, ...hooks)(options, box, slots)
      separate = options.separators(put, box, work)
      receive = specialise(receiveLoop, ...hooks)(put, box, work)
      this.post = (slot, from, at) => put(box.mail, slot, from[at])
    }
    this.separate = inSteps(KEYS_PER_STEP, separate)
    this.receive = inSteps(16 * KEYS_PER_STEP, receive)
    this.combined = network.each(() => new Pairs(width))
    this.hubValues = network.each(() => new Pairs(separationWidth))
    if (this.isDense) this.reserve(ghosts > 0)
    this.counts = new Uint32Array(this.combines ? 0 : this.vertices)
    this.ends = new Uint32Array(this.combines ? 0 : this.vertices)
  }

  get hasMail(): boolean {
    return this.box.recipients[0] + this.box.log.keys.length > 0
  }

  /** Runs the senders' PreSeparators. What is for other workers waits for `deliver`. */
  precompute(): void {
    const { keys, values } = this.senders
    const count = keys.length
    keys.length = 0
    values.length = 0
    this.run(
      this.separate,
      keys.array,
      values.array,
      0,
      this.fanOut(keys.array, values.array, count),
    )
    if (!this.isDense || count > 0) this.addressGhosts()
  }

  /** Collective. Carries what the senders have. Returns each worker's `numbers`, which last until the next exchange. */
  deliver(numbers: Float64Array): Float64Array[] {
    const { slice, traffic, combined, hubValues } = this
    const { network } = this.env
    this.precompute()
    const bytesBefore = network.bytesSent
    const batches = network.exchange((peer) => {
      if (peer !== network.worker)
        traffic.messages += combined[peer].keys.length + hubValues[peer].keys.length
      const [low, hubs] = [combined[peer], hubValues[peer]]
      return [numbers, low.keys.take(), low.values.take(), hubs.keys.take(), hubs.values.take()]
    })
    traffic.bytesSent += network.bytesSent - bytesBefore

    for (const [peer, [, indices, messages, positions, values]] of batches.entries()) {
      this.accept(indices, messages)
      this.run(this.separate, positions, values, this.vertices + slice.postStarts[peer])
    }
    return batches.map(([each]) => each)
  }

  /** Messages for vertices, by their indices. */
  accept(indices: Uint32Array, messages: Float64Array): void {
    this.run(this.receive, indices, messages, 0)
  }

  /** The vertices that have mail, which each must then read. The list lasts until more is posted. */
  open(): Uint32Array {
    const { width } = this
    const { recipients, mail } = this.box
    if (!this.combines) this.sortLog()
    const list = recipients.subarray(1, 1 + recipients[0])
    recipients[0] = 0
    if (this.combines && list.length > SCANNED_SHARE * this.vertices)
      for (let index = 0, at = 0; at < list.length; index++)
        if (!Number.isNaN(mail[index * width])) list[at++] = index
    return list
  }

  /** After `open`. Takes a vertex's messages, end to end, which last until the next call. */
  read(index: number): Float64Array | undefined {
    const { counts, ends, single, width } = this
    if (this.combines) {
      const { mail } = this.box
      if (Number.isNaN(mail[index * width])) return undefined
      for (let part = 0; part < width; part++) single[part] = mail[index * width + part]
      this.clear(index)
      return single
    }
    const count = counts[index]
    counts[index] = 0
    if (count === 0) return undefined
    return this.inbox.subarray((ends[index] - count) * width, ends[index] * width)
  }

  /** Between supersteps: what `accept` would need to bring the mail back. */
  pending(): [indices: Uint32Array, messages: Float64Array] {
    const { width } = this
    const { recipients, mail, log } = this.box
    if (!this.combines) return [log.keys.view, log.values.view]
    const indices = this.isDense
      ? new Uint32Array(this.vertices).map((_, i) => i)
      : recipients.subarray(1, 1 + recipients[0])
    return [indices, rowsAt(mail, width, indices)]
  }

  private clear(slot: number): void {
    const { empty, width } = this
    const { mail } = this.box
    for (let part = 0; part < width; part++) mail[slot * width + part] = empty[part]
  }

  /** Where all send in each superstep, the batches' sizes are known, and growing would leave garbage. */
  private reserve(hasGhosts: boolean): void {
    const { ghostStarts, fanWorkers } = this.slice
    const hubs = this.env.network.each(() => 0)
    for (let i = 0; i < fanWorkers.length; i++) hubs[fanWorkers[i]]++
    this.senders.reserve(this.vertices)
    for (const [peer, count] of hubs.entries()) {
      this.hubValues[peer].reserve(count)
      if (hasGhosts) this.combined[peer].reserve(ghostStarts[peer + 1] - ghostStarts[peer])
    }
  }

  private run(
    loop: Loop,
    keys: Uint32Array,
    values: Float64Array,
    base: number,
    count = keys.length,
  ): void {
    if (count === 0) return
    const { work } = this
    work.keys = keys
    work.values = values
    work.base = base
    loop(0, count)
  }

  /** Addresses the hubs' values. Moves the other senders to the front, and returns their number. */
  private fanOut(senders: Uint32Array, separations: Float64Array, count: number): number {
    const { offsets, ends, fanOffsets, fanWorkers, fanPositions } = this.slice
    const { hubValues } = this
    const { width } = this.senders
    let low = 0
    for (let i = 0; i < count; i++) {
      const index = senders[i]
      for (let at = fanOffsets[index], end = fanOffsets[index + 1]; at < end; at++)
        hubValues[fanWorkers[at]].copy(fanPositions[at], separations, i * width)
      // V8 never inlines a call that its first many runs of a loop did not reach.
      if (offsets[index] === ends[index]) continue
      senders[low] = index
      for (let part = 0; part < width; part++)
        separations[low * width + part] = separations[i * width + part]
      low++
    }
    return low
  }

  private address(slot: number, from: Float64Array, at: number): void {
    const { ghostStarts, ghostRanks, ghostIndices } = this.slice
    const ghost = slot - this.vertices
    const isInOrder = ghost < ghostStarts[ghostStarts.length - 1]
    const owner = isInOrder ? ownerAt(ghostStarts, ghost) : this.env.ownerOf(ghostRanks[ghost])
    this.combined[owner].copy(ghostIndices[ghost], from, at)
  }

  /** Moves what has gathered for ghosts into their owners' batches. */
  private addressGhosts(): void {
    const { vertices, width } = this
    const { mail, recipients, log, combinedSlots } = this.box
    for (let slot = vertices; this.isDense && slot < combinedSlots; slot++) {
      this.address(slot, mail, slot * width)
      this.clear(slot)
    }
    let kept = 0
    for (let i = 1, count = recipients[0]; i <= count; i++) {
      const slot = recipients[i]
      if (slot < vertices) recipients[++kept] = slot
      else {
        this.address(slot, mail, slot * width)
        this.clear(slot)
      }
    }
    recipients[0] = kept
    if (log.keys.length === 0) return
    const [slots, messages] = log.take()
    for (let i = 0; i < slots.length; i++) {
      if (slots[i] < vertices) log.copy(slots[i], messages, i * width)
      else this.address(slots[i], messages, i * width)
    }
  }

  /** A counting sort by vertex, in time that follows the messages. */
  private sortLog(): void {
    const { counts, ends, width } = this
    const { recipients, log } = this.box
    const [indices, messages] = log.take()
    for (let i = 0; i < indices.length; i++)
      if (counts[indices[i]]++ === 0) recipients[++recipients[0]] = indices[i]
    for (let i = 1, start = 0; i <= recipients[0]; i++) {
      ends[recipients[i]] = start
      start += counts[recipients[i]]
    }
    if (this.inbox.length < messages.length)
      this.inbox = grown(Float64Array, Math.ceil(1.25 * messages.length))
    const { inbox } = this
    if (width === 1)
      for (let i = 0; i < indices.length; i++) inbox[ends[indices[i]]++] = messages[i]
    else
      for (let i = 0; i < indices.length; i++) {
        const at = width * ends[indices[i]]++
        for (let part = 0; part < width; part++) inbox[at + part] = messages[i * width + part]
      }
  }
}
