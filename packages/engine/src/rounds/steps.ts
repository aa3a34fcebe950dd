// What a portable program does at one vertex, for each of its two forms. Each lane gets its own
// compiled copy (see `specialise`), so these refer to nothing outside themselves.

import type { Attributes } from '../programs/attributes.js'
import type { RecordCursor } from '../programs/fields.js'
import type { Phase, RecordProgram, RecordVertex } from '../programs/record-program.js'
import type { Lane, Rules } from '../programs/rules.js'
import type { Vertex, VertexProgram } from '../programs/vertex-program.js'

/** The vertices that an engine has in memory, and the one that a thread is at. */
export interface Cursor extends RecordCursor {
  flags: Uint8Array
  /** Each one's combined message. NaN stands for none. */
  mail: Float64Array
  /** What the engine wants left in mail that has been read. */
  empty: number
}

/** Each moves the cursor to the vertex at an index. */
export interface Steps {
  init(index: number): void
  startsActive(index: number): boolean
  /** The lane's number, or NaN for nothing. It is not to be asked of a vertex without edges. */
  send(index: number): number
  /** Returns 1 if it gives the vertex a flag, else 0. */
  receive(index: number, message: number): number
  /** For an asynchronous program: whether `receive` would return 1. */
  wouldChange(index: number, message: number): boolean
  finish(index: number): void
}

export interface StepSetting {
  rules: Rules
  lane: Lane
  cursor: Cursor
  vertex: Vertex
}

export function scalarSteps({ rules, lane, cursor, vertex }: StepSetting): Steps {
  const { init, startsActive, send = null, apply, result } = rules.program as VertexProgram
  const { run } = rules
  const isMode = lane.channel?.tally === 'mode'
  const checked = (value: number, hook: string) =>
    Number.isNaN(+value) ? rules.notANumber(hook) : +value

  return {
    init(index) {
      cursor.index = index
      cursor.values[index] = checked(init(vertex), 'init')
    },
    startsActive(index) {
      cursor.index = index
      return !startsActive || rules.answered(startsActive(vertex), 'startsActive')
    },
    send(index) {
      if (send === null) return cursor.values[index]
      cursor.index = index
      return checked(send(cursor.values[index], vertex), 'send')
    },
    receive(index, message) {
      const { values } = cursor
      const value = values[index]
      const heard = isMode && Number.isNaN(message) ? value : checked(message, 'along or combine')
      cursor.index = index
      const next = checked(apply(value, heard, vertex, run), 'apply')
      values[index] = next
      if (next === value) return 0
      cursor.flags[index] = 1
      return 1
    },
    wouldChange(index, message) {
      const value = cursor.values[index]
      cursor.index = index
      return Number.isNaN(message) || apply(value, message, vertex, run) !== value
    },
    finish(index) {
      if (result) cursor.values[index] = checked(result(cursor.values[index]), 'result')
    },
  }
}

export interface RecordSetting extends StepSetting {
  attributesOf: ((rank: number) => Attributes) | undefined
  writable: RecordVertex<never>
  readable: RecordVertex<never>
  /** The numbers of a message, by lane, and the record that shows them if it has parts. */
  inbox: Float64Array
  parts: never | null
  /** Throws. */
  refuse(sent: unknown): never
}

export function recordSteps(setting: RecordSetting): Steps {
  const { rules, lane, cursor, vertex, attributesOf, writable, readable, inbox, parts, refuse } =
    setting
  const { init, finish } = rules.program as RecordProgram
  const { startsActive, send, apply } = lane.phase.settings as Required<Phase>
  const { run, width, keptAt, fields } = rules
  const { part = null, word = -1, index: place, channel } = lane
  const last = lane.phase.lanes.length - 1
  const identities = Float64Array.from(lane.phase.lanes, (each) => each.channel?.identity ?? 0)
  const identity = identities[last]
  // Such a channel brings its identity, not NaN, to a vertex that has heard nothing.
  const isAlwaysHeard = channel !== undefined && !Number.isNaN(channel.empty)
  const [ACTIVE, HEARD] = [1, 2]
  const words = new Int32Array(2)
  const bits = new BigUint64Array(words.buffer)
  const blank = new Float64Array(width)
  for (const { kind, slot } of fields) if (kind === 'vertex') blank[slot] = -1
  const none = Object.freeze({})

  function keep(index: number, message: number): number {
    if (Number.isNaN(message)) return 0
    const { values, flags } = cursor
    const at = index * width + keptAt
    if ((flags[index] & HEARD) === 0) for (let k = 0; k < last; k++) values[at + k] = identities[k]
    values[at + place] = message
    flags[index] |= HEARD
    return 1
  }

  /** The whole message, given its last number. */
  function assemble(index: number, number: number): unknown {
    const { values, flags } = cursor
    const hasKept = (flags[index] & HEARD) !== 0
    for (let k = 0; k < last; k++)
      inbox[k] = hasKept ? values[index * width + keptAt + k] : identities[k]
    inbox[last] = number
    if (parts !== null) return parts
    words[0] = inbox[0]
    words[1] = inbox[1]
    return bits[0]
  }

  return {
    init(index) {
      for (let slot = 0; slot < width; slot++) cursor.values[index * width + slot] = blank[slot]
      cursor.index = index
      init?.(writable, (attributesOf?.(vertex.rank) ?? none) as never)
    },
    startsActive(index) {
      cursor.index = index
      return !startsActive || rules.answered(startsActive(readable, run), 'startsActive')
    },
    send(index) {
      cursor.index = index
      const whole: unknown = send(readable, run)
      const sent = part === null || whole === null ? whole : Object(whole)[part]
      if (sent === null) return Number.NaN
      if (word < 0) return typeof sent === 'number' && !Number.isNaN(sent) ? sent : refuse(sent)
      if (typeof sent !== 'bigint' || BigInt.asUintN(64, sent) !== sent) refuse(sent)
      bits[0] = sent
      return words[word] === 0 ? Number.NaN : words[word]
    },
    receive(index, message) {
      if (isAlwaysHeard && Number.isNaN(message)) rules.notANumber('along or combine')
      if (place < last) return keep(index, message)
      const number = Number.isNaN(message) ? identity : message
      cursor.index = index
      cursor.isChanged = false
      apply(
        writable,
        (last === 0 && parts === null ? number : assemble(index, number)) as never,
        run,
      )
      const flag = cursor.isChanged ? ACTIVE : 0
      cursor.flags[index] = flag
      return flag
    },
    wouldChange: () => true,
    finish(index) {
      cursor.index = index
      finish?.(writable, run)
    },
  }
}
