// The graphmill library. Programs written against these exports must keep working.

export type { BenchReport } from '@graphmill/bench'
export type { DrawOptions, DrawReport } from '@graphmill/draw'
export * from '@graphmill/runner'
export { runBenchmark } from './benchmark.js'
export { type Graph, open } from './drawable-graph.js'
