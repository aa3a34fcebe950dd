import type { Verifier } from '../shared/check.js'
import { listOf, simpleGraphBytes } from '../shared/lists.js'

/** The set must be independent, and maximal. */
export const verifier: Verifier = {
  bytes: simpleGraphBytes,
  verify(check) {
    const lists = check.loadSimple()
    check.expectMembers()
    for (const [vertex, value] of check.values.entries()) {
      check.progress(vertex, check.values.length)
      const touches = listOf(lists, vertex).some((other) => check.values[other] === 1)
      if (touches === (value === 1))
        check.fail(vertex, touches ? 'is in the set with a neighbour' : 'could be added to the set')
    }
    check.expectScores((vertex) => listOf(lists, vertex).length)
  },
}
