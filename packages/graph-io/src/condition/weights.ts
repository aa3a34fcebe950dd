// A condition on edges that have nothing but a weight, as in a store.

import { bindCondition, COLUMN, type Filter, HOLDS, NOTHING, TEXT } from './filter.js'
import { orderOf } from './row-tester.js'
import { type Condition, EQUAL, UNLIKE } from './syntax.js'

/** `owner` says whose edges they are. */
export function bindToWeight(condition: Condition, owner: string, weighted: boolean): Filter {
  const weight = { index: 0, name: 'weight', sample: ['0'] }
  return bindCondition(condition, {
    owner,
    names: weighted ? ['weight'] : [],
    find: (name) => (weighted && name.toLowerCase() === 'weight' ? weight : undefined),
  })
}

export function weightTester({ tests }: Filter): (weight: number) => boolean {
  return (weight) => {
    let next = tests.length - 1
    while (next >= 0) {
      const { kind, number, accepts, onTrue, onFalse } = tests[next]
      const outcome =
        kind < TEXT ? orderOf(weight, number) : kind === COLUMN || kind === NOTHING ? EQUAL : UNLIKE
      next = (outcome & accepts) !== 0 ? onTrue : onFalse
    }
    return next === HOLDS
  }
}
