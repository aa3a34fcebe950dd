import { dirname } from 'node:path'
import { createJob } from '@graphmill/algorithms'
import { valuesOf } from '@graphmill/engine/conformance'
import { psw } from '@graphmill/psw'
import { MIB, Random } from '@graphmill/runtime/internal'
import { layoutPath } from '@graphmill/shard-format/internal'
import { expect, test } from 'vitest'
import { times, withEdges } from './support.js'

const random = new Random(1)
/** Every interval has edges to every other. */
const MESH = times(40_000, () => [random.below(2000), random.below(2000)])
const PATH = times(999, (i) => [i, i + 1])
const PASS_ON = `{ iterations: 1, update(v) {
  v.value = v.in.count > 0 ? v.in.value.get(0) : 0
  v.out.value.fill(v.value + 1)
} }`

test.each([2, 5, 16])('an interval of %i takes as many reads and writes', (partitions) =>
  withEdges(MESH, { partitions }, async ({ run, update }) => {
    const { io } = (await update('{ iterations: 3, update(v) { v.out.value.fill(1) } }')).statistics
    expect(io).toMatchObject({ edgeReads: 3 * partitions ** 2, edgeWrites: 3 * partitions ** 2 })

    const [few, more] = [
      await run('pagerank', { iterations: 2 }),
      await run('pagerank', { iterations: 3 }),
    ]
    const perRound = (name) => more.statistics.io[name] - few.statistics.io[name]
    expect([perRound('edgeReads'), perRound('edgeWrites')]).toEqual([
      partitions ** 2,
      partitions ** 2,
    ])
  }),
)

test('one sweep carries a value along a whole path, within intervals and across them', () =>
  withEdges(PATH, { partitions: 7 }, async ({ run, update }) => {
    expect(Object.values(valuesOf(await update(PASS_ON)))).toEqual(times(1000, (i) => i))
    expect((await run('bfs', { source: 0 })).iterations).toBeLessThan(3)
  }))

test('fully parallel updates still show to later intervals', () =>
  withEdges(
    times(500, (i) => [i, i + 500]),
    { partitions: 2 },
    async ({ update }) => {
      const values = valuesOf(await update(`{ ...${PASS_ON}, parallel: true }`))
      expect(Object.values(values)).toEqual(times(1000, (i) => Number(i >= 500)))
    },
  ))

test('floats come out the same to the last bit on any number of threads', async () => {
  const edges = times(150_000, () => [random.below(100_000), random.below(100_000)])
  const results = []
  for (const threads of [1, 3]) {
    await withEdges(edges, { threads, partitions: 3 }, async ({ run, update }) => {
      const averaged = await update(`{ iterations: 3, aggregates: ['sum'], update(v, run) {
        for (const edges of [v.in, v.out]) for (let e = 0; e < edges.count; e++) {
          v.value += Math.sin(edges.value.get(e) + v.number)
          edges.value.set(e, v.value)
        }
        run.add('sum', v.value)
      } }`)
      results.push(
        JSON.stringify([
          valuesOf(averaged),
          averaged.summary,
          valuesOf(await run('pagerank', { iterations: 4 })),
        ]),
      )
    })
  }
  expect(new Set(results).size).toBe(1)
})

test('only modified blocks are written, and packed ones are smaller', () =>
  withEdges(MESH, { partitions: 4 }, async ({ update }) => {
    const ioOf = async (body, more = '') =>
      (await update(`{ iterations: 1, ${more} update(v) { ${body} } }`)).statistics.io
    expect((await ioOf('v.value = 1')).edgeWrites).toBe(0)
    expect((await ioOf('if (v.number === 0) v.out.value.set(0, 1)')).edgeWrites).toBe(1)
    const [plain, packed] = [
      await ioOf('v.out.value.fill(v.number)'),
      await ioOf('v.out.value.fill(v.number)', 'compressed: true,'),
    ]
    expect(packed.bytesWritten).toBeLessThan(plain.bytesWritten / 2)
  }))

test('idle intervals are skipped, hooks and all', () =>
  withEdges(MESH, { partitions: 4 }, async ({ update }) => {
    const { summary, statistics, iterations } = await update(`(() => {
      const log = []
      return {
        selective: true,
        update(v, run) { if (run.iteration === 0) run.schedule(1999) },
        beforeIteration: (run) => log.push('<' + run.iteration),
        beforeInterval: (run, { index }) => log.push('(' + index),
        afterInterval: () => log.push(')'),
        afterIteration: () => log.push('>'),
        summary: () => ({ log: log.join('') }),
      }
    })`)
    expect([summary.log, iterations]).toEqual(['<0(0)(1)(2)(3)><1(3)>', 2])
    expect(statistics.io.edgeReads).toBeLessThanOrEqual(5 * 4)
  }))

test('less memory means more intervals', () =>
  withEdges(MESH, {}, async ({ store }) => {
    const graph = { ...store.graph, edges: 1e7 }
    const job = createJob('pagerank', {}, store)
    const [tight, ample] = [0, 4096 * MIB].map(
      (memoryBytes) => psw.estimate(graph, job, { team: { threads: 2 }, memoryBytes }).layout.name,
    )
    expect([tight, ample]).toEqual([
      expect.stringMatching(/-load\d{4,7}-/),
      expect.stringMatching(/^psw-out-load16777216-/),
    ])
  }))

test('lists may grow to their declared average an item at a time', () =>
  withEdges(MESH, {}, async ({ update }) => {
    const result =
      await update(`{ iterations: 2, edgeFields: { list: { listOf: Float64Array, averageLength: 33 } },
      update(v, run) {
        for (let e = 0; e < v.out.count && run.iteration === 0; e++)
          for (let length = 1; length <= 33; length++) v.out.list.set(e, Array(length).fill(length))
        v.value = v.in.count > 0 && run.iteration > 0 ? v.in.list.at(0, 32) : 33
      } }`)
    expect(new Set(Object.values(valuesOf(result)))).toEqual(new Set([33]))
  }))

test('a message is stored once for each shard that its sender reaches, and the structure is verified once', () => {
  // Three rings keep the loads equal, and reach the two other intervals.
  const edges = [1000, 1001, 2000].flatMap((step) => times(3000, (i) => [i, (i + step) % 3000]))
  const shardsReached = new Set(edges.map(([from, to]) => `${from} ${Math.floor(to / 1000)}`)).size
  return withEdges(edges, { partitions: 3 }, async ({ run }) => {
    const ioOf = async (iterations) => (await run('pagerank', { iterations })).statistics.io
    const [few, more] = [await ioOf(2), await ioOf(3)]
    expect(more.bytesWritten - few.bytesWritten).toBe(8 * (shardsReached + 3000))
    // An edge's place in the index, a run's source and message, and a vertex's columns and value.
    // A read that is verified takes whole pages, and would add to this.
    expect(more.bytesRead - few.bytesRead).toBe(2 * 9000 + 10 * shardsReached + 28 * 3000)
  })
})

test('a layout that is written to during a run is built again', () =>
  withEdges(MESH, { partitions: 2 }, async ({ store, update }) => {
    const folder = JSON.stringify(dirname(layoutPath(store, 'psw')))
    const result = await update(`{ iterations: 2,
      update(v) { v.value = 0; for (let e = 0; e < v.out.count; e++) v.value += v.out.neighbour(e) },
      afterIteration() {
        const marker = ${folder} + '/../damaged'
        if (fs.existsSync(marker)) return
        fs.writeFileSync(marker, '')
        const path = ${folder} + '/' + fs.readdirSync(${folder})[0]
        const bytes = fs.readFileSync(path)
        fs.writeFileSync(path, bytes.fill(0, bytes.length >> 1, bytes.length - 4096))
      } }
      import fs from 'node:fs'`)
    const sums = times(2000, () => new Set())
    for (const [from, to] of MESH) sums[from].add(to)
    expect(Object.values(valuesOf(result))).toEqual(
      sums.map((targets) => [...targets].reduce((sum, target) => sum + target, 0)),
    )
  }))

test('the share of edges at critical vertices is reported', () =>
  // Of each half, only the first two vertices are neighbours. They have 16 of the 408 ends of edges.
  withEdges(
    [...times(200, (i) => [i, (i + 100) % 200]), [0, 1], [1, 0], [100, 101], [101, 100]],
    { partitions: 2 },
    async ({ update }) => {
      const { statistics } = await update('{ iterations: 2, update() {} }')
      expect(statistics.criticalShare).toBe(16 / 408)
    },
  ))
