// What `eigenvector`, `katz` and `hits` share. Each counts walks, by multiplying a vector by the
// graph's matrix round after round.

import type { Result } from '@graphmill/engine'
import { InputError } from '@graphmill/runtime'
import { option, plural, say } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { tolerance, unfitWeights } from './parameters.js'

export interface WalkParameters {
  weighted: boolean
  tolerance: number
}

/** A run gives up on its tolerance after so many rounds. */
export const WALK_ROUND_LIMIT = 10_000

export const walkTolerance = {
  ...tolerance,
  default: 1e-9,
  help: 'stop when a round changes the values by no more than this',
}

/** Dividing the weights by this keeps the squares of their sums in range. */
export const heaviestWeight = ({ weights }: GraphInfo, { weighted }: { weighted: boolean }) =>
  (weighted && weights?.max) || 1

/** For a portable program: what an edge makes of a message, with the heaviest weighing `unit`. */
export function weighing(
  graph: GraphInfo,
  parameters: WalkParameters,
  unit = 1 / heaviestWeight(graph, parameters),
) {
  if (!parameters.weighted || !graph.weights) return undefined
  return (message: number, weight: number) => (weight === 0 ? 0 : message * (weight * unit))
}

/** Below this, the square of a residual would vanish. */
export const LEAST_EIGENVALUE = 1e-100

/** With negative weights, counts of walks cancel, and may have no limit. */
export function refuseWalkWeights(name: string, graph: GraphInfo, parameters: WalkParameters) {
  const heaviest = heaviestWeight(graph, parameters)
  const isFit =
    (graph.weights?.min ?? 0) >= 0 && Number.isFinite(heaviest * graph.vertices ** 2 + 1 / heaviest)
  const need = 'weights that are not negative, and whose sums are finite'
  return parameters.weighted && !isFit && unfitWeights(name, need, graph)
}

export function weightsTooFarApart(): never {
  throw new InputError(
    say`The weights are too far apart in size to compute with. Bring them closer together, or run without ${option('weighted')}.`,
  )
}

export const warnOfSlowness = ({ summary, iterations }: Result) =>
  summary.converged === false &&
  say`The tolerance was not reached in ${plural(iterations, 'round')}, so the values are rough. Several parts of the graph compete for the lead, or its paths are very long. Raise ${option('tolerance')}, or run katz.`
