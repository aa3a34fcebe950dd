// A cluster around the source, of the simple undirected graph: PageRank-Nibble (Andersen, Chung and
// Lang, 2006) in parallel rounds (Shun and others, 2016), then the best cut of a sweep that
// stays connected and within half of the volume. It visits at most 1 / ((1 − damping) × tolerance)
// edges, however large the graph. Mass is counted in whole units, so the order of the threads cannot
// show. Of its arrays it touches only the cluster's part.

import { vertexSum } from '../frontier/vertex-map.js'
import { VertexSubset } from '../frontier/vertex-subset.js'
import { arrayOf, type Made, perVertex, several } from '../graph/arrays.js'
import type { LigraGraph } from '../graph/graph.js'
import { type Neighbours, neighboursAlong, simpleDegree } from '../graph/neighbours.js'
import { type Input, type Kernel, type ProgramOutput, withArrays } from '../programs/kernel.js'

const MASS = 2 ** 31 - 1
const GRAIN = 64
const SORTED_AT_ONCE = 1024
/** The places of the lists' lengths, on different cache lines. */
const [REACHED, NEXT] = [0, 16]

/** A vertex joins a frontier with at least that share of the mass, which bounds their number. */
const perFrontier = (tolerance: number) =>
  arrayOf(Int32Array, ({ info }) => Math.min(info.vertices, Math.ceil(1 / tolerance)))

const arraysFor = (tolerance: number) => ({
  around: neighboursAlong('both'),
  settled: perVertex(Int32Array),
  residues: perVertex(Int32Array),
  inCluster: perVertex(Uint8Array),
  reached: perVertex(Int32Array),
  frontiers: several(2, perFrontier(tolerance)),
  // What each vertex of the frontier gives to each neighbour.
  shares: perFrontier(tolerance),
  lengths: arrayOf(Int32Array, NEXT + 1),
})

export const localCluster: Kernel<'local-cluster'> = ({ parameters }) => ({
  ranks: true,
  run: withArrays(arraysFor(parameters.tolerance), nibble),
})

function nibble(
  { graph, source = 0, parameters }: Input<'local-cluster'>,
  {
    around,
    settled,
    residues,
    inCluster,
    reached,
    frontiers,
    shares,
    lengths,
  }: Made<typeof arraysFor>,
): ProgramOutput {
  const { damping, tolerance } = parameters
  const { thread } = graph
  // An upper bound on the degree, which needs no look at a list.
  const limitOf = (vertex: number) =>
    Math.max(1, MASS * tolerance) *
    (graph.outDegree(vertex) + (graph.info.directed ? graph.inDegree(vertex) : 0))
  let [frontier, next] = frontiers
  let [iterations, reachedVolume] = [0, 0]

  function settle(from: number, to: number): void {
    for (let place = from; place < to; place++) {
      const vertex = frontier[place]
      const degree = simpleDegree(graph, around, vertex)
      shares[place] = Math.floor((damping * (residues[vertex] - 1)) / Math.max(1, degree))
      if (settled[vertex] === 0) {
        reached[Atomics.add(lengths, REACHED, 1)] = vertex
        reachedVolume += degree
      }
      settled[vertex] += residues[vertex] - shares[place] * degree
      residues[vertex] = 0
    }
  }

  /** Every residue starts below its limit, so only one push takes it past that. */
  function push(from: number, to: number): void {
    for (let place = from; place < to; place++) {
      const [vertex, share] = [frontier[place], shares[place]]
      for (let end = around.of(vertex), i = around.start; i < end; i++) {
        const other = around.targets[i]
        if (other === vertex) continue
        const lack = limitOf(other) - Atomics.add(residues, other, share)
        if (lack > 0 && lack <= share) next[Atomics.add(lengths, NEXT, 1)] = other
      }
    }
  }

  residues[source] = MASS
  frontier[0] = source
  for (let size = 1; size > 0; size = lengths[NEXT]) {
    graph.progress(iterations++)
    thread.barrier()
    lengths[NEXT] = 0
    thread.forEachRange(size, GRAIN, settle)
    thread.forEachRange(size, GRAIN, push)
    ;[frontier, next] = [next, frontier]
  }

  // The residues are done with, and make room for the degrees.
  const [order, degrees] = [reached.subarray(0, lengths[REACHED]), residues]
  thread.forEachRange(order.length, GRAIN, (from, to) => {
    for (let i = from; i < to; i++) degrees[order[i]] = simpleDegree(graph, around, order[i])
  })
  const volume = totalVolume(graph, around, thread.sum(reachedVolume))
  const summary = thread.broadcast(() => {
    const densityOf = (vertex: number) => settled[vertex] / degrees[vertex]
    // The source was reached first, and stays there.
    sortInPlace(
      order.subarray(1),
      (a, b) => densityOf(b) - densityOf(a) || graph.rankOf(a) - graph.rankOf(b),
    )
    return sweep(order, degrees, around, inCluster, volume)
  })
  const scores = settled
  thread.forEachRange(order.length, GRAIN, (from, to) => {
    for (const vertex of order.subarray(from, to))
      if (inCluster[vertex] === 1) scores[vertex] = neighboursInside(around, inCluster, vertex)
  })
  return { values: inCluster, scores, iterations, summary }
}

/** Quicksort. Given a comparison, the built-in sort makes copies on the JavaScript heap. No two items may be equal. */
function sortInPlace(items: Int32Array, compare: (a: number, b: number) => number): void {
  if (items.length <= SORTED_AT_ONCE) {
    items.sort(compare)
    return
  }
  const pivot = items[Math.floor(Math.random() * items.length)]
  let lower = 0
  for (let i = 0; i < items.length; i++) {
    const item = items[i]
    if (compare(item, pivot) > 0) continue
    items[i] = items[lower]
    items[lower++] = item
  }
  sortInPlace(items.subarray(0, lower), compare)
  sortInPlace(items.subarray(lower), compare)
}

/** Collective. Counting a directed graph's takes a pass, which only a cluster of half its size needs. */
function totalVolume(graph: LigraGraph, around: Neighbours, reachedVolume: number): number {
  const { edges, selfLoops, directed } = graph.info
  if (!directed) return 2 * (edges - selfLoops)
  if (2 * reachedVolume <= edges - selfLoops) return edges - selfLoops
  return vertexSum(graph, VertexSubset.all(graph), (vertex) => simpleDegree(graph, around, vertex))
}

function neighboursInside(around: Neighbours, inCluster: Uint8Array, vertex: number): number {
  let count = 0
  for (let end = around.of(vertex), i = around.start; i < end; i++)
    if (around.targets[i] !== vertex) count += inCluster[around.targets[i]]
  return count
}

/**
 * Marks the first vertices that together have the least conductance. It passes over any that would
 * take the cluster beyond half of the volume, as the source alone never does, or that do not touch it.
 */
function sweep(
  order: Int32Array,
  degrees: Int32Array,
  around: Neighbours,
  inCluster: Uint8Array,
  total: number,
) {
  let [size, end, volume, cut] = [1, 1, degrees[order[0]], degrees[order[0]]]
  const best = { size, conductance: volume === 0 ? 0 : 1 }
  inCluster[order[0]] = 1
  for (let index = 1; index < order.length; index++) {
    const vertex = order[index]
    if (2 * (volume + degrees[vertex]) > total) continue
    const inside = neighboursInside(around, inCluster, vertex)
    if (inside === 0) continue
    inCluster[vertex] = 1
    size++
    cut += degrees[vertex] - 2 * inside
    volume += degrees[vertex]
    if (cut / volume >= best.conductance) continue
    Object.assign(best, { size, conductance: cut / volume })
    end = index + 1
  }
  for (const vertex of order.subarray(end)) inCluster[vertex] = 0
  return best
}
