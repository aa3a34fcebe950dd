import type { Verifier } from '../shared/check.js'
import { expectScores } from '../shared/dominant.js'
import { listBytes, pushAlong } from '../shared/lists.js'
import { WALK_ROUND_LIMIT } from '../shared/walks.js'
import { KATZ_PROOF, type KatzParameters, katzAlpha, katzTolerance } from './convergence.js'

/** The share of a value that rounding may account for. */
const ROUNDING = 1e-10

/** The equations have one solution, so it is enough that one push changes nothing. */
export const verifier: Verifier<KatzParameters> = {
  bytes: (graph, { weighted }) => listBytes(graph, 'out', weighted),
  verify(check) {
    const { values, parameters, result } = check
    const alpha = katzAlpha(check.graph, parameters)
    check.expectSummary({ alpha })
    expectScores(check, values)
    const out = check.load('out', parameters.weighted)
    const [received, gains] = [0, 1].map(() => new Float64Array(values.length))
    pushAlong(out, received.fill(1), gains, alpha)
    check.progress(1, 2)
    pushAlong(out, values, received, alpha)
    const gaveUp = !result.summary.converged && result.iterations >= WALK_ROUND_LIMIT
    const change = gaveUp ? KATZ_PROOF : katzTolerance(parameters)
    for (const [vertex, value] of values.entries()) {
      // The last round's changes come back multiplied by the gain.
      const slack = change * Math.max(1, gains[vertex]) + ROUNDING * value
      if (!(Math.abs(1 + received[vertex] - value) <= slack))
        check.fail(vertex, `has ${value}, but another round would give it ${1 + received[vertex]}`)
    }
  },
}
