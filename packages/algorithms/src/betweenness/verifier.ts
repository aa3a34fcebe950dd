import { noticeSignalsAt } from '@graphmill/runtime/internal'
import type { Verifier } from '../shared/check.js'
import { correctLabels, listBytes } from '../shared/lists.js'
import type { Sampling } from '../shared/samples.js'
import { areEquallyLong, betweennessSources } from './sources.js'

/** Corrects labels from a queue, sorts by distance, and keeps counts of paths as logarithms. */
export const verifier: Verifier<Sampling & { weighted: boolean }> = {
  bytes: (graph, { weighted }) => listBytes(graph, 'out', weighted),
  verify(check) {
    const { parameters } = check
    const out = check.load('out', parameters.weighted)
    const { offsets, targets, weights } = out
    const { factor, has } = betweennessSources(check.graph, parameters, check.job.source)
    const n = check.values.length
    const [totals, distances, logPaths, dependencies] = [0, 1, 2, 3].map(() => new Float64Array(n))
    const isQueued = new Uint8Array(n)

    function eachOnward(vertex: number, visit: (next: number) => void): void {
      noticeSignalsAt(vertex)
      for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
        const next = targets[arc]
        const isFarther = distances[next] > distances[vertex] && distances[next] < Infinity
        if (isFarther && areEquallyLong(distances[vertex] + (weights?.[arc] ?? 1), distances[next]))
          visit(next)
      }
    }

    for (let source = 0; source < n; source++) {
      check.progress(source, n)
      if (!has(check.ranks[source])) continue
      const reached = correctLabels([out], source, distances, isQueued)
      reached.sort((a, b) => distances[a] - distances[b])
      logPaths.fill(-Infinity)[source] = 0
      for (const vertex of reached) {
        eachOnward(vertex, (next) => {
          const [a, b] = [logPaths[vertex], logPaths[next]]
          logPaths[next] = Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)))
        })
      }
      for (const vertex of reached.slice(1).reverse()) {
        dependencies[vertex] = 0
        eachOnward(vertex, (next) => {
          dependencies[vertex] +=
            Math.exp(logPaths[vertex] - logPaths[next]) * (1 + dependencies[next])
        })
        totals[vertex] += factor * dependencies[vertex]
      }
    }
    check.expectValues(totals)
  },
}
