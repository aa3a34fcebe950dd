// The in-memory kernels beside GAP's: the same file, sources, rounds and threads.

import { median, Random } from '@graphmill/runtime'
import { Store } from '@graphmill/shard-format'
import type { Lab, Table } from '../lab.js'
import { medianTrial, runGap } from '../peers/gap.js'

/** Weights and triangles cost more for each edge, so they get a smaller graph. */
const SMALLER_BY = 2
const PATH_EDGES = 1_000_000

interface Kernel {
  ours: string
  theirs: string
  graph: 'large' | 'small'
  trials: number
  fromSource?: boolean
}

const KERNELS: Kernel[] = [
  { ours: 'bfs', theirs: 'bfs -f large.sg', graph: 'large', trials: 9, fromSource: true },
  {
    ours: 'pagerank --iterations 10',
    theirs: 'pr_spmv -f large.sg -i 10 -t 0',
    graph: 'large',
    trials: 3,
  },
  { ours: 'wcc', theirs: 'cc -f large.sg', graph: 'large', trials: 9 },
  // GAP's own scripts use this bucket width on Kronecker graphs.
  { ours: 'sssp', theirs: 'sssp -f small.wsg -d 2', graph: 'small', trials: 3, fromSource: true },
  { ours: 'triangles', theirs: 'tc -f small.sg', graph: 'small', trials: 1 },
]

export async function kernels(lab: Lab): Promise<Table[]> {
  const { scale, gap } = lab.options
  await lab.graphmill(`generate kron large.el --scale ${scale}`)
  await lab.graphmill(`generate kron small.wel --scale ${scale - SMALLER_BY} --weighted`)
  await lab.graphmill('import large.el large --undirected')
  await lab.graphmill('import small.wel small --undirected')
  for (const files of ['large.el -b large.sg', 'small.wel -b small.sg', 'small.wel -wb small.wsg'])
    if (gap) await runGap(lab, gap, `converter -s -f ${files}`)

  const rows = []
  for (const kernel of KERNELS) rows.push(await race(lab, kernel))
  const title = `Kernels on undirected Kronecker graphs${gap ? '' : ' (GAP is absent: pass --gap)'}`
  return [{ title, rows }, await scaling(lab), await deepSearch(lab)]
}

function sourceOf(lab: Lab, graph: string, turn: number): string {
  const store = Store.open(lab.path(graph))
  try {
    return store.ids.idOf(new Random(turn).below(store.graph.vertices))
  } finally {
    store.close()
  }
}

async function race(lab: Lab, { ours, theirs, graph, trials, fromSource }: Kernel) {
  const { gap, scale, turns } = lab.options
  const [algorithm, ...options] = ours.split(' ')
  const [runs, peer] = [[], []] as [
    { compute: number; prepare: number; trials: number[] }[],
    number[],
  ]
  for (let turn = 0; turn < turns; turn++) {
    const source = fromSource ? sourceOf(lab, graph, turn) : undefined
    const more = source ? [...options, '--source', source] : options
    runs.push(
      (
        await lab.graphmill(
          `run ${algorithm} ${graph} --engine ligra --repeat ${trials} --verify`,
          { more },
        )
      ).seconds,
    )
    const line = `${theirs} -n ${trials}${source ? ` -r ${source}` : ''}`
    if (gap) peer.push(medianTrial(await runGap(lab, gap, line)))
  }
  const ratios = peer.map((seconds, turn) => seconds / runs[turn].compute)
  return {
    kernel: algorithm,
    scale: graph === 'large' ? scale : scale - SMALLER_BY,
    'prepare, s': median(runs.map((run) => run.prepare)),
    'first trial, s': median(runs.map((run) => run.trials[0])),
    'ours, s': median(runs.map((run) => run.compute)),
    'GAP, s': gap && median(peer),
    'GAP / ours': gap && median(ratios),
    lowest: gap && Math.min(...ratios),
    highest: gap && Math.max(...ratios),
  }
}

async function scaling(lab: Lab): Promise<Table> {
  const { threads, turns } = lab.options
  const line = 'run pagerank large --engine ligra --iterations 10 --repeat 3'
  const secondsOn = async (count: number) =>
    (await lab.graphmill(line, { threads: count })).seconds.compute
  const pairs: number[][] = []
  for (let turn = 0; turn < turns; turn++)
    pairs.push([await secondsOn(1), await secondsOn(threads)])
  const ratios = pairs.map(([one, all]) => one / all)
  const row = {
    'one thread, s': median(pairs.map(([one]) => one)),
    'all threads, s': median(pairs.map(([, all]) => all)),
    'speed-up': median(ratios),
    lowest: Math.min(...ratios),
    highest: Math.max(...ratios),
  }
  return { title: 'Ten rounds of PageRank by threads', rows: [row] }
}

async function deepSearch(lab: Lab): Promise<Table> {
  lab.writeLines('path.txt', PATH_EDGES, (vertex) => `${vertex} ${vertex + 1}`)
  const { seconds, wallSeconds } = await lab.graphmill(
    'run bfs path.txt --engine ligra --source 0 --verify',
  )
  return {
    title: 'BFS along a path of a million edges',
    rows: [{ 'search, s': seconds.compute, 'whole command from the text file, s': wallSeconds }],
  }
}
