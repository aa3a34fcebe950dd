// Centralities, cores, likeness, order and forests, beside the faster of igraph and NetworKit.

import { readFileSync } from 'node:fs'
import { median } from '@graphmill/runtime/internal'
import { hold, type Timer } from '../contest.js'
import { TimeLimitError } from '../execute.js'
import { figureOf, ratioBars, ratioOf } from '../figures.js'
import { type BenchGraph, chosenGraph } from '../graphs.js'
import { type Lab, programPath } from '../lab.js'
import { hasWholeWeights } from '../peers/peer-graph.js'
import { type PythonPeer, pythonWith } from '../peers/python.js'
import { type TwinGraph, twinOf } from '../peers/twin-graph.js'
import type { Cell, Table } from '../report.js'

const TRIALS = 5
/** A peer makes no further trial after the first, and is stopped after the second. */
const [ENOUGH_SECONDS, LIMIT_SECONDS] = [2, 180]
/** With more vertices times edges than this, the distances are sampled. */
const MOST_EXACT_WORK = 2e9
const SAMPLES = 128
/** A peer whose answer lies farther from ours has not answered the same question. */
const MOST_DIFFERENCE = 1e-4

const PEERS: PythonPeer[] = ['igraph', 'NetworKit']
const LACKS: Record<PythonPeer, string> = { igraph: 'katz', NetworKit: 'hits' }

interface Race {
  algorithm: string
  on: TwinGraph
  /** For both sides. */
  options?: { samples?: number; source?: number; weighted?: true }
}

export async function algorithms(lab: Lab): Promise<Table[]> {
  const pythons = {
    igraph: await pythonWith(lab, 'igraph'),
    NetworKit: await pythonWith(lab, 'NetworKit'),
  }
  const times: Record<string, Cell>[] = []
  const differences: Record<string, Cell>[] = []

  async function run({ algorithm, on, options = {} }: Race): Promise<void> {
    const flags = Object.entries(options).map(([name, value]) =>
      value === true ? `--${name}` : `--${name}=${value}`,
    )
    const job = { algorithm, store: on.store, options: flags }
    const { file, summary } = await lab.answerTo(job)
    const isForest = algorithm === 'spanning-forest'
    const values = isForest ? [summary.weight] : valuesIn(lab, file)
    const task = {
      ...options,
      algorithm,
      edges: on.triples,
      vertices: on.info.vertices,
      directed: on.info.directed,
      weighted: isForest || options.weighted === true,
      alpha: summary.alpha,
      length: lengthOf(values),
      threads: lab.options.threads,
      seconds: ENOUGH_SECONDS,
    }
    const apart: Partial<Record<PythonPeer, number>> = {}
    function timersOf(peer: PythonPeer): Timer[] {
      const python = pythons[peer]
      if (!python || LACKS[peer] === algorithm) return []
      const timer: Timer = async (trials) => {
        const given = JSON.stringify({ ...task, peer, trials, answers: !(peer in apart) })
        const found = await timePeer(lab, python, given)
        apart[peer] ??= found.values ? differenceOf(found.values, values) : undefined
        return Number(apart[peer]) > MOST_DIFFERENCE ? Infinity : found.seconds
      }
      return [timer]
    }
    const peers = [Object.fromEntries(PEERS.map((peer) => [peer, timersOf(peer)]))]
    const { ours, fastestOf, cellOf } = await hold(lab, { graph: on, job, trials: TRIALS, peers })
    const timeOf = (peer: PythonPeer) =>
      Number(apart[peer]) > MOST_DIFFERENCE ? 'another answer' : cellOf(peer)
    const row = { graph: on.name, algorithm: [algorithm, ...flags].join(' ') }
    times.push({
      ...row,
      'first trial, s': median(ours('first')),
      'ours, s': figureOf(ours()),
      'igraph, s': timeOf('igraph'),
      'NetworKit, s': timeOf('NetworKit'),
      'peer / ours': ratioOf(fastestOf(...PEERS), ours()),
    })
    const shown = PEERS.map((peer) => [peer, apart[peer]?.toExponential(0)])
    differences.push({ ...row, ...Object.fromEntries(shown) })
  }

  for (const race of await racesOf(lab)) await run(race)
  return [
    {
      title: 'Algorithms beside igraph and NetworKit',
      note: 'The ratio is for the faster peer. igraph has one thread. With samples, a peer makes as many searches. similar is from the busiest vertex.',
      rows: times,
      charts: [ratioBars(['algorithm', 'graph'], ['peer / ours'], "the faster peer's time / ours")],
    },
    {
      title: "How far the peers' answers lie from ours",
      note: 'The length of the difference over that of our values. Orders and sampled runs have many right answers.',
      rows: differences,
    },
  ]
}

async function racesOf(lab: Lab): Promise<Race[]> {
  async function twinsOf(graph: BenchGraph) {
    const isWeighted = hasWholeWeights(lab, graph)
    const twin = (form: Parameters<typeof twinOf>[2]) => twinOf(lab, graph, form, isWeighted)
    const on = await twin(graph.info.directed ? 'directed' : 'undirected')
    const isExact = on.info.vertices * on.info.edges <= MOST_EXACT_WORK
    const options = isExact ? {} : { samples: SAMPLES }
    const byDistance: Race[] = ['closeness', 'harmonic'].map((algorithm) => ({
      algorithm,
      on,
      options,
    }))
    if (isWeighted)
      byDistance.push({ algorithm: 'closeness', on, options: { ...options, weighted: true } })
    return { twin, on, isExact, byDistance }
  }

  const graph = await chosenGraph(lab)
  const { twin, on, isExact, byDistance } = await twinsOf(graph)
  if (!isExact && lab.options.graph === undefined) {
    const small = await chosenGraph(lab, { smallerBy: lab.options.scale - 12, weighted: true })
    byDistance.push(...(await twinsOf(small)).byDistance)
  }
  const undirected = on.info.directed ? await twin('undirected') : on
  const { components } = (await lab.answerTo({ algorithm: 'scc', store: on.store })).summary
  const hasCycle = components < on.info.vertices
  return [
    ...byDistance,
    ...(hasCycle ? [{ algorithm: 'eigenvector', on }] : []),
    { algorithm: 'katz', on },
    { algorithm: 'hits', on },
    { algorithm: 'kcore', on: undirected },
    { algorithm: 'similar', on: undirected, options: { source: undirected.hub } },
    { algorithm: 'toposort', on: await twin('acyclic') },
    { algorithm: 'spanning-forest', on: undirected },
  ]
}

async function timePeer(
  lab: Lab,
  python: string,
  task: string,
): Promise<{ seconds: number; values?: (number | null)[] }> {
  try {
    const command = [python, programPath('time-peer.py'), task]
    return JSON.parse((await lab.execute(command, { limitSeconds: LIMIT_SECONDS })).output)
  } catch (error) {
    if (error instanceof TimeLimitError) return { seconds: Infinity }
    throw error
  }
}

function valuesIn(lab: Lab, file: string): number[] {
  const rows = readFileSync(lab.path(file), 'utf8').trim().split('\n')
  return rows.filter((row) => /^\d/.test(row)).map((row) => Number(row.split('\t')[1]))
}

const lengthOf = (values: number[]) => Math.sqrt(values.reduce((sum, each) => sum + each * each, 0))

const differenceOf = (theirs: (number | null)[], ours: number[]) =>
  lengthOf(ours.map((value, i) => (theirs[i] ?? Infinity) - value)) / (lengthOf(ours) || 1)
