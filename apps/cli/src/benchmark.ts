import { fileURLToPath } from 'node:url'
import type { BenchOptions, BenchReport, ExperimentName } from '@graphmill/bench'
import { checkNames } from '@graphmill/runtime/internal'

const NAMES = [
  ...['threads', 'scale', 'graph', 'readFlags', 'turns', 'memoryBytes', 'scratch', 'output'],
  ...[
    'gap',
    'ligra',
    'graphchi',
    'gridgraph',
    'python',
    'graphology',
    'mpirun',
    'signal',
    'onProgress',
  ],
]

/** Runs experiments of `graphmill bench`: by default, that of the five engines. */
export async function runBenchmark(
  experiments: ExperimentName[] = ['engines'],
  options: Omit<BenchOptions, 'command'> = {},
): Promise<BenchReport> {
  checkNames(options, NAMES, 'runBenchmark')
  const bench = await import('@graphmill/bench')
  const command = fileURLToPath(new URL('./main.js', import.meta.url))
  return bench.runBenchmark(experiments, { ...options, command })
}
