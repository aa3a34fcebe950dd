// Sets of vertices that any thread may join, without locks.

import { Random } from '@graphmill/runtime/internal'
import { vertexMap, vertexSum } from '../frontier/vertex-map.js'
import { VertexSubset } from '../frontier/vertex-subset.js'
import { built, type Made, perVertex } from '../graph/arrays.js'
import type { LigraGraph } from '../graph/graph.js'

const SAMPLED_VERTICES = 128

/** Parents that put each vertex in a set of its own. */
export const SINGLETONS = built({ parents: perVertex(Int32Array) }, (graph, { parents }) => {
  vertexMap(graph, VertexSubset.all(graph), (vertex) => {
    parents[vertex] = vertex
  })
  return parents
})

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

/** Collective. With its share of the sampled vertices. */
export function commonestRoot(
  { thread, vertices }: LigraGraph,
  rootOf: (vertex: number) => number,
) {
  const random = new Random(1)
  const counts = new Map<number, number>()
  let [root, most] = [0, 0]
  for (let sample = 0; thread.isLeader && vertices > 0 && sample < SAMPLED_VERTICES; sample++) {
    const found = rootOf(random.below(vertices))
    const count = (counts.get(found) ?? 0) + 1
    counts.set(found, count)
    if (count > most) [root, most] = [found, count]
  }
  const [leader] = thread.gatherEach([root, most / SAMPLED_VERTICES])
  return { root: leader[0], share: leader[1] }
}

/** What `labeller` takes. `keys` has each set's least rank, counted down from the top, so that 0 is none yet. */
export const LABELLING = {
  labels: perVertex(Int32Array),
  sizes: perVertex(Int32Array),
  keys: perVertex(Int32Array),
}

/**
 * What it returns is collective, and gives each vertex the rank of the smallest id in its set. The
 * giant is tallied by each thread for itself, since all would contend for its counters. `unite`
 * keeps each root the least of its set.
 */
export function labeller(
  graph: LigraGraph,
  parents: Int32Array,
  { labels, sizes, keys }: Made<typeof LABELLING>,
  { areRootsLeast = true } = {},
) {
  const all = VertexSubset.all(graph)
  const top = graph.vertices
  let [giant, giantKey, largest, lastRoot] = [0, 0, 0, -1]

  function tallyOther(root: number, key: number): void {
    largest = Math.max(largest, Atomics.add(sizes, root, 1) + 1)
    for (let seen = keys[root]; seen < key; seen = keys[root])
      Atomics.compareExchange(keys, root, seen, key)
  }
  /** In id order the least vertex is its own label, so one pass does it all. */
  function labelByRoot(vertex: number): number {
    const root = parents[vertex] === giant ? giant : find(parents, vertex)
    labels[vertex] = root
    if (root === giant) return 1
    tallyOther(root, -1)
    if (root === vertex) chain(root, keys)
    return 0
  }
  /** Links this thread's roots through an array that is free, so that they can be counted and cleared. */
  function chain(root: number, links: Int32Array): void {
    links[root] = lastRoot
    lastRoot = root
  }
  function tally(vertex: number): number {
    const key = top - graph.rankOf(vertex)
    if (parents[vertex] === giant || find(parents, vertex) === giant) {
      if (key > giantKey) giantKey = key
      return 1
    }
    tallyOther(find(parents, vertex), key)
    return 0
  }
  function labelOther(vertex: number): number {
    const root = find(parents, vertex)
    if (root === giant) return giantKey
    if (root === vertex) chain(root, sizes)
    return keys[root]
  }
  function label(vertex: number): void {
    labels[vertex] = top - (parents[vertex] === giant ? giantKey : labelOther(vertex))
  }

  return () => {
    const { thread } = graph
    thread.barrier()
    giant = commonestRoot(graph, (vertex) => find(parents, vertex)).root
    giantKey = largest = 0
    const isRootLabel = areRootsLeast && graph.info.order === 'input'
    const giantSize = vertexSum(graph, all, isRootLabel ? labelByRoot : tally)
    giantKey = thread.max(giantKey)
    if (!isRootLabel) vertexMap(graph, all, label)
    let others = 0
    for (let root = lastRoot; root >= 0; root = lastRoot, others++) {
      lastRoot = (isRootLabel ? keys : sizes)[root]
      sizes[root] = keys[root] = 0
    }
    const summary = {
      components: thread.sum(others) + Math.min(1, giantSize),
      largest: Math.max(giantSize, thread.max(largest)),
    }
    return { values: labels, kind: 'vertex' as const, iterations: 1, summary }
  }
}
