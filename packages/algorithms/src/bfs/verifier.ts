import type { SearchParameters } from '../search/parameters.js'
import type { Verifier } from '../shared/check.js'
import { forEachEdge, listBytes } from '../shared/lists.js'

/** A plain queue. */
export const verifier: Verifier<SearchParameters> = {
  bytes: (graph, { direction }) => listBytes(graph, direction),
  verify(check) {
    const all = check.loadAlong(check.parameters.direction)
    const hops = new Float64Array(check.graph.vertices).fill(Infinity)
    const queue = new Uint32Array(hops.length)
    const { maxDistance = Infinity } = check.parameters
    queue.set(check.sources)
    for (const source of check.sources) hops[source] = 0
    let reached = check.sources.length
    for (let head = 0; head < reached && hops[queue[head]] + 1 <= maxDistance; head++) {
      forEachEdge(all, queue[head], (target) => {
        if (hops[target] < Infinity) return
        hops[target] = hops[queue[head]] + 1
        queue[reached++] = target
      })
      check.progress(head, hops.length)
    }
    check.expectValues(hops)
    check.expectSummary({ reached, depth: hops[queue[reached - 1]] })
  },
}
