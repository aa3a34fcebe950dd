// The inner loops of a portable program over edges. Each program gets its own compiled copy
// (see `specialise`), so they refer to nothing outside themselves. NaN stands for no message.

import type { Vertex } from '@graphmill/engine'
import type { ModeCounter, Rules } from '@graphmill/engine/internal'
import type { VertexArrays } from '../disk/vertex-loops.js'
import type { Subgraph } from '../sweep/subgraph.js'

/** For one interval. Once a vertex has applied its mail, that holds what it sends. */
export interface MessageArrays extends VertexArrays {
  subgraph: Subgraph
  /** By slot. */
  messages: Float64Array
}

export function messageLoops(rules: Rules, cursor: { index: number }, vertex: Vertex) {
  const { send, along, combine, identity, apply, everyRound, run } = rules
  const { skipsSelfLoops } = rules.traits
  const checked = (value: number, hook: string) =>
    Number.isNaN(+value) ? rules.notANumber(hook) : +value

  function gather({ subgraph, messages, mail }: MessageArrays, from: number, to: number): void {
    const { offsets, slots, neighbours, weights } = subgraph.in
    for (let i = from; i < to; i++) {
      // The plus sign tells V8 that this is a number, which it would otherwise box at every edge.
      let total = +identity
      let heard = false
      for (let edge = offsets[i], end = offsets[i + 1]; edge < end; edge++) {
        const slot = slots[edge]
        const message = messages[slot]
        if (!everyRound && Number.isNaN(message)) continue
        if (skipsSelfLoops && neighbours[slot] === subgraph.first + i) continue
        total = combine(
          total,
          along === undefined ? message : along(message, weights === undefined ? 1 : weights[slot]),
        )
        heard = true
      }
      mail[i] = heard || everyRound ? checked(total, 'along or combine') : Number.NaN
    }
  }

  function gatherMode(
    { subgraph, values, messages, mail }: MessageArrays,
    from: number,
    to: number,
    counter: ModeCounter,
  ): void {
    const { offsets, slots, neighbours, weights } = subgraph.in
    for (let i = from; i < to; i++) {
      for (counter.begin(offsets[i + 1] - offsets[i]); counter.nextPass(); ) {
        for (let edge = offsets[i], end = offsets[i + 1]; edge < end; edge++) {
          const slot = slots[edge]
          if (skipsSelfLoops && neighbours[slot] === subgraph.first + i) continue
          counter.add(
            along === undefined
              ? messages[slot]
              : along(messages[slot], weights === undefined ? 1 : weights[slot]),
          )
        }
      }
      mail[i] = counter.votes > 0 ? checked(counter.mode, 'along or combine') : values[i]
    }
  }

  function sendAll(
    { subgraph, values, mail, isActive }: MessageArrays,
    from: number,
    to: number,
  ): void {
    const { offsets } = subgraph.out
    for (let i = from; i < to; i++) {
      cursor.index = i
      const sends =
        (everyRound || isActive[i] !== 0) && (subgraph.isOversized || offsets[i] < offsets[i + 1])
      mail[i] = sends ? checked(send(values[i], vertex), 'send') : Number.NaN
    }
  }

  /**
   * Where both ends share an edge's slot, active vertices reach their neighbours within the interval
   * at once, until it is at rest. A long path then costs no sweep for each of its edges.
   */
  function converge(
    state: MessageArrays,
    queue: Uint32Array,
    firstInnerEdgeOf: (source: number) => number,
    innerEnd: number,
    poll: () => void,
  ): void {
    const { subgraph, values, isActive } = state
    const { first, vertices } = subgraph
    const { neighbours: sources, weights } = subgraph.in
    const targets = subgraph.out.neighbours
    const QUEUED = 2
    let waiting = 0
    for (let i = 0; i < vertices; i++) {
      if (isActive[i] === 0) continue
      isActive[i] = QUEUED
      queue[waiting++] = i
    }
    for (
      let head = 0, steps = 0;
      waiting > 0;
      head = head + 1 === vertices ? 0 : head + 1, waiting--
    ) {
      if ((++steps & 0xffff) === 0) poll()
      const i = queue[head]
      isActive[i] = 1
      let slot = firstInnerEdgeOf(first + i)
      if (slot === innerEnd || sources[slot] !== first + i) continue
      cursor.index = i
      const sent = checked(send(values[i], vertex), 'send')
      for (; slot < innerEnd && sources[slot] === first + i; slot++) {
        const target = targets[slot] - first
        if (skipsSelfLoops && target === i) continue
        const message =
          along === undefined
            ? sent
            : checked(along(sent, weights === undefined ? 1 : weights[slot]), 'along or combine')
        const value = values[target]
        cursor.index = target
        values[target] = checked(apply(value, message, vertex, run), 'apply')
        if (values[target] === value || isActive[target] === QUEUED) continue
        isActive[target] = QUEUED
        queue[(head + waiting++) % vertices] = target
      }
    }
  }

  return { gather, gatherMode, sendAll, converge }
}
