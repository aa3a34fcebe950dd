// Betweenness by Brandes's method, one source after another. Counts of paths are kept as logarithms,
// since in a deep graph they outgrow a double.

import {
  type AlgorithmParameters,
  addLogs,
  betweennessSources,
} from '@graphmill/algorithms/internal'
import type { Job } from '@graphmill/engine'
import type { Sequential } from './sequential.js'

/** A vertex's numbers. `LEVEL` is one more than its hops, and 0 while it is not reached. */
const [LEVEL, LOG_PATHS, DEPENDENCY, TOTAL, WIDTH] = [0, 1, 2, 3, 4]

const parametersOf = (job: Job) => job.parameters as AlgorithmParameters['betweenness']

export const betweenness: Sequential = {
  stateBytes: 8 * WIDTH,
  scratchBytes: 8 * WIDTH + 4,
  sweeps: ({ vertices }, job) => 2 * Math.min(vertices, parametersOf(job).samples ?? 1),
  run(graph, job) {
    const { vertices } = graph.info
    const state = graph.perVertex(Float64Array, WIDTH)
    const reached = graph.stack()
    const [lists] = graph.open(['out'])
    const { count, factor, has } = betweennessSources(graph.info, parametersOf(job), job.source)
    const report = (searches: number, share: number) =>
      graph.progress((searches + share) * vertices, count * vertices)

    function countPaths(source: number, searches: number): void {
      state.set(WIDTH * source + LEVEL, 1)
      state.set(WIDTH * source + LOG_PATHS, 0)
      reached.push(source)
      for (let index = 0; index < reached.size; index++) {
        report(searches, index / vertices / 2)
        const vertex = reached.at(index)
        const next = state.get(WIDTH * vertex + LEVEL) + 1
        const paths = state.get(WIDTH * vertex + LOG_PATHS)
        for (let arc = lists.start(vertex), end = lists.start(vertex + 1); arc < end; arc++) {
          const target = lists.targets.get(arc)
          const at = WIDTH * target
          const level = state.get(at + LEVEL)
          if (level === next) state.set(at + LOG_PATHS, addLogs(paths, state.get(at + LOG_PATHS)))
          if (level !== 0) continue
          state.set(at + LEVEL, next)
          state.set(at + LOG_PATHS, paths)
          reached.push(target)
        }
      }
    }

    function addDependencies(searches: number): void {
      // The source is not between anything.
      for (let index = reached.size - 1; index > 0; index--) {
        report(searches, 1 - index / vertices / 2)
        const vertex = reached.at(index)
        const own = WIDTH * vertex
        const next = state.get(own + LEVEL) + 1
        const paths = state.get(own + LOG_PATHS)
        let dependency = 0
        for (let arc = lists.start(vertex), end = lists.start(vertex + 1); arc < end; arc++) {
          const at = WIDTH * lists.targets.get(arc)
          if (state.get(at + LEVEL) !== next) continue
          const share = Math.exp(paths - state.get(at + LOG_PATHS))
          dependency += share * (1 + state.get(at + DEPENDENCY))
        }
        state.set(own + DEPENDENCY, dependency)
        state.set(own + TOTAL, state.get(own + TOTAL) + factor * dependency)
      }
      while (reached.size > 0) state.set(WIDTH * reached.pop() + LEVEL, 0)
    }

    for (let source = 0, searches = 0; searches < count && source < vertices; source++) {
      if (!has(graph.rankOf(source))) continue
      countPaths(source, searches)
      addDependencies(searches++)
    }
    return (vertex) => state.get(WIDTH * vertex + TOTAL)
  },
}
