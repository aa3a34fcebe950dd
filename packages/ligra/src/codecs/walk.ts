// The one loop over lists. What happens at a vertex and at an edge is given as steps, and how the
// next neighbour is found depends on the codec. Each walk is compiled for its own list and steps, so
// that V8 makes one loop of all three, with the arrays as constants (see `specialise`).

import { copyOf, neverInlined, prime } from '@graphmill/runtime/internal'
import { CODED_WALKS, chunkFinder } from './coded-walks.js'
import { type Steps, type Walk, WHOLE } from './steps.js'
import type { StoredLists } from './stored-lists.js'

function plainWalk(list: StoredLists, steps: Required<Steps>): Walk {
  const listed = list.weights ?? null
  return (from, to, skipped, most) => {
    const { offsets, targets } = list
    const weights = listed
    const { isPartial, open, begin, step, isDone, close } = steps
    let sum = 0
    for (let item = from | 0, last = to | 0; item < last; item++) {
      const vertex = open(item)
      if (vertex < 0) continue
      let edge = offsets[vertex] + (isPartial ? skipped : 0)
      let end = offsets[vertex + 1]
      if (isPartial && end - edge > most) end = (edge + (most | 0)) >>> 0
      let total = begin(item)
      for (; edge < end; edge++) {
        total = step(total, vertex, targets[edge], weights === null ? 1 : weights[edge])
        if (isDone(total)) break
      }
      sum += close(total, vertex, item)
    }
    return sum
  }
}

const itself = (item: number) => item
const zero = () => 0
const never = () => false

/** `stepsOf` is compiled anew for this walk, so it may use nothing but its argument. */
export function walkOf<Setting>(
  list: StoredLists,
  stepsOf: (setting: Setting) => Steps,
  setting: Setting,
): Walk {
  const { coded, offsets } = list
  const given = copyOf(stepsOf)(setting)
  const { isPartial = false, open = itself, begin = zero, isDone = never, close = zero } = given
  // Not a spread over defaults: a field that is overwritten is no constant to V8.
  const steps = { isPartial, open, begin, step: given.step, isDone, close }
  const walk = coded
    ? copyOf(CODED_WALKS[coded.codec])(list, coded, steps, chunkFinder(coded, offsets))
    : copyOf(plainWalk)(list, steps)
  prime(() => walk(0, 0, 0, WHOLE))
  return neverInlined(walk)
}
