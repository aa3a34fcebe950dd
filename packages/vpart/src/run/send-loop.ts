// Sorts the messages of a block's active vertices by the partitions that mirror them.

import type { Cursor, Steps } from '@graphmill/engine/internal'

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
  isEveryoneActive: boolean
}

/** Copied by `specialise`. Without `hasGaps`, every mirror has a message. */
export function sendLoop({ send }: Steps, block: Cursor, buffers: MirrorBuffers, hasGaps: boolean) {
  const ACTIVE = 1
  return (from: number, to: number) => {
    const { flags } = block
    const { stride, bits, messages, positions, seen, counts, isEveryoneActive } = buffers
    for (let i = from; i < to; i++) {
      let set = bits[i]
      if (set === 0) continue
      const message = isEveryoneActive || (flags[i] & ACTIVE) !== 0 ? send(i) : Number.NaN
      if (hasGaps && Number.isNaN(message)) {
        for (; set !== 0; set &= set - 1) seen[31 - Math.clz32(set & -set)]++
        continue
      }
      for (; set !== 0; set &= set - 1) {
        const k = 31 - Math.clz32(set & -set)
        const at = k * stride + counts[k]++
        messages[at] = message
        if (hasGaps) positions[at] = seen[k]++
      }
    }
  }
}
