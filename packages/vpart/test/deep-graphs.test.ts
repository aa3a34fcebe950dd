import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { verify } from '@graphmill/algorithms'
import { valuesOf, withModule } from '@graphmill/engine/conformance'
import { Random } from '@graphmill/runtime/internal'
import { afterAll, expect, test } from 'vitest'
import { times, withEdges } from './support.js'

const folder = mkdtempSync(join(tmpdir(), 'deep-'))
afterAll(() => rmSync(folder, { recursive: true }))

/** It starts at 0. */
function shuffledPath(edges) {
  const random = new Random(1)
  const ids = times(edges + 1, (id) => id)
  for (let last = edges; last > 1; last--) {
    const other = 1 + random.below(last)
    ;[ids[last], ids[other]] = [ids[other], ids[last]]
  }
  return times(edges, (edge) => [ids[edge], ids[edge + 1], 1 + (edge % 3)])
}

/** With streets both ways, one way and missing, so that every answer has several parts. */
function town(side) {
  const random = new Random(2)
  return times(side * side, (at) => [at + 1, at + side].map((next) => [at, next]))
    .flat()
    .flatMap(([a, b]) =>
      [
        [a, b],
        [b, a],
      ].filter(() => random.below(10) < 7),
    )
    .map((ends) => [...ends, 1 + random.below(20)])
}

const FROM_START = { source: 0 }
const JOBS = [
  ['bfs', FROM_START],
  ['sssp', FROM_START],
  ['sssp', { source: 0, direction: 'both' }],
  ['betweenness', FROM_START],
  ['wcc', {}],
  ['scc', {}],
  ['kcore', {}],
]

test('a long path is read about once, and gets no layout', () =>
  withEdges(shuffledPath(20_000), {}, async ({ store, prepared, createJob }) => {
    for (const [algorithm, options] of JOBS) {
      const job = createJob(algorithm, options, store)
      const result = await prepared.run(job)
      expect(result.statistics).toMatchObject({ strategy: 'on-demand', layoutBytes: 0 })
      expect(result.statistics.io.bytesRead).toBeLessThan(3 * store.bytesOnDisk)
      verify(job, result)
    }
  }))

test.each([true, false])('answers hold when few pages fit, with directed %s', (directed) =>
  withEdges(
    town(60),
    { strategy: 'on-demand', partitions: 4, order: 'degree', directed },
    async ({ store, prepared, createJob }) => {
      for (const [algorithm, options] of [...JOBS, ['closeness', { samples: 3 }]]) {
        const job = createJob(algorithm, options, store)
        const result = await prepared.run(job)
        expect(() => verify(job, result)).not.toThrow()
      }
    },
  ),
)

test('rounds that go on too long give way, although the graph looks shallow', () => {
  // Every vertex is one step from the hub, but no edge leaves it.
  const path = shuffledPath(5000)
  const edges = [...path, ...path.map(([from]) => [from, -1, 1])]
  return withEdges(edges, { threads: 1 }, async ({ run }) => {
    for (const algorithm of ['bfs', 'toposort']) {
      const { statistics, summary } = await run(algorithm, algorithm === 'bfs' ? FROM_START : {})
      expect([statistics.strategy, summary.depth]).toEqual(['on-demand', 5000])
    }
  })
})

test('a small world keeps to the partitions, and so does a run that names them', async () => {
  const random = new Random(3)
  const edges = times(20_000, () => [random.below(3000), random.below(3000)])
  const strategyOf = async ({ run }) => (await run('bfs', FROM_START)).statistics.strategy
  expect(await withEdges(edges, {}, strategyOf)).toBe('partition')
  expect(await withEdges(shuffledPath(300), { partitions: 2 }, strategyOf)).toBe('partition')
})

test('values that move against the order of their combiner still settle', () => {
  // The least distance is the greatest value.
  const program = `export default { asynchronous: true, combine: 'min',
    init: (v) => (v.isSource ? 0 : -Infinity), startsActive: (v) => v.isSource,
    send: (value) => -value, along: (distance, weight) => distance + weight,
    apply: (value, distance) => Math.max(value, -distance), result: (value) => 0 - value }`
  return withEdges(town(20), { strategy: 'on-demand' }, async ({ store, prepared, createJob }) => {
    const { columns } = await withModule(program, (module) =>
      prepared.run(module.job(store.graph, FROM_START)),
    )
    const job = createJob('sssp', FROM_START, store)
    const result = { ...(await prepared.run(job)), columns }
    expect(() => verify(job, result)).not.toThrow()
  })
})

test.each(['sssp', 'wcc'])('%s on demand resumes from its checkpoints', async (algorithm) => {
  const edges = shuffledPath(3000)
  const checkpoint = { folder: join(folder, algorithm), every: 7, resume: true }
  const runOnce = () =>
    withEdges(edges, { checkpoint }, async ({ run }) => {
      const result = await run(algorithm, algorithm === 'sssp' ? FROM_START : {})
      return { ...result.statistics, values: valuesOf(result) }
    })
  let distance = 0
  const expected = { 0: algorithm === 'sssp' ? 0 : '0' }
  for (const [, id, weight] of edges) {
    distance += weight
    expected[id] = algorithm === 'sssp' ? distance : '0'
  }
  expect(await runOnce()).toMatchObject({ strategy: 'on-demand', resumedFrom: 0, values: expected })
  expect(await runOnce()).toMatchObject({
    strategy: 'on-demand',
    resumedFrom: 28,
    values: expected,
  })
})

test('an algorithm that visits every vertex in each round is refused', () =>
  withEdges([[1, 2]], { strategy: 'on-demand' }, async ({ run }) => {
    for (const algorithm of ['pagerank', 'triangles'])
      await expect(run(algorithm)).rejects.toThrow(/--strategy on-demand does not apply/)
  }))
