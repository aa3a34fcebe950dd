// The built-ins that are no vertex programs, on each engine that runs them.

import { enginesFor } from '@graphmill/runner/internal'
import { formatCount, MIB, median } from '@graphmill/runtime/internal'
import { bars, figureOf, ratioOf } from '../figures.js'
import { type BenchGraph, generate } from '../graphs.js'
import { computeSeconds, type Lab } from '../lab.js'
import type { Table } from '../report.js'
import { flagsOf } from './engines.js'

const CF_OPTIONS = ['--iterations', '3']

export async function mining(lab: Lab): Promise<Table[]> {
  const rows: Table['rows'] = []
  async function measure({ store, info }: BenchGraph, algorithm: string, options: string[] = []) {
    const names = (await enginesFor({ algorithm, parameters: {} })).map(({ name }) => name)
    const runs = await lab.takeTurnsWith(names, (engine) =>
      lab.run({ algorithm, store, options }, flagsOf(lab, engine)),
    )
    for (const [engine, each] of Object.entries(runs))
      rows.push({
        algorithm,
        edges: formatCount(info.edges),
        engine,
        parts: each[0].partitions,
        'compute, s': figureOf(computeSeconds(each)),
        'this / in memory': ratioOf(computeSeconds(each), computeSeconds(runs[names[0]])),
        'peak, MiB': median(each.map((run) => run.peakMebibytes)),
        'estimate, MiB': each[0].estimatedBytes / MIB,
      })
  }

  await measure(await generate(lab, { undirected: true }), 'triangles')
  await measure(await generate(lab), 'lcc')
  await measure(
    await generate(lab, { edgeFactor: 10, weighted: true, bipartite: true }),
    'cf',
    CF_OPTIONS,
  )
  return [
    {
      title: `Triangles and ratings on Kronecker ${lab.options.scale}`,
      note: `triangles has an undirected graph, and lcc a directed one. cf takes the weights of a bipartite one as ratings, for three iterations. The disk engines have --memory ${lab.options.memoryBytes / MIB}M.`,
      rows,
      charts: [bars(['algorithm', 'engine'], ['compute, s'])],
    },
  ]
}
