// Sets of vertices that any thread may join, without locks.

import { Random } from '@graphmill/runtime'
import type { LigraGraph } from './graph.js'
import { vertexMap, vertexSum } from './vertex-map.js'
import { VertexSubset } from './vertex-subset.js'

const SAMPLED_VERTICES = 1024

/** Collective. Each vertex in a set of its own. */
export function singletons(graph: LigraGraph): Int32Array {
  const parents = graph.array(Int32Array)
  vertexMap(graph, VertexSubset.all(graph), (vertex) => {
    parents[vertex] = vertex
  })
  return parents
}

/** A parent is never above its child, and a root changes only by compare-and-swap. */
export function find(parents: Int32Array, vertex: number): number {
  let at = vertex
  for (let parent = parents[at]; parent !== at; parent = parents[at]) {
    const grandparent = parents[parent]
    if (grandparent === parent) return parent
    // Halving the path may race, but whichever write wins is an ancestor.
    parents[at] = grandparent
    at = grandparent
  }
  return at
}

export function unite(parents: Int32Array, a: number, b: number): void {
  for (
    let x = find(parents, a), y = find(parents, b);
    x !== y;
    x = find(parents, x), y = find(parents, y)
  ) {
    const high = Math.max(x, y)
    if (Atomics.compareExchange(parents, high, high, Math.min(x, y)) === high) return
  }
}

export function commonestRoot(parents: Int32Array): number {
  const random = new Random(1)
  const counts = new Map<number, number>()
  let best = 0
  for (let i = 0; i < SAMPLED_VERTICES && parents.length > 0; i++) {
    const root = find(parents, random.below(parents.length))
    counts.set(root, (counts.get(root) ?? 0) + 1)
    if ((counts.get(root) ?? 0) > (counts.get(best) ?? 0)) best = root
  }
  return best
}

/**
 * Collective. Gives each vertex the rank of the smallest id in its set. The giant is tallied by each
 * thread for itself, since all would contend for its counters. 12 bytes per vertex.
 */
export function labelGroups(graph: LigraGraph, parents: Int32Array) {
  const { thread } = graph
  const all = VertexSubset.all(graph)
  thread.barrier()
  const giant = thread.broadcast(() => commonestRoot(parents))
  const labels = graph.array(Int32Array)
  const sizes = graph.array(Int32Array)
  // Ranks counted down from the top, so that untouched zeroes stand for "none yet".
  const leads = graph.array(Int32Array)
  const top = graph.vertices
  let giantLead = 0
  let largest = 0
  const giantSize = vertexSum(graph, all, (vertex) => {
    const root = find(parents, vertex)
    const lead = top - graph.rankOf(vertex)
    labels[vertex] = root
    if (root === giant) {
      if (lead > giantLead) giantLead = lead
      return 1
    }
    largest = Math.max(largest, Atomics.add(sizes, root, 1) + 1)
    for (let seen = leads[root]; seen < lead; seen = leads[root])
      Atomics.compareExchange(leads, root, seen, lead)
    return 0
  })
  const giantLabel = top - thread.max(giantLead)
  const components = vertexSum(graph, all, (vertex) => {
    const root = labels[vertex]
    labels[vertex] = root === giant ? giantLabel : top - leads[root]
    return root === vertex ? 1 : 0
  })
  return {
    values: labels,
    kind: 'vertex' as const,
    iterations: 1,
    summary: { components, largest: Math.max(giantSize, thread.max(largest)) },
  }
}
