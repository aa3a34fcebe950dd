// A cluster around the source, of the simple undirected graph: PageRank-Nibble (Andersen, Chung and
// Lang, 2006) in parallel rounds (Shun and others, 2016), then the best cut of a sweep. It visits at
// most 1 / ((1 − damping) × tolerance) edges, however large the graph. Mass is counted in whole
// units, so the order of the threads cannot show. Of its arrays it touches only the cluster's part.

import { subsets } from '../frontier/members.js'
import { vertexMap, vertexSum } from '../frontier/vertex-map.js'
import { VertexSubset } from '../frontier/vertex-subset.js'
import { type Made, onJavaScriptHeap, perVertex } from '../graph/arrays.js'
import type { LigraGraph } from '../graph/graph.js'
import { type Neighbours, neighboursAlong, simpleDegree } from '../graph/neighbours.js'
import { type Input, type Kernel, type ProgramOutput, withArrays } from '../programs/kernel.js'

const MASS = 2 ** 31 - 1

const arraysFor = (tolerance: number) => ({
  around: neighboursAlong('both'),
  settled: perVertex(Int32Array),
  residues: perVertex(Int32Array),
  inCluster: perVertex(Uint8Array),
  frontier: subsets(1),
  // Every thread has the vertices that were reached, and the leader sorts them with their degrees.
  reached: onJavaScriptHeap(
    ({ info, threads }) => (160 + 24 * threads) * Math.min(info.vertices, 1 / tolerance),
  ),
})

export const localCluster: Kernel<'local-cluster'> = ({ parameters }) => ({
  ranks: true,
  run: withArrays(arraysFor(parameters.tolerance), nibble),
})

function nibble(
  { graph, source = 0, parameters }: Input<'local-cluster'>,
  { around, settled, residues, inCluster }: Made<typeof arraysFor>,
): ProgramOutput {
  const { damping, tolerance } = parameters
  const { thread } = graph
  // An upper bound on the degree, which needs no look at a list.
  const limitOf = (vertex: number) =>
    Math.max(1, MASS * tolerance) *
    (graph.outDegree(vertex) + (graph.info.directed ? graph.inDegree(vertex) : 0))
  const reached: number[] = []
  let [iterations, reachedVolume] = [0, 0]

  residues[source] = MASS
  for (let frontier = VertexSubset.of(graph, source); !frontier.isEmpty; iterations++) {
    graph.progress(iterations)
    const pushes: [vertex: number, share: number][] = []
    vertexMap(graph, frontier, (vertex) => {
      const degree = simpleDegree(graph, around, vertex)
      const share = Math.floor((damping * (residues[vertex] - 1)) / Math.max(1, degree))
      if (settled[vertex] === 0) {
        reached.push(vertex)
        reachedVolume += degree
      }
      settled[vertex] += residues[vertex] - share * degree
      residues[vertex] = 0
      pushes.push([vertex, share])
    })
    frontier.release()
    frontier = VertexSubset.collect(graph, (next) => {
      for (const [vertex, share] of pushes) {
        for (let end = around.of(vertex), i = around.start; i < end; i++) {
          const other = around.targets[i]
          if (other !== vertex && Atomics.add(residues, other, share) + share >= limitOf(other))
            next.add(other)
        }
      }
    })
  }

  const densityOf = ([vertex, degree]: number[]) =>
    vertex === source ? MASS + 1 : settled[vertex] / degree
  const gathered = thread.gather(reached)
  const volume = totalVolume(graph, around, thread.sum(reachedVolume))
  const summary = thread.broadcast(() => {
    const order = gathered.flat().map((vertex) => [vertex, simpleDegree(graph, around, vertex)])
    order.sort((a, b) => densityOf(b) - densityOf(a) || graph.rankOf(a[0]) - graph.rankOf(b[0]))
    return sweep(order, around, inCluster, volume)
  })
  return { values: inCluster, iterations, summary }
}

/** Collective. Counting a directed graph's takes a pass, which only a cluster of half its size needs. */
function totalVolume(graph: LigraGraph, around: Neighbours, reachedVolume: number): number {
  const { edges, selfLoops, directed } = graph.info
  if (!directed) return 2 * (edges - selfLoops)
  if (2 * reachedVolume <= edges - selfLoops) return edges - selfLoops
  return vertexSum(graph, VertexSubset.all(graph), (vertex) => simpleDegree(graph, around, vertex))
}

/** Marks the first vertices that together have the least conductance. */
function sweep(order: number[][], around: Neighbours, inCluster: Uint8Array, total: number) {
  const best = { size: 1, conductance: order[0][1] === 0 ? 0 : 1 }
  let [volume, cut] = [0, 0]
  for (const [index, [vertex, degree]] of order.entries()) {
    for (let end = around.of(vertex), i = around.start; i < end; i++)
      cut -= 2 * inCluster[around.targets[i]]
    inCluster[vertex] = 1
    cut += degree
    volume += degree
    const conductance = cut / Math.min(volume, total - volume)
    if (conductance < best.conductance) Object.assign(best, { size: index + 1, conductance })
  }
  for (const [vertex] of order.slice(best.size)) inCluster[vertex] = 0
  return best
}
