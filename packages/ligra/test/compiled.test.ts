// The compiled kernels, and the JavaScript ones that stand in for them, on graphs that take each of their paths.

import { createJob, verify } from '@graphmill/algorithms'
import { Random } from '@graphmill/runtime/internal'
import { describe, expect, test } from 'vitest'
import { EAGER, times, withGraph } from './support.js'

const random = new Random(15)
const scattered = (vertices, count, weightOf, skew = 1) =>
  times(count, () => [
    ...[skew, 1].map((power) => Math.floor(vertices * random.fraction() ** power)),
    weightOf(),
  ])
const upTo = (most) => () => 1 + random.below(most)
const SIDE = 70

const GRAPHS = {
  'hubs, with many small parts': { vertices: 5001, edges: scattered(5001, 7000, upTo(255), 4) },
  'a grid': {
    vertices: SIDE ** 2,
    edges: times(SIDE ** 2 - SIDE, (v) => [
      [v, v + 1, upTo(60_000)()],
      [v, v + SIDE, upTo(60_000)()],
    ]).flat(),
  },
  'a long path': { vertices: 9000, edges: times(8999, (v) => [v, v + 1, v % 3 ? 0.25 : 0]) },
  'weights of every size': {
    vertices: 3000,
    edges: scattered(3000, 6000, () =>
      random.below(99) ? 10 ** (600 * random.fraction() - 300) : 'inf',
    ),
  },
  'a few very heavy edges': {
    vertices: 3000,
    edges: times(2999, (v) => [v, v + 1, v % 500 === 499 ? 1e7 + 0.1 : 1]),
  },
}

describe.each([
  ['webassembly', 1, {}],
  ['webassembly', 3, { ...EAGER, tilePasses: Infinity }],
  ['javascript', 2, { ...EAGER, compiled: false }],
])('%s loops on %i threads', (loops, threads, tuning) => {
  test.each(Object.keys(GRAPHS))('satisfy the verifiers on %s', async (name) => {
    for (const directed of [true, false]) {
      const order = directed === name.startsWith('a ') ? 'input' : 'degree'
      await withGraph(
        { ...GRAPHS[name], directed, order, threads, tuning },
        async (graph, store) => {
          const jobs = [
            ['wcc', {}],
            ['bfs', { source: 0 }],
            ['bfs', { source: 2000, direction: 'in' }],
            ['sssp', { source: 0 }],
            ['sssp', { source: 2000, direction: 'in' }],
            ['pagerank', { iterations: 3 }],
            ['pagerank', { source: 1, damping: 0.5 }],
            ['kcore', {}],
            ['wcc', {}],
          ]
          for (const [algorithm, options] of jobs) {
            const job = createJob(algorithm, options, store)
            const result = await graph.run(job)
            verify(job, result)
            expect(result.statistics.loops).toBe(loops)
          }
        },
      )
    }
  })
})

test('shortest paths go on when the entries of the buckets run out', async () => {
  // Each step along the chain improves every leaf by a whole bucket, and leaves its old entry behind.
  const [links, leaves] = [60, 3000]
  const edges = times(links, (link) => [
    [link, link + 1, 1],
    ...times(leaves, (leaf) => [link, links + 1 + leaf, 200 * (links - link) + 1]),
  ]).flat()
  await withGraph({ edges, order: 'input' }, async (graph, store) => {
    const job = createJob('sssp', { source: 0 }, store)
    const result = await graph.run(job)
    verify(job, result)
    expect(result.columns[0].at(links + 1)).toBe(links - 1 + 201)
  })
})

test('a first search loads only the lists that it follows', () =>
  withGraph({ vertices: 100, edges: times(99, (v) => [v, v + 1]) }, async (graph, store) => {
    const bytesOf = async () =>
      (await graph.run(createJob('bfs', { source: 0 }, store))).statistics.graphBytes
    const [offsets, targets] = [4 * 101, 4 * 99]
    expect([await bytesOf(), await bytesOf()]).toEqual([
      2 * offsets + targets,
      2 * (offsets + targets),
    ])
  }))

test('tiles are cut only for a run that repays them', async () => {
  const spec = { vertices: 200, edges: scattered(200, 20_000, () => 1), order: 'input' }
  for (const [iterations, areCut] of [
    [1, false],
    [10, true],
  ]) {
    await withGraph({ ...spec, tuning: { ...EAGER, tilePasses: 6 } }, async (graph, store) => {
      const job = createJob('pagerank', { iterations }, store)
      const result = await graph.run(job)
      verify(job, result)
      expect(result.statistics.tileBytes > 0).toBe(areCut)
    })
  }
})
