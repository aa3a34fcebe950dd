// Sorts the messages of a block's active vertices by the partitions that mirror them.

import type { Vertex } from '@graphmill/engine'
import type { Rules } from '@graphmill/engine/internal'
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

/** Copied by `specialise`. */
export function sendLoop(rules: Rules, block: VertexBlock, vertex: Vertex, buffers: MirrorBuffers) {
  const { send, everyRound } = rules
  return (from: number, to: number) => {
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
      const message = +send(values[i], vertex)
      if (Number.isNaN(message)) rules.notANumber('send')
      for (; set !== 0; set &= set - 1) {
        const k = 31 - Math.clz32(set & -set)
        const at = k * stride + counts[k]++
        messages[at] = message
        if (everyRound) continue
        positions[at] = seen[k]++
      }
    }
  }
}
