import type { ParametersOf } from '../shared/algorithm.js'
import { damping, iterations, tolerance, weighted } from '../shared/parameters.js'

export const parameters = {
  damping: { ...damping, default: 0.85 },
  iterations: { ...iterations, help: 'exactly so many rounds, whatever the tolerance' },
  tolerance: { ...tolerance, default: 1e-7, help: 'stop at this L1 change of a round' },
  weighted,
}

export type PagerankParameters = ParametersOf<typeof parameters>

const ROUNDS_WITHOUT_DAMPING = 1000

/**
 * When PageRank gives up on its tolerance. The change of a round shrinks by the damping factor at
 * least, so beyond this only rounding keeps it above.
 */
export function pagerankRoundLimit({ damping, iterations, tolerance }: PagerankParameters): number {
  if (iterations !== undefined) return iterations
  if (damping === 1) return ROUNDS_WITHOUT_DAMPING
  return Math.max(0, Math.ceil(Math.log(Math.max(tolerance, 1e-18) / 2) / Math.log(damping))) + 10
}
