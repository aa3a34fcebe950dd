import { InputError } from '@graphmill/runtime'

/** What becomes of an edge that is there. `remove` adds none that is not. */
export type WeightRule = 'remove' | 'keep' | 'replace' | 'min' | 'max' | 'sum'

/** NaN is the weight of an arc that is not there. */
export const RULES: Record<WeightRule, (old: number, given: number) => number> = {
  remove: () => Number.NaN,
  keep: (old) => old,
  replace: (_, given) => given,
  min: Math.min,
  max: Math.max,
  sum(old, given) {
    if (!Number.isNaN(old + given)) return old + given
    throw new InputError('An edge gets the weights inf and -inf, which have no sum.')
  },
}

/** In edges. */
export type EdgeTally = Record<'added' | 'removed' | 'reweighted', number>

/** An update as stores in id order, whose ids are text if those of the store are. The removals go first. */
export interface Changes<Store> {
  removals?: Store
  additions?: Store
  /** For the additions. */
  rule: WeightRule
}
