import { isClose, type Verifier } from '../shared/check.js'
import { expectDominant, expectScores, lengthOf } from '../shared/dominant.js'
import { listBytes, pushAlong } from '../shared/lists.js'
import { heaviestWeight, type WalkParameters } from '../shared/walks.js'

/** Pushes along out-edges, where engines pull. */
export const verifier: Verifier<WalkParameters> = {
  bytes: (graph, { weighted }) => listBytes(graph, 'out', weighted),
  verify(check) {
    const { values, parameters, result } = check
    if (values.length === 0) return check.expectSummary({ eigenvalue: 0 })
    expectScores(check, values)
    const out = check.load('out', parameters.weighted)
    const heaviest = heaviestWeight(check.graph, parameters)
    const eigenvalue =
      heaviest *
      expectDominant(
        check,
        (vector, product) => pushAlong(out, vector, product, 1 / heaviest),
        values.map(() => 1),
      )
    if (!isClose(lengthOf(values), 1))
      check.reject(`the squares sum to ${lengthOf(values) ** 2}, not to 1`)
    const error = Math.abs(Number(result.summary.eigenvalue) / eigenvalue - 1)
    if (!(error <= 1e-6 + 2 * parameters.tolerance)) check.expectSummary({ eigenvalue })
  },
}
