// A reader's neighbours and paths beside graphology and NetworKit, and the command on a large store.

import { writeFileSync } from 'node:fs'
import { InputError } from '@graphmill/runtime'
import { median, Random } from '@graphmill/runtime/internal'
import type { Store } from '@graphmill/shard-format'
import { StoreReader } from '@graphmill/shard-format/internal'
import { figureOf, ratioBars, ratioOf } from '../figures.js'
import { writeLines } from '../files.js'
import { type BenchGraph, chosenGraph, generate, vertexWithEdges, withStore } from '../graphs.js'
import type { Lab, Measured } from '../lab.js'
import {
  type Asker,
  graphologyAsker,
  networkitAsker,
  ourAsker,
  type QuestionKind,
  type Timings,
} from '../peers/askers.js'
import type { Table } from '../report.js'

const TITLES: Record<QuestionKind, string> = {
  neighbours: 'neighbours',
  hops: 'path',
  weights: 'path, weighted',
}
/** How many are asked. A search is long if it is weighted, or if the graph has no hubs to cut it short. */
const [VERTICES, SHORT_SEARCHES, LONG_SEARCHES] = [10_000, 500, 20]
const HUB_DEGREE = 64
/**
 * Passes over the questions go on until either limit: first to warm up, and then to be timed.
 * A first pass that is long has warmed up within itself, and is the only one.
 */
const PASSES = { most: 20, seconds: 0.5, longSeconds: 10 }
const FILES = { questions: 'questions.json', edges: 'ranks.el', names: 'ids.jsonl' }
const TOLERANCE = 1e-9

type Peers = Record<'graphology' | 'NetworKit', Asker | undefined>

/** Seeded pairs of different vertices. */
function pairsIn({ graph, ids }: Store, most: number) {
  const random = new Random(most)
  const ranks = Array.from({ length: Math.min(most, graph.vertices) }, () => {
    const from = random.below(graph.vertices)
    return [from, (from + 1 + random.below(graph.vertices - 1)) % graph.vertices]
  })
  return { ranks, ids: ranks.map((pair) => pair.map((rank) => ids.nameOf(rank))) }
}

/** By rank, so that the peers have the order of the ids, as they would from the file. */
function writeForPeers(lab: Lab, store: StoreReader): void {
  const { vertices, directed, weights } = store.graph
  writeLines(lab, FILES.names, vertices, (rank) => JSON.stringify(store.ids.nameOf(rank)))
  const lines: string[] = []
  let next = 0
  writeLines(lab, FILES.edges, store.graph.edges, () => {
    while (lines.length === 0) {
      const rank = next++
      store.forEachEdge(store.vertexOfRank(rank), 'out', (vertex, weight) => {
        const other = store.rankOfVertex(vertex)
        if (directed || rank <= other) lines.push(`${rank} ${other}${weights ? ` ${weight}` : ''}`)
      })
      lines.reverse()
    }
    return lines.pop() as string
  })
}

function writeQuestions(lab: Lab, store: Store): void {
  const { vertices, directed, weights, degrees } = store.graph
  const questions = {
    neighbours: pairsIn(store, VERTICES),
    hops: pairsIn(store, degrees.out.max > HUB_DEGREE ? SHORT_SEARCHES : LONG_SEARCHES),
    ...(weights && weights.min >= 0 && { weights: pairsIn(store, LONG_SEARCHES) }),
  }
  const graph = { ...FILES, store: store.path, vertices, directed, isWeighted: Boolean(weights) }
  writeFileSync(lab.path(FILES.questions), JSON.stringify({ ...graph, passes: PASSES, questions }))
}

function expectSameAnswers(peer: string, kind: QuestionKind, theirs: Timings, ours: Timings): void {
  for (const [index, answer] of theirs[kind]?.answers.entries() ?? []) {
    const own = ours[kind]?.answers[index]
    const areNear =
      answer !== null &&
      own !== null &&
      kind === 'weights' &&
      Math.abs(answer - Number(own)) <= TOLERANCE * answer
    if (answer !== own && !areNear)
      throw new InputError(
        `${peer} answers ${answer} to question ${index + 1} of ${TITLES[kind]}, and graphmill ${own}.`,
      )
  }
}

async function inTheLibrary(lab: Lab, graph: BenchGraph, peers: Peers) {
  withStore(lab, graph.store, (store) => writeQuestions(lab, store))
  if (peers.graphology || peers.NetworKit)
    // Edges name their ends in any order, so all their ranks must stay cached.
    withStore(lab, graph.store, ({ handle }) =>
      writeForPeers(lab, new StoreReader(handle, 4 * graph.info.vertices)),
    )
  const turn = (asker: Asker | undefined) => asker && (() => asker(FILES.questions))
  const { ours, ...theirs } = await lab.takeTurns({
    ours: turn(ourAsker(lab)),
    graphology: turn(peers.graphology),
    NetworKit: turn(peers.NetworKit),
  })
  return (Object.keys(ours[0]) as QuestionKind[]).map((kind) => {
    for (const [peer, turns] of Object.entries(theirs))
      for (const each of turns) expectSameAnswers(peer, kind, each, ours[0])
    const microseconds = (turns: Timings[], field: 'seconds' | 'firstSeconds' = 'seconds') =>
      turns.flatMap((each) => (each[kind] ? 1e6 * each[kind][field] : []))
    return {
      graph: graph.name,
      question: TITLES[kind],
      asked: ours[0][kind]?.answers.length,
      'ours, µs': figureOf(microseconds(ours)),
      'first pass, µs': median(microseconds(ours, 'firstSeconds')),
      'graphology, µs': figureOf(microseconds(theirs.graphology)),
      'NetworKit, µs': figureOf(microseconds(theirs.NetworKit)),
      'graphology / ours': ratioOf(microseconds(theirs.graphology), microseconds(ours)),
      'NetworKit / ours': ratioOf(microseconds(theirs.NetworKit), microseconds(ours)),
    }
  })
}

async function asACommand(lab: Lab, large: BenchGraph) {
  const tiny = await generate(lab, { smallerBy: Infinity })
  function neighboursIn({ store }: BenchGraph) {
    const { id } = withStore(lab, store, (opened) => vertexWithEdges(opened, new Random(1)))
    return () => lab.graphmill('neighbours', { more: ['--', store, id], threads: null })
  }
  const turns = await lab.takeTurns({ large: neighboursIn(large), tiny: neighboursIn(tiny) })
  const secondsOf = (runs: Measured[]) => runs.map((run) => run.wallSeconds)
  return {
    store: large.name,
    edges: large.info.edges,
    'on it, s': median(secondsOf(turns.large)),
    'on a tiny store, s': median(secondsOf(turns.tiny)),
    'it / tiny': ratioOf(secondsOf(turns.large), secondsOf(turns.tiny)),
    'peak, MiB': Math.max(...turns.large.map((run) => run.peakMebibytes)),
  }
}

export async function questions(lab: Lab): Promise<Table[]> {
  const peers = { graphology: graphologyAsker(lab), NetworKit: await networkitAsker(lab) }
  const large = await chosenGraph(lab)
  const graphs =
    lab.options.graph === undefined
      ? [
          await generate(lab, { smallerBy: 5, undirected: true }),
          await generate(lab, { kind: 'grid', smallerBy: 2, weighted: true, undirected: true }),
        ]
      : [large]
  const rows = []
  for (const graph of graphs) rows.push(...(await inTheLibrary(lab, graph, peers)))
  const ratios = Object.entries(peers).flatMap(([name, asker]) => (asker ? `${name} / ours` : []))
  return [
    {
      title: 'One question, in a process that stays open',
      note: 'The first pass reads and verifies the blocks of the store. The peers hold the graph in memory before theirs.',
      rows,
      charts: ratios.length > 0 ? [ratioBars(['graph', 'question'], ratios, 'peer / ours')] : [],
    },
    { title: 'The neighbours command, as a whole process', rows: [await asACommand(lab, large)] },
  ]
}
