// Breadth-first search: each vertex's hops from the source, -1 if it has none.
// `edgeMap` turns to pulling for the large levels (Beamer, Asanović and Patterson, 2012).
// 4 bytes per vertex, and two subsets.

import type { AlgorithmParameters } from '@graphmill/algorithms'
import type { ProgramInput, ProgramOutput } from '../program.js'
import { traverse } from '../traverse.js'
import { VertexSubset } from '../vertex-subset.js'

const UNREACHED = -1

export function bfs({
  graph,
  source = 0,
  parameters,
}: ProgramInput<AlgorithmParameters['bfs']>): ProgramOutput {
  const hops = graph.array(Int32Array, UNREACHED)
  hops[source] = 0
  // Threads that race for a vertex all write the same number, so nothing needs to be atomic.
  const update = (from: number, to: number) => {
    hops[to] = hops[from] + 1
    return true
  }
  const operator = { update, updateAtomic: update, cond: (to: number) => hops[to] === UNREACHED }
  const { rounds, visits } = traverse(graph, VertexSubset.of(graph, source), operator, parameters)
  return {
    values: hops,
    unreachable: UNREACHED,
    iterations: rounds,
    summary: { reached: visits, depth: rounds - 1 },
  }
}
