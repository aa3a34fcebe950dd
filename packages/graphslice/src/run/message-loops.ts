// The loops that move messages. Each program gets its own compiled copy (see `specialise`), so they
// refer to nothing outside themselves, and copy their arrays to locals as `inSteps` asks.

import type { Pairs } from '../slice/growing.js'
import type { Slice } from '../slice/slice.js'

export interface Combining {
  /** Absent if a vertex gets each of its messages. */
  combine?: (a: number, b: number) => number
  /** If every slot hears something in every superstep: what it starts from. Else NaN. */
  empty: number
  /** Throws. */
  notANumber(hook: string): never
}

export interface Mailbox {
  /** Slots below this combine their messages, and the others log them. */
  combinedSlots: number
  /** The numbers of each slot's message, side by side. A first one of NaN stands for no message. */
  mail: Float64Array
  /** The slots that have mail, after their count. Not kept if all have. */
  recipients: Uint32Array
  log: Pairs
}

export type Put = (mail: Float64Array, slot: number, message: number) => void

/** Each case is a short function of its own, so that V8 inlines it and need not box the message. */
export function putStep(combining: Combining, box: Mailbox, slotCount: number): Put {
  const { combine = Math.min, notANumber } = combining
  const { combinedSlots, log, recipients } = box

  const dense: Put = (mail, slot, message) => {
    mail[slot] = combine(mail[slot], message)
  }
  const sparse: Put = (mail, slot, message) => {
    const known = mail[slot]
    if (Number.isNaN(known)) recipients[++recipients[0]] = slot
    mail[slot] = Number.isNaN(known) ? message : combine(known, message)
    if (Number.isNaN(mail[slot])) notANumber('along or combine')
  }
  const fold = Number.isNaN(combining.empty) ? sparse : dense
  if (combinedSlots === slotCount) return fold
  return (mail, slot, message) =>
    slot < combinedSlots ? fold(mail, slot, message) : log.push(slot, message)
}

/** Combines the record at `from[start]` into the one at `into[at]`. It may leave no NaN. */
export type Fold = (into: Float64Array, at: number, from: Float64Array, start: number) => void

/** For messages of several numbers. */
export interface RecordCombining {
  width: number
  /** Absent if a vertex gets each of its messages. */
  fold?: Fold
  /** If every slot hears something in every superstep: the record that it starts from. */
  empty?: ArrayLike<number>
}

export type PutRecord = (mail: Float64Array, slot: number, from: Float64Array, at: number) => void

export function putRecordStep({ width, fold, empty }: RecordCombining, box: Mailbox): PutRecord {
  const { combinedSlots, log, recipients } = box
  const isDense = empty !== undefined
  return (mail, slot, from, at) => {
    const start = slot * width
    if (fold === undefined || slot >= combinedSlots) log.copy(slot, from, at)
    else if (isDense || !Number.isNaN(mail[start])) fold(mail, start, from, at)
    else {
      recipients[++recipients[0]] = slot
      for (let part = 0; part < width; part++) mail[start + part] = from[at + part]
    }
  }
}

/** The separator `base + keys[i]` gets the i-th number or record of `values`; or that slot does. */
export interface Work {
  keys: Uint32Array
  values: Float64Array
  base: number
}

export function receiveLoop(put: Put, box: Mailbox, work: Work) {
  return (from: number, to: number): void => {
    const { mail } = box
    const { keys, values } = work
    for (let i = from; i < to; i++) put(mail, keys[i] | 0, values[i])
  }
}

export function receiveRecordsLoop(put: PutRecord, box: Mailbox, work: Work, width: number) {
  return (from: number, to: number): void => {
    const { mail } = box
    const { keys, values } = work
    for (let i = from; i < to; i++) put(mail, keys[i] | 0, values, i * width)
  }
}

export interface PortableEdges {
  along?: (message: number, weight: number) => number
  skipsSelfLoops: boolean
  notANumber(hook: string): never
}

/** The default separator, for a portable program. */
export function separatorLoop(
  program: PortableEdges,
  put: Put,
  box: Mailbox,
  work: Work,
  slice: Slice,
  worker: number,
) {
  const { along = null, skipsSelfLoops, notANumber } = program
  const isWeighted = slice.weights.length > 0
  const vertices = slice.ranks.length
  // The PostSeparators of this worker's own hubs, which alone can hold self-loops.
  const firstOwn = vertices + slice.postStarts[worker]
  const endOwn = vertices + slice.postStarts[worker + 1]
  return (from: number, to: number): void => {
    const { offsets, ends, slots, weights, postIndices } = slice
    const { mail } = box
    const { keys, values, base } = work
    for (let i = from; i < to; i++) {
      const separator = base + keys[i]
      const sent = values[i]
      let self = -1
      if (skipsSelfLoops && separator < vertices) self = separator
      else if (skipsSelfLoops && separator >= firstOwn && separator < endOwn)
        self = postIndices[separator - vertices]
      for (let edge = offsets[separator], end = ends[separator]; edge < end; edge++) {
        const slot = slots[edge] | 0
        if (skipsSelfLoops && slot === self) continue
        if (along === null) put(mail, slot, sent)
        else {
          const message = +along(sent, isWeighted ? weights[edge] : 1)
          put(mail, slot, Number.isNaN(message) ? notANumber('along or combine') : message)
        }
      }
    }
  }
}
