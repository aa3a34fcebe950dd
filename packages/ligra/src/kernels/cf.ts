// Collaborative filtering: latent factors for both sides of a bipartite graph of ratings, by
// alternating least squares (Zhou and others, 2008). A rating is predicted as the mean, plus the two
// biases, plus the product of the factors.

import {
  FactorSolver,
  factorNames,
  initialFactor,
  isHeldOut,
  Mean,
} from '@graphmill/algorithms/internal'
import { vertexMap } from '../frontier/vertex-map.js'
import { VertexSubset } from '../frontier/vertex-subset.js'
import { arrayOf, type Made, onJavaScriptHeap, perVertex, several } from '../graph/arrays.js'
import { neighboursAlong } from '../graph/neighbours.js'
import { type Input, type Kernel, type ProgramOutput, withArrays } from '../programs/kernel.js'

const arraysFor = (width: number) => ({
  ratings: neighboursAlong('both'),
  model: arrayOf(Float64Array, ({ info }) => width * info.vertices),
  columns: several(width, perVertex(Float64Array)),
  equations: onJavaScriptHeap(({ threads }) => threads * 8 * (width + 3) * (width + 35)),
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
  const { factors, iterations, seed } = parameters
  const all = VertexSubset.all(graph)
  const { targets } = ratings
  const width = factors + 1
  const isLeft = (vertex: number) => graph.rankOf(vertex) < graph.info.ids.sides[0].count
  const isHeld = (a: number, b: number) => isHeldOut(parameters, graph.rankOf(a), graph.rankOf(b))

  /** The mean of a term over the ratings that are held out, or over the others. */
  function meanOf(held: boolean, term: (rating: number, left: number, right: number) => number) {
    const terms = new Mean()
    vertexMap(graph, all, (vertex) => {
      for (let end = isLeft(vertex) ? ratings.of(vertex) : 0, i = ratings.start; i < end; i++)
        if (isHeld(vertex, targets[i]) === held)
          terms.add(term(ratings.weight(i), vertex, targets[i]))
    })
    return terms.over(graph.thread)
  }
  const { mean } = meanOf(false, (rating) => rating)
  const spread = Math.sqrt(meanOf(false, (rating) => (rating - mean) ** 2).mean) || 1

  const solver = new FactorSolver(parameters, { mean, spread })
  function fit(vertex: number): void {
    for (let end = ratings.of(vertex), i = ratings.start; i < end; i++)
      if (!isHeld(vertex, targets[i])) solver.add(ratings.weight(i), model, width * targets[i])
    solver.solve(model, width * vertex)
  }

  vertexMap(graph, all, (vertex) => {
    for (let a = 0; a < factors; a++)
      model[width * vertex + a] = initialFactor(seed, a, graph.rankOf(vertex))
  })
  for (let round = 0; round < iterations; round++) {
    for (const side of [true, false]) {
      graph.beginStep(round + (side ? 0 : 1 / 2), iterations, 1 / 2)
      vertexMap(graph, all, (vertex) => isLeft(vertex) === side && fit(vertex))
    }
  }

  vertexMap(graph, all, (vertex) => {
    for (let a = 0; a < width; a++)
      columns[a][vertex] = model[width * vertex + a] * solver.unitOf(a)
  })
  const squaredError = (rating: number, left: number, right: number) =>
    (solver.predict(model, width * left, model, width * right) - rating) ** 2
  const [trained, held] = [false, true].map((which) => meanOf(which, squaredError))
  const named = factorNames(factors).map((name, a) => [name, columns[a]])
  return {
    values: columns[0],
    columns: Object.fromEntries(named.slice(1)),
    iterations,
    summary: {
      mean,
      trainRmse: Math.sqrt(trained.mean),
      ...(held.count > 0 && { holdoutRmse: Math.sqrt(held.mean) }),
    },
  }
}
