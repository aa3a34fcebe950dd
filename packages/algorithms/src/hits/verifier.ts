import { isClose, type Verifier } from '../shared/check.js'
import { distanceBetween, expectDominant, expectScores, lengthOf } from '../shared/dominant.js'
import { listBytes, pushAlong } from '../shared/lists.js'
import { heaviestWeight, type WalkParameters } from '../shared/walks.js'

const sumOf = (vector: Float64Array) => vector.reduce((sum, each) => sum + each, 0)

/** Pushes both ways, where engines pull. */
export const verifier: Verifier<WalkParameters> = {
  bytes: (graph, { weighted }) => listBytes(graph, 'both', weighted),
  verify(check) {
    const { values: authorities, parameters, result } = check
    const column = result.columns.find(({ name }) => name === 'hub')
    if (!column) return check.reject('it has no column of hubs')
    const hubs = authorities.map((_, vertex) => column.at(check.ranks[vertex]))
    for (const scores of [authorities, hubs]) expectScores(check, scores)
    const [out, inward = out] = check.loadAlong('both', parameters.weighted)
    const unit = 1 / heaviestWeight(check.graph, parameters)

    const expected = authorities.map(() => 1)
    const start = new Float64Array(expected.length)
    pushAlong(out, expected, start, unit)
    if (sumOf(start) === 0) check.expectValues(expected.fill(1 / expected.length))
    else {
      const thereAndBack = (vector: Float64Array, product: Float64Array) => {
        pushAlong(inward, vector, expected, unit)
        pushAlong(out, expected, product, unit)
      }
      expectDominant(check, thereAndBack, start)
      if (!isClose(sumOf(authorities), 1))
        check.reject(`the authorities sum to ${sumOf(authorities)}, not to 1`)
      pushAlong(inward, authorities, expected, unit)
    }

    const factor = 1 / sumOf(expected)
    const { distance, worst } = distanceBetween(hubs, expected, factor)
    if (distance > (1e-6 + 2 * parameters.tolerance) * lengthOf(hubs))
      check.fail(worst, `has ${hubs[worst]} as a hub, but should have ${factor * expected[worst]}`)
  },
}
