import type { Verifier } from '../shared/check.js'
import { listOf, simpleGraphBytes } from '../shared/lists.js'

/** The cluster must hold the source, and have the conductance that the summary gives. */
export const verifier: Verifier = {
  bytes: simpleGraphBytes,
  verify(check) {
    const { values, source = 0 } = check
    const lists = check.loadSimple()
    check.expectMembers()
    if (values[source] !== 1) check.fail(source, 'is the source, but not in its cluster')
    let [volume, cut] = [0, 0]
    for (const vertex of values.keys()) {
      for (const other of values[vertex] === 1 ? listOf(lists, vertex) : []) {
        volume++
        cut += 1 - values[other]
      }
    }
    check.expectSummary({
      conductance: volume === 0 ? 0 : cut / Math.min(volume, lists.targets.length - volume),
    })
  },
}
