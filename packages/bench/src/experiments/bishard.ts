// The BiShard paper's experiments: PageRank as an update function beside PSW, by intervals and by threads.

import type { Store } from '@graphmill/shard-format'
import { expectSameResults } from '../compare-results.js'
import { figureOf, lines, ratioOf } from '../figures.js'
import { evict, readLines, writeLines } from '../files.js'
import { type BenchGraph, chosenGraph, ROUNDS, withStore } from '../graphs.js'
import { computeSeconds, type Lab, programPath } from '../lab.js'
import type { Table } from '../report.js'
import { threadCounts } from './scaling.js'

const INTERVALS = [4, 16, 64]
const COLD_INTERVALS = [16, 64]
const USUAL_INTERVALS = 16
const DAMPING = 0.85
const ENGINES = ['psw', 'bishard'] as const

export async function bishard(lab: Lab): Promise<Table[]> {
  const graph = await chosenGraph(lab)
  const run = (program: string, flags: string, threads?: number) =>
    lab.graphmill(`run ${flags} --output actual.tsv`, {
      threads,
      more: ['--', programPath(program), graph.store],
    })

  /** Builds both layouts, and writes the answer that each engine must give. */
  async function prepare(intervals: number): Promise<void> {
    for (const engine of ENGINES) {
      await run('interval-starts.mjs', `--engine ${engine} --partitions ${intervals}`)
      await writeAnswer(lab, graph, engine)
    }
  }

  async function race(intervals: number, threads: number, cache = 'warm') {
    const runs = await lab.takeTurnsWith(ENGINES, async (engine) => {
      if (cache === 'cold') await evict(lab, graph.store)
      const parameters = `--param iterations=${ROUNDS} --param damping=${DAMPING} --param tolerance=0`
      const flags = `--engine ${engine} --partitions ${intervals} ${parameters}`
      const measured = await run('async-pagerank.mjs', flags, threads)
      await expectSameResults(lab.path('actual.tsv'), lab.path(`${engine}.tsv`))
      return measured
    })
    return {
      intervals,
      threads,
      'critical, %': 100 * runs.psw[0].criticalShare,
      'psw, s': figureOf(computeSeconds(runs.psw)),
      'bishard, s': figureOf(computeSeconds(runs.bishard)),
      'psw / bishard': ratioOf(computeSeconds(runs.psw), computeSeconds(runs.bishard)),
      "psw's reads": runs.psw[0].io.edgeReads,
      "bishard's reads": runs.bishard[0].io.edgeReads,
    }
  }

  const canEvict = await evict(lab, graph.store)
  const [warm, cold, byThreads] = [[], [], []] as Table['rows'][]
  for (const intervals of INTERVALS) {
    await prepare(intervals)
    const usual = await race(intervals, lab.options.threads)
    warm.push(usual)
    if (intervals === USUAL_INTERVALS)
      for (const threads of threadCounts(lab))
        byThreads.push(threads === usual.threads ? usual : await race(intervals, threads))
    if (canEvict && COLD_INTERVALS.includes(intervals))
      cold.push(await race(intervals, lab.options.threads, 'cold'))
  }

  const timeBy = (column: string) => lines(column, ['psw, s', 'bishard, s'], 'compute, s')
  const tables: Table[] = [
    {
      title: `Ten sweeps of PageRank as an update function on ${graph.name}, by intervals`,
      note: 'The critical share is that of the edges at vertices which psw must update in order. A read is one contiguous range of a shard.',
      rows: warm,
      charts: [
        timeBy('intervals'),
        { ...lines('intervals', ["psw's reads", "bishard's reads"], 'reads'), logarithmic: true },
      ],
    },
    { title: 'The same, by threads', rows: byThreads, charts: [timeBy('threads')] },
    {
      title: 'The same, from a cold cache',
      note: 'The layout is read from the disk once. The values that a run writes stay in the cache.',
      rows: cold,
      charts: [timeBy('intervals')],
    },
  ]
  return tables.filter(({ rows }) => rows.length > 0)
}

/** From the result of `interval-starts.mjs`, whose rows it takes over. */
async function writeAnswer(lab: Lab, graph: BenchGraph, engine: (typeof ENGINES)[number]) {
  const { vertices } = graph.info
  const rows = await readLines(lab, 'actual.tsv', Infinity)
  const header = rows.length - vertices
  const fieldOf = (rank: number, field: number) => rows[header + rank].split('\t')[field]
  withStore(lab, graph.store, (store) => {
    const scores = sweepSerially(store, (vertex) =>
      engine === 'psw' ? vertex : Number(fieldOf(store.rankOfVertex(vertex), 1)),
    )
    writeLines(lab, `${engine}.tsv`, rows.length, (line) => {
      const rank = line - header
      return rank < 0 ? rows[line] : `${fieldOf(rank, 0)}\t${scores[store.vertexOfRank(rank)]}`
    })
  })
}

/** With no values on edges: a vertex hears this sweep's shares of those before `firstUnseen`, and else the last sweep's. */
function sweepSerially(store: Store, firstUnseen: (vertex: number) => number): Float64Array {
  const { vertices } = store.graph
  const [inward, out] = [store.adjacency('in'), store.adjacency('out')]
  const limits = Uint32Array.from({ length: vertices }, (_, vertex) => firstUnseen(vertex))
  const [scores, shares] = [new Float64Array(vertices), new Float64Array(vertices)]
  for (let sweep = 0; sweep < ROUNDS; sweep++) {
    for (let vertex = 0, shown = 0; vertex < vertices; vertex++) {
      for (; shown < limits[vertex]; shown++) show(shown)
      let heard = 0
      for (let arc = inward.start(vertex), end = inward.start(vertex + 1); arc < end; arc++)
        heard += shares[inward.target(arc)]
      scores[vertex] = 1 - DAMPING + DAMPING * heard
    }
    for (let vertex = limits[vertices - 1]; vertex < vertices; vertex++) show(vertex)
  }
  return scores

  function show(vertex: number): void {
    shares[vertex] = scores[vertex] / (out.start(vertex + 1) - out.start(vertex))
  }
}
