import type { Direction } from '@graphmill/engine/internal'
import type { Verifier } from '../shared/check.js'
import { forEachEdge, listBytes } from '../shared/lists.js'
import { listsAlong } from '../shared/parameters.js'
import { grainOf } from './portable.js'

/** Never looks at a vertex's own list: each edge is credited to it from the list at its other end. */
export const verifier: Verifier<{ direction: Direction; weighted: boolean }> = {
  bytes: (graph, { direction, weighted }) => listBytes(graph, direction, weighted),
  verify(check) {
    const { direction, weighted } = check.parameters
    const { vertices, directed } = check.graph
    const lists = listsAlong(direction, directed, true).map((list) => check.load(list, weighted))
    const sums = new Float64Array(vertices)
    // What rounding took from each sum, by Knuth's two-sum.
    const lost = new Float64Array(vertices)
    const magnitudes = new Float64Array(vertices)
    const counts = new Uint32Array(vertices)
    function credit(vertex: number, weight: number): void {
      const sum = sums[vertex] + weight
      const added = sum - sums[vertex]
      lost[vertex] += sums[vertex] - (sum - added) + (weight - added)
      sums[vertex] = sum
      magnitudes[vertex] += Math.abs(weight)
      counts[vertex]++
    }
    for (let source = 0; source < vertices; source++) {
      check.progress(source, vertices)
      forEachEdge(lists, source, (target, weight) => {
        credit(target, weight)
        if (!directed && target === source) credit(target, weight)
      })
    }

    const grain = grainOf(check.graph)
    let max = vertices === 0 ? 0 : -Infinity
    for (const [vertex, value] of check.values.entries()) {
      const expected = sums[vertex] + lost[vertex]
      // Rounding at each edge, of the sum and of what lies below the grain. The latter remains when the weights cancel.
      const fine = Math.min(magnitudes[vertex], counts[vertex] * grain)
      const slack = 2 * counts[vertex] * Number.EPSILON * (Math.abs(expected) + fine)
      if (!(Math.abs(value - expected) <= slack))
        check.fail(vertex, `has ${value}, but should have ${expected}`)
      max = Math.max(max, value)
    }
    check.expectSummary({ max })
  },
}
