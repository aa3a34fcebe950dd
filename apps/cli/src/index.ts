// The graphmill library. Programs written against these exports must keep working.

export type { BenchReport } from '@graphmill/bench'
export * from '@graphmill/runner'
export { runBenchmark } from './benchmark.js'
