// Each thread's graphs, with their compiled loops and working arrays, between one run and the next.
// They are held weakly, so they count as garbage, and a collection frees them.

import type { Thread } from '@graphmill/runtime'
import { LigraGraph } from '../graph/graph.js'
import type { GraphData } from '../graph/graph-data.js'

const MOST_CACHED = 16
const cached = new Map<string, WeakRef<LigraGraph>>()

/** Collective. It leaves the cache, since a run that fails may leave anything half done. */
export function takeGraph(thread: Thread, data: GraphData, phase: string): LigraGraph {
  const held = cached.get(data.identity)?.deref()
  cached.delete(data.identity)
  const graph = thread.min(held ? 1 : 0) === 1 && held ? held : new LigraGraph(thread, data)
  graph.begin(thread, data, phase)
  return graph
}

export function cacheGraph(graph: LigraGraph, { identity }: GraphData): void {
  cached.set(identity, new WeakRef(graph))
  if (cached.size > MOST_CACHED) cached.delete(cached.keys().next().value as string)
}
