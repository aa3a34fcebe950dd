// Each list's first entry, side by side. With hubs first it is the vertex's busiest neighbour, where
// most pulls end. Finding it here spares a cache miss for every long list. Listing them
// costs the same misses once, so it waits until a graph is searched a second time.

import { stopwatch } from '@graphmill/runtime/internal'
import type { Steps } from '../codecs/steps.js'
import type { Adjacency } from '../graph/adjacency.js'
import { perVertex } from '../graph/arrays.js'
import type { LigraGraph } from '../graph/graph.js'
import type { Shape } from '../graph/graph-data.js'
import { passOver } from '../graph/neighbours.js'

const FIRSTS = perVertex(Int32Array)

/** For one list, or 0 where they would not help. */
export const firstNeighbourBytes = (shape: Shape) =>
  shape.info.order === 'degree' && !shape.isWeighted ? FIRSTS.bytes(shape) : 0

const listing = (firsts: Int32Array): Steps => ({
  begin: (vertex) => (firsts[vertex] = -1),
  step: (_, vertex, other) => (firsts[vertex] = other),
  isDone: () => true,
})

/** Collective at first. -1 stands for none. Null where they would not help, or the memory is not there. */
export function firstNeighboursOf(graph: LigraGraph, list: Adjacency): Int32Array | null {
  if (graph.runs === 1) return null
  return graph.kept(`first neighbours ${list.name}`, () => {
    const bytes = firstNeighbourBytes(graph.shape)
    if (bytes === 0 || bytes > graph.cacheBytes) return null
    const elapsed = stopwatch()
    graph.cacheBytes -= bytes
    const firsts = graph.allowing(true, () => FIRSTS.make(graph))
    passOver(graph, list, listing, firsts)()
    graph.derived.seconds += elapsed()
    return firsts
  })
}
