// Each estimate of memory, beside the peak of a run that builds its layout and writes its result.

import { MIB } from '@graphmill/runtime/internal'
import { removeLayouts } from '../files.js'
import { type BenchGraph, generate, pagerankOn, searchFrom, sourcesOf } from '../graphs.js'
import type { Job, Lab } from '../lab.js'
import type { Table } from '../report.js'
import { ENGINES, flagsOf } from './engines.js'

const ON_LIGRA = [
  'triangles',
  'cdlp',
  'scc',
  'kcore',
  'bcc',
  'pagerank-delta',
  'eccentricity',
  'mis',
  'set-cover',
  'leiden',
]

export async function estimates(lab: Lab): Promise<Table[]> {
  const rows: Table['rows'] = []
  async function measure(graph: BenchGraph, job: Job, engine: string) {
    removeLayouts(lab, graph.store)
    const run = await lab.run(job, flagsOf(lab, engine))
    rows.push({
      graph: graph.name,
      algorithm: job.algorithm,
      engine,
      'estimate, MiB': run.estimatedBytes / MIB,
      'peak, MiB': run.peakMebibytes,
      'estimate / peak': run.estimatedBytes / MIB / run.peakMebibytes,
      'compute, s': run.seconds.compute,
    })
  }

  for (const recipe of [
    {},
    { kind: 'uniform', smallerBy: -1, edgeFactor: 2, weighted: true } as const,
  ]) {
    const graph = await generate(lab, recipe)
    const [source] = await sourcesOf(lab, graph, 1)
    const search = searchFrom(graph, source, graph.info.weights ? 'sssp' : 'bfs')
    for (const job of [pagerankOn(graph, 3), search, { algorithm: 'wcc', store: graph.store }])
      for (const engine of ENGINES) await measure(graph, job, engine)
  }
  const graph = await generate(lab, { smallerBy: 3 })
  const [source] = await sourcesOf(lab, graph, 1)
  for (const algorithm of ON_LIGRA) await measure(graph, { algorithm, store: graph.store }, 'ligra')
  for (const algorithm of ['betweenness', 'local-cluster'])
    await measure(graph, searchFrom(graph, source, algorithm), 'ligra')
  const weighted = await generate(lab, { smallerBy: 3, weighted: true })
  await measure(weighted, searchFrom(weighted, source, 'sssp'), 'ligra')
  return [
    {
      title: `Estimates of memory; the disk engines have --memory ${lab.options.memoryBytes / MIB}M`,
      rows,
    },
  ]
}
