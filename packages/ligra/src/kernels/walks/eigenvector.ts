// Eigenvector centrality (Bonacich, 1972): each vertex scores in proportion to its in-neighbours.

import { heaviestWeight, noCycle } from '@graphmill/algorithms/internal'
import type { Made } from '../../graph/arrays.js'
import type { LigraGraph } from '../../graph/graph.js'
import { type ListReader, readersAlong } from '../../graph/neighbours.js'
import type { Input, Kernel, ProgramOutput } from '../../programs/kernel.js'
import { type Algebra, onAlgebra, type Vector } from './algebra.js'
import { BASIS, findDominant } from './dominant.js'

const [ON_PATH, DONE] = [1, 2]
/** Coming back to a hub then decodes little. */
const NEIGHBOURS_PER_LOOK = 64

const ARRAYS = { basis: BASIS, lists: readersAlong('in') }

export const eigenvector: Kernel<'eigenvector'> = ({ parameters }) =>
  onAlgebra({ lists: ['in'], weights: parameters.weighted }, ARRAYS, score)

function score(
  { graph, parameters }: Input<'eigenvector'>,
  algebra: Algebra,
  { basis, lists }: Made<typeof ARRAYS>,
): ProgramOutput {
  const { thread, vertices, info } = graph
  const values = basis[0].subarray(0, vertices)
  if (vertices === 0) return { values, summary: { eigenvalue: 0, converged: true } }
  if (algebra.max(Number(thread.isLeader && hasCycle(graph, lists[0], basis))) === 0)
    noCycle(info, parameters.weighted)
  const heaviest = heaviestWeight(info, parameters)
  const { eigenvalue, converged, rounds } = findDominant(graph, algebra, basis, {
    multiply: (x, product) => algebra.multiply('in', x, product, 1 / heaviest),
    start: (x) => algebra.fill(x, 1),
    isSymmetric: !info.directed,
    tolerance: parameters.tolerance,
  })
  return { values, iterations: rounds, summary: { eigenvalue: heaviest * eigenvalue, converged } }
}

/** Depth first, in vectors that are still zero. Most graphs show a cycle within a few steps. */
function hasCycle(
  { vertices, thread }: LigraGraph,
  list: ListReader,
  [states, path, passed]: Vector[],
): boolean {
  const { targets } = list
  for (let start = 0, steps = 0; start < vertices; start++) {
    if (states[start] === DONE) continue
    path[0] = start
    for (let depth = 0; depth >= 0; ) {
      const vertex = path[depth]
      states[vertex] = ON_PATH
      if (++steps % 2 ** 14 === 0) thread.throwIfStopped()
      const end = list.part(vertex, passed[vertex], NEIGHBOURS_PER_LOOK)
      let i = list.start
      while (i < end && (states[targets[i]] === DONE || list.weight(i) === 0)) i++
      passed[vertex] += i - list.start
      if (i < end && states[targets[i]] === ON_PATH) return true
      if (i < end) path[++depth] = targets[i]
      else if (end === list.start) states[path[depth--]] = DONE
    }
  }
  return false
}
