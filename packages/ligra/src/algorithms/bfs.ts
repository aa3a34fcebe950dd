// Breadth-first search: each vertex's hops from the source.
// `edgeMap` turns to pulling for the large levels (Beamer, Asanović and Patterson, 2012).
// 1 byte per vertex, 4 more if the search is deep, and two subsets.

import type { AlgorithmParameters } from '@graphmill/algorithms'
import type { ProgramInput, ProgramOutput } from '../program.js'
import { traverse } from '../traverse.js'
import { vertexMap } from '../vertex-map.js'
import { VertexSubset } from '../vertex-subset.js'

const UNREACHED = -1
/** Most searches end within this depth, and bytes keep four times as many vertices in cache. */
const BYTE_DEPTH = 127

export function bfs({
  graph,
  source = 0,
  parameters,
}: ProgramInput<AlgorithmParameters['bfs']>): ProgramOutput {
  const near = graph.array(Int8Array, UNREACHED)
  near[source] = 0
  // Threads that race for a vertex all write the same number, so nothing needs to be atomic.
  const reach = (from: number, to: number) => {
    near[to] = near[from] + 1
    return true
  }
  let { rounds, visits, frontier } = traverse(
    graph,
    VertexSubset.of(graph, source),
    { update: reach, updateAtomic: reach, cond: (to) => near[to] === UNREACHED },
    { ...parameters, maxRounds: BYTE_DEPTH },
  )

  let values: Int8Array | Int32Array = near
  if (!frontier.isEmpty) {
    const hops = graph.array(Int32Array)
    vertexMap(graph, VertexSubset.all(graph), (vertex) => {
      hops[vertex] = near[vertex]
    })
    const update = (from: number, to: number) => {
      hops[to] = hops[from] + 1
      return true
    }
    const operator = { update, updateAtomic: update, cond: (to: number) => hops[to] === UNREACHED }
    const rest = traverse(graph, frontier, operator, parameters)
    rounds += rest.rounds
    visits += rest.visits
    values = hops
  }
  return {
    values,
    unreachable: UNREACHED,
    iterations: rounds,
    summary: { reached: visits, depth: rounds - 1 },
  }
}
