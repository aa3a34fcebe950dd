// Collaborative filtering: latent factors for both sides of a bipartite graph of ratings, by
// alternating least squares (Zhou and others, 2008). A rating is predicted as the mean, plus the two
// biases, plus the product of the factors.

import { BIAS_LENIENCY, isHeldOut, lot } from '@graphmill/algorithms/internal'
import { vertexMap, vertexSum } from '../frontier/vertex-map.js'
import { VertexSubset } from '../frontier/vertex-subset.js'
import { arrayOf, type Made, onJavaScriptHeap, perVertex, several } from '../graph/arrays.js'
import { neighboursAlong } from '../graph/neighbours.js'
import { type Input, type Kernel, type ProgramOutput, withArrays } from '../programs/kernel.js'

const INITIAL_SPREAD = 0.3

const arraysFor = (width: number) => ({
  ratings: neighboursAlong('both'),
  // Each vertex's factors, and then its bias, for ratings that are scaled to a variance of 1.
  model: arrayOf(Float64Array, ({ info }) => width * info.vertices),
  columns: several(width, perVertex(Float64Array)),
  equations: onJavaScriptHeap(({ threads }) => threads * 8 * width * (width + 2)),
})

export const cf: Kernel<'cf'> = ({ parameters }) => ({
  weights: true,
  ranks: true,
  run: withArrays(arraysFor(parameters.factors + 1), alternate),
})

function alternate(
  { graph, parameters }: Input<'cf'>,
  { ratings, model, columns }: Made<typeof arraysFor>,
): ProgramOutput {
  const { factors, iterations, regularisation, seed } = parameters
  const all = VertexSubset.all(graph)
  const { targets } = ratings
  const width = factors + 1
  const isLeft = (vertex: number) => graph.rankOf(vertex) < graph.info.ids.sides[0].count
  const isHeld = (a: number, b: number) => isHeldOut(parameters, graph.rankOf(a), graph.rankOf(b))

  /** The mean of a term over the ratings that are held out, or over the others. */
  function meanOf(
    held: boolean,
    term: (rating: number, left: number, right: number) => number,
  ): number {
    let count = 0
    const sum = vertexSum(graph, all, (vertex) => {
      let own = 0
      for (let end = isLeft(vertex) ? ratings.of(vertex) : 0, i = ratings.start; i < end; i++) {
        if (isHeld(vertex, targets[i]) !== held) continue
        own += term(ratings.weight(i), vertex, targets[i])
        count++
      }
      return own
    })
    return sum / Math.max(1, graph.thread.sum(count))
  }
  const mean = meanOf(false, (rating) => rating)
  const spread = Math.sqrt(meanOf(false, (rating) => (rating - mean) ** 2)) || 1

  const matrix = new Float64Array(width * width)
  const [row, sums] = [new Float64Array(width).fill(1), new Float64Array(width)]
  function fit(vertex: number): void {
    matrix.fill(0)
    sums.fill(0)
    for (let end = ratings.of(vertex), i = ratings.start; i < end; i++) {
      if (isHeld(vertex, targets[i])) continue
      const other = width * targets[i]
      const rest = (ratings.weight(i) - mean) / spread - model[other + factors]
      for (let a = 0; a < factors; a++) row[a] = model[other + a]
      for (let a = 0; a < width; a++) {
        sums[a] += rest * row[a]
        for (let b = 0; b <= a; b++) matrix[width * a + b] += row[a] * row[b]
      }
    }
    for (let a = 0; a < width; a++)
      matrix[width * a + a] += regularisation / (a < factors ? 1 : BIAS_LENIENCY)
    model.set(solve(matrix, sums), width * vertex)
  }

  vertexMap(graph, all, (vertex) => {
    for (let a = 0; a < factors; a++)
      model[width * vertex + a] =
        (INITIAL_SPREAD * lot(lot(seed, a), graph.rankOf(vertex))) / 2 ** 31
  })
  for (let round = 0; round < iterations; round++) {
    graph.progress(round, iterations)
    for (const side of [true, false])
      vertexMap(graph, all, (vertex) => isLeft(vertex) === side && fit(vertex))
  }

  vertexMap(graph, all, (vertex) => {
    for (let a = 0; a < width; a++)
      columns[a][vertex] = model[width * vertex + a] * (a < factors ? Math.sqrt(spread) : spread)
  })
  function squaredError(rating: number, left: number, right: number): number {
    let predicted = model[width * left + factors] + model[width * right + factors]
    for (let a = 0; a < factors; a++)
      predicted += model[width * left + a] * model[width * right + a]
    return (mean + spread * predicted - rating) ** 2
  }
  const [trainRmse, holdoutRmse] = [false, true].map((held) =>
    Math.sqrt(meanOf(held, squaredError)),
  )
  const hasHeld = meanOf(true, () => 1) > 0
  const named = columns.map((values, a) => [a < factors ? `factor${a + 1}` : 'bias', values])
  return {
    values: columns[0],
    columns: Object.fromEntries(named.slice(1)),
    iterations,
    summary: { mean, trainRmse, ...(hasHeld && { holdoutRmse }) },
  }
}

/** Cholesky's method, in place, on the lower half of a positive definite matrix. */
function solve(matrix: Float64Array, vector: Float64Array): Float64Array {
  const n = vector.length
  for (let a = 0; a < n; a++) {
    for (let b = 0; b <= a; b++) {
      let rest = matrix[n * a + b]
      for (let k = 0; k < b; k++) rest -= matrix[n * a + k] * matrix[n * b + k]
      matrix[n * a + b] = a === b ? Math.sqrt(rest) : rest / matrix[n * b + b]
    }
    for (let k = 0; k < a; k++) vector[a] -= matrix[n * a + k] * vector[k]
    vector[a] /= matrix[n * a + a]
  }
  for (let a = n - 1; a >= 0; a--) {
    for (let k = a + 1; k < n; k++) vector[a] -= matrix[n * k + a] * vector[k]
    vector[a] /= matrix[n * a + a]
  }
  return vector
}
