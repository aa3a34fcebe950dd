import type { AlgorithmParameters } from '@graphmill/algorithms/internal'
import { pagerank as tiledPagerank } from '../algorithms/pagerank.js'
import { asDistances } from '../algorithms/sssp.js'
import type { ProgramOutput } from '../program.js'
import { tilesOf } from '../tile-reduce.js'
import { likelyRounds } from '../tiles.js'
import { bfs } from './bfs.js'
import type { CompiledInput } from './kernel.js'
import { pagerank } from './pagerank.js'
import type { CompiledName } from './plans.js'
import { sssp } from './sssp.js'
import { wcc } from './wcc.js'

type Kernel = (input: CompiledInput<never>) => ProgramOutput & { loops?: 'javascript' }

/** Where neighbours lie anywhere in a large graph, tiles save more than compiling does. */
function fastestPagerank(input: CompiledInput<AlgorithmParameters['pagerank']>) {
  const { graph, parameters } = input
  const isTiled = graph.info.order === 'input' && tilesOf(graph, graph.in, likelyRounds(parameters))
  return isTiled ? { ...tiledPagerank(input), loops: 'javascript' as const } : pagerank(input)
}

export const COMPILED_KERNELS: Record<CompiledName, Kernel> = {
  bfs,
  sssp: (input) => (input.graph.info.weights ? sssp(input) : asDistances(bfs(input))),
  pagerank: fastestPagerank,
  wcc,
}
