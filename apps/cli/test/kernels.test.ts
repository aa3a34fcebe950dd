// The built-ins that are no vertex programs, outside ligra.

import { readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createJob } from '@graphmill/algorithms'
import { importGraph } from '@graphmill/graph-io'
import { Random } from '@graphmill/runtime/internal'
import { Store } from '@graphmill/shard-format'
import { afterAll, describe, expect, test, vi } from 'vitest'
import { answerOf, ENGINES, newFolder, teams } from './engines.js'
import { workplace } from './support.js'

const random = new Random(1)
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))
const linesOf = (edges) => edges.map((edge) => `${edge.join(' ')}\n`).join('')
const skewed = (n) => random.below(random.below(n) + 1)
const isThorough = Boolean(process.env.GRAPHMILL_TEST_THOROUGH)
const testThorough = test.skipIf(!isThorough)
const opened = []
afterAll(() => {
  for (const store of opened) store.close()
})

async function storeOf(edges, options) {
  const folder = newFolder()
  writeFileSync(join(folder, 'g.txt'), linesOf(edges))
  await importGraph(join(folder, 'g.txt'), join(folder, 'store'), {
    team: teams[0],
    durable: false,
    ...options,
  })
  opened.push(Store.open(join(folder, 'store')))
  return opened.at(-1)
}

async function columnsOf(engine, store, [algorithm, options = {}], settings, first = 0) {
  const graph = await ENGINES[engine].prepare(store, { team: teams[0], ...settings })
  try {
    const { columns, summary, statistics } = await graph.run(createJob(algorithm, options, store))
    const named = columns
      .slice(first)
      .map(({ name, at }) => [name, times(store.graph.vertices, at)])
    return { columns: Object.fromEntries(named), summary, statistics }
  } finally {
    await graph.release()
  }
}

function expectClose(actual, expected) {
  expect(Object.keys(actual)).toEqual(Object.keys(expected))
  const [ours, theirs] = [actual, expected].map((each) => Object.values(each).flat())
  expect(
    ours.filter((value, i) => !(Math.abs(value - theirs[i]) <= 1e-6 * Math.abs(theirs[i]))),
  ).toEqual([])
}

const leastMemory = (engine, store, [algorithm, options = {}]) =>
  ENGINES[engine].estimate(store.graph, createJob(algorithm, options, store), {
    team: teams[0],
    memoryBytes: 0,
  }).memoryBytes

// Triangles among hubs and among the many others, some of whose edges go both ways.
const N = isThorough ? 4000 : 1500
const EDGES = [
  ...times(N, (i) => [i, (i + 1) % N]),
  ...times(2 * N, () => random.below(N)).map((i) => [i, (i + N + random.below(7) - 3) % N]),
  ...times(N, () => [N - 1 - skewed(60), N - 1 - skewed(200)]),
]
const RATINGS = times(3000, () => [skewed(300), skewed(40), random.below(50) / 10])
const CF = ['cf', { factors: 3, iterations: 5 }]
const [mixed, ratings] = [
  await storeOf(EDGES, { order: 'input' }),
  await storeOf(RATINGS, { bipartite: true, order: 'degree' }),
]

describe('from the definitions', () => {
  const arcs = new Set(EDGES.map(String))
  const around = times(N, () => new Set())
  for (const [a, b] of EDGES)
    if (a !== b)
      for (const [x, y] of [
        [a, b],
        [b, a],
      ])
        around[x].add(y)
  const pairsOf = (set) =>
    [...set].flatMap((a) => [...set].filter((b) => b !== a).map((b) => [a, b]))
  const pairs = around.map(pairsOf)
  const expected = {
    triangles: pairs.map((all) => all.filter(([a, b]) => around[a].has(b)).length / 2),
    lcc: pairs.map((all) => all.filter((pair) => arcs.has(`${pair}`)).length / (all.length || 1)),
  }

  test.each([
    ['bishard', { partitions: 5, team: teams[1] }],
    ['graphslice', { workers: 2, team: teams[1] }],
  ])('%s has the triangles and coefficients', async (engine, settings) => {
    for (const [algorithm, value] of Object.entries(expected))
      expect((await columnsOf(engine, mixed, [algorithm], settings)).columns).toEqual({ value })
  })
})

const DIRECTED = isThorough ? [true, false] : [true]

test.each(DIRECTED)("cf has ligra's factors and errors, directed: %s", async (directed) => {
  const store = directed
    ? ratings
    : await storeOf(RATINGS, { bipartite: true, directed, order: 'input' })
  const expected = await columnsOf('ligra', store, CF)
  for (const partitions of [1, 3]) {
    const { columns, summary, statistics } = await columnsOf('psw', store, CF, {
      partitions,
      team: teams[1],
    })
    expect([columns, summary]).toEqual([expected.columns, expected.summary])
    expect(statistics.partitions).toBe(partitions)
  }
})

testThorough('factors that do not fit the memory are taken in blocks', async () => {
  const edges = times(70_000, (i) => [i, i % 50, 1 + random.below(5)])
  const store = await storeOf(edges, { bipartite: true })
  const job = ['cf', { factors: 15, iterations: 1 }]
  const settings = { memoryBytes: leastMemory('vpart', store, job) }
  const { columns, summary } = await columnsOf('ligra', store, job, {}, 15)
  const actual = await columnsOf('vpart', store, job, settings, 15)
  expect(actual.statistics.partitions).toBeGreaterThan(1)
  expect(actual.summary).toEqual(summary)
  expectClose(actual.columns, columns)
})

test('a hub adds nothing to the least memory for triangles, and more memory is never refused', () => {
  const degrees = (max) => ({ out: { max, histogram: [] }, in: { max: 1, histogram: [] } })
  const estimate = (max, memoryBytes) =>
    ENGINES.psw.estimate(
      { ...mixed.graph, vertices: 3e6, edges: 3e6, degrees: degrees(max) },
      { algorithm: 'triangles', parameters: {} },
      { team: teams[0], memoryBytes },
    ).memoryBytes
  const least = estimate(3e6, 0)
  expect(least).toBe(estimate(1, 0))
  for (let cap = least; cap < 2 * least; cap += 3e6)
    expect(estimate(3e6, cap)).toBeLessThanOrEqual(cap)
})

test.each([
  ['psw', ['triangles'], 7],
  ...(isThorough ? [['bishard', ['lcc'], 7]] : []),
  ['graphslice', ['lcc'], 7],
  ['vpart', CF, 2],
])('%s resumes %j from its checkpoints', async (engine, job, every) => {
  const store = job === CF ? ratings : mixed
  const expected = await columnsOf('ligra', store, job)
  const checkpoint = { folder: newFolder(), every, resume: true }
  await columnsOf(engine, store, job, { checkpoint, workers: 2, team: teams[1] })
  // On disk neither the threads nor the partitions have to be the same.
  const other = engine === 'graphslice' ? { workers: 2, team: teams[1] } : { partitions: 37 }
  const rounds = readdirSync(checkpoint.folder).map((each) => [Number(each.split('-')[1]), each])
  expect(rounds).toHaveLength(2)
  for (const [round, each] of rounds.sort((a, b) => b[0] - a[0])) {
    const resumed = await columnsOf(engine, store, job, {
      ...other,
      checkpoint: { ...checkpoint, every: 1000 },
    })
    expect(resumed.statistics.resumedFrom).toBe(round)
    expectClose(resumed.columns, expected.columns)
    expectClose(resumed.summary, expected.summary)
    rmSync(join(checkpoint.folder, each, 'part-0'))
  }
})

test.each([
  ['psw', ['triangles']],
  ['graphslice', ['triangles']],
  ['bishard', ['cf', { iterations: 1e6 }]],
])('%s shows the progress of %j, and can be cancelled', async (engine, job) => {
  const controller = new AbortController()
  const onProgress = ({ phase, total }) => phase === job[0] && total > 0 && controller.abort()
  await expect(
    answerOf(
      engine,
      job[0] === 'cf' ? ratings : mixed,
      job,
      {},
      { signal: controller.signal, onProgress },
    ),
  ).rejects.toMatchObject({ name: 'CancelledError' })
})

testThorough.each([
  ['lcc', 'bishard', ''],
  ['cf', 'psw', '--bipartite --iterations 30'],
  ['triangles', 'graphslice', '--workers 2'],
])('%s on %s is killed, and resumes to the same answer', async (algorithm, engine, flags) => {
  const { start, json, list, scratch, folder } = workplace({
    'g.txt': linesOf(algorithm === 'cf' ? RATINGS : EDGES),
  })
  const job =
    `run ${algorithm} g.txt --engine ${engine} ${flags} --threads 1 --checkpoint saved --checkpoint-every 1 --resume --verify`.replace(
      '  ',
      ' ',
    )
  const { child, ended } = start(job)
  const hasRound = (name) => name.split('-')[1] >= 4
  await vi.waitUntil(
    () => list().includes('saved') && readdirSync(join(folder, 'saved')).some(hasRound),
    { interval: 2, timeout: 60_000 },
  )
  child.kill('SIGKILL')
  await ended
  const { verified, resumedFrom } = await json(job)
  expect([verified, resumedFrom >= 3, scratch()]).toEqual([true, true, []])
})
