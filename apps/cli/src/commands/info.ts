import { ALGORITHM_NAMES, CATALOGUE } from '@graphmill/algorithms'
import type { EngineSettings } from '@graphmill/engine'
import { formatBytes, formatCount } from '@graphmill/runtime'
import type { GraphInfo } from '@graphmill/shard-format'
import type { Command } from 'commander'
import { withContext } from '../context.js'
import { ENGINES } from '../engines.js'
import { graphFields, openGraph } from '../graph-argument.js'
import {
  addCommonOptions,
  addReadOptions,
  type CommonFlags,
  examples,
  type ReadFlags,
  readOptionsOf,
} from '../options.js'
import { table } from '../terminal.js'

export function addInfo(program: Command): void {
  const command = program
    .command('info')
    .description('show counts, degrees, size on disk and the memory that each engine would need')
    .argument('<graph>', 'a graph file, a store, or - for standard input')
  addCommonOptions(addReadOptions(command))
    .addHelpText('after', examples('info edges.csv', 'info my-store --json'))
    .action((path: string, flags: CommonFlags & ReadFlags) =>
      withContext(flags, async (context) => {
        const { store, report } = await openGraph(path, readOptionsOf(flags), context)
        const { graph, bytesOnDisk } = store
        const memoryBytes = memoryByEngine(graph, context.resources)
        const json = {
          ...graphFields(graph),
          weighted: graph.weights !== undefined,
          bipartite: graph.ids.sides.length > 1,
          selfLoops: graph.selfLoops,
          ids: graph.ids.kind,
          order: graph.order,
          degrees: graph.degrees,
          format: report?.format,
          repeats: report?.repeats,
          bytesOnDisk,
          memoryBytes,
        }
        context.terminal.result(json, [
          ...facts(graph, bytesOnDisk),
          '',
          ...histogram(graph),
          '',
          ...memoryTable(memoryBytes),
        ])
      }),
    )
}

type MemoryByEngine = Record<string, Record<string, number>>

function memoryByEngine(graph: GraphInfo, settings: EngineSettings): MemoryByEngine {
  const jobs = ALGORITHM_NAMES.map((algorithm) => ({
    algorithm,
    parameters: { ...CATALOGUE[algorithm].defaults },
  }))
  return Object.fromEntries(
    ENGINES.map((engine) => {
      const needs = jobs
        .filter((job) => engine.supports(job))
        .map((job) => [job.algorithm, engine.estimate(graph, job, settings).memoryBytes])
      return [engine.name, Object.fromEntries(needs)]
    }),
  )
}

function facts(
  { vertices, edges, selfLoops, directed, weights, ids, degrees }: GraphInfo,
  bytesOnDisk: number,
): string[] {
  const sides =
    ids.sides.length > 1
      ? ` (${formatCount(ids.sides[0].count)} left, ${formatCount(ids.sides[1].count)} right)`
      : ''
  return table([
    ['vertices', `${formatCount(vertices)}${sides}`],
    ['edges', formatCount(edges)],
    ['self-loops', formatCount(selfLoops)],
    ['direction', directed ? 'directed' : 'undirected'],
    ['weights', weights ? `${weights.min} to ${weights.max}` : 'none'],
    ['ids', ids.kind],
    [
      'highest degree',
      directed
        ? `${formatCount(degrees.out.max)} out, ${formatCount(degrees.in.max)} in`
        : formatCount(degrees.out.max),
    ],
    ['store on disk', formatBytes(bytesOnDisk)],
  ])
}

function histogram({ degrees, directed }: GraphInfo): string[] {
  const columns = directed ? [degrees.out.histogram, degrees.in.histogram] : [degrees.out.histogram]
  const rows = Array.from(
    { length: Math.max(...columns.map((column) => column.length)) },
    (_, bin) => [
      bin < 2 ? `${bin}` : `${formatCount(2 ** (bin - 1))}-${formatCount(2 ** bin - 1)}`,
      ...columns.map((column) => formatCount(column[bin] ?? 0)),
    ],
  )
  return table(
    [['degree', ...(directed ? ['vertices (out)', 'vertices (in)'] : ['vertices'])], ...rows],
    [1, 2],
  )
}

function memoryTable(memory: MemoryByEngine): string[] {
  const engines = Object.keys(memory)
  const rows = ALGORITHM_NAMES.map((name) => [
    name,
    ...engines.map((engine) => (name in memory[engine] ? formatBytes(memory[engine][name]) : '-')),
  ])
  return table(
    [['memory needed', ...engines], ...rows],
    engines.map((_, column) => column + 1),
  )
}
