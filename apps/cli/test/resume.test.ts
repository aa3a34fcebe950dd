import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { ProgramModule } from '@graphmill/engine'
import { importGraph } from '@graphmill/graph-io'
import { Random } from '@graphmill/runtime/internal'
import { Store } from '@graphmill/shard-format'
import { describe, expect, test, vi } from 'vitest'
import { answerOf, ENGINES, newFolder, teams } from './engines.js'
import { workplace } from './support.js'

/** Every round shows in the answer, and only some vertices are active in each. */
const PORTABLE = `export const parameters = { rounds: 9 }
export default ({ parameters: { rounds } }) => ({
  init: (vertex) => vertex.rank, combine: 'sum', rounds, aggregates: { all: (value) => value },
  apply: (value, heard, _, { totals }) => (heard % 5 === 0 ? value : (31 * value + heard + totals.all) % 100003),
})`
/** Its checkpoints fall both within phases and between them. */
const PHASED = `export default {
  values: { mix: 'integer', seen: 'set' }, variables: { turns: 0 },
  init: (vertex) => (vertex.seen = 1n << BigInt(vertex.rank % 64)),
  phases: {
    spread: { rounds: 5, startsActive: (vertex, { variables }) => vertex.rank % 40 === variables.turns,
      send: ({ mix, seen }) => ({ mix: mix + 1, seen }), combine: { mix: 'sum', seen: 'union' },
      apply(vertex, { mix, seen }, { phaseRound }) { vertex.seen |= seen; vertex.mix = (vertex.mix + mix * phaseRound) % 1009 } },
    mix: { direction: 'simple', rounds: 1, send: (vertex, { totals }) => vertex.mix + totals.most, combine: 'max',
      apply(vertex, most) { vertex.mix += Math.max(0, most) % 7 } },
  },
  aggregates: { most: { max: (vertex) => vertex.mix }, seen: (vertex, _, { sizeOf }) => sizeOf(vertex.seen) },
  next: ({ phase, variables }) => (phase === 'spread' ? 'mix' : ++variables.turns < 3 ? 'spread' : null),
  rounds: 15,
}`
const UPDATES = `export const psw = {
  iterations: 9, selective: true, compressed: true, aggregates: ['all'], shared: { count: [Int32Array, 1] },
  edgeFields: { value: Int32Array, seen: { listOf: Int32Array, averageLength: 9 } },
  update(vertex, run) {
    let mix = vertex.value + vertex.rank + run.totals.all + run.shared.count[0]
    for (let edge = 0; edge < vertex.in.count; edge++) {
      mix += vertex.in.value.get(edge)
      for (let i = 0; i < vertex.in.seen.length(edge); i++) mix += vertex.in.seen.at(edge, i)
    }
    vertex.value = mix % 1009
    run.add('all', vertex.value)
    vertex.out.value.fill(vertex.value)
    for (let edge = 0; edge < vertex.out.count; edge++) {
      vertex.out.seen.push(edge, vertex.value)
      if (mix % 3) run.schedule(vertex.out.neighbour(edge))
    }
  },
  afterIteration: (run) => void (run.shared.count[0] += 7),
}
export const bishard = psw`

const folder = newFolder()
const written = (name, text) => {
  writeFileSync(join(folder, name), text)
  return join(folder, name)
}
const random = new Random(1)
// Chains that run against the order of a sweep make even an asynchronous program take many.
const lines = Array.from(
  { length: 300 },
  (_, i) => `${i + 1} ${i} 1\n${i} ${Math.max(0, i - random.below(30))} ${1 + random.below(50)}\n`,
)
const store = join(folder, 'store')
await importGraph(written('g.txt', lines.join('')), store, { team: teams[0], order: 'degree' })
const [portable, phased, updates] = await Promise.all(
  [PORTABLE, PHASED, UPDATES].map((text, index) =>
    ProgramModule.load(written(`${index}.mjs`, text)),
  ),
)

describe.each([
  ['vpart', {}],
  ['vpart', { strategy: 'sort-reduce', partitions: undefined }],
  ['psw', {}],
  ['bishard', {}],
])('%s %j', (engine, given) => {
  const jobs = Object.entries({
    pagerank: ['pagerank', { iterations: 7 }],
    bfs: ['bfs', { source: '300' }],
    sssp: ['sssp', { source: '300' }],
    portable: [portable],
    phased: [phased],
    ...(!given.strategy && { cdlp: ['cdlp', { iterations: 5 }] }),
    ...(engine !== 'vpart' && { updates: [updates] }),
  })

  test.each(jobs)('%s resumes from its checkpoints, on other threads', async (name, job) => {
    const checkpoint = { folder: newFolder(), every: 2, resume: true }
    const settings = { partitions: 16, ...given, checkpoint }
    const whole = await answerOf(engine, store, job, settings)
    // Only an update function's checkpoint depends on the layout.
    const partitions = name === 'updates' ? 16 : 5
    const other = {
      partitions,
      ...given,
      checkpoint: { ...checkpoint, every: 1000 },
      team: teams[1],
    }
    const rounds = readdirSync(checkpoint.folder).map((each) => [Number(each.split('-')[1]), each])
    expect(rounds).toHaveLength(2)
    for (const [round, each] of rounds.sort((a, b) => b[0] - a[0])) {
      const { values, summary, statistics } = await answerOf(engine, store, job, other)
      expect([values, summary, statistics.resumedFrom]).toEqual([
        whole.values,
        whole.summary,
        round,
      ])
      rmSync(join(checkpoint.folder, each, 'part-0'))
    }
  })
})

test("an update function resumes on its checkpoint's intervals, though the memory would hold larger ones", async () => {
  const ring = Array.from({ length: 20_000 }, (_, i) => `${i} ${(i + 1) % 20_000}\n`)
  const path = join(folder, 'ring')
  await importGraph(written('ring.txt', ring.join('')), path, { team: teams[0] })
  // Room for long lists makes even this graph's intervals a matter of memory.
  const text = UPDATES.replace('averageLength: 9', 'averageLength: 40')
  const job = [await ProgramModule.load(written('roomy.mjs', text))]
  const opened = Store.open(path)
  const least = ENGINES.psw.estimate(opened.graph, job[0].job(opened.graph), {
    team: teams[0],
    memoryBytes: 0,
  }).memoryBytes
  opened.close()
  const checkpoint = { folder: newFolder(), every: 8, resume: true }
  const tight = await answerOf('psw', path, job, { memoryBytes: least, checkpoint })
  const ample = await answerOf('psw', path, job, { memoryBytes: 4 * least })
  expect(ample.statistics.partitions).toBeLessThan(tight.statistics.partitions)
  expect(await answerOf('psw', path, job, { memoryBytes: 4 * least, checkpoint })).toMatchObject({
    values: ample.values,
    statistics: { resumedFrom: 8, partitions: tight.statistics.partitions },
  })
})

test('a program with phases resumes on graphslice, within a phase and between two', async () => {
  const checkpoint = { folder: newFolder(), every: 2, resume: true }
  const run = (every) =>
    answerOf('graphslice', store, [phased], { workers: 2, checkpoint: { ...checkpoint, every } })
  const { values, summary } = await run(2)
  for (const round of [14, 12]) {
    expect(await run(1000)).toMatchObject({ values, summary, statistics: { resumedFrom: round } })
    const name = readdirSync(checkpoint.folder).find((each) => each.startsWith(`round-${round}-`))
    rmSync(join(checkpoint.folder, name, 'part-0'))
  }
})

test('a damaged checkpoint is passed over aloud, and one of another job is refused', async () => {
  const checkpoint = { folder: newFolder(), every: 3, resume: true }
  const run = (iterations) => answerOf('psw', store, ['pagerank', { iterations }], { checkpoint })
  const whole = await run(8)
  const part = join(checkpoint.folder, readdirSync(checkpoint.folder)[1], 'part-0')
  writeFileSync(
    part,
    readFileSync(part).map((byte, at) => byte ^ Number(at === 999)),
  )
  expect(await run(8)).toMatchObject({
    values: whole.values,
    statistics: { resumedFrom: 3 },
    notes: [expect.stringMatching(/round-6.* is damaged/)],
  })
  await expect(run(9)).rejects.toThrow('is from another job')
})

test('a search resumes only with its own sources, limit and parents', async () => {
  const checkpoint = { folder: newFolder(), every: 2, resume: true }
  const options = { source: [300, 290, 280], maxDistance: 5 }
  const run = (other) => answerOf('vpart', store, ['bfs', { ...options, ...other }], { checkpoint })
  const { values } = await run()
  expect(await run({ source: [280, 300, 290] })).toMatchObject({
    values,
    statistics: { resumedFrom: 4 },
  })
  for (const other of [
    { source: [300, 291, 280] },
    { source: 280 },
    { maxDistance: 6 },
    { parents: true },
  ])
    await expect(run(other)).rejects.toThrow('is from another job')
})

test.each(['vpart', 'psw', ...(process.env.GRAPHMILL_TEST_THOROUGH ? ['bishard'] : [])])(
  '%s, killed again and again, gets the same answer',
  async (engine) => {
    const { start, json, text, list, scratch, folder: place } = workplace({ 'p.mjs': PORTABLE })
    await json('generate kron g.txt --scale 10')
    await json('import g.txt store')
    const job = 'run ./p.mjs store --param rounds=150 --threads 1'
    await json(`${job} --engine ligra --output expected.tsv`)
    const resuming = `${job} --engine ${engine} --partitions 3 --checkpoint saved --checkpoint-every 2 --resume --output actual.tsv`
    const newest = () =>
      list().includes('saved')
        ? Math.max(0, ...readdirSync(join(place, 'saved')).map((name) => name.split('-')[1]))
        : 0
    for (const round of [6, 40, 80]) {
      const { child, ended } = start(resuming)
      await vi.waitUntil(() => newest() >= round, { interval: 2, timeout: 60_000 })
      await setTimeout(random.below(8))
      child.kill('SIGKILL')
      await ended
    }
    expect((await json(resuming)).resumedFrom).toBeGreaterThanOrEqual(78)
    expect(text('actual.tsv')).toBe(text('expected.tsv'))
    expect([scratch(), list().filter((name) => name.startsWith('.'))]).toEqual([[], []])
  },
)
