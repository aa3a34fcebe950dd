// Brandes's method, one source after another. Counts of paths flow down the levels of a search, and
// dependencies flow back up, a level in each round.

import { defineProgram, type ProgramContext } from '@graphmill/engine'
import type { Phase, RecordRun } from '@graphmill/engine/internal'
import { type Sampling, samplesOnDemand } from '../shared/samples.js'
import { MOST_PATHS, sampledFactor } from './sources.js'

const values = { betweenness: 'real', hops: 'integer', paths: 'real', dependency: 'real' } as const
/** `hasLogs` is 1 once a count has grown too large, and `paths` then holds logarithms. */
const variables = { sample: 0, level: 0, hasLogs: 0 }

type Step = Phase<typeof values, RecordRun<never, typeof variables>, 'sum' | typeof addLogs>

export function addLogs(a: number, b: number): number {
  const [low, high] = a < b ? [a, b] : [b, a]
  return low === -Infinity ? high : high + Math.log1p(Math.exp(low - high))
}

const summing = (hasLogs: boolean) =>
  hasLogs ? { combine: addLogs, identity: -Infinity } : { combine: 'sum' as const }

const down = (hasLogs: boolean): Step => ({
  ...summing(hasLogs),
  startsActive: (vertex) => vertex.hops === 0,
  send: (vertex) => vertex.paths,
  apply(vertex, paths, { phaseRound }) {
    if (vertex.hops < Infinity) return
    vertex.hops = phaseRound
    vertex.paths = paths
  },
})

const up = (hasLogs: boolean, factor: number): Step => ({
  ...summing(hasLogs),
  direction: 'in',
  rounds: 1,
  startsActive: (vertex, { variables: { level } }) => vertex.hops === level,
  send: ({ dependency, paths }) =>
    hasLogs ? Math.log1p(dependency) - paths : (1 + dependency) / paths,
  apply(vertex, perPath, { variables: { level } }) {
    if (vertex.hops !== level - 1) return
    vertex.dependency = hasLogs ? Math.exp(vertex.paths + perPath) : vertex.paths * perPath
    vertex.betweenness += factor * vertex.dependency
  },
})

export function portable({ graph, parameters, hasSource }: ProgramContext<Sampling>) {
  const samples = samplesOnDemand(graph.vertices, parameters)
  const [count, factor] = hasSource ? [1, 1] : [samples.count, sampledFactor(graph, samples.count)]
  return defineProgram({
    values,
    columns: ['betweenness'],
    variables,
    phases: {
      begin: {
        rounds: 1,
        apply(vertex, _, { variables: { sample, hasLogs } }) {
          const isStart = hasSource ? vertex.isSource : samples.indexOf(vertex.rank) === sample
          vertex.hops = isStart ? 0 : Infinity
          vertex.paths = isStart && !hasLogs ? 1 : 0
          vertex.dependency = 0
        },
      },
      down: down(false),
      up: up(false, factor),
      downInLogs: down(true),
      upInLogs: up(true, factor),
    },
    aggregates: {
      depth: { max: ({ hops }) => (hops < Infinity ? hops : 0) },
      paths: { max: ({ paths }) => paths },
    },
    next({ phase, totals, variables }) {
      if (phase === 'begin') return variables.hasLogs ? 'downInLogs' : 'down'
      if (phase === 'down' && totals.paths > MOST_PATHS) {
        variables.hasLogs = 1
        return 'begin'
      }
      variables.level =
        phase === 'down' || phase === 'downInLogs' ? totals.depth : variables.level - 1
      // What the first level sends would reach only the source, which is not between anything.
      if (variables.level > 1) return variables.hasLogs ? 'upInLogs' : 'up'
      return ++variables.sample < count ? 'begin' : null
    },
    progress: ({ variables: { sample, level }, totals: { depth } }) =>
      (sample + (level > 1 ? 1 - level / depth / 2 : 0)) / count,
    summary: () => ({}),
  })
}
