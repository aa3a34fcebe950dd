import type { Verifier } from '../shared/check.js'
import { forEachEdge, listBytes } from '../shared/lists.js'
import { BIAS_LENIENCY, type Holdout, isHeldOut } from './model.js'

/** Of the terms that cancel in a gradient, the share that rounding may leave. */
const ROUNDING = 1e-7

type Parameters = Holdout & { factors: number; iterations: number; regularisation: number }

/**
 * The errors must follow from the columns. The items are fitted last, so the gradient of the
 * regularised error must also vanish at each of them, which rules out a model that was not trained.
 */
export const verifier: Verifier<Parameters> = {
  bytes: (graph, { factors }) => listBytes(graph, 'in', true) + 8 * factors * graph.vertices,
  verify(check) {
    const { parameters, ranks, result, graph } = check
    const lists = [check.load('in', true)]
    const factors = result.columns.map(({ at }) =>
      Float64Array.from(ranks.keys(), (rank) => at(rank)),
    )
    const biases = factors.pop() as Float64Array
    const mean = Number(result.summary.mean)
    const items = ranks
      .map((_, vertex) => vertex)
      .filter((vertex) => ranks[vertex] >= graph.ids.sides[0].count)

    /** `size` is that of the terms whose sum is the error. */
    function forEachRating(
      vertex: number,
      visit: (rated: {
        user: number
        rating: number
        error: number
        size: number
        isHeld: boolean
      }) => void,
    ): void {
      forEachEdge(lists, vertex, (other, rating) => {
        const [user, item] = [ranks[other], ranks[vertex]]
        let error = rating - mean - biases[user] - biases[item]
        let size =
          Math.abs(rating) + Math.abs(mean) + Math.abs(biases[user]) + Math.abs(biases[item])
        for (const factor of factors) {
          error -= factor[user] * factor[item]
          size += Math.abs(factor[user] * factor[item])
        }
        visit({ user, rating, error, size, isHeld: isHeldOut(parameters, user, item) })
      })
    }

    const [train, held] = [0, 1].map(() => ({ count: 0, sum: 0, errors: 0, deviations: 0 }))
    let turns = 0
    for (const vertex of items) {
      check.progress(turns++, 2 * items.length)
      forEachRating(vertex, ({ rating, error, isHeld }) => {
        const part = isHeld ? held : train
        part.count++
        part.sum += rating
        part.errors += error ** 2
        part.deviations += (rating - mean) ** 2
      })
    }
    const trained = Math.max(1, train.count)
    check.expectNear('mean', train.sum / trained)
    check.expectNear('trainRmse', Math.sqrt(train.errors / trained))
    if (held.count > 0) check.expectNear('holdoutRmse', Math.sqrt(held.errors / held.count))
    if (parameters.iterations === 0) return

    // The penalty applies to ratings that are scaled to a variance of 1.
    const spread = Math.sqrt(train.deviations / trained) || 1
    const columns = [...factors, biases]
    for (const vertex of items) {
      check.progress(turns++, 2 * items.length)
      const gradients = columns.map(
        (column) =>
          parameters.regularisation *
          column[ranks[vertex]] *
          (column === biases ? 1 / BIAS_LENIENCY : spread),
      )
      const sizes = gradients.map(Math.abs)
      forEachRating(vertex, ({ user, error, size, isHeld }) => {
        for (let i = 0; i < columns.length && !isHeld; i++) {
          const slope = i < factors.length ? factors[i][user] : 1
          gradients[i] -= error * slope
          sizes[i] += size * Math.abs(slope)
        }
      })
      // Factors that shrink towards zero end below the least double that has all its digits.
      if (!gradients.every((gradient, i) => Math.abs(gradient) <= ROUNDING * sizes[i] + 1e-300))
        check.fail(vertex, "does not have the factors and bias that fit its users' ratings best")
    }
  },
}
