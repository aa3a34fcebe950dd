// Checks that a vector is the eigenvector which power iteration reaches from a given start.

import type { Check } from './check.js'
import { WALK_ROUND_LIMIT, type WalkParameters } from './walks.js'

/** What rounding alone can add to a residual. */
const ROUNDING = 1e-11

export type Product = (vector: Float64Array, product: Float64Array) => void

const dot = (a: Float64Array, b: Float64Array) => a.reduce((sum, each, i) => sum + each * b[i], 0)

export const lengthOf = (vector: Float64Array) => Math.sqrt(dot(vector, vector))

export function scale(vector: Float64Array, factor: number): Float64Array {
  for (let i = 0; i < vector.length; i++) vector[i] *= factor
  return vector
}

/** The distance from `a` to a multiple of `b`, and the vertex that adds most to it. */
export function distanceBetween(a: Float64Array, b: Float64Array, factor = 1) {
  const gapAt = (vertex: number) => Math.abs(a[vertex] - factor * b[vertex])
  let [squares, worst] = [0, 0]
  for (let vertex = 0; vertex < a.length; vertex++) {
    squares += gapAt(vertex) ** 2
    if (gapAt(vertex) > gapAt(worst)) worst = vertex
  }
  return { distance: Math.sqrt(squares), worst }
}

export function expectScores(check: Check, scores: Float64Array): void {
  const stray = scores.findIndex((score) => !(score >= 0 && score < Infinity))
  if (stray >= 0) check.fail(stray, `has ${scores[stray]}, which is no score`)
}

/**
 * The values must be an eigenvector within the tolerance. Each part of a graph has one, so they are
 * also compared with a plain iteration from `start`, which is overwritten. Returns the eigenvalue.
 */
export function expectDominant(
  check: Check<WalkParameters>,
  multiply: Product,
  start: Float64Array,
): number {
  const { values, result } = check
  const { tolerance } = check.parameters
  const product = new Float64Array(values.length)
  function measure(unit: Float64Array) {
    multiply(unit, product)
    const eigenvalue = dot(unit, product)
    const { distance, worst } = distanceBetween(product, unit, eigenvalue)
    return { eigenvalue, residual: distance / eigenvalue, worst }
  }

  const length = lengthOf(values)
  const unit = values.map((value) => value / length)
  const { eigenvalue, residual, worst } = measure(unit)
  // A run may stop one round after the one that it measured.
  const isWithin = residual <= 2 * tolerance + ROUNDING
  if (!isWithin && (result.summary.converged || result.iterations < WALK_ROUND_LIMIT)) {
    const next = (length * product[worst]) / eigenvalue
    check.fail(worst, `has ${values[worst]}, but another round would give it ${next}`)
  }

  const goal = Math.max(Math.min(tolerance / 100, ROUNDING), ROUNDING / 10)
  let rounds = 1
  for (let digits = 0; ; rounds++) {
    const left = measure(scale(start, 1 / lengthOf(start))).residual
    if (!(left > goal)) break
    digits = Math.max(digits, -Math.log10(left))
    check.progress(digits, -Math.log10(goal))
    // An iteration that does not settle has no limit to show.
    if (rounds === WALK_ROUND_LIMIT) return eigenvalue
    const shift = lengthOf(product) / 2
    for (let vertex = 0; vertex < start.length; vertex++)
      start[vertex] = product[vertex] + shift * start[vertex]
  }
  // The slower the iteration, the less a residual says. And it may overlook a part that holds only
  // a few of the vertices.
  const slack = 1e-6 + (residual + goal) * rounds * Math.sqrt(values.length)
  const apart = distanceBetween(unit, start)
  if (apart.distance > slack)
    check.fail(
      apart.worst,
      `has ${values[apart.worst]}, but should have ${length * start[apart.worst]}`,
    )
  return eigenvalue
}
