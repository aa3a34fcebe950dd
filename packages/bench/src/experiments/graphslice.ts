// GraphSlice: its traffic beside vertex-centric BSP, its balance, and what ranks of MPI take.

import { MIB, median } from '@graphmill/runtime'
import type { Lab, Table } from '../lab.js'
import { countMessages } from './slice-counts.js'

const ROUNDS = 10
const PAGERANK = `--iterations ${ROUNDS}`
const WORKERS = [2, 4, 8, 16]
const THRESHOLDS = [0, 2, 4, 8, 16, 64, 256, 4096]
const BASELINE = '--strategy vertex-centric'
const NO_HUBS = `--degree-threshold ${2 ** 32}`

export async function graphslice(lab: Lab): Promise<Table[]> {
  const scale = Math.max(4, lab.options.scale - 4)
  await lab.graphmill(`generate kron small.el --scale ${scale}`)
  await lab.graphmill('import small.el small --undirected')
  await lab.graphmill(`run pagerank small ${PAGERANK} --engine ligra --output expected.tsv`)
  const tables = [await byWorkers(lab, scale), await byThreshold(lab), await balance(lab, scale)]
  await lab.graphmill(`generate kron graph.el --scale ${lab.options.scale}`)
  await lab.graphmill('import graph.el store --undirected')
  return [...tables, await besideLigra(lab), counted(lab), ...(await memoryByRanks(lab))]
}

async function trafficOf(lab: Lab, settings: string) {
  const run = await lab.graphmill(`run pagerank small ${PAGERANK} ${settings} --output actual.tsv`)
  await lab.expectSameResults('actual.tsv', 'expected.tsv')
  return { ...run, messages: run.network.messages / ROUNDS, bytes: run.network.bytesSent / ROUNDS }
}

async function byWorkers(lab: Lab, scale: number): Promise<Table> {
  const rows = []
  for (const workers of WORKERS) {
    const baseline = await trafficOf(lab, `--workers ${workers} ${BASELINE}`)
    const combined = await trafficOf(lab, `--workers ${workers} ${NO_HUBS}`)
    const { messages, bytes, edges } = await trafficOf(lab, `--workers ${workers}`)
    rows.push({
      workers,
      baseline: baseline.messages,
      'combining alone': combined.messages,
      separators: messages,
      'baseline / separators': baseline.messages / messages,
      'combining / separators': combined.messages / messages,
      'bytes an edge': bytes / edges,
    })
  }
  return { title: `Messages in a round of PageRank, on a Kronecker graph of scale ${scale}`, rows }
}

async function byThreshold(lab: Lab): Promise<Table> {
  const rows = []
  for (const threshold of THRESHOLDS) {
    const { hubs, messages } = await trafficOf(lab, `--workers 8 --degree-threshold ${threshold}`)
    rows.push({ threshold, hubs, messages })
  }
  return { title: 'The same with 8 workers, by degree threshold', rows }
}

async function balance(lab: Lab, scale: number): Promise<Table> {
  const leaves = 2 ** scale
  lab.writeLines('hub.el', 2 * leaves, (i) =>
    i < leaves ? `0 ${i + 1}` : `${i - leaves + 1} ${((7 * i) % leaves) + 1}`,
  )
  await lab.graphmill('import hub.el hub')
  const rows = []
  for (const input of ['hub', 'hub.el']) {
    for (const strategy of ['separator-combiner', 'vertex-centric']) {
      const { workerEdges, edges } = await lab.graphmill(
        `run pagerank ${input} --iterations 1 --workers 8 --strategy ${strategy}`,
      )
      rows.push({
        input: input === 'hub' ? 'store' : 'edge list',
        strategy,
        'fullest / mean': Math.max(...workerEdges) / (edges / 8),
      })
    }
  }
  return { title: 'Edges on each of 8 workers, where one hub has half of them', rows }
}

function counted(lab: Lab): Table {
  const rows = ['small', 'store'].flatMap((store) =>
    [8, 64, 512].map((workers) => {
      const { edges, baseline, messages } = countMessages(lab.path(store), workers)
      return {
        edges,
        workers,
        messages,
        'messages an edge': messages / edges,
        'baseline / separators': baseline / messages,
      }
    }),
  )
  return { title: 'Messages in a round, counted from the edges and not run', rows }
}

const onRanks = (lab: Lab, ranks: number, line: string) =>
  lab.graphmill(`${line} --transport mpi`, {
    launcher: [...(lab.options.mpirun ?? []), '-n', `${ranks}`],
    threads: 1,
  })

async function besideLigra(lab: Lab): Promise<Table> {
  const { threads, turns, mpirun } = lab.options
  const job = `run pagerank store ${PAGERANK} --output`
  const rivals = Object.entries({
    threads: () => lab.graphmill(`${job} actual.tsv --workers ${threads}`),
    ...(mpirun && { mpi: () => onRanks(lab, threads, `${job} actual.tsv`) }),
  })
  const runs = rivals.map(() => [] as { prepare: number; compute: number; ligra: number }[])
  for (let turn = 0; turn < turns; turn++) {
    const ligra = await lab.graphmill(`${job} expected.tsv --engine ligra`)
    for (const [index, [, run]] of rivals.entries()) {
      if (turn === 0) lab.removeLayouts('store')
      runs[index].push({ ...(await run()).seconds, ligra: ligra.seconds.compute })
      await lab.expectSameResults('actual.tsv', 'expected.tsv')
    }
  }
  const rows = runs.map((each, index) => {
    const ratios = each.map(({ compute, ligra }) => compute / ligra)
    return {
      transport: rivals[index][0],
      'slicing, s': each[0].prepare,
      'saved slices, s': each[1]?.prepare,
      'graphslice, s': median(each.map(({ compute }) => compute)),
      'ligra, s': median(each.map(({ ligra }) => ligra)),
      'graphslice / ligra': median(ratios),
      lowest: Math.min(...ratios),
      highest: Math.max(...ratios),
    }
  })
  return { title: `Ten rounds of PageRank${mpirun ? '' : ' (for MPI, pass --mpirun)'}`, rows }
}

/** Each run slices the store anew, which is when it takes most. */
async function memoryByRanks(lab: Lab): Promise<Table[]> {
  if (!lab.options.mpirun) return []
  lab.writeLines('idle.el', 1, () => '0 1')
  const rows: Table['rows'] = []
  for (let ranks = 1, before = 0; ranks <= 8; ranks *= 2) {
    lab.removeLayouts('store')
    const idle = await onRanks(lab, ranks, 'run pagerank idle.el')
    const run = await onRanks(lab, ranks, 'run pagerank store --iterations 2')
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
  return [{ title: 'Memory of the largest rank', rows }]
}
