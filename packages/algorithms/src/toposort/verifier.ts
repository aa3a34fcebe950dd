import type { Verifier } from '../shared/check.js'
import { depthFirst, listBytes, listOf } from '../shared/lists.js'

/** Searches depth first against the edges. A predecessor that has not been left yet closes a cycle. */
export const verifier: Verifier = {
  bytes: (graph) => listBytes(graph, 'in') + 24 * graph.vertices,
  verify(check) {
    const lists = check.load('in')
    const levels = new Float64Array(check.graph.vertices).fill(Infinity)
    let left = 0
    depthFirst(lists, levels.keys(), {
      leave(vertex) {
        let level = 0
        for (const other of listOf(lists, vertex)) level = Math.max(level, levels[other] + 1)
        levels[vertex] = level
        check.progress(++left, levels.length)
      },
    })
    check.expectValues(levels)
    check.expectSummary({ depth: levels.reduce((most, level) => Math.max(most, level), 0) })
  },
}
