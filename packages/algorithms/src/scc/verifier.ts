import type { Verifier } from '../shared/check.js'
import { depthFirst, listBytes } from '../shared/lists.js'

/** Kosaraju's two searches. */
export const verifier: Verifier = {
  bytes: (graph) => listBytes(graph, 'both'),
  verify(check) {
    const finished = new Uint32Array(check.values.length)
    const roots = new Uint32Array(finished.length)
    let [left, visits] = [finished.length, 0]
    depthFirst(check.load('out'), finished.keys(), {
      leave(vertex) {
        finished[--left] = vertex
        check.progress(++visits, 2 * finished.length)
      },
    })
    depthFirst(check.load('in'), finished, {
      enter(vertex, parent) {
        roots[vertex] = parent < 0 ? vertex : roots[parent]
        check.progress(++visits, 2 * finished.length)
      },
    })
    const { count, largest } = check.expectGroups(roots)
    check.expectSummary({ components: count, largest })
  },
}
