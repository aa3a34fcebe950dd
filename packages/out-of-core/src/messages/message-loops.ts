// The inner loops of a portable program over edges. Each channel or lane gets its own compiled copy
// (see `specialise`), so they refer to nothing outside themselves. NaN stands for no message.

import type { Channel, Steps, Tally } from '@graphmill/engine/internal'
import type { InnerEdges } from './inner-edges.js'
import type { VertexGroups } from './vertex-groups.js'

/** One block's mail. */
export interface Delivery {
  /** By run. Only those from `firstRun` up to `endRun` count. */
  messages: Float64Array
  starts: Uint32Array
  firstRun: number
  endRun: number
  /** Only if the block may have self-loops, and they are to be left out. */
  sources: Uint32Array | undefined
  /** By edge. */
  targets: Uint32Array
  weights: Float64Array | undefined
}

/** Both ways combine a vertex's messages in order of their sources. `hasGaps` is false if every edge has one. */
export function hearingLoops(channel: Channel, hasGaps: boolean, tally: Tally | null) {
  const { along = null, combine, identity, empty, notANumber } = channel
  const IDLE = 0
  const checked = (value: number) =>
    Number.isNaN(+value) ? notANumber('along or combine') : +value

  function fold(groups: VertexGroups, messages: Float64Array, from: number, to: number): void {
    const { mail } = groups
    const { offsets, slots, weights } = groups.subgraph.in
    for (let i = from; i < to; i++) {
      // The plus sign tells V8 that this is a number, which it would otherwise box at every edge.
      let total = +identity
      let heard = false
      for (let edge = offsets[i], end = offsets[i + 1]; edge < end; edge++) {
        const slot = slots[edge]
        const message = messages[slot]
        if (hasGaps && Number.isNaN(message)) continue
        total = combine(
          total,
          along === null
            ? message
            : checked(along(message, weights === undefined ? 1 : weights[slot])),
        )
        heard = true
      }
      mail[i] = heard ? checked(total) : empty
    }
  }

  function count(groups: VertexGroups, messages: Float64Array, from: number, to: number): void {
    const { mail } = groups
    const { offsets, slots, weights } = groups.subgraph.in
    const counter = tally as Tally
    for (let i = from; i < to; i++) {
      for (counter.begin(offsets[i + 1] - offsets[i]); counter.nextPass(); ) {
        for (let edge = offsets[i], end = offsets[i + 1]; edge < end; edge++) {
          const slot = slots[edge]
          const message = messages[slot]
          if (hasGaps && Number.isNaN(message)) continue
          counter.add(
            along === null
              ? message
              : checked(along(message, weights === undefined ? 1 : weights[slot])),
          )
        }
      }
      mail[i] = counter.result
    }
  }

  function push(groups: VertexGroups, delivery: Delivery): void {
    const { mail, states, bits } = groups
    const { messages, starts, endRun, sources, targets, weights } = delivery
    for (let run = delivery.firstRun; run < endRun; run++) {
      const sent = messages[run]
      if (Number.isNaN(sent)) continue
      for (let edge = starts[run], end = starts[run + 1]; edge < end; edge++) {
        const target = targets[edge]
        if (sources !== undefined && target === sources[run]) continue
        if (states[target >>> bits] === IDLE) groups.clearMail(target >>> bits)
        const message =
          along === null ? sent : checked(along(sent, weights === undefined ? 1 : weights[edge]))
        mail[target] = checked(
          combine(Number.isNaN(mail[target]) ? identity : mail[target], message),
        )
      }
    }
  }

  return { pull: tally ? count : fold, push }
}

export function sendingLoops({ along, skipsSelfLoops }: Channel, { send, receive }: Steps) {
  const [ACTIVE, QUEUED] = [1, 2]
  const LOADED = 2

  /** Returns whether any of them sends. */
  function sendAll(
    { subgraph, mail, flags }: VertexGroups,
    from: number,
    to: number,
    isEveryoneActive: boolean,
  ): boolean {
    const { offsets } = subgraph.out
    let sends = false
    for (let i = from; i < to; i++) {
      const isActive = isEveryoneActive || (flags[i] & ACTIVE) !== 0
      mail[i] = isActive && offsets[i] < offsets[i + 1] ? send(i) : Number.NaN
      if (!Number.isNaN(mail[i])) sends = true
    }
    return sends
  }

  /**
   * Active vertices reach their neighbours within the interval at once, until it is at rest. A long
   * path then costs no sweep for each of its edges.
   */
  function converge(
    groups: VertexGroups,
    inner: InnerEdges,
    queue: Uint32Array,
    poll: () => void,
  ): void {
    const { flags, states, bits } = groups
    const { offsets, targets, weights, isRead } = inner
    const vertices = queue.length
    let waiting = 0
    for (let group = 0; group < states.length; group++) {
      if (states[group] < LOADED) continue
      for (let i = group << bits, end = Math.min(vertices, (group + 1) << bits); i < end; i++) {
        if (flags[i] === 0) continue
        flags[i] = QUEUED
        queue[waiting++] = i
      }
    }
    for (
      let head = 0, steps = 0;
      waiting > 0;
      head = head + 1 === vertices ? 0 : head + 1, waiting--
    ) {
      if ((++steps & 0xffff) === 0) poll()
      const i = queue[head]
      flags[i] = ACTIVE
      if (isRead[i >>> bits] === 0) inner.read(i >>> bits)
      if (offsets[i] === offsets[i + 1]) continue
      const sent = send(i)
      for (let slot = offsets[i], end = offsets[i + 1]; slot < end; slot++) {
        const target = targets[slot]
        if (skipsSelfLoops && target === i) continue
        if (states[target >>> bits] < LOADED) groups.load(target >>> bits)
        const isQueued = flags[target] === QUEUED
        const message =
          along === undefined ? sent : +along(sent, weights === undefined ? 1 : weights[slot])
        if (receive(target, message) === 0) continue
        flags[target] = QUEUED
        if (!isQueued) queue[(head + waiting++) % vertices] = target
      }
    }
  }

  return { sendAll, converge }
}
