// The inner loops of a portable program over edges. Each channel or lane gets its own compiled copy
// (see `specialise`), so they refer to nothing outside themselves. NaN stands for no message.

import type { Channel, Cursor, Steps, Tally } from '@graphmill/engine/internal'
import type { Subgraph } from '../sweep/subgraph.js'

/** For one interval. Once a vertex has applied its mail, that holds what it sends. */
export interface MessageArrays extends Pick<Cursor, 'values' | 'flags' | 'mail'> {
  subgraph: Subgraph
  /** By slot. */
  messages: Float64Array
}

/** `hasGaps` is false if every edge has a message. */
export function gatherLoop(channel: Channel, hasGaps: boolean, tally: Tally | null) {
  const { along = null, combine, identity, empty, skipsSelfLoops, notANumber } = channel
  const checked = (value: number) =>
    Number.isNaN(+value) ? notANumber('along or combine') : +value

  function fold({ subgraph, messages, mail }: MessageArrays, from: number, to: number): void {
    const { offsets, slots, neighbours, weights } = subgraph.in
    for (let i = from; i < to; i++) {
      // The plus sign tells V8 that this is a number, which it would otherwise box at every edge.
      let total = +identity
      let heard = false
      for (let edge = offsets[i], end = offsets[i + 1]; edge < end; edge++) {
        const slot = slots[edge]
        const message = messages[slot]
        if (hasGaps && Number.isNaN(message)) continue
        if (skipsSelfLoops && neighbours[slot] === subgraph.first + i) continue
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

  function count({ subgraph, messages, mail }: MessageArrays, from: number, to: number): void {
    const { offsets, slots, neighbours, weights } = subgraph.in
    const counter = tally as Tally
    for (let i = from; i < to; i++) {
      for (counter.begin(offsets[i + 1] - offsets[i]); counter.nextPass(); ) {
        for (let edge = offsets[i], end = offsets[i + 1]; edge < end; edge++) {
          const slot = slots[edge]
          const message = messages[slot]
          if (hasGaps && Number.isNaN(message)) continue
          if (skipsSelfLoops && neighbours[slot] === subgraph.first + i) continue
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

  return tally ? count : fold
}

export function sendLoops({ along, skipsSelfLoops }: Channel, { send, receive }: Steps) {
  const [ACTIVE, QUEUED] = [1, 2]

  function sendAll(
    { subgraph, mail, flags }: MessageArrays,
    from: number,
    to: number,
    isEveryoneActive: boolean,
  ): void {
    const { offsets } = subgraph.out
    for (let i = from; i < to; i++) {
      const isActive = isEveryoneActive || (flags[i] & ACTIVE) !== 0
      mail[i] = isActive && offsets[i] < offsets[i + 1] ? send(i) : Number.NaN
    }
  }

  /**
   * Where both ends share an edge's slot, active vertices reach their neighbours within the interval
   * at once, until it is at rest. A long path then costs no sweep for each of its edges.
   */
  function converge(
    { subgraph, flags }: MessageArrays,
    queue: Uint32Array,
    firstInnerEdgeOf: (source: number) => number,
    innerEnd: number,
    poll: () => void,
  ): void {
    const { first, vertices } = subgraph
    const { neighbours: sources, weights } = subgraph.in
    const targets = subgraph.out.neighbours
    let waiting = 0
    for (let i = 0; i < vertices; i++) {
      if (flags[i] === 0) continue
      flags[i] = QUEUED
      queue[waiting++] = i
    }
    for (
      let head = 0, steps = 0;
      waiting > 0;
      head = head + 1 === vertices ? 0 : head + 1, waiting--
    ) {
      if ((++steps & 0xffff) === 0) poll()
      const i = queue[head]
      flags[i] = ACTIVE
      let slot = firstInnerEdgeOf(first + i)
      if (slot === innerEnd || sources[slot] !== first + i) continue
      const sent = send(i)
      for (; slot < innerEnd && sources[slot] === first + i; slot++) {
        const target = targets[slot] - first
        if (skipsSelfLoops && target === i) continue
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
