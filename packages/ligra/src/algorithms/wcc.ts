// Weakly connected components: each vertex gets the rank of the smallest id in its own.
// Lock-free union-find with sampling (Afforest: Sutton, Ben-Nun and Barak, 2018): two edges of each
// vertex reveal the giant component, whose other edges are then never read. 16 bytes per vertex.

import { Random } from '@graphmill/runtime'
import type { ProgramInput, ProgramOutput } from '../program.js'
import { vertexMap, vertexSum } from '../vertex-map.js'
import { VertexSubset } from '../vertex-subset.js'

const SAMPLED_EDGES = 2
const SAMPLED_VERTICES = 1024

/** A parent is never above its child, and a root changes only by compare-and-swap. */
function find(parents: Int32Array, vertex: number): number {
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

function unite(parents: Int32Array, a: number, b: number): void {
  for (
    let x = find(parents, a), y = find(parents, b);
    x !== y;
    x = find(parents, x), y = find(parents, y)
  ) {
    const high = Math.max(x, y)
    if (Atomics.compareExchange(parents, high, high, Math.min(x, y)) === high) return
  }
}

function commonestRoot(parents: Int32Array): number {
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

export function wcc({ graph }: ProgramInput<object>): ProgramOutput {
  const { thread, out } = graph
  const all = VertexSubset.all(graph)
  const parents = graph.array(Int32Array)
  const inward = graph.info.directed ? graph.in : undefined

  // A first neighbour that is smaller can be the parent outright, with no atomic.
  vertexMap(graph, all, (vertex) => {
    const edge = out.offsets[vertex]
    parents[vertex] = edge < out.offsets[vertex + 1] ? Math.min(vertex, out.targets[edge]) : vertex
  })
  vertexMap(graph, all, (vertex) => {
    const end = Math.min(out.offsets[vertex] + SAMPLED_EDGES, out.offsets[vertex + 1])
    for (let edge = out.offsets[vertex]; edge < end; edge++)
      unite(parents, vertex, out.targets[edge])
  })
  graph.progress(1, 3)

  const giant = thread.broadcast(() => commonestRoot(parents))
  vertexMap(graph, all, (vertex) => {
    if (find(parents, vertex) === find(parents, giant)) return
    for (let edge = out.offsets[vertex] + SAMPLED_EDGES; edge < out.offsets[vertex + 1]; edge++)
      unite(parents, vertex, out.targets[edge])
    if (inward === undefined) return
    for (let edge = inward.offsets[vertex]; edge < inward.offsets[vertex + 1]; edge++)
      unite(parents, vertex, inward.targets[edge])
  })
  graph.progress(2, 3)
  return label(graph, parents, giant)
}

/** The giant is tallied by each thread for itself, since all would contend for its counters. */
function label(graph: ProgramInput['graph'], parents: Int32Array, inGiant: number): ProgramOutput {
  const { thread } = graph
  const all = VertexSubset.all(graph)
  const giant = graph.vertices > 0 ? find(parents, inGiant) : -1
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
    kind: 'vertex',
    iterations: 1,
    summary: { components, largest: Math.max(giantSize, thread.max(largest)) },
  }
}
