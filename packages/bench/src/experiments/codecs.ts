// Ligra+: space and time by codec, by threads, and by the order of the vertices.

import { CODECS } from '@graphmill/engine/internal'
import { MIB, median } from '@graphmill/runtime/internal'
import { bars, figureOf, lines, ratioBars, ratioOf } from '../figures.js'
import {
  type BenchGraph,
  chosenGraph,
  generate,
  pagerankOn,
  searchFrom,
  sourcesOf,
  withStore,
} from '../graphs.js'
import { computeSeconds, type Job, type Lab, type Measured } from '../lab.js'
import type { Table } from '../report.js'
import { writeShuffled } from '../shuffled.js'
import { threadCounts } from './scaling.js'

const KERNELS = ['bfs', 'pagerank'] as const
const TRIALS = { bfs: 7, pagerank: 3 }

type Jobs = Record<(typeof KERNELS)[number], Job>
type Setting = { jobs: Jobs; threads?: number; store?: string }
/** The turns of one codec in one setting. */
type Runs = Record<keyof Jobs, Measured[]>

export async function codecs(lab: Lab): Promise<Table[]> {
  const graph = await chosenGraph(lab, { undirected: true })
  const [source] = await sourcesOf(lab, graph, 1)
  const jobs = { bfs: searchFrom(graph, source), pagerank: pagerankOn(graph) }
  const counts = threadCounts(lab)
  const runs = await measure(
    lab,
    counts.map((threads) => ({ jobs, threads })),
  )
  // A Kronecker graph has no locality to lose.
  const local =
    lab.options.graph === undefined
      ? await generate(lab, { kind: 'grid', undirected: true })
      : graph
  return [
    byCodec(graph, runs[counts.length - 1]),
    byThreads(graph, counts, runs),
    await byOrder(lab, local),
  ]
}

/** For each setting, the runs of each codec. All of them take turns. */
async function measure(lab: Lab, settings: Setting[]): Promise<Record<string, Runs>[]> {
  const runs = settings.map(() =>
    Object.fromEntries(CODECS.map((codec): [string, Runs] => [codec, { bfs: [], pagerank: [] }])),
  )
  for (const kernel of KERNELS)
    for (let turn = 0; turn < lab.options.turns; turn++)
      for (const codec of CODECS)
        for (const [index, { jobs, threads, store }] of settings.entries()) {
          const flags = `--codec ${codec} --repeat ${TRIALS[kernel]}`
          const run = await lab.run(jobs[kernel], flags, { threads, file: store })
          runs[index][codec][kernel].push(run)
        }
  return runs
}

const listBytes = ({ bfs }: Runs) => bfs[0].graphBytes
const secondsOf = (turns: Measured[]) => figureOf(computeSeconds(turns))
const timeRatio = (above: Measured[], below: Measured[]) =>
  ratioOf(computeSeconds(above), computeSeconds(below))

function byCodec(graph: BenchGraph, runs: Record<string, Runs>): Table {
  const rows = CODECS.map((codec) => {
    const { bfs, pagerank } = runs[codec]
    return {
      codec,
      'lists, MiB': listBytes(runs[codec]) / MIB,
      'raw / this': listBytes(runs.raw) / listBytes(runs[codec]),
      'prepare, s': median(bfs.map((run) => run.seconds.prepare)),
      'bfs, s': secondsOf(bfs),
      'bfs / raw': timeRatio(bfs, runs.raw.bfs),
      'pagerank, s': secondsOf(pagerank),
      'pagerank / raw': timeRatio(pagerank, runs.raw.pagerank),
      'its peak, MiB': median(pagerank.map((run) => run.peakMebibytes)),
    }
  })
  return {
    title: `Codecs on ${graph.name}`,
    note: 'The lists include their offsets. PageRank is ten rounds; on raw lists it may also keep a tiled copy.',
    rows,
    charts: [
      bars(['codec'], ['lists, MiB']),
      ratioBars(['codec'], ['bfs / raw', 'pagerank / raw'], 'time / raw'),
    ],
  }
}

function byThreads(graph: BenchGraph, counts: number[], runs: Record<string, Runs>[]): Table {
  const rows = KERNELS.flatMap((kernel) =>
    CODECS.flatMap((codec) =>
      counts.map((threads, index) => {
        const turns = runs[index][codec][kernel]
        return {
          run: `${kernel}, ${codec}`,
          threads,
          'compute, s': secondsOf(turns),
          'this / raw': timeRatio(turns, runs[index].raw[kernel]),
          'one thread / these': timeRatio(runs[0][codec][kernel], turns),
        }
      }),
    ),
  )
  return {
    title: `Codecs on ${graph.name}, by threads`,
    note: 'Ligra+ expects coded lists to gain more from threads than raw ones, once the threads wait for memory.',
    rows,
    charts: [{ ...lines('threads', ['one thread / these'], 'speed-up'), series: 'run' }],
  }
}

async function byOrder(lab: Lab, graph: BenchGraph): Promise<Table> {
  const [source] = await sourcesOf(lab, graph, 1)
  const id = `${writeShuffled(lab, graph, 'shuffled.el')[source.vertex]}`
  async function imported(choice: string) {
    const store = `shuffled-${choice}`
    const flags = `--force --order ${choice} ${graph.info.directed ? '' : '--undirected'}`
    const { seconds } = await lab.graphmill(`import shuffled.el ${store} ${flags}`)
    const info = withStore(lab, store, (opened) => opened.graph)
    return { ...graph, store, info, importSeconds: seconds.import }
  }
  const [plain, usual, local] = [
    await imported('input'),
    await imported('auto'),
    await imported('locality'),
  ]
  const shuffled = usual.info.order === 'input' ? [plain, local] : [plain, usual, local]

  // Every order must give the answer that was verified in the first.
  const jobs = { bfs: searchFrom(plain, { ...source, id }), pagerank: pagerankOn(plain) }
  const runs = await measure(lab, [
    ...shuffled.map(({ store }) => ({ jobs, store })),
    { jobs: { bfs: searchFrom(graph, source), pagerank: pagerankOn(graph) } },
  ])
  const rows = CODECS.flatMap((codec) =>
    [...shuffled, graph].map((each, index) => {
      const [own, first] = [runs[index][codec], runs[0][codec]]
      return {
        codec,
        store: `${each === graph ? 'own' : 'shuffled'} ids, ${each.info.order}`,
        'import, s': each.importSeconds,
        'lists, MiB': listBytes(own) / MIB,
        'bfs, s': secondsOf(own.bfs),
        'bfs, first / this': timeRatio(first.bfs, own.bfs),
        'pagerank, s': secondsOf(own.pagerank),
        'pagerank, first / this': timeRatio(first.pagerank, own.pagerank),
      }
    }),
  )
  return {
    title: `Vertex orders on ${graph.name}`,
    note: "A codec's first row has shuffled ids in their own order. The shuffled graph has no weights, and no vertices without edges.",
    rows,
    charts: [
      bars(['codec', 'store'], ['lists, MiB']),
      ratioBars(['codec', 'store'], ['bfs, first / this', 'pagerank, first / this'], 'speed-up'),
    ],
  }
}
