import type { SearchParameters } from '../search/parameters.js'
import { isClose, type Verifier } from '../shared/check.js'
import { forEachEdge, listBytes } from '../shared/lists.js'

/** Distances are right if no edge shortens one, and each is the length of some path. */
export const verifier: Verifier<SearchParameters> = {
  bytes: (graph, { direction }) => listBytes(graph, direction, true),
  verify(check) {
    const { values: distances } = check
    const { maxDistance = Infinity } = check.parameters
    const all = check.loadAlong(check.parameters.direction, true)
    const hasPath = new Uint8Array(distances.length)
    const queue = new Uint32Array(distances.length)
    let reached = 0
    for (const source of check.sources) {
      // Negative weights may bring one source nearer to another than to itself.
      if (distances[source] < 0 && check.sources.length > 1) continue
      if (distances[source] !== 0)
        check.fail(source, `is the source, but has distance ${distances[source]}`)
      hasPath[source] = 1
      queue[reached++] = source
    }
    for (let head = 0; head < reached; head++) {
      forEachEdge(all, queue[head], (target, weight) => {
        const length = distances[queue[head]] + weight
        if (length === Infinity || length > maxDistance) return
        const isTight = isClose(distances[target], length)
        if (!isTight && length < distances[target])
          check.fail(target, `has distance ${distances[target]}, but a path of length ${length}`)
        if (!isTight || hasPath[target]) return
        hasPath[target] = 1
        queue[reached++] = target
      })
      check.progress(head, distances.length)
    }
    const stray = distances.findIndex(
      (distance, vertex) => distance !== Infinity && !hasPath[vertex],
    )
    if (stray >= 0)
      check.fail(stray, `has distance ${distances[stray]}, but no path of that length`)
    check.expectSummary({ reached })
  },
}
