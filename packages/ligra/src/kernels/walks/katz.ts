// Katz centrality (Katz, 1953): the walks that end in a vertex, each step counting for alpha. Each
// round adds those that are one step longer.

import {
  KATZ_PROOF,
  katzAlpha,
  katzDiverges,
  katzTolerance,
  WALK_ROUND_LIMIT,
} from '@graphmill/algorithms/internal'
import { roundForecaster } from '@graphmill/runtime/internal'
import { type Made, several } from '../../graph/arrays.js'
import type { LigraGraph } from '../../graph/graph.js'
import type { Input, Kernel, ProgramOutput } from '../../programs/kernel.js'
import { type Algebra, onAlgebra, VECTOR, type Vector } from './algebra.js'

/** From this round on, each doubling of the rounds brings a search for proof of divergence. */
const FIRST_DOUBT = 16

const ARRAYS = { vectors: several(4, VECTOR) }

export const katz: Kernel<'katz'> = ({ parameters }) =>
  onAlgebra({ lists: ['in'], weights: parameters.weighted }, ARRAYS, countWalks)

function countWalks(
  { graph, parameters }: Input<'katz'>,
  algebra: Algebra,
  { vectors }: Made<typeof ARRAYS>,
): ProgramOutput {
  const alpha = katzAlpha(graph.info, parameters)
  const tolerance = katzTolerance(parameters)
  const forecast = roundForecaster(tolerance, WALK_ROUND_LIMIT)
  const [totals, spare] = vectors
  let [, , walks, longer] = vectors
  algebra.fill(totals, 1)
  algebra.fill(walks, 1)
  let [change, rounds] = [Infinity, 0]
  for (let doubt = FIRST_DOUBT; change > tolerance && rounds < WALK_ROUND_LIMIT; rounds++) {
    graph.progress(rounds, forecast(rounds, change))
    algebra.multiply('in', walks, longer, alpha)
    ;[walks, longer] = [longer, walks]
    let most = 0
    const sum = algebra.sum((from, to) => {
      most = Math.max(most, largestOf(walks, from, to))
      return addTo(totals, walks, from, to)
    })
    change = algebra.max(most)
    if (!(sum < Infinity)) katzDiverges(graph.info, parameters)
    if (rounds < doubt || change <= KATZ_PROOF) continue
    doubt *= 2
    algebra.combine(spare, 0, totals, 1, spare)
    if (sustainsItself(graph, algebra, alpha, spare, longer, rounds / 2))
      katzDiverges(graph.info, parameters)
  }
  if (change > KATZ_PROOF) katzDiverges(graph.info, parameters)
  const values = totals.subarray(0, graph.vertices)
  return { values, iterations: rounds, summary: { alpha, converged: change <= tolerance } }
}

/**
 * Collective. Drops from `x` the vertices that receive less than they hold. If some are left that
 * all receive at least as much, their walks never die out (Collatz and Wielandt).
 */
function sustainsItself(
  graph: LigraGraph,
  algebra: Algebra,
  alpha: number,
  x: Vector,
  received: Vector,
  passes: number,
): boolean {
  for (let pass = 0, before = graph.vertices; pass < passes && before > 0; pass++) {
    algebra.multiply('in', x, received, alpha)
    const left = algebra.sum((from, to) => keepSustained(x, received, from, to))
    if (left === before) return true
    before = left
  }
  return false
}

function keepSustained(x: Vector, received: Vector, from: number, to: number): number {
  let left = 0
  for (let vertex = from; vertex < to; vertex++) {
    if (x[vertex] > 0 && received[vertex] >= x[vertex]) left++
    else x[vertex] = 0
  }
  return left
}

function largestOf(x: Vector, from: number, to: number): number {
  let largest = 0
  for (let vertex = from; vertex < to; vertex++) if (x[vertex] > largest) largest = x[vertex]
  return largest
}

function addTo(totals: Vector, x: Vector, from: number, to: number): number {
  let sum = 0
  for (let vertex = from; vertex < to; vertex++) sum += totals[vertex] += x[vertex]
  return sum
}
