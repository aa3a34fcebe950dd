// The eigenvector that shifted power iteration reaches from a given start.
//
// Restarted Arnoldi (Saad, 2011, chapter 6) gets there in far fewer rounds. Its result is a
// polynomial of the matrix applied to the start, so parts of the graph with equal eigenvalues keep
// their shares. That polynomial is zero at the rival eigenvalues of each projection. On a directed
// graph these can lie beyond the true ones, and wipe out the very vector that is wanted. Then, and
// wherever else Arnoldi's method fails, plain power iteration starts afresh.

import { WALK_ROUND_LIMIT, weightsTooFarApart } from '@graphmill/algorithms/internal'
import { several } from '../../graph/arrays.js'
import type { LigraGraph } from '../../graph/graph.js'
import { type Algebra, VECTOR, type Vector } from './algebra.js'
import { type Leading, SmallMatrix } from './small-matrix.js'

/** More vectors save rounds, but cost memory, and time in each round. */
export const BASIS = several(
  ({ info, tuning }) => (info.vertices > 4 * tuning.cachedVertices ? 7 : 13),
  VECTOR,
)

/** What rounding leaves of a zero, in a vector of length 1. */
const NOISE = 1e-15
/** Arnoldi's method aims no lower. */
const FINEST = 1e-13
/** Below this, the square of a residual would vanish. */
const LEAST_EIGENVALUE = 1e-100
/** A rival may seem to be ahead by this much, through the error in its estimate. */
const LEEWAY = 1 + 1e-5
/** With fewer edges, a round is faster than solving its projection. */
const FEW_ARCS = 2 ** 19

export interface Problem {
  /** Collective. */
  multiply(x: Vector, product: Vector): void
  /** Collective. */
  start(x: Vector): void
  isSymmetric: boolean
  tolerance: number
}

/** Collective. Leaves the vector in the first of the basis, with length 1. */
export function findDominant(
  graph: LigraGraph,
  algebra: Algebra,
  basis: Vector[],
  { isSymmetric, tolerance, ...problem }: Problem,
) {
  const [x, spare] = basis
  const goal = Math.max(tolerance, FINEST) / 2
  const accuracy = Math.min(goal, 1e-9) / 16
  const stride = graph.out.offsets[graph.vertices] < FEW_ARCS ? 4 : 1
  let roundsLeft = 0
  let limit = WALK_ROUND_LIMIT
  let rounds = 0

  function multiply(vector: Vector, product: Vector): void {
    problem.multiply(vector, product)
    rounds++
  }
  /** The digits that are left should come at the pace of those so far. */
  function report(residual: number): void {
    const forecast = residual < 1 ? (rounds * Math.log(goal)) / Math.log(residual) : limit
    roundsLeft = Math.max(0, Math.min(limit, Math.ceil(forecast)) - rounds)
    graph.progress(rounds, rounds + roundsLeft)
  }
  const normalise = (squares: number) => algebra.scale(x, 1 / Math.sqrt(squares))
  function start(): void {
    problem.start(x)
    normalise(algebra.dot(x, x))
  }

  /** Extends the basis by a vector, and returns the projection's new column. */
  function extend(last: number): number[] {
    const fresh = basis[last + 1]
    const column = Array<number>(last + 2).fill(0)
    multiply(basis[last], fresh)
    // In a symmetric matrix the product has no part along the earlier ones, as Lanczos found.
    const first = isSymmetric ? Math.max(0, last - 1) : 0
    column[first] = algebra.dot(fresh, basis[first])
    for (let row = first; row <= last; row++)
      column[row + 1] = algebra.combine(fresh, 1, basis[row], -column[row], basis[row + 1])
    column[last + 1] = Math.sqrt(column[last + 1])
    return column
  }

  /** Fills the basis, unless fewer vectors meet the goal. */
  function project(): { matrix: SmallMatrix; leading: Leading; isDone: boolean } {
    for (const columns: number[][] = []; ; ) {
      const size = columns.push(extend(columns.length))
      const rest = columns[size - 1][size]
      const isLast = size === basis.length - 1 || !(rest > goal * Math.abs(columns[0][0]))
      const mayBeDone = rounds < basis.length || roundsLeft < 2 * basis.length
      if (isLast || (mayBeDone && size % stride === 0)) {
        const matrix = new SmallMatrix(columns)
        const leading = matrix.leading(accuracy)
        const residual = Math.hypot(leading.residual, rest * leading.vector[size - 1])
        const isDone = residual <= goal * leading.value
        report(residual / Math.abs(leading.value))
        if (isDone || isLast) return { matrix, leading, isDone }
      }
      algebra.scale(basis[size], 1 / rest)
    }
  }

  /** Returns whether its result can be trusted. */
  function accelerate(): boolean {
    for (let rival = -Infinity; rounds < WALK_ROUND_LIMIT / (isSymmetric ? 1 : 4); ) {
      let { matrix, leading, isDone } = project()
      const isReal = leading.residual <= goal * leading.value
      if (!isReal) leading = matrix.leading(0, Math.floor(Math.log2(leading.vector.length - 1)))
      else if (!isSymmetric) rival = Math.max(rival, matrix.rivalOf(leading))
      if (!(leading.value > LEAST_EIGENVALUE) || (isReal && rival > LEEWAY * leading.value))
        return false
      let squares = algebra.scale(x, leading.vector[0])
      for (let i = 1; i < leading.vector.length; i++)
        squares = algebra.combine(x, 1, basis[i], leading.vector[i], x)
      normalise(squares)
      if (isDone) return true
    }
    return isSymmetric
  }

  /** Returns the squares that are left. */
  const dropNoise = () => algebra.sum((from, to) => keepAbove(NOISE, x, from, to))

  start()
  const squares = accelerate() ? dropNoise() : 0
  if (squares > 0.5) normalise(squares)
  else {
    start()
    limit += rounds
  }
  for (;;) {
    multiply(x, spare)
    const eigenvalue = algebra.dot(spare, x)
    if (!(eigenvalue > LEAST_EIGENVALUE)) weightsTooFarApart()
    const residual = Math.sqrt(algebra.combine(spare, 1, x, -eigenvalue, spare))
    const converged = residual <= tolerance * eigenvalue
    if (converged || rounds >= limit) return { eigenvalue, converged, rounds }
    report(residual / eigenvalue)
    // The shift lets a bipartite or periodic graph settle.
    const kept = eigenvalue + Math.hypot(eigenvalue, residual) / 4
    normalise(algebra.combine(x, kept, spare, 1, x))
  }
}

function keepAbove(least: number, x: Vector, from: number, to: number): number {
  let squares = 0
  for (let vertex = from; vertex < to; vertex++) {
    if (x[vertex] > least) squares += x[vertex] * x[vertex]
    else x[vertex] = 0
  }
  return squares
}
