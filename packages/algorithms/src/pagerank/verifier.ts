import type { Verifier } from '../shared/check.js'
import { listBytes } from '../shared/lists.js'
import type { PagerankParameters } from './parameters.js'

/** What rounding alone can add to the change of a round. */
const ROUNDING = 1e-12

/** Pushes along out-edges, where engines pull. A run to convergence must be a fixed point. */
export const verifier: Verifier<PagerankParameters> = {
  bytes: (graph, { weighted }) => listBytes(graph, 'out', weighted),
  verify(check) {
    const { damping, iterations, tolerance, weighted } = check.parameters
    const { offsets, targets, weights } = check.load('out', weighted)
    const { sources, values } = check
    const n = values.length

    function push(scores: Float64Array, next: Float64Array, round = 0, rounds = 1): void {
      let teleported = 1 - damping
      next.fill(0)
      for (let vertex = 0; vertex < n; vertex++) {
        if (vertex % 32 === 0) check.progress(round + vertex / n, rounds)
        const [start, end] = [offsets[vertex], offsets[vertex + 1]]
        const total = weights
          ? weights.subarray(start, end).reduce((sum, weight) => sum + weight, 0)
          : end - start
        const outflow = damping * scores[vertex]
        if (total === 0) teleported += outflow
        else
          for (let arc = start; arc < end; arc++)
            next[targets[arc]] += outflow * ((weights ? weights[arc] : 1) / total)
      }
      if (sources.length > 0)
        for (const source of sources) next[source] += teleported / sources.length
      else for (let vertex = 0; vertex < n; vertex++) next[vertex] += teleported / n
    }

    let next = new Float64Array(n)
    if (iterations === undefined && check.result.summary.converged) {
      push(values, next)
      const changes = next.map((score, vertex) => Math.abs(score - values[vertex]))
      if (changes.reduce((sum, change) => sum + change, 0) <= tolerance + ROUNDING) return
      const worst = changes.reduce(
        (best, change, vertex) => (change <= changes[best] ? best : vertex),
        0,
      )
      check.fail(worst, `has ${values[worst]}, but another round would give it ${next[worst]}`)
    }

    const startsAtSource = iterations === undefined && sources.length > 0
    let scores = new Float64Array(n)
    if (startsAtSource) for (const source of sources) scores[source] = 1 / sources.length
    else scores.fill(1 / n)
    for (let round = 0, rounds = iterations ?? check.result.iterations; round < rounds; round++) {
      push(scores, next, round, rounds)
      ;[scores, next] = [next, scores]
    }
    check.expectValues(scores)
  },
}
