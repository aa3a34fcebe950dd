// The five engines on one graph.

import { ENGINES as DEFINITIONS } from '@graphmill/runner/internal'
import { MIB, median } from '@graphmill/runtime/internal'
import { bars, figureOf } from '../figures.js'
import { chosenGraph, commonJobs } from '../graphs.js'
import { computeSeconds, type Lab } from '../lab.js'
import type { Table } from '../report.js'

export const ENGINES = DEFINITIONS.map(({ name }) => name)

export async function engines(lab: Lab): Promise<Table[]> {
  const graph = await chosenGraph(lab)
  const rows = []
  for (const job of await commonJobs(lab, graph)) {
    const runs = await lab.takeTurnsWith(ENGINES, (engine) => lab.run(job, flagsOf(lab, engine)))
    for (const [engine, each] of Object.entries(runs)) {
      const [{ io, network, seconds }] = each
      rows.push({
        algorithm: job.algorithm,
        engine,
        'compute, s': figureOf(computeSeconds(each)),
        'first prepare, s': seconds.prepare,
        'peak, MiB': median(each.map((run) => run.peakMebibytes)),
        'read, MiB': io && io.bytesRead / MIB,
        'written, MiB': io && io.bytesWritten / MIB,
        'sent, MiB': network && network.bytesSent / MIB,
      })
    }
  }
  const { vertices, edges } = graph.info
  const by = ['algorithm', 'engine']
  return [
    {
      title: 'The graph',
      rows: [{ graph: graph.name, vertices, edges, 'import, s': graph.importSeconds }],
    },
    {
      title: `The engines on ${graph.name}`,
      note: `PageRank is ten rounds. The disk engines have --memory ${lab.options.memoryBytes / MIB}M. Preparing includes building a layout, the first time that an engine needs it.`,
      rows,
      charts: [bars(by, ['compute, s']), bars(by, ['peak, MiB'], 'peak resident size, MiB')],
    },
  ]
}

/** The cap is for the engines that work from disk, and one with workers gets one for each thread. */
export function flagsOf({ options }: Lab, engine: string, threads = options.threads): string {
  const { worksIn = 'memory' } = DEFINITIONS.find(({ name }) => name === engine) ?? {}
  const further = {
    memory: '',
    disk: ` --memory ${options.memoryBytes}`,
    workers: ` --workers ${threads}`,
  }
  return `--engine ${engine}${further[worksIn]}`
}
