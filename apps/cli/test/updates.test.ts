import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { importGraph, updateStore } from '@graphmill/graph-io'
import { Store } from '@graphmill/shard-format'
import { expect, test } from 'vitest'
import { Model, times } from '../../../packages/graph-io/test/update-model.js'
import { answerOf, ENGINES, newFolder, teams } from './engines.js'
import { withFault } from './faults/faulty-files.mjs'
import { example, workplace } from './support.js'

const [team] = teams

test.each(times(process.env.GRAPHMILL_TEST_THOROUGH ? 4 : 2, (seed) => seed))(
  'every engine sees each update of sequence %i',
  async (seed) => {
    const folder = newFolder()
    const model = new Model(seed)
    const path = await model.importInto(folder, 'store', team)
    const [source] = model.vertices[0]
    const jobs = [['pagerank', { iterations: 4, weighted: true }], ['sssp', { source }], ['wcc']]
    const settings = { team: teams[seed % 2], partitions: 2, workers: 1 + (seed % 2) }
    for (let step = 0; step < 4; step++) {
      const fresh = await model.importInto(folder, 'fresh', team)
      for (const job of jobs) {
        const { values } = await answerOf('ligra', fresh, job)
        for (const engine of Object.keys(ENGINES))
          expect((await answerOf(engine, path, job, settings)).values, engine).toEqual(values)
      }
      const update = model.next()
      model.apply(update)
      await updateStore(path, { ...update, team })
    }
  },
)

test("the weights' width follows the widest that is left, and sssp loads them all", async () => {
  const folder = newFolder()
  const [file, path] = [join(folder, 'g.txt'), join(folder, 'store')]
  writeFileSync(file, 'a b 1\nb c 9\n')
  await importGraph(file, path, { team, durable: false })
  for (const [update, bytes, distance] of [
    [{ add: [['a', 'c', 2.5]] }, 4, 2.5],
    [{ add: [['c', 'a', 2.1]] }, 8, 2.5],
    [{ remove: [['c', 'a']] }, 4, 2.5],
    [{ remove: [['a', 'c']] }, 1, 10],
  ]) {
    await updateStore(path, { ...update, team })
    const store = Store.open(path)
    const { values } = await answerOf('ligra', store, ['sssp', { source: 'a' }])
    store.close()
    expect([store.graph.weights.bytes, values.c]).toEqual([bytes, distance])
  }
})

test.each(['vpart', 'psw'])(
  '%s keeps the old graph when an update comes as it builds',
  async (engine) => {
    const folder = newFolder()
    const model = new Model(1)
    const path = await model.importInto(folder, 'store', team)
    await updateStore(path, { add: [[1, 77]], team })
    const store = Store.open(path)
    const { values } = await answerOf('ligra', store, ['wcc'])
    const running = answerOf(engine, store, ['wcc'], { team: teams[1] })
    await updateStore(path, { remove: [[1, 77]], merge: true, team })
    expect((await running).values).toEqual(values)
    expect((await answerOf(engine, store, ['wcc'], { partitions: 2 })).values).toEqual(values)
    expect(readdirSync(path)).toHaveLength(2)
    store.close()
  },
)

const linesOf = (count, lineAt) => times(count, (i) => `${lineAt(i)}\n`).join('')

test("a hub's list is not searched anew for each edge, by an update or by its readers", async () => {
  const folder = newFolder()
  const [file, path] = [join(folder, 'g.txt'), join(folder, 'store')]
  writeFileSync(
    file,
    linesOf(2 ** 19, (i) => `0 ${i + 1}`),
  )
  await importGraph(file, path, { team, durable: false })
  const remove = times(4000, (i) => [0, 1 + 131 * i])
  // A search of the whole list reads several blocks, and a merge about one piece for each edit.
  const counting = { strikes: (name) => name === 'readSync', act: (_, call) => call() }
  const { wasStruck, error } = await withFault(folder, counting, 4000, async () => {
    expect(await updateStore(path, { remove, team })).toMatchObject({
      removed: 4000,
      merged: false,
    })
    await updateStore(path, { merge: true, team })
  })
  expect([wasStruck, error]).toEqual([false, undefined])
})

const LARGE_UPDATES = {
  'a star': () => [linesOf(1_500_000, (i) => `0 ${i + 1}`), 1_500_000],
  'long ids': () => [linesOf(2500, (i) => `${'x'.repeat(30_000)}${i} 1`), 2500],
  URLs: () => [linesOf(500_000, (i) => `https://example.org/${'a/'.repeat(20)}${i} 1`), 500_000],
}

test
  .runIf(process.platform === 'linux')
  .each(Object.keys(LARGE_UPDATES).slice(0, process.env.GRAPHMILL_TEST_THOROUGH ? 3 : 1))(
  'adding and removing %s keeps to the cap that a refusal names',
  async (kind) => {
    const [text, edges] = LARGE_UPDATES[kind]()
    const { json, run, measured } = workplace({ 'g.txt': '1 2\n2 3\n', 'many.txt': text })
    await json('import g.txt store --order degree')
    for (const [flag, count] of [
      ['add', 'added'],
      ['remove', 'removed'],
    ]) {
      const line = `update store --${flag} many.txt --memory`
      const cap = Number(/--memory (\d+)M/.exec((await run(`${line} 20M`)).stderr)[1])
      const report = await measured(`${line} ${cap}M`)
      expect(report[count]).toBe(edges)
      expect(report.peakBytes).toBeLessThanOrEqual(cap * 2 ** 20)
    }
  },
)

test("a refusal allows for a file's decompression", async () => {
  const samples = new URL('../../../packages/graph-io/test/packed.json', import.meta.url)
  const sample = JSON.parse(readFileSync(samples, 'utf8'))['zstd --long=25 of 32 MiB']
  const { json, run } = workplace({ 'g.txt': '1 2\n', 'add.zst': Buffer.from(sample, 'base64') })
  await json('import g.txt store')
  const line = 'update store --add add.zst --memory'
  const cap = Number(/--memory (\d+)M/.exec((await run(`${line} 20M`)).stderr)[1])
  expect(cap).toBeGreaterThan(120)
  expect(await json(`${line} ${cap}M`)).toMatchObject({ added: 1 })
})

test('the command adds, removes, and says what was not there', async () => {
  const { json, run, text } = workplace({
    'g.txt': 'a b 1\nb c 2\nc d 3\n',
    'add.csv': 'from,to,weight\nb,c,5\nd,aa,1\n',
    'remove.txt': 'a b\nd a\nx y\n',
  })
  await json('import g.txt store')
  const { code, stdout, stderr } = await run('update store --add add.csv --remove remove.txt')
  expect([code, stdout, stderr]).toEqual([
    0,
    expect.stringMatching(
      /1 edge added, 1 removed, 1 reweighted; 1 new vertex.\nIt now has 5 vertices, 3 edges/,
    ),
    expect.stringMatching(/warning: 2 edges to remove were not in the graph/),
  ])
  await json('run sssp store --source b --output r.tsv')
  expect(text('r.tsv')).toBe('id\tvalue\na\tInfinity\naa\t9\nb\t0\nc\t5\nd\t8\n')
  expect(await json('check store')).toMatchObject({ vertices: 5, edges: 3 })
  expect((await run('update store')).code).toBe(2)
})

test('runs share a store while they build one layout, and updates go on', async () => {
  const { start, json } = workplace({ 'add.txt': '900000 900001\n' })
  await json('generate kron g.txt --scale 12')
  await json('import g.txt store')
  const { components } = (await json('run wcc store')).summary
  const commands = ['psw', 'psw', 'vpart', 'vpart'].map(
    (engine) => `run wcc store --engine ${engine}`,
  )
  const outcomes = await Promise.all(
    [...commands, 'update store --add add.txt'].map(
      (line) => start(`${line} --threads 1 --json`).ended,
    ),
  )
  for (const { code, stderr } of outcomes) expect(code, stderr).toBe(0)
  for (const { stdout } of outcomes.slice(0, -1))
    expect([components, components + 1]).toContain(JSON.parse(stdout).summary.components)
  await json('check store')
})

test.each([1, 2])(
  'the example keeps up with a live stream on %i threads, and commits',
  async (threads) => {
    const { start, json, values } = workplace({
      'g.txt': '1 2\n2 3\n3 1\n3 4\n',
      'final.txt': '1 2\n2 3\n3 4\n4 0\n0 2\n',
    })
    await json('import g.txt store')
    await json('run pagerank final.txt --tolerance 1e-12 --output expected.tsv')
    const args = `store --stream - --commit --output actual.tsv --json --threads ${threads}`.split(
      ' ',
    )
    const { child, ended } = start(['run', example('stream-pagerank.mjs'), ...args], {
      input: null,
    })
    child.stdin.write('4 0\n- 3 1\n')
    setTimeout(() => child.stdin.end('0 2\n- 9 9\n'), 700)
    const { code, stdout, stderr } = await ended
    expect(code, stderr).toBe(0)
    expect(JSON.parse(stdout)).toMatchObject({
      vertices: 5,
      edges: 5,
      changes: { added: 2, removed: 1, missing: 1 },
    })
    await json('run pagerank store --tolerance 1e-12 --output committed.tsv')
    for (const name of ['actual.tsv', 'committed.tsv'])
      for (const [id, rank] of Object.entries(values('expected.tsv')))
        expect(Number(values(name)[id])).toBeCloseTo(Number(rank), 8)
  },
)

test('a second file for one option is refused, not dropped', async () => {
  const { code, stderr } = await workplace().run('update store --add a.txt --add b.txt')
  expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringMatching(/only once/) })
})

test('an update waits for a run that will commit, and then goes on top of it', async () => {
  const { start, json, text, folder } = workplace({ 'g.txt': 'a b 1\n', 'add.txt': 'b a 42\n' })
  await json('import g.txt store')
  const args = ['run', example('stream-pagerank.mjs'), 'store', '--stream', '-', '--commit']
  const run = start(args, { input: null })
  const isLocked = () =>
    readdirSync(join(folder, 'store')).some((name) => name.startsWith('.draft'))
  await expect.poll(isLocked, { timeout: 60_000 }).toBe(true)
  const update = start('update store --add add.txt')
  setTimeout(() => run.child.stdin.end('b a\n'), 1000)
  expect([(await run.ended).code, (await update.ended).code]).toEqual([0, 0])
  await json('export store out.csv')
  expect(text('out.csv')).toContain('b,a,42')
})
