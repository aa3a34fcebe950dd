import type { Verifier } from '../shared/check.js'
import { breadthFirst, simpleGraphBytes } from '../shared/lists.js'

/** Exact eccentricities are found for about so many edges' worth of searches, and a few at least. */
const [SEARCHED_EDGES, LEAST_SEARCHES] = [2 ** 26, 8]

/** One search bounds every value of a component from above; further ones test a sample exactly. */
export const verifier: Verifier = {
  bytes: simpleGraphBytes,
  verify(check) {
    const { values } = check
    const lists = check.loadSimple()
    const hops = new Int32Array(values.length).fill(-1)
    for (const root of values.keys()) {
      const reached = hops[root] < 0 ? breadthFirst(lists, root, hops) : []
      const radius = hops[reached[reached.length - 1]]
      for (const vertex of reached)
        if (
          !Number.isInteger(values[vertex]) ||
          values[vertex] < radius / 2 - hops[vertex] ||
          values[vertex] > radius + hops[vertex]
        )
          check.fail(vertex, `has ${values[vertex]}, which the distances of its component rule out`)
    }
    const searches = Math.max(
      LEAST_SEARCHES,
      SEARCHED_EDGES / (lists.targets.length + values.length),
    )
    for (let vertex = 0; vertex < values.length; vertex += Math.ceil(values.length / searches)) {
      check.progress(vertex, values.length)
      const exact = hops[breadthFirst(lists, vertex, hops.fill(-1)).at(-1) as number]
      if (values[vertex] > exact || values[vertex] < exact / 3)
        check.fail(vertex, `has ${values[vertex]}, but its eccentricity is ${exact}`)
    }
    check.expectSummary({ diameter: values.reduce((most, value) => Math.max(most, value), 0) })
  },
}
