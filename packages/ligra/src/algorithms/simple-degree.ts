import type { LigraGraph } from '../graph.js'
import type { Neighbours } from '../neighbours.js'

/** A vertex's distinct neighbours, itself apart. `around` reads both directions. */
export function simpleDegree(graph: LigraGraph, around: Neighbours, vertex: number): number {
  const { directed, selfLoops } = graph.info
  if (!directed && selfLoops === 0) return graph.outDegree(vertex)
  const end = around.of(vertex)
  let low = around.start
  for (let high = end; low < high; ) {
    const middle = low + ((high - low) >>> 1)
    if (around.targets[middle] < vertex) low = middle + 1
    else high = middle
  }
  return end - around.start - Number(low < end && around.targets[low] === vertex)
}
