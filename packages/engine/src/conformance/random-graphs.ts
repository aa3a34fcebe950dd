// Seeded graphs of awkward shapes; every answer goes to its verifier.

import { InputError } from '@graphmill/runtime'
import { Random } from '@graphmill/runtime/internal'
import type { Job } from '../engine.js'
import { type ConformanceCase, type Options, type Subject, withGraph } from './harness.js'

type Edge = [number, number]

const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index))

/** An algorithm may refuse any graph but this one when it is directed. It is bipartite, and has weights above zero. */
const SUITS_ALL = 'of ratings'
/** What only a run of `eigenvector` finds out. */
const NO_CYCLE = /has no cycle/

const SHAPES: Record<string, (random: Random, n: number) => Edge[]> = {
  'without edges': () => [],
  sparse: (random, n) => times(n, () => [random.below(n), random.below(n)]),
  dense: (random) => times(600, () => [random.below(40), random.below(40)]),
  skewed: (random, n) =>
    times(8 * n, () => [
      random.below(random.below(n) + 1),
      random.below(random.below(random.below(n) + 1) + 1),
    ]),
  disconnected: (random, n) =>
    times(2 * n, (i) => [7 * random.below(n / 7) + (i % 7), 7 * random.below(n / 7) + (i % 7)]),
  'of self-loops': (random, n) => times(n, (i) => [i, i % 3 ? i : random.below(n)]),
  'of stars': (random, n) => times(3 * n, (i) => (i % 3 ? [0, i] : [random.below(3 * n), 1])),
  'of one long path': (_, n) => times(130 + n / 2, (i) => [i, i + 1]),
  [SUITS_ALL]: (random, n) => times(2 * n, () => [random.below(n / 4), random.below(20)]),
}

const commonJobs = (source: string): [string, Options][] => [
  ['bfs', { source }],
  ['sssp', { source }],
  ['pagerank', {}],
  ['wcc', {}],
]

export function randomGraphCases(subject: Subject): ConformanceCase[] {
  const { exampleJobs = commonJobs, seeds = [0, 1, 2, 3], thinning = 1 } = subject
  return Object.entries(SHAPES).map(([shape, edgesOf], shapeIndex) => ({
    name: `every algorithm on graphs ${shape}`,
    skipped: false,
    async run() {
      for (const seed of seeds) {
        const random = new Random(seed, shapeIndex)
        const edges = edgesOf(random, 20 + random.below(200))
        // Multiplying scatters the ids, so that id order is no help to the engine.
        const idOf = (vertex: number) => `${seed === 0 ? vertex : (vertex * 7919) % 10_007}`
        const suitsAll = shape === SUITS_ALL
        const weight = () => (random.below(40) + Number(suitsAll)) / 8
        const graph = {
          edges: edges.map(([from, to]) => `${idOf(from)} ${idOf(to)} ${weight()}`).join('\n'),
          ...(suitsAll ? { bipartite: true } : { isolated: ['0', '20000'] }),
          directed: seed % 2 === 0,
          order: (seed + shapeIndex) % 5 === 4 ? 'locality' : seed % 4 < 2 ? 'input' : 'degree',
        } as const
        await withGraph(subject, graph, async ({ store, prepared }) => {
          const jobs = exampleJobs(idOf(edges[0]?.[0] ?? 0))
          for (const [index, [algorithm, options]] of jobs.entries()) {
            const source = 'source' in options ? 0 : undefined
            if (!subject.engine.supports({ algorithm, parameters: options, source })) continue
            // Some algorithms take no other graph.
            if ((index + shapeIndex + seed) % thinning > 0 && !(suitsAll && graph.directed))
              continue
            let job: Job
            try {
              job = subject.createJob(algorithm, options, store)
            } catch (error) {
              if (error instanceof InputError && !(suitsAll && graph.directed)) continue
              throw error
            }
            const result = await prepared.run(job).catch((error) => {
              if (!(error instanceof InputError && NO_CYCLE.test(error.message))) throw error
            })
            if (result) subject.verify(job, result)
          }
        })
      }
    },
  }))
}
