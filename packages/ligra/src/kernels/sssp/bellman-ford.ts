// Shortest paths with negative weights: rounds from whatever has improved, until nothing has.

import { negativeCycle } from '@graphmill/algorithms/internal'
import type { VertexSubset } from '../../frontier/vertex-subset.js'
import type { Input } from '../../programs/kernel.js'
import type { EdgeOperator } from '../../traversal/operator.js'
import { traverse } from '../../traversal/traverse.js'

const NO_PARENT = -1

/**
 * A negative cycle would keep the rounds going for ever. It soon shows as a cycle of parents,
 * which is looked for each time the rounds have doubled.
 */
export function bellmanFord(
  { graph, parameters }: Input<'sssp'>,
  start: VertexSubset,
  operator: EdgeOperator,
  [parents, walkOf]: Int32Array[],
): number {
  graph.fill(parents, NO_PARENT)
  let frontier = start
  let rounds = 0
  // Its visits say nothing of the end, since a vertex may improve again and again.
  graph.progress(rounds)
  while (!frontier.isEmpty) {
    const traversed = traverse(graph, frontier, operator, {
      ...parameters,
      maxRounds: Math.max(8, rounds),
      onRound: (round) => graph.progress(rounds + round),
    })
    frontier = traversed.frontier
    rounds += traversed.rounds
    const isEndless = !frontier.isEmpty && rounds > graph.vertices
    if (isEndless || graph.thread.broadcast(() => hasCycle(parents, walkOf))) negativeCycle()
  }
  frontier.release()
  return rounds
}

function hasCycle(parents: Int32Array, walkOf: Int32Array): boolean {
  walkOf.fill(-1)
  for (let start = 0; start < parents.length; start++) {
    let vertex = start
    for (; vertex !== NO_PARENT && walkOf[vertex] < 0; vertex = parents[vertex])
      walkOf[vertex] = start
    if (vertex !== NO_PARENT && walkOf[vertex] === start) return true
  }
  return false
}
