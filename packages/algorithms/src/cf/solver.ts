// The arithmetic of alternating least squares (Zhou and others, 2008), for every engine. A vertex's
// row in a model is its factors and then its bias, for ratings that are scaled to a variance of 1.

import { lot } from '../shared/chance.js'
import { BIAS_LENIENCY } from './model.js'

const INITIAL_SPREAD = 0.3
/** So many ratings are added to the equations in one pass over them. */
const GROUP = 4

/** Of the ratings that are fitted. */
export interface RatingScale {
  mean: number
  /** The standard deviation, or 1 if that is 0. */
  spread: number
}

export const initialFactor = (seed: number, factor: number, rank: number) =>
  (INITIAL_SPREAD * lot(lot(seed, factor), rank)) / 2 ** 31

export const factorNames = (factors: number) =>
  Array.from({ length: factors + 1 }, (_, a) => (a < factors ? `factor${a + 1}` : 'bias'))

/** The lower half of a matrix, row by row, and the right-hand side as one more row. */
export const equationLength = (factors: number) => rowStart(factors + 1) + factors + 1

const rowStart = (row: number) => (row * (row + 1)) >> 1

/** Fits one vertex at a time to its ratings. The result depends on their order, and on nothing else. */
export class FactorSolver {
  private readonly factors: number
  private readonly regularisation: number
  private readonly equations: Float64Array
  /** The terms of the ratings that wait, side by side. */
  private readonly terms: Float64Array
  private waiting = 0

  constructor(
    { factors, regularisation }: { factors: number; regularisation: number },
    private readonly scale: RatingScale,
  ) {
    this.factors = factors
    this.regularisation = regularisation
    this.equations = new Float64Array(equationLength(factors))
    this.terms = new Float64Array(GROUP * (factors + 2))
  }

  /** `row` is where the vertex at the rating's other end starts in `model`. */
  add(rating: number, model: Float64Array, row: number): void {
    const { terms, factors, waiting, scale } = this
    for (let a = 0; a < factors; a++) terms[GROUP * a + waiting] = model[row + a]
    terms[GROUP * factors + waiting] = 1
    terms[GROUP * (factors + 1) + waiting] =
      (rating - scale.mean) / scale.spread - model[row + factors]
    if (++this.waiting === GROUP) this.flush()
  }

  /** Puts a vertex aside, of which only some ratings are added. */
  suspend(into: Float64Array, at: number): void {
    this.flush()
    into.set(this.equations, at)
    this.equations.fill(0)
  }

  resume(from: Float64Array, at: number): void {
    const { equations } = this
    for (let i = 0; i < equations.length; i++) equations[i] = from[at + i]
  }

  /** Writes the row that fits best, by Cholesky's method, and is then ready for the next vertex. */
  solve(model: Float64Array, row: number): void {
    this.flush()
    const { equations, factors, regularisation } = this
    const width = factors + 1
    for (let a = 0; a < width; a++)
      equations[rowStart(a) + a] += regularisation / (a < factors ? 1 : BIAS_LENIENCY)
    for (let a = 0; a <= width; a++) {
      const own = rowStart(a)
      for (let b = 0; b <= a && b < width; b++) {
        const other = rowStart(b)
        let rest = equations[own + b]
        for (let k = 0; k < b; k++) rest -= equations[own + k] * equations[other + k]
        equations[own + b] = a === b ? Math.sqrt(rest) : rest / equations[other + b]
      }
    }
    for (let a = width - 1; a >= 0; a--) {
      let rest = equations[rowStart(width) + a]
      for (let k = a + 1; k < width; k++) rest -= equations[rowStart(k) + a] * model[row + k]
      model[row + a] = rest / equations[rowStart(a) + a]
    }
    equations.fill(0)
  }

  predict(users: Float64Array, user: number, items: Float64Array, item: number): number {
    const { factors, scale } = this
    let predicted = users[user + factors] + items[item + factors]
    for (let a = 0; a < factors; a++) predicted += users[user + a] * items[item + a]
    return scale.mean + scale.spread * predicted
  }

  /** What turns a row's entry into the result's, which is in the ratings' own units. */
  unitOf(column: number): number {
    return column < this.factors ? Math.sqrt(this.scale.spread) : this.scale.spread
  }

  private flush(): void {
    const { equations, terms, waiting } = this
    if (waiting === 0) return
    this.waiting = 0
    const width = this.factors + 1
    for (let lane = waiting; lane < GROUP; lane++)
      for (let a = 0; a <= width; a++) terms[GROUP * a + lane] = 0
    for (let a = 0, at = 0; a <= width; a++) {
      const w = terms[GROUP * a]
      const x = terms[GROUP * a + 1]
      const y = terms[GROUP * a + 2]
      const z = terms[GROUP * a + 3]
      // From left to right, so that where a group ends does not change the rounding.
      for (let b = 0, end = GROUP * Math.min(a + 1, width); b < end; b += GROUP, at++)
        equations[at] =
          equations[at] + w * terms[b] + x * terms[b + 1] + y * terms[b + 2] + z * terms[b + 3]
    }
  }
}
