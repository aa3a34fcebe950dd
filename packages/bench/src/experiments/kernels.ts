// The in-memory kernels beside GAP's and Ligra's: the same graph, sources, rounds and threads.

import { median } from '@graphmill/runtime/internal'
import { hold, type Timer } from '../contest.js'
import { figureOf, ratioBars, ratioOf } from '../figures.js'
import {
  type BenchGraph,
  chosenGraph,
  pagerankOn,
  type Recipe,
  ROUNDS,
  sourcesOf,
} from '../graphs.js'
import type { Lab } from '../lab.js'
import { Gap } from '../peers/gap.js'
import { LigraPeer } from '../peers/ligra.js'
import { hasWholeWeights, peerGraphOf } from '../peers/peer-graph.js'
import type { Table } from '../report.js'

interface Kernel {
  gap: string[]
  ligra: string
  trials: number
  sources?: number
  /** The peers that need the undirected graph. */
  undirectedFor?: ('gap' | 'ligra')[]
}

const KERNELS = {
  bfs: { gap: ['bfs'], ligra: 'BFS', trials: 9, sources: 3 },
  pagerank: {
    gap: [`pr_spmv -i ${ROUNDS} -t 0`],
    ligra: `PageRank -maxiters ${ROUNDS}`,
    trials: 3,
  },
  wcc: { gap: ['cc'], ligra: 'Components', trials: 9, undirectedFor: ['ligra'] },
  sssp: {
    gap: [1, 2, 8, 32, 128, 512, 2048].map((width) => `sssp -d ${width}`),
    ligra: 'BellmanFord',
    trials: 3,
    sources: 2,
  },
  triangles: { gap: ['tc'], ligra: 'Triangle', trials: 1, undirectedFor: ['gap', 'ligra'] },
} satisfies Record<string, Kernel>

type Name = keyof typeof KERNELS

const GENERATED: [Recipe, Name[]][] = [
  [{}, ['bfs', 'pagerank', 'wcc']],
  [{ smallerBy: 2, weighted: true }, ['sssp', 'triangles']],
  [{ kind: 'uniform', edgeFactor: 8, weighted: true }, ['bfs', 'pagerank', 'wcc', 'sssp']],
  [{ kind: 'grid', weighted: true }, ['bfs', 'pagerank', 'wcc', 'sssp']],
]

export async function kernels(lab: Lab): Promise<Table[]> {
  const peers = { gap: Gap.find(lab), ligra: LigraPeer.find(lab) }
  const plan: typeof GENERATED =
    lab.options.graph === undefined ? GENERATED : [[{}, Object.keys(KERNELS) as Name[]]]
  const results = []
  for (const [recipe, names] of plan) {
    const graph = await chosenGraph(lab, { ...recipe, undirected: true })
    for (const name of names)
      if (name !== 'sssp' || hasWholeWeights(lab, graph))
        results.push(await race(lab, peers, graph, name))
  }
  const by = ['graph', 'kernel']
  return [
    {
      title: 'Kernels beside GAP and Ligra',
      note: "Above 1, graphmill is faster than the faster peer. In our order, the peers get the store's vertex order too. A peer's time without a spread is from one trial, which showed it far behind.",
      rows: results.map(({ row }) => row),
      charts: [
        ratioBars(by, ['peer / ours'], "the faster peer's time / ours"),
        ratioBars(by, ['in our order / ours'], 'the same, with the peer in our vertex order'),
      ],
    },
    {
      title: 'What a single run adds',
      note: "Preparing is loading the store, and the peers' loading is not timed either. The first trial also touches fresh memory, while V8 optimises the loops.",
      rows: results.map(({ costs }) => costs),
    },
  ]
}

async function race(
  lab: Lab,
  { gap, ligra }: { gap?: Gap; ligra?: LigraPeer },
  graph: BenchGraph,
  name: Name,
) {
  const kernel: Kernel = KERNELS[name]
  function timersOf(inOurOrder: boolean): Record<'gap' | 'ligra', Timer[]> {
    const viewFor = (peer: 'gap' | 'ligra') =>
      peerGraphOf(lab, graph, {
        inOurOrder,
        weighted: name === 'sssp',
        undirected: kernel.undirectedFor?.includes(peer),
      })
    const [forGap, forLigra] = [gap && viewFor('gap'), ligra && viewFor('ligra')]
    return {
      gap:
        gap && forGap
          ? kernel.gap.map((line) => (trials, source) => gap.time(line, forGap, trials, source))
          : [],
      ligra:
        ligra && forLigra
          ? [(trials, source) => ligra.time(kernel.ligra, forLigra, trials, source)]
          : [],
    }
  }
  const reordered = graph.info.order === 'input' ? undefined : timersOf(true)
  const { ours, fastestOf, cellOf } = await hold(lab, {
    graph,
    job: name === 'pagerank' ? pagerankOn(graph) : { algorithm: name, store: graph.store },
    trials: kernel.trials,
    sources: kernel.sources ? await sourcesOf(lab, graph, kernel.sources) : undefined,
    peers: [
      timersOf(false),
      reordered ? { gapReordered: reordered.gap, ligraReordered: reordered.ligra } : {},
    ],
  })
  const names = { graph: graph.name, kernel: name }
  return {
    row: {
      ...names,
      'ours, s': figureOf(ours()),
      'GAP, s': cellOf('gap'),
      'Ligra, s': cellOf('ligra'),
      'peer / ours': ratioOf(fastestOf('gap', 'ligra'), ours()),
      'in our order / ours': ratioOf(fastestOf('gapReordered', 'ligraReordered'), ours()),
    },
    costs: {
      ...names,
      'import, s': graph.importSeconds,
      'prepare, s': median(ours('prepare')),
      'first trial, s': median(ours('first')),
      '--output, s': median(ours('output')),
      'peak, MiB': median(ours('peak')),
    },
  }
}
