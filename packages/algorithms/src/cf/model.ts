// What engines and the verifier must agree on: which ratings are fitted, and what holds the model back.

import { lot } from '../shared/chance.js'

export interface Holdout {
  holdout: number
  seed: number
}

/** A bias is held back this much less than the factors. */
export const BIAS_LENIENCY = 3

export function isHeldOut({ holdout, seed }: Holdout, a: number, b: number): boolean {
  return lot(lot(seed, Math.min(a, b)), Math.max(a, b)) >>> 0 < holdout * 2 ** 32
}
