// GraphSlice: its traffic beside vertex-centric BSP, its balance, its slicing, and what ranks of MPI take.

import { renameSync } from 'node:fs'
import { MIB } from '@graphmill/runtime/internal'
import { figureOf, lines, ratioOf } from '../figures.js'
import { removeLayouts, writeLines } from '../files.js'
import { type BenchGraph, generate, pagerankOn, ROUNDS } from '../graphs.js'
import { computeSeconds, type Lab } from '../lab.js'
import type { Table } from '../report.js'
import { countMessages } from '../slice-counts.js'
import { BASELINE, responseTimes } from './graphslice-response.js'

const WORKERS = [2, 4, 8, 16]
const THRESHOLDS = [undefined, 0, 8, 16, 64, 256, 4096]
const NO_HUBS = `--degree-threshold ${2 ** 32}`

export async function graphslice(lab: Lab): Promise<Table[]> {
  const small = await generate(lab, { smallerBy: 4, undirected: true })
  const tables = [await byWorkers(lab, small), await byThreshold(lab, small), await balance(lab)]
  const graph = await generate(lab, { undirected: true })
  return [
    ...tables,
    ...(await responseTimes(lab)),
    await slicing(lab),
    await besideLigra(lab, graph),
    counted(lab, [small, graph]),
    ...(await memoryByRanks(lab, graph)),
  ]
}

async function trafficOf(lab: Lab, graph: BenchGraph, flags: string) {
  const run = await lab.run(pagerankOn(graph), flags)
  return { ...run, messages: run.network.messages / ROUNDS, bytes: run.network.bytesSent / ROUNDS }
}

async function byWorkers(lab: Lab, graph: BenchGraph): Promise<Table> {
  const rows = []
  for (const workers of WORKERS) {
    const baseline = await trafficOf(lab, graph, `--workers ${workers} ${BASELINE}`)
    const combined = await trafficOf(lab, graph, `--workers ${workers} ${NO_HUBS}`)
    const { messages, bytes, edges } = await trafficOf(lab, graph, `--workers ${workers}`)
    rows.push({
      workers,
      'vertex-centric': baseline.messages,
      'combining alone': combined.messages,
      separators: messages,
      'vertex-centric / separators': baseline.messages / messages,
      'combining / separators': combined.messages / messages,
      'vertex-centric, MiB': baseline.bytes / MIB,
      'separators, MiB': bytes / MIB,
      'bytes an edge': bytes / edges,
    })
  }
  const values = ['vertex-centric', 'combining alone', 'separators']
  return {
    title: `Messages in a round of PageRank on ${graph.name}`,
    rows,
    charts: [{ ...lines('workers', values, 'messages'), logarithmic: true }],
  }
}

async function byThreshold(lab: Lab, graph: BenchGraph): Promise<Table> {
  const rows = []
  for (const threshold of THRESHOLDS) {
    const flag = threshold === undefined ? '' : `--degree-threshold ${threshold}`
    const { degreeThreshold, hubs, messages, bytes } = await trafficOf(
      lab,
      graph,
      `--workers 8 ${flag}`,
    )
    const chosen = threshold === undefined ? 'by default' : ''
    rows.push({ threshold: degreeThreshold, chosen, hubs, messages, 'sent, MiB': bytes / MIB })
  }
  return {
    title: 'The same with 8 workers, by degree threshold',
    rows: rows.sort((a, b) => a.threshold - b.threshold),
    charts: [lines('threshold', ['messages'])],
  }
}

/** Each job finds the slices of the one before. A graph of under a million edges saves none. */
async function slicing(lab: Lab): Promise<Table> {
  const graph = await generate(lab, { smallerBy: 2 })
  const { store } = graph
  const jobs = [pagerankOn(graph), { algorithm: 'wcc', store }]
  const flags = `--workers ${lab.options.threads}`
  const rows = []
  for (const job of jobs) {
    const [first, second] = [await lab.run(job, flags), await lab.run(job, flags)]
    rows.push({
      algorithm: job.algorithm,
      'supersteps, s': second.seconds.compute,
      'slicing, s': first.seconds.prepare,
      'saved slices, s': second.seconds.prepare,
      'after an update, s': 0,
    })
  }
  writeLines(lab, 'one-edge.el', 1, () => '-1 1')
  await lab.graphmill(`update ${store} --add one-edge.el`)
  // Under another name, the updated store has answers of its own.
  renameSync(lab.path(store), lab.path('updated'))
  for (const [index, job] of jobs.entries()) {
    const { seconds } = await lab.run({ ...job, store: 'updated' }, flags)
    rows[index]['after an update, s'] = seconds.prepare
  }
  return { title: `Slicing a directed ${graph.name}, and after one new edge`, rows }
}

async function balance(lab: Lab): Promise<Table> {
  const leaves = 2 ** Math.max(4, lab.options.scale - 4)
  writeLines(lab, 'hub.el', 2 * leaves, (i) =>
    i < leaves ? `0 ${i + 1}` : `${i - leaves + 1} ${((7 * i) % leaves) + 1}`,
  )
  await lab.graphmill('import hub.el hub')
  const job = { algorithm: 'pagerank', store: 'hub', options: ['--iterations', '1'] }
  const rows = []
  for (const [input, file] of [
    ['store', 'hub'],
    ['edge list', 'hub.el'],
  ]) {
    for (const strategy of ['separator-combiner', 'vertex-centric']) {
      const { workerEdges, edges } = await lab.run(job, `--workers 8 --strategy ${strategy}`, {
        file,
      })
      rows.push({ input, strategy, 'fullest / mean': Math.max(...workerEdges) / (edges / 8) })
    }
  }
  return { title: 'Edges on each of 8 workers, where one hub has half of them', rows }
}

function counted(lab: Lab, graphs: BenchGraph[]): Table {
  const rows = graphs.flatMap(({ name, store }) =>
    [8, 64, 512].map((workers) => {
      const { edges, baseline, messages } = countMessages(lab.path(store), workers)
      return {
        graph: name,
        workers,
        messages,
        'messages an edge': messages / edges,
        'vertex-centric / separators': baseline / messages,
      }
    }),
  )
  return {
    title: "Messages in a round with the paper's threshold, counted from the edges and not run",
    rows,
  }
}

const ranksOf = ({ options }: Lab, ranks: number) => ({
  launcher: [...(options.mpirun ?? []), '-n', `${ranks}`],
  threads: 1,
  more: ['--transport', 'mpi'],
})

async function besideLigra(lab: Lab, graph: BenchGraph): Promise<Table> {
  const { threads, mpirun } = lab.options
  const job = pagerankOn(graph)
  const { ligra, ...transports } = await lab.takeTurns({
    ligra: () => lab.run(job, '--engine ligra'),
    threads: () => lab.run(job, `--workers ${threads} --slices for-threads`),
    mpi: mpirun && (() => lab.run(job, '--slices for-ranks', ranksOf(lab, threads))),
  })
  const rows = Object.entries(transports)
    .filter(([, runs]) => runs.length > 0)
    .map(([transport, runs]) => ({
      transport,
      'slicing, s': runs[0].seconds.prepare,
      'saved slices, s': runs[1]?.seconds.prepare,
      'graphslice, s': figureOf(computeSeconds(runs)),
      'ligra, s': figureOf(computeSeconds(ligra)),
      'graphslice / ligra': ratioOf(computeSeconds(runs), computeSeconds(ligra)),
    }))
  return {
    title: `Ten rounds of PageRank on ${graph.name}`,
    note: mpirun ? undefined : 'For MPI, pass --mpirun.',
    rows,
  }
}

/** Each run slices the store anew, which is when it takes most. */
async function memoryByRanks(lab: Lab, graph: BenchGraph): Promise<Table[]> {
  if (!lab.options.mpirun) return []
  writeLines(lab, 'idle.el', 1, () => '0 1')
  const rows: Table['rows'] = []
  for (let ranks = 1, before = 0; ranks <= 8; ranks *= 2) {
    removeLayouts(lab, graph.store)
    const idle = await lab.graphmill('run pagerank idle.el', ranksOf(lab, ranks))
    const run = await lab.run(pagerankOn(graph), '', ranksOf(lab, ranks))
    const busy = run.peakMebibytes - idle.peakMebibytes
    rows.push({
      ranks,
      'idle, MiB': idle.peakMebibytes,
      'peak less idle, MiB': busy,
      'of the row before': ranks > 1 ? busy / before : undefined,
      'estimate / peak': run.estimatedBytes / MIB / run.peakMebibytes,
    })
    before = busy
  }
  return [
    {
      title: 'Memory of the largest rank',
      rows,
      charts: [lines('ranks', ['peak less idle, MiB'])],
    },
  ]
}
