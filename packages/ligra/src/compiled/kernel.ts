// What a compiled kernel works with. It uses the same threads and ranges as any program, but all
// its arrays lie in the heap that holds the lists.

import {
  type Arena,
  type ArrayType,
  copyBytes,
  type NumberArray,
} from '@graphmill/runtime/internal'
import type { Adjacency, LigraGraph } from '../graph.js'
import type { ProgramInput } from '../program.js'
import type { KernelLoops } from './loops.js'

export interface CompiledInput<Parameters> extends ProgramInput<Parameters> {
  loops: KernelLoops
  /** Every thread takes the same arrays from it. They hold what an earlier run left. */
  arena: Arena
  /** For the result, which lies outside the heap so that it does not keep the lists alive. */
  output: SharedArrayBuffer
}

export const listsOf = ({ offsets, targets }: Adjacency) =>
  [offsets.byteOffset, targets.byteOffset] as const

/** Lists that only speed a kernel up may not have been loaded. */
export const isLoaded = ({ offsets, targets }: Adjacency) =>
  targets.length === offsets[offsets.length - 1]

/** Collective. One array for this thread, on cache lines of its own. */
export function ownArray<T>(
  { thread }: LigraGraph,
  arena: Arena,
  Type: ArrayType<T>,
  length: number,
): T {
  return Array.from({ length: thread.count }, () => arena.take(Type, length))[thread.index]
}

/** Collective. Covers the vertices evenly, in ranges that start at multiples of 32. */
export function forEachRange(graph: LigraGraph, body: (from: number, to: number) => void): void {
  graph.thread.forEachRange(graph.vertices, 32 * Math.ceil(graph.tuning.chunkWork / 32), body)
}

/** Collective. */
export function outputOf<T extends NumberArray>(
  { graph, output }: CompiledInput<unknown>,
  Type: ArrayType<T>,
  values: T,
): T {
  const [first, last] = graph.thread.share(graph.vertices).map((at) => at * Type.BYTES_PER_ELEMENT)
  copyBytes(output, first, values.buffer, values.byteOffset + first, last - first)
  return new Type(output, 0, graph.vertices)
}
