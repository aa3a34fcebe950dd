import { ALGORITHM_NAMES } from '@graphmill/algorithms/internal'
import { AUTO, type Bytes, estimatesFor } from '@graphmill/runner/internal'
import {
  baselineMemory,
  formatBytes,
  formatCount,
  requireMemory,
} from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import type { Command } from 'commander'
import { withContext } from '../context.js'
import { graphFields } from '../describe-graph.js'
import { examples } from '../examples.js'
import { openGraph } from '../open-graph.js'
import { addCommonOptions, addReadOptions, type CommonFlags, GRAPH_ARGUMENT } from '../options.js'
import { type ReadFlags, readOptionsOf } from '../read-flags.js'
import { table } from '../table.js'

export function addInfo(program: Command): void {
  const command = program
    .command('info')
    .description('show counts, degrees, size on disk and the memory that each engine would need')
    .argument('<graph>', GRAPH_ARGUMENT)
  addCommonOptions(addReadOptions(command))
    .addHelpText('after', examples('info edges.csv', 'info my-store --json'))
    .action((path: string, flags: CommonFlags & ReadFlags) =>
      withContext(flags, async (context) => {
        const { store, reading } = await openGraph(path, readOptionsOf(flags), context)
        const { graph, bytesOnDisk } = store
        const ownBytes = baselineMemory(1) + store.bufferedBytes
        requireMemory('Describing the graph', ownBytes, context.resources.memoryBytes)
        const estimates = await estimatesFor(store, context.resources)
        const json = {
          ...graphFields(graph),
          weighted: graph.weights !== undefined,
          bipartite: graph.ids.sides.length > 1,
          selfLoops: graph.selfLoops,
          ids: graph.ids.kind,
          order: graph.order,
          degrees: graph.degrees,
          attributes: (graph.attributes ?? []).map(({ name, type }) => ({ name, type })),
          format: reading?.format,
          repeats: reading?.repeats,
          rows: reading?.rows,
          bytesOnDisk,
          ...estimates,
        }
        context.terminal.result(json, [
          ...facts(graph, bytesOnDisk),
          '',
          ...attributes(graph),
          ...histogram(graph),
          '',
          ...bytesTable('memory needed', estimates.memoryBytes, estimates.auto),
          '',
          ...bytesTable('disk space needed', estimates.diskBytes),
        ])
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

function attributes({ attributes: all }: GraphInfo): string[] {
  return all
    ? [...table([['attribute', 'type'], ...all.map(({ name, type }) => [name, type])]), '']
    : []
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

function bytesTable(title: string, bytes: Bytes, auto?: Record<string, string | null>): string[] {
  const engines = Object.keys(bytes)
  const cell = (value: number | undefined) =>
    value === undefined || value === Infinity ? '-' : formatBytes(value)
  const needsAny = (name: string) => engines.some((engine) => bytes[engine][name] > 0)
  const rows = ALGORITHM_NAMES.filter(needsAny).map((name) => [
    name,
    ...engines.map((engine) => cell(bytes[engine][name])),
    ...(auto ? [auto[name] ?? 'none fits'] : []),
  ])
  return table(
    [[title, ...engines, ...(auto ? [AUTO] : [])], ...rows],
    engines.map((_, column) => column + 1),
  )
}
