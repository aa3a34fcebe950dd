// What a compiled kernel works with. It declares its arrays as any kernel does, but they lie in the
// heap that holds the lists, and hold what an earlier run left there.

import { CompiledLoops, type Heap } from '@graphmill/runtime/internal'
import type { Adjacency } from '../graph/adjacency.js'
import { built } from '../graph/arrays.js'
import type { LigraGraph } from '../graph/graph.js'

// The arguments of loops. Most cover the vertices `from` up to `to`.

/** An array's `byteOffset` in the heap. */
export type At = number
export type Range = [from: number, to: number]
export type Lists = [offsets: At, targets: At]

const LOOPS = new CompiledLoops<{ clear(start: At, bytes: number): void }>('ligra', import.meta.url)

/** Declares a kernel's loops, from ../assembly. */
export const compiledLoops = <Loops>() =>
  built(
    {},
    ({ compiled }) => LOOPS.on(compiled?.heap as Heap) as ReturnType<typeof LOOPS.on> & Loops,
  )

export const listsOf = ({ offsets, targets }: Adjacency): Lists => [
  offsets.byteOffset,
  targets.byteOffset,
]

/** Collective. Covers the vertices evenly, in ranges that start at multiples of 32. */
export function forEachRange(graph: LigraGraph, body: (from: number, to: number) => void): void {
  graph.thread.forEachRange(graph.vertices, 32 * Math.ceil(graph.tuning.chunkWork / 32), body)
}
