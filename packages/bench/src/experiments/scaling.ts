// PageRank by threads, by the size of the graph, and by the memory that it is given.

import { MIB, median } from '@graphmill/runtime/internal'
import { figureOf, lines, ratioOf } from '../figures.js'
import { type BenchGraph, generate, pagerankOn } from '../graphs.js'
import { computeSeconds, type Lab } from '../lab.js'
import type { Table } from '../report.js'
import { ENGINES, flagsOf } from './engines.js'

const ROUNDS = 5
/** In multiples of the tight cap. */
const BUDGETS = [1, 1.75, 2.5, 4]

/** Powers of two, and then all. */
export function threadCounts({ options }: Lab): number[] {
  const counts = []
  for (let count = 1; count < options.threads; count *= 2) counts.push(count)
  return [...counts, options.threads]
}

export async function scaling(lab: Lab): Promise<Table[]> {
  const graphs = []
  for (const smallerBy of [4, 2, 0]) graphs.push(await generate(lab, { smallerBy }))
  return [
    await byThreads(lab, graphs[1]),
    await bySize(lab, graphs),
    await byBudget(lab, graphs[2]),
  ]
}

async function byThreads(lab: Lab, graph: BenchGraph): Promise<Table> {
  const rows = []
  for (const engine of ENGINES) {
    const runs = await lab.takeTurnsWith(threadCounts(lab), (threads) =>
      lab.run(pagerankOn(graph, ROUNDS), flagsOf(lab, engine, threads), { threads }),
    )
    for (const threads of threadCounts(lab)) {
      rows.push({
        engine,
        threads,
        'compute, s': figureOf(computeSeconds(runs[threads])),
        'one thread / these': ratioOf(computeSeconds(runs[1]), computeSeconds(runs[threads])),
      })
    }
  }
  return {
    title: `Five rounds of PageRank on ${graph.name}, by threads`,
    rows,
    charts: [{ ...lines('threads', ['one thread / these'], 'speed-up'), series: 'engine' }],
  }
}

async function bySize(lab: Lab, graphs: BenchGraph[]): Promise<Table> {
  const rows = []
  for (const graph of graphs) {
    const { edges } = graph.info
    const runs = await lab.takeTurnsWith(ENGINES, (engine) =>
      lab.run(pagerankOn(graph, ROUNDS), flagsOf(lab, engine)),
    )
    const perEdge = (engine: string) =>
      figureOf(computeSeconds(runs[engine]).map((seconds) => (1e9 * seconds) / ROUNDS / edges))
    rows.push({
      edges,
      ...Object.fromEntries(ENGINES.map((engine) => [`${engine}, ns`, perEdge(engine)])),
    })
  }
  const columns = ENGINES.map((engine) => `${engine}, ns`)
  return {
    title: 'Time for an edge in a round, by the size of the graph',
    rows,
    charts: [{ ...lines('edges', columns, 'ns'), logarithmic: true }],
  }
}

async function byBudget(lab: Lab, graph: BenchGraph): Promise<Table> {
  const caps = BUDGETS.map((multiple) => Math.round(multiple * lab.options.memoryBytes))
  const runs = await lab.takeTurnsWith(caps, (cap) =>
    lab.run(pagerankOn(graph, ROUNDS), `--memory ${cap}`),
  )
  const rows = caps.map((cap) => ({
    'cap, MiB': cap / MIB,
    engine: runs[cap][0].engine,
    codec: runs[cap][0].codec,
    'compute, s': figureOf(computeSeconds(runs[cap])),
    'prepare, s': median(runs[cap].map((run) => run.seconds.prepare)),
    'peak, MiB': Math.max(...runs[cap].map((run) => run.peakMebibytes)),
  }))
  return {
    title: `Five rounds on ${graph.name} with --engine auto, by memory`,
    rows,
    charts: [lines('cap, MiB', ['compute, s'])],
  }
}
