// The loops of a portable program over a block of vertices. Each program gets its own compiled copy
// (see `specialise`), so they refer to nothing outside themselves.

import type { Rules, Vertex } from '@graphmill/engine/internal'
import type { VertexBlock } from './vertex-block.js'

/** For one group of partitions. Those of its k-th start at k × `stride`. */
export interface MirrorBuffers {
  stride: number
  /** By vertex: the partitions that mirror it. */
  bits: Uint16Array
  messages: Float64Array
  positions: Uint16Array
  /** By partition: its mirrors so far, and how many of them are active. */
  seen: Int32Array
  counts: Int32Array
}

export function vertexLoops(
  rules: Rules,
  block: VertexBlock,
  vertex: Vertex,
  buffers: MirrorBuffers,
  empty: number,
) {
  const { init, startsActive, send, apply, everyRound, run } = rules
  const checked = (value: number, hook: string) =>
    Number.isNaN(+value) ? rules.notANumber(hook) : +value

  /** Returns the number of active vertices. */
  function initialise(from: number, to: number): number {
    const { values, isActive } = block
    let active = 0
    for (let i = from; i < to; i++) {
      block.index = i
      values[i] = checked(init(vertex), 'init')
      isActive[i] = startsActive(vertex) ? 1 : 0
      active += isActive[i]
    }
    return active
  }

  /** Empties the mail. Returns the number of values that changed. */
  function receive(from: number, to: number): number {
    const { values, isActive, mail } = block
    let changes = 0
    for (let i = from; i < to; i++) {
      const message = mail[i]
      if (Number.isNaN(message)) {
        if (everyRound) rules.notANumber('along or combine')
        continue
      }
      mail[i] = empty
      block.index = i
      const value = values[i]
      values[i] = checked(apply(value, message, vertex, run), 'apply')
      if (values[i] === value) continue
      isActive[i] = 1
      changes++
    }
    return changes
  }

  function sendAll(from: number, to: number): void {
    const { values, isActive } = block
    const { stride, bits, messages, positions, seen, counts } = buffers
    for (let i = from; i < to; i++) {
      let set = bits[i]
      if (set === 0) continue
      if (!everyRound && isActive[i] === 0) {
        for (; set !== 0; set &= set - 1) seen[31 - Math.clz32(set & -set)]++
        continue
      }
      block.index = i
      const message = checked(send(values[i], vertex), 'send')
      for (; set !== 0; set &= set - 1) {
        const k = 31 - Math.clz32(set & -set)
        const at = k * stride + counts[k]++
        messages[at] = message
        if (everyRound) continue
        positions[at] = seen[k]++
      }
    }
  }

  return { initialise, receive, sendAll }
}

/** Copied by `specialise`, once for each aggregate. */
export function sumLoop(term: Rules['aggregates'][number][1], block: VertexBlock, vertex: Vertex) {
  return (from: number, to: number) => {
    const { values, previous } = block
    let sum = 0
    for (let i = from; i < to; i++) {
      block.index = i
      sum += term(values[i], vertex, previous[i])
    }
    return sum
  }
}
