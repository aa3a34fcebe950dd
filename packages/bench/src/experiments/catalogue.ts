// Further algorithms, beside the peers that have them.

import { median } from '@graphmill/runtime/internal'
import { hold, type Timer } from '../contest.js'
import { figureOf, ratioBars, ratioOf } from '../figures.js'
import { type BenchGraph, chosenGraph, sourcesOf } from '../graphs.js'
import type { Lab } from '../lab.js'
import { Igraph } from '../peers/igraph.js'
import { LigraPeer } from '../peers/ligra.js'
import { peerGraphOf } from '../peers/peer-graph.js'
import type { Table } from '../report.js'

const TRIALS = 5

export async function catalogue(lab: Lab): Promise<Table[]> {
  const [ligra, igraph] = [LigraPeer.find(lab), await Igraph.find(lab)]
  const graph = await chosenGraph(lab, { undirected: true })
  const isOwn = lab.options.graph !== undefined
  const directed = isOwn ? graph : await chosenGraph(lab)
  const smaller = isOwn ? graph : await chosenGraph(lab, { smallerBy: 2, undirected: true })

  async function race(
    algorithm: string,
    on: BenchGraph,
    peer: string,
    timers: Timer[],
    trials = TRIALS,
  ) {
    const { ours, fastestOf, cellOf } = await hold(lab, {
      graph: on,
      job: { algorithm, store: on.store },
      trials,
      sources: algorithm === 'betweenness' ? await sourcesOf(lab, on, 2) : undefined,
      peers: [{ timers }],
    })
    return {
      graph: on.name,
      algorithm,
      peer,
      'first trial, s': median(ours('first')),
      'ours, s': figureOf(ours()),
      'peer, s': cellOf('timers'),
      'peer / ours': ratioOf(fastestOf('timers'), ours()),
    }
  }

  function ligras(programs: string[], undirected: boolean): Timer[] {
    if (!ligra) return []
    const view = peerGraphOf(lab, graph, { undirected })
    return programs
      .filter((program) => ligra.has(program))
      .map((program) => (trials, source) => ligra.time(program, view, trials, source))
  }

  const [arcs, edges] = [
    peerGraphOf(lab, directed),
    peerGraphOf(lab, smaller, { undirected: true }),
  ]
  let modularity: number | undefined
  const scc: Timer[] = igraph
    ? [async (trials) => (await igraph.run('scc', arcs, trials)).seconds]
    : []
  const leiden: Timer[] = igraph
    ? [
        async () => {
          const run = await igraph.run('leiden', edges)
          modularity = run.modularity
          return run.seconds
        },
      ]
    : []
  const rows = [
    await race('betweenness', graph, 'Ligra', ligras(['BC'], false)),
    await race('kcore', graph, 'Ligra', ligras(['KCore', 'bucketing/KCore'], true), 3),
    await race('scc', directed, 'igraph', scc),
    await race('leiden', smaller, 'igraph', leiden, 1),
  ]
  const quality = {
    graph: smaller.name,
    leiden: (await lab.answerTo({ algorithm: 'leiden', store: smaller.store })).summary.modularity,
    "igraph's Leiden": modularity,
    "igraph's Louvain": (await igraph?.run('louvain', edges))?.modularity,
  }
  return [
    {
      title: 'Further algorithms beside Ligra and igraph',
      note: "betweenness is from one source. kcore meets the faster of Ligra's two programs. Both Leidens make two iterations. igraph has one thread.",
      rows,
      charts: [ratioBars(['algorithm', 'peer'], ['peer / ours'], "the peer's time / ours")],
    },
    { title: 'Modularity', rows: [quality] },
  ]
}
