import type { Verifier } from '../shared/check.js'
import { listBytes, listOf } from '../shared/lists.js'

/** Every vertex with an in-edge must be covered. */
export const verifier: Verifier = {
  bytes: (graph) => listBytes(graph, 'in'),
  verify(check) {
    const lists = check.load('in')
    check.expectMembers()
    for (const vertex of check.values.keys()) {
      check.progress(vertex, check.values.length)
      const sets = listOf(lists, vertex)
      if (sets.length > 0 && !sets.some((set) => check.values[set] === 1))
        check.fail(vertex, 'is not covered')
    }
    const sizes = new Uint32Array(check.values.length)
    for (const set of lists.targets) sizes[set]++
    check.expectScores((set) => sizes[set])
  },
}
