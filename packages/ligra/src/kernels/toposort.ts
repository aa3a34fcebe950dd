// The edges on the longest path that ends in each vertex. Kahn's method (1962), a level at a time: a
// vertex is free once all its predecessors are. One on or after a cycle never is, and gets Infinity.

import { vertexFilter } from '../frontier/vertex-map.js'
import { VertexSubset } from '../frontier/vertex-subset.js'
import { type Made, perVertex, prepared } from '../graph/arrays.js'
import type { LigraGraph } from '../graph/graph.js'
import type { Kernel, ProgramOutput } from '../programs/kernel.js'
import { FRONTIERS } from '../traversal/edge-map.js'
import { traverse } from '../traversal/traverse.js'

const STUCK = -1

const ARRAYS = {
  levels: perVertex(Int32Array),
  awaited: perVertex(Int32Array),
  frontiers: FRONTIERS,
}

const PEELING = prepared(ARRAYS, peeler)

export const toposort: Kernel<'toposort'> = () => ({ run: PEELING, valueBytes: 4 })

function peeler(graph: LigraGraph, { levels, awaited }: Made<typeof ARRAYS>) {
  function isFreeAtOnce(vertex: number): boolean {
    awaited[vertex] = graph.inDegree(vertex)
    levels[vertex] = awaited[vertex] === 0 ? 0 : STUCK
    return awaited[vertex] === 0
  }
  function free(last: number, vertex: number): boolean {
    levels[vertex] = levels[last] + 1
    return true
  }
  const operator = {
    update: (from: number, to: number) => --awaited[to] === 0 && free(from, to),
    updateAtomic: (from: number, to: number) => Atomics.sub(awaited, to, 1) === 1 && free(from, to),
  }

  return (): ProgramOutput => {
    const first = vertexFilter(graph, VertexSubset.all(graph), isFreeAtOnce)
    const { rounds, visits, frontier } = traverse(graph, first, operator)
    frontier.release()
    const depth = visits < graph.vertices ? Infinity : Math.max(0, rounds - 1)
    return { values: levels, unreachable: STUCK, iterations: rounds, summary: { depth } }
  }
}
