// From a text file to the answer: whole processes, with start-up, parsing and reordering.

import { resolve } from 'node:path'
import { UsageError } from '@graphmill/runtime'
import { availableCores } from '@graphmill/runtime/internal'
import { isStore } from '@graphmill/shard-format'
import { figureOf, ratioBars, ratioOf } from '../figures.js'
import { type BenchGraph, chosenGraph, generate, pagerankOn } from '../graphs.js'
import type { Lab } from '../lab.js'
import { Gap } from '../peers/gap.js'
import { findGraphology } from '../peers/graphology.js'
import { plainEdgeList } from '../peers/plain-edge-list.js'
import type { Table } from '../report.js'

const ROUNDS = 20
/** Generated graphs lie so far below the experiment's scale. At 22, the second has a million edges. */
const SMALLER_BY = { gap: [0, 6], graphology: 4 }

interface Peer {
  name: string
  run?: () => Promise<{ wallSeconds: number; peakMebibytes?: number }>
}

export async function text(lab: Lab): Promise<Table[]> {
  const { graph: own, readFlags = [] } = lab.options
  if (own !== undefined && isStore(resolve(own)))
    throw new UsageError(`text starts from a graph file, and ${own} is a store.`)
  const gap = Gap.find(lab)
  function onGap({ info }: BenchGraph, file: string): Peer {
    const line = `pr_spmv ${info.directed ? '' : '-s '}-f ${file} -i ${ROUNDS} -t 0 -n 1`
    return gap ? { name: 'GAP', run: () => gap.execute(line) } : { name: 'none' }
  }

  const rows = []
  if (own !== undefined) {
    const graph = await chosenGraph(lab)
    rows.push(await race(lab, graph, readFlags, onGap(graph, gap ? plainEdgeList(lab, graph) : '')))
  } else {
    for (const smallerBy of SMALLER_BY.gap) {
      const graph = await generate(lab, { smallerBy, undirected: true })
      rows.push(await race(lab, graph, ['--undirected'], onGap(graph, graph.file)))
    }
    const graphology = findGraphology(lab)
    if (graphology) {
      const graph = await generate(lab, { smallerBy: SMALLER_BY.graphology, undirected: true })
      const peer = { name: 'graphology', run: () => graphology(graph.file, ROUNDS) }
      rows.push(await race(lab, graph, ['--undirected'], peer))
    }
  }
  return [
    {
      title: 'The whole command: from a text file to twenty rounds of PageRank',
      note: "Above 1, graphmill is faster. An empty Node's start is the least that any command in Node takes.",
      rows,
      charts: [ratioBars(['graph', 'peer'], ['peer / ours'], "the peer's time / ours")],
    },
  ]
}

async function race(lab: Lab, graph: BenchGraph, readFlags: string[], peer: Peer) {
  // Unless fewer cores were asked for, the command chooses its threads, as it does for a user.
  const threads = lab.options.threads === availableCores() ? null : undefined
  const given = { file: graph.file, more: readFlags, topOnly: true, threads }
  const { ours, theirs, empty } = await lab.takeTurns({
    ours: () => lab.run(pagerankOn(graph, ROUNDS), '', given),
    theirs: peer.run,
    empty: peer.name === 'GAP' ? () => lab.execute([process.execPath, '-e', '0']) : undefined,
  })
  const [ourSeconds, theirSeconds] = [ours, theirs].map((runs) =>
    runs.map((run) => run.wallSeconds),
  )
  const [ourPeaks, theirPeaks] = [ours, theirs].map((runs) =>
    runs.flatMap((run) => run.peakMebibytes ?? []),
  )
  const withStart = empty.map((run, turn) => run.wallSeconds + theirSeconds[turn])
  return {
    graph: graph.name,
    peer: peer.name,
    'ours, s': figureOf(ourSeconds),
    'its import, s': figureOf(ours.map((run) => run.seconds.import))?.median,
    'peer, s': figureOf(theirSeconds),
    'peer / ours': ratioOf(theirSeconds, ourSeconds),
    "peer and Node's start / ours": ratioOf(withStart, ourSeconds),
    'our peak, MiB': figureOf(ourPeaks)?.median,
    "peer's peak / ours": ratioOf(theirPeaks, ourPeaks),
  }
}
