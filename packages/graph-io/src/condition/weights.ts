// A condition on edges that have nothing but a weight, as in a store.

import type { KeptWeights } from '@graphmill/shard-format/internal'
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

/** The verdict can change only at a number that the condition names, or just above one. */
export function keptWeights(filter: Filter): KeptWeights {
  const named = filter.tests.flatMap(({ number }) => [number, nextAbove(number)])
  const turns: number[] = []
  for (const weight of Float64Array.of(-Infinity, ...named).sort())
    if (holds(filter, weight) !== (turns.length % 2 === 1)) turns.push(weight)
  return Float64Array.from(turns)
}

function nextAbove(number: number): number {
  if (number === 0 || number === Infinity) return number || Number.MIN_VALUE
  const bits = new BigInt64Array(Float64Array.of(number).buffer)
  bits[0] += number > 0 ? 1n : -1n
  return new Float64Array(bits.buffer)[0]
}

function holds({ tests }: Filter, weight: number): boolean {
  let next = tests.length - 1
  while (next >= 0) {
    const { kind, number, accepts, onTrue, onFalse } = tests[next]
    const outcome =
      kind < TEXT ? orderOf(weight, number) : kind === COLUMN || kind === NOTHING ? EQUAL : UNLIKE
    next = (outcome & accepts) !== 0 ? onTrue : onFalse
  }
  return next === HOLDS
}
