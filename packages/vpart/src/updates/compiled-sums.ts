// The loops of `RangeBuffers` in WebAssembly, for the commonest channel: every vertex receives the
// sum of what is sent to it, unchanged by the edges.

import type { Channel } from '@graphmill/engine/internal'
import { CompiledLoops, type Heap } from '@graphmill/runtime/internal'
import type { EdgeBuffer } from '../run/source-stream.js'
import type { Bins, Pairs } from './update-loops.js'

/** An array's `byteOffset` in the workspace. */
type At = number
type Sources = [from: number, to: number, starts: At, ends: At, messages: At, targets: At]
type Buffers = [keys: At, values: At, cursors: At, links: At, rangeBits: number, usedPages: number]

interface SumLoops {
  /** `spare` takes the sums that pad a list. */
  addToHot(...args: [...Sources, hot: At, spare: At]): void
  /** Returns the pages that are now in use. */
  scatter(...args: [...Sources, hot: At, hotCount: number, ...Buffers]): number
  deliver(from: number, to: number, keys: At, values: At, mail: At): void
  deliverHot(from: number, to: number, hot: At, mail: At): void
}

const LOOPS = new CompiledLoops<SumLoops>('vpart', import.meta.url)

export const canCompile = ({ isSum, isDense, along }: Channel, heap: Heap) =>
  isSum && isDense && along === undefined && heap.memory !== undefined

export function compiledSums(
  heap: Heap,
  edges: EdgeBuffer,
  bins: Bins,
  mail: Float64Array,
  rangeBits: number,
) {
  const loops = LOOPS.on(heap)
  const [starts, ends, messages, targets, hot, keys, values, cursors, links] = [
    ...[edges.starts, edges.ends, edges.messages, edges.targets],
    ...[bins.hot, bins.keys, bins.values, bins.cursors, bins.links],
  ].map(({ byteOffset }) => byteOffset)
  return {
    scatter(from: number, to: number): void {
      const sources: Sources = [from, to, starts, ends, messages, targets]
      const buffers: Buffers = [keys, values, cursors, links, rangeBits, bins.usedPages]
      // No update is buffered then, so the buffers are spare.
      if (bins.hotCount === mail.length) loops.addToHot(...sources, hot, values)
      else bins.usedPages = loops.scatter(...sources, hot, bins.hotCount, ...buffers)
    },
    deliver: (pairs: Pairs, from: number, to: number) =>
      loops.deliver(from, to, pairs.keys.byteOffset, pairs.values.byteOffset, mail.byteOffset),
    deliverHot: (sums: Float64Array, from: number, to: number) =>
      loops.deliverHot(from, to, sums.byteOffset, mail.byteOffset),
  }
}
