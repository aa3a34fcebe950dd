// Core numbers, of the simple undirected graph. Buckets by remaining degree (Julienne: Dhulipala,
// Blelloch and Shun, 2017): at level k the vertices of degree k are peeled, and with them every
// neighbour that falls to k. A peeled vertex's degree stays at its core number.

import { BUCKETING } from '../../frontier/for-each-bucket.js'
import { vertexMap } from '../../frontier/vertex-map.js'
import { VertexSubset } from '../../frontier/vertex-subset.js'
import { WORKLIST, type Worklist } from '../../frontier/worklist.js'
import { type Made, perVertex, prepared, when } from '../../graph/arrays.js'
import type { LigraGraph } from '../../graph/graph.js'
import { type Neighbours, neighboursAlong, simpleDegree } from '../../graph/neighbours.js'
import type { Kernel, ProgramOutput } from '../../programs/kernel.js'
import { FRONTIERS } from '../../traversal/edge-map.js'
import { traverse } from '../../traversal/traverse.js'
import { COMPILED_KCORE } from './compiled.js'

/** Collective. Each thread gives its own vertices of the level. */
type Peel = (level: number, vertices: Uint32Array) => void

const ARRAYS = {
  degrees: perVertex(Int32Array),
  around: neighboursAlong('both'),
  forEachBucket: BUCKETING,
  falling: when(({ info }) => info.directed, WORKLIST),
  frontiers: when(({ info }) => !info.directed, FRONTIERS),
}

const PEELING = prepared(ARRAYS, peeler)

export const kcore: Kernel<'kcore'> = () => ({
  run: PEELING,
  valueBytes: 4,
  compiled: COMPILED_KCORE,
})

function peeler(graph: LigraGraph, arrays: Made<typeof ARRAYS>) {
  const { degrees, around, falling } = arrays
  const peel = falling ? byNeighbours(degrees, around, falling) : byEdges(graph, degrees)
  let level = -1
  const countNeighbours = (vertex: number) => {
    degrees[vertex] = simpleDegree(graph, around, vertex)
  }
  const bucketOf = (vertex: number) => (degrees[vertex] > level ? degrees[vertex] : Infinity)

  return (): ProgramOutput => {
    let iterations = 0
    level = -1
    vertexMap(graph, VertexSubset.all(graph), countNeighbours)
    arrays.forEachBucket(bucketOf, (bucket, vertices) => {
      level = bucket
      iterations++
      peel(bucket, vertices)
    })
    return { values: degrees, iterations, summary: { maxCore: Math.max(0, level) } }
  }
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
function byNeighbours(degrees: Int32Array, around: Neighbours, falling: Worklist): Peel {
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
