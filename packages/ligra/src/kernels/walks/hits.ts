// Authorities and hubs (Kleinberg, 1999): good hubs point to good authorities.

import { heaviestWeight } from '@graphmill/algorithms/internal'
import type { Made } from '../../graph/arrays.js'
import type { Input, Kernel, ProgramOutput } from '../../programs/kernel.js'
import { type Algebra, onAlgebra, VECTOR, type Vector } from './algebra.js'
import { BASIS, findDominant, type Problem } from './dominant.js'

const ARRAYS = { basis: BASIS, hubs: VECTOR }

export const hits: Kernel<'hits'> = ({ parameters }) =>
  onAlgebra({ weights: parameters.weighted, valueBytes: 16 }, ARRAYS, scoreBothRoles)

function scoreBothRoles(
  { graph, parameters }: Input<'hits'>,
  algebra: Algebra,
  { basis, hubs }: Made<typeof ARRAYS>,
): ProgramOutput {
  const { vertices, info } = graph
  const [authorities, ones] = basis
  const unit = 1 / heaviestWeight(info, parameters)
  const fromHubs = (x: Vector) => algebra.multiply('in', hubs, x, unit)
  const problem: Problem = {
    multiply(x, product) {
      algebra.multiply('out', x, hubs, unit)
      fromHubs(product)
    },
    start(x) {
      algebra.fill(hubs, 1)
      fromHubs(x)
    },
    isSymmetric: true,
    tolerance: parameters.tolerance,
  }
  const hasEdges = info.edges > 0 && !(parameters.weighted && info.weights?.max === 0)
  // The last round leaves the hubs that belong to the authorities.
  const { rounds = 0, converged = true } = hasEdges
    ? findDominant(graph, algebra, basis, problem)
    : {}
  algebra.fill(ones, 1)
  for (const scores of [authorities, hubs]) {
    if (!hasEdges) algebra.fill(scores, 1)
    algebra.scale(scores, 1 / algebra.dot(scores, ones))
  }
  return {
    values: authorities.subarray(0, vertices),
    columns: { hub: hubs.subarray(0, vertices) },
    iterations: rounds,
    summary: { converged },
  }
}
