// What a compiled kernel works with. It declares its arrays as any kernel does, but they lie in the
// heap that holds the lists, and hold what an earlier run left there.

import { CompiledLoops, type NumberArray } from '@graphmill/runtime/internal'
import type { Adjacency } from '../graph/adjacency.js'
import { built } from '../graph/arrays.js'
import type { LigraGraph } from '../graph/graph.js'

export const KERNEL_LOOPS = new CompiledLoops<unknown>('ligra', import.meta.url)

/** Declares a kernel's loops, from ../assembly. */
export const compiledLoops = <Loops>() => built({}, ({ compiled }) => compiled?.loops as Loops)

export const addressesOf = (...arrays: NumberArray[]) => arrays.map(({ byteOffset }) => byteOffset)

export const listsOf = ({ offsets, targets }: Adjacency) =>
  [offsets.byteOffset, targets.byteOffset] as const

/** Collective. Covers the vertices evenly, in ranges that start at multiples of 32. */
export function forEachRange(graph: LigraGraph, body: (from: number, to: number) => void): void {
  graph.thread.forEachRange(graph.vertices, 32 * Math.ceil(graph.tuning.chunkWork / 32), body)
}
