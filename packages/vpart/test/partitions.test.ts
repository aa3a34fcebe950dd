import { dirname } from 'node:path'
import { verify } from '@graphmill/algorithms'
import { valuesOf, withModule } from '@graphmill/engine/conformance'
import { MIB, Random } from '@graphmill/runtime/internal'
import { layoutPath } from '@graphmill/shard-format/internal'
import { describe, expect, test } from 'vitest'
import { TINY, times, withEdges } from './support.js'

const clique = (ids) =>
  ids.flatMap((from) => ids.filter((to) => to !== from).map((to) => [from, to]))

function randomEdges(seed, vertices, edges) {
  const random = new Random(seed)
  const skewed = () => random.below(1 + random.below(vertices))
  return times(edges, () => [skewed(), skewed(), 1 + random.below(9)])
}

describe('the partitioner', () => {
  test('keeps destinations with their sources, however their ids are mixed', () => {
    // Cutting the ids into ranges would mirror every vertex four times.
    const edges = times(4, (first) => clique(times(20, (i) => first + 4 * i))).flat()
    return withEdges(edges, { partitions: 4 }, async ({ run }) => {
      const { statistics } = await run('pagerank')
      expect(statistics).toMatchObject({ partitions: 4, mirrors: 80, replicationFactor: 1 })
      // Two bytes of bitmap for each vertex, beside the edges, the sources and the values.
      expect(statistics.spaceOverhead).toBe((2 * 80) / (4 * 1520 + 12 * 80 + 8 * 80))
    })
  })

  test.each([2, 5, 16, 19])(
    'mirrors a vertex once in each of %i partitions that it reaches',
    (partitions) =>
      withEdges(clique(times(40, (id) => id)), { partitions }, async ({ run }) => {
        expect((await run('pagerank')).statistics.replicationFactor).toBe(partitions)
      }),
  )

  test('more partitions than vertices become one for each', () =>
    withEdges([[1, 2]], { partitions: 9 }, async ({ run }) => {
      const result = await run('bfs', { source: 1 })
      expect([result.statistics.partitions, valuesOf(result)]).toEqual([2, { 1: 0, 2: 1 }])
    }))

  test('a budget too small for the vertex values gets more partitions, within it', () =>
    withEdges([[1, 2]], {}, async ({ store, engine, settings, createJob }) => {
      const graph = { ...store.graph, vertices: 1e9, edges: 2e10 }
      const job = createJob('pagerank', {}, store)
      for (const memoryBytes of [256 * MIB, 1024 * MIB]) {
        const estimate = engine.estimate(graph, job, { ...settings, memoryBytes })
        const partitions = Number(/parts(\d+)/.exec(estimate.layout.name)[1])
        expect(estimate.memoryBytes).toBeLessThanOrEqual(memoryBytes)
        expect(partitions).toBeGreaterThan(8e9 / memoryBytes)
        expect(partitions).toBeLessThan((4 * 8e9) / memoryBytes)
      }
    }))
})

describe.each([
  { partitions: 1 },
  { partitions: 3 },
  { partitions: 37 },
  { strategy: 'sort-reduce' },
])('with %j', (setting) => {
  const teams = process.env.GRAPHMILL_TEST_THOROUGH ? [1, 3] : [setting.partitions === 37 ? 1 : 3]
  test.each(teams)('answers hold over many pieces, flushes and runs on %i threads', (threads) =>
    withEdges(
      randomEdges(threads, 5000, 30_000),
      { ...setting, threads, tuning: TINY, order: 'degree' },
      async ({ store, prepared, createJob }) => {
        const jobs = [
          ['pagerank', { iterations: 3, weighted: true }],
          ['bfs', { source: 0, direction: 'in' }],
          ['sssp', { source: 0, direction: 'both' }],
          ['wcc', {}],
        ]
        for (const [algorithm, options] of jobs) {
          const job = createJob(algorithm, options, store)
          const result = await prepared.run(job)
          expect(() => verify(job, result)).not.toThrow()
        }
      },
    ),
  )

  test('sums repeat to the last bit', () =>
    withEdges(
      randomEdges(5, 500, 9000),
      { ...setting, threads: 3, tuning: TINY },
      async ({ run }) => {
        const scores = async () => valuesOf(await run('pagerank', { iterations: 3 }))
        expect(await scores()).toEqual(await scores())
      },
    ))
})

describe.each([{ partitions: 1 }, { partitions: 4 }, { strategy: 'sort-reduce' }])(
  'with %j',
  (setting) => {
    // Three hops along a tail lead to a core, whose first vertex has a self-loop among its 150 edges.
    const core = times(300_000, (edge) => [
      10 + (edge % 2000),
      10 + ((7 * edge + Math.floor(edge / 2000)) % 2000),
    ])
    const edges = [[0, 1], [1, 2], [2, 10], ...core]

    test('a sparse round reads a small part of the edges, and no round writes any', () =>
      withEdges(edges, setting, async ({ store, prepared, run }) => {
        const edgeBytes = 4 * store.graph.edges
        const search = `export default {
        init: (v) => (v.isSource ? 0 : Infinity), startsActive: (v) => v.isSource,
        send: (hops) => hops + 1, combine: 'min', apply: (a, b) => Math.min(a, b), rounds: 4 }`
        const sparse = await withModule(search, (module) =>
          prepared.run(module.job(store.graph, { source: 0 })),
        )
        expect(Object.values(valuesOf(sparse)).filter((hops) => hops === 4)).toHaveLength(149)
        expect(sparse.statistics.io.edgeBytesRead).toBeLessThan(edgeBytes / 20)

        const { io } = (await run('pagerank', { iterations: 2 })).statistics
        expect(io.edgeBytesRead).toBeGreaterThanOrEqual(2 * edgeBytes)
        expect(io.edgeBytesRead).toBeLessThan(2.2 * edgeBytes)
        expect(io.edgeWrites).toBe(0)
      }))

    test('bfs reads only what its frontiers need', () =>
      withEdges(edges, setting, async ({ store, run }) => {
        const { summary, statistics } = await run('bfs', { source: 2, direction: 'in' })
        expect(summary).toEqual({ reached: 3, depth: 2 })
        expect(statistics.io.edgeBytesRead).toBeLessThan((4 * store.graph.edges) / 50)
      }))
  },
)

test('the time is split into I/O, computing and mirror updates', () =>
  withEdges(randomEdges(1, 500, 3000), { partitions: 2 }, async ({ run }) => {
    const { seconds, statistics } = await run('pagerank')
    const { io, compute, mirrors } = statistics.splitSeconds
    expect(Math.min(io, compute, mirrors)).toBeGreaterThan(0)
    expect(io + compute + mirrors).toBeCloseTo(seconds.compute, 9)
  }))

test('sort-reduce refuses partitions', () =>
  withEdges([[1, 2]], { strategy: 'sort-reduce', partitions: 2 }, ({ run }) =>
    expect(run('wcc')).rejects.toThrow(/sort-reduce has no partitions/),
  ))

test('a layout that is written to after its pages have passed is built again', () => {
  const edges = times(40_000, (i) => [i % 200, Math.floor(i / 200)])
  return withEdges(edges, { partitions: 1 }, async ({ store, prepared }) => {
    const folder = JSON.stringify(dirname(layoutPath(store, 'vpart')))
    // The middle of the file holds only targets, which then all say 0.
    const program = `import fs from 'node:fs'
      export default {
        values: { heard: 'real' }, init() {}, send: () => 1, combine: 'sum', everyRound: true, rounds: 3,
        apply: (vertex, sum) => (vertex.heard = sum),
        halt() {
          const marker = ${folder} + '/../damaged'
          if (fs.existsSync(marker)) return false
          fs.writeFileSync(marker, '')
          const path = ${folder} + '/' + fs.readdirSync(${folder})[0]
          fs.writeFileSync(path, fs.readFileSync(path).fill(0, 80_000, 120_000), { flag: 'r+' })
          return false
        },
      }`
    const result = await withModule(program, (module) => prepared.run(module.job(store.graph, {})))
    expect(Object.values(valuesOf(result))).toEqual(times(200, () => 200))
  })
})
