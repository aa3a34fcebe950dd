// Core numbers, of the simple undirected graph. Buckets by remaining degree: at level k the vertices
// of degree k are peeled, and with them every neighbour that falls to k. A peeled vertex's degree
// stays at its core number. 12 bytes per vertex, and the vertices that are being peeled.

import { forEachBucket } from '../for-each-bucket.js'
import type { LigraGraph } from '../graph.js'
import { type Neighbours, neighbours } from '../neighbours.js'
import type { ProgramInput, ProgramOutput } from '../program.js'
import { traverse } from '../traverse.js'
import { vertexMap } from '../vertex-map.js'
import { VertexSubset } from '../vertex-subset.js'
import { Worklist } from '../worklist.js'
import { simpleDegree } from './simple-degree.js'

/** Collective. Each thread gives its own vertices of the level. */
type Peel = (level: number, vertices: number[]) => void

export function kcore({ graph }: ProgramInput<object>): ProgramOutput {
  const around = neighbours(graph, 'both')
  const degrees = graph.kept(kcore, () => graph.array(Int32Array))
  const peel = graph.info.directed
    ? byNeighbours(graph, degrees, around)
    : graph.kept(byEdges, () => byEdges(graph, degrees))
  let level = -1
  let iterations = 0

  vertexMap(graph, VertexSubset.all(graph), (vertex) => {
    degrees[vertex] = simpleDegree(graph, around, vertex)
  })
  forEachBucket(
    graph,
    (vertex) => (degrees[vertex] > level ? degrees[vertex] : Infinity),
    (bucket, vertices) => {
      level = bucket
      iterations++
      peel(bucket, vertices)
    },
  )
  const values = graph.output(Int32Array)
  const [first, last] = graph.thread.share(graph.vertices)
  values.set(degrees.subarray(first, last), first)
  graph.thread.barrier()
  return { values, iterations, summary: { maxCore: Math.max(0, level) } }
}

function byEdges(graph: LigraGraph, degrees: Int32Array): Peel {
  let k = 0
  const operator = {
    cond: (target: number) => degrees[target] > k,
    update: (_: number, target: number) => --degrees[target] === k,
  }
  return (level, vertices) => {
    k = level
    const peeled = VertexSubset.collect(graph, (subset) => {
      for (const vertex of vertices) subset.add(vertex)
    })
    traverse(graph, peeled, operator).frontier.release()
  }
}

/** In a directed graph a pair of mutual edges must count once, as it does in `Neighbours`. */
function byNeighbours(graph: LigraGraph, degrees: Int32Array, around: Neighbours): Peel {
  const falling = new Worklist(graph)
  let level = 0
  function visit(vertex: number): void {
    const { targets } = around
    const k = level
    for (let end = around.of(vertex), i = around.start; i < end; i++) {
      const other = targets[i]
      if (degrees[other] <= k) continue
      const before = Atomics.sub(degrees, other, 1)
      if (before === k + 1) falling.add(other)
      else if (before <= k) Atomics.add(degrees, other, 1)
    }
  }
  return (bucket, vertices) => {
    level = bucket
    for (const vertex of vertices) falling.add(vertex)
    falling.drain(visit)
  }
}
