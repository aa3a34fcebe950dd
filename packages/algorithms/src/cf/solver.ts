// The arithmetic of alternating least squares (Zhou and others, 2008), for every engine. A vertex's
// row in a model is its factors and then its bias, for ratings that are scaled to a variance of 1.

import { lot } from '../shared/chance.js'
import { BIAS_LENIENCY } from './model.js'

const INITIAL_SPREAD = 0.3
/** So many ratings are added to the equations in one pass over them. */
const GROUP = 32
/** The side of the square of sums that such a pass keeps in registers. */
const TILE = 3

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

/** Of a vertex that is put aside. */
export const equationLength = (factors: number) => ((factors + 2) * (factors + 3)) / 2

/** Fits one vertex at a time to its ratings. The result depends on their order, and on nothing else. */
export class FactorSolver {
  private readonly factors: number
  private readonly regularisation: number
  /** A rating's terms are the other end's factors, 1 for the bias, and what they should predict. */
  private readonly terms: Float64Array
  /** The sums of their products, of which the lower half counts. The last row is the right-hand side. */
  private readonly equations: Float64Array
  /** Of a row of either, in whole tiles. */
  private readonly stride: number
  private waiting = 0

  constructor(
    { factors, regularisation }: { factors: number; regularisation: number },
    private readonly scale: RatingScale,
  ) {
    this.factors = factors
    this.regularisation = regularisation
    this.stride = TILE * Math.ceil((factors + 2) / TILE)
    this.terms = new Float64Array(GROUP * this.stride)
    this.equations = new Float64Array(this.stride * this.stride)
  }

  /** `row` is where the vertex at the rating's other end starts in `model`. */
  add(rating: number, model: Float64Array, row: number): void {
    const { terms, factors, scale } = this
    const at = this.stride * this.waiting
    for (let a = 0; a < factors; a++) terms[at + a] = model[row + a]
    terms[at + factors] = 1
    terms[at + factors + 1] = (rating - scale.mean) / scale.spread - model[row + factors]
    if (++this.waiting === GROUP) this.flush()
  }

  /** Puts a vertex aside, of which only some ratings are added. */
  suspend(into: Float64Array, start: number): void {
    this.flush()
    const { equations, factors, stride } = this
    for (let a = 0, at = start; a < factors + 2; a++)
      for (let b = 0; b <= a; b++) into[at++] = equations[stride * a + b]
    equations.fill(0)
  }

  resume(from: Float64Array, start: number): void {
    const { equations, factors, stride } = this
    for (let a = 0, at = start; a < factors + 2; a++)
      for (let b = 0; b <= a; b++) equations[stride * a + b] = from[at++]
  }

  /** Writes the row that fits best, by Cholesky's method, and is then ready for the next vertex. */
  solve(model: Float64Array, row: number): void {
    this.flush()
    const { equations, factors, stride, regularisation } = this
    const width = factors + 1
    for (let a = 0; a < width; a++)
      equations[stride * a + a] += regularisation / (a < factors ? 1 : BIAS_LENIENCY)
    for (let a = 0; a <= width; a++) {
      const own = stride * a
      for (let b = 0; b <= a && b < width; b++) {
        const other = stride * b
        let rest = equations[own + b]
        for (let k = 0; k < b; k++) rest -= equations[own + k] * equations[other + k]
        equations[own + b] = a === b ? Math.sqrt(rest) : rest / equations[other + b]
      }
    }
    for (let a = width - 1; a >= 0; a--) {
      let rest = equations[stride * width + a]
      for (let k = a + 1; k < width; k++) rest -= equations[stride * k + a] * model[row + k]
      model[row + a] = rest / equations[stride * a + a]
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

  /** Each sum takes its terms one by one, so where a group ends does not change the rounding. */
  private flush(): void {
    const { equations, terms, stride } = this
    const end = stride * this.waiting
    this.waiting = 0
    for (let a = 0; a < stride && end > 0; a += TILE) {
      for (let b = 0; b <= a; b += TILE) {
        const top = stride * a + b
        const middle = top + stride
        const bottom = middle + stride
        let s00 = equations[top]
        let s01 = equations[top + 1]
        let s02 = equations[top + 2]
        let s10 = equations[middle]
        let s11 = equations[middle + 1]
        let s12 = equations[middle + 2]
        let s20 = equations[bottom]
        let s21 = equations[bottom + 1]
        let s22 = equations[bottom + 2]
        for (let at = 0; at < end; at += stride) {
          const a0 = terms[at + a]
          const a1 = terms[at + a + 1]
          const a2 = terms[at + a + 2]
          const b0 = terms[at + b]
          const b1 = terms[at + b + 1]
          const b2 = terms[at + b + 2]
          s00 += a0 * b0
          s01 += a0 * b1
          s02 += a0 * b2
          s10 += a1 * b0
          s11 += a1 * b1
          s12 += a1 * b2
          s20 += a2 * b0
          s21 += a2 * b1
          s22 += a2 * b2
        }
        equations[top] = s00
        equations[top + 1] = s01
        equations[top + 2] = s02
        equations[middle] = s10
        equations[middle + 1] = s11
        equations[middle + 2] = s12
        equations[bottom] = s20
        equations[bottom + 1] = s21
        equations[bottom + 2] = s22
      }
    }
  }
}
