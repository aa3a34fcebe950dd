import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { importGraph, updateStore, verifyStore } from '@graphmill/graph-io'
import { readChanges } from '@graphmill/graph-io/internal'
import { createHeap, MIB } from '@graphmill/runtime/internal'
import { Store } from '@graphmill/shard-format'
import { StoreDraft } from '@graphmill/shard-format/internal'
import { expect, test } from 'vitest'
import { contentsOf, folderWith, teams } from './support.js'
import { Model, times } from './update-model.js'

const [team] = teams

function everythingIn(path) {
  const store = Store.open(path)
  try {
    const { vertices } = store.graph
    const listsOf = (direction) =>
      times(vertices, (rank) => {
        const list = []
        store.forEachEdge(store.vertexOfRank(rank), direction, (other, weight) =>
          list.push([other, weight]),
        )
        expect(list.every(([other], i) => i === 0 || other > list[i - 1][0])).toBe(true)
        return list
          .map(([other, weight]) => `${store.rankOfVertex(other)}:${weight}`)
          .sort()
          .join()
      })
    const ids = times(vertices, (rank) => store.ids.nameOf(rank))
    return { graph: store.graph, ids, out: listsOf('out'), in: listsOf('in') }
  } finally {
    store.close()
  }
}

async function storeOf(text, options = {}) {
  const folder = folderWith({ 'g.txt': text })
  await importGraph(join(folder, 'g.txt'), join(folder, 'store'), {
    team,
    durable: false,
    ...options,
  })
  return join(folder, 'store')
}

test.each(times(process.env.GRAPHMILL_TEST_THOROUGH ? 60 : 10, (seed) => seed))(
  'a sequence of updates equals an import, seed %i',
  async (seed) => {
    const folder = folderWith()
    const model = new Model(seed)
    const path = await model.importInto(folder, 'store', team)
    for (let step = 0; step < 5; step++) {
      const update = model.next()
      const report = await updateStore(path, { ...update, team: teams[step % 2] })
      expect(report).toMatchObject(model.apply(update))
      expect(everythingIn(path)).toEqual(
        everythingIn(await model.importInto(folder, 'fresh', team)),
      )
    }
  },
)

const SEEDS = times(process.env.GRAPHMILL_TEST_THOROUGH ? 60 : 6, (seed) => seed)
const largeUpdate = (model, isWeighted) => ({
  ...model.next(),
  add: model.someEdges(2500, isWeighted),
  merge: false,
})

test.each(SEEDS)('so do large ones, between small ones, seed %i', async (seed) => {
  const folder = folderWith()
  const model = new Model(seed, seed % 4 === 0 ? 300 : 40)
  const path = await model.importInto(folder, 'store', team)
  for (let step = 0; step < 4; step++) {
    model.size += 100
    const isLarge = (step + (seed >> 2)) % 2 === 0
    const update = isLarge ? largeUpdate(model, step > 1) : model.next()
    const report = await updateStore(path, { ...update, team: teams[(seed + step) % 3] })
    expect(report).toMatchObject({ ...model.apply(update), ...(isLarge && { merged: true }) })
    expect(everythingIn(path)).toEqual(everythingIn(await model.importInto(folder, 'fresh', team)))
  }
})

test.each(SEEDS)('and one with no memory for a table of its vertices, seed %i', async (seed) => {
  const folder = folderWith()
  const model = new Model(seed, seed < 2 ? 9000 : 300)
  const path = await model.importInto(folder, 'store', team)
  const { remove = [] } = model.next()
  const add = model.someEdges(2 * model.size, true)
  const store = Store.open(path)
  const opened = [store]
  for (const edges of [add, remove]) {
    const text = edges.map((edge) => `${edge.join('\t')}\n`).join('')
    const options = { ...model.options, order: 'input', header: false, quotes: false }
    opened.push(Store.open(await storeOf(text, { ...options, textIds: store.ids.kind === 'text' })))
  }
  const [, additions, removals] = opened.map(({ handle }) => handle)
  const draft = new StoreDraft(path, { force: true, durable: false })
  const own = teams[seed % 3]
  const workspace = createHeap(own.threads * 4 * MIB)
  const site = { folder: draft.dataPath, scratch: folderWith(), workspace }
  const task = {
    module: `${new URL('../dist/part-tasks.js', import.meta.url)}`,
    name: 'rewriteStore',
  }
  const job = { store: store.handle, additions, removals, rule: 'replace', site }
  const { tally, ...contents } = await own.run(task, job)
  draft.commit(contents)
  draft.discard()
  for (const each of opened) each.close()
  expect(model.apply({ add, remove })).toMatchObject(tally)
  const expected = everythingIn(await model.importInto(folder, 'fresh', team))
  // The attributes are another task's.
  expected.graph.attributes = undefined
  expect(everythingIn(path)).toEqual(expected)
})

const INTEGERS = [
  ...times(3000, (i) => `${(i - 1000) * (i % 7 ? 1 : 100_003)}`),
  ...['-9223372036854775808', '18446744073709551615'],
]

test.each(['input', 'degree'])(
  'in %s order, integers and their attributes turn to text',
  async (order) => {
    const edges = INTEGERS.map((id, i) => `${id} ${INTEGERS[(i * i) % 50]}\n`).join('')
    const names = `id,name\n${INTEGERS.map((id) => `${id},of ${id}\n`).join('')}`
    const vertices = join(folderWith({ 'names.csv': names }), 'names.csv')
    const path = await storeOf(edges, { order, vertices })
    const { warnings } = await updateStore(path, {
      add: [['0x', 5]],
      remove: [[-999, INTEGERS[1]]],
      team,
    })
    expect(warnings.join()).toContain('"0x" is no plain integer')
    const final = `${edges.replace(`\n-999 ${INTEGERS[1]}\n`, '\n')}0x 5\n`
    expect(everythingIn(path)).toEqual(everythingIn(await storeOf(final, { order, vertices })))
    const store = Store.open(path)
    for (const id of INTEGERS) expect(store.attributes[0].at(store.ids.rankOf(id))).toBe(`of ${id}`)
    store.close()
  },
)

test.each([10, INTEGERS.length])(
  '%i removals find their integers beside a text id',
  async (count) => {
    const path = await storeOf(INTEGERS.map((id) => `${id} 7\n`).join(''))
    const remove = [...INTEGERS.slice(-count), 'x', '007', '-0', '1.5', '-'].map((id) => [id, 7])
    const { graph, removed, missing } = await updateStore(path, { remove, team })
    expect([removed, missing, graph.ids.kind]).toEqual([count, 5, 'integer'])
  },
)

test('a large update that changes nothing leaves the files alone', async () => {
  const add = times(3000, (i) => [i, i + 1])
  const path = await storeOf(add.map((edge) => `${edge.join(' ')}\n`).join(''))
  const before = readdirSync(path)
  expect(await updateStore(path, { add, team })).toMatchObject({ present: 3000, merged: false })
  expect(readdirSync(path)).toEqual(before)
})

test.each([
  ['large', 3000],
  ['small', 30],
])('a %s update can be cancelled in each phase, and leaves the old store', async (_, count) => {
  const original = times(3000, (i) => `${2 * i} ${i % 9}\n`).join('')
  const vertices = join(folderWith({ 'names.csv': 'id,name\n2,Bo\n' }), 'names.csv')
  const update = { add: times(count, (i) => [3 * i, 1]), remove: [[2, 1]], vertices, team }
  const phases = new Set()
  const onProgress = ({ phase }) => phases.add(phase)
  await updateStore(await storeOf(original, { order: 'degree' }), { ...update, onProgress })
  expect([...phases]).toContain(count > 30 ? 'merging in-edges' : 'changing edges')

  const path = await storeOf(original, { order: 'degree' })
  const [scratch, before] = [folderWith(), readdirSync(path)]
  for (const fatal of phases) {
    const controller = new AbortController()
    const control = {
      signal: controller.signal,
      onProgress: ({ phase }) => phase === fatal && controller.abort(),
    }
    await expect(updateStore(path, { ...update, ...control, scratch })).rejects.toThrow(
      'Interrupted',
    )
    expect([readdirSync(path), readdirSync(scratch)], fatal).toEqual([before, []])
  }
})

test('small updates leave the files alone, until the buffer has grown', async () => {
  const path = await storeOf(times(5000, (i) => `${i} ${i + 1}\n`).join(''))
  const [base] = readdirSync(path)
  const targets = readFileSync(join(path, base, 'out.targets'))
  let updates = 0
  const next = () => times(100, (i) => [i, 200 + updates])
  for (; !(await updateStore(path, { add: next(), team })).merged; updates++)
    expect(readFileSync(join(path, base, 'out.targets')).equals(targets)).toBe(true)
  expect(updates).toBeGreaterThan(5)
  expect(readdirSync(path)).toEqual([expect.not.stringMatching(base), 'manifest.json'])
  expect((await verifyStore(path, { team })).graph.edges).toBe(5000 + 100 * (updates + 1))
})

test('all edges can go, and an empty graph can get some', async () => {
  const path = await storeOf('')
  await updateStore(path, { add: [['b', 'a', -2]], team })
  await updateStore(path, { remove: [['b', 'a']], team })
  const { graph, ids, out } = everythingIn(path)
  expect([ids, out, graph.degrees.out]).toEqual([['a', 'b'], ['', ''], { max: 0, histogram: [2] }])
})

test('a file that is undirected adds both ways to a directed store', async () => {
  const path = await storeOf('1 2\n')
  await updateStore(path, { add: [[2, 3]], directed: false, team })
  expect(everythingIn(path).out).toEqual(['1:1', '2:1', '1:1'])
})

test('a bad line in the second file leaves the store as it was', async () => {
  const path = await storeOf('1 2\n2 3\n')
  const before = [everythingIn(path), readdirSync(path)]
  const add = join(folderWith({ 'add.txt': '4 5 1\n5 6 2\n6 7 heavy\n' }), 'add.txt')
  await expect(updateStore(path, { remove: [[1, 2]], add, team })).rejects.toThrow(
    /add.txt, line 3/,
  )
  expect([everythingIn(path), readdirSync(path)]).toEqual(before)
})

test('an open store keeps its graph through updates and merges', async () => {
  const path = await storeOf('1 2\n')
  await updateStore(path, { add: [[2, 3]], team })
  const store = Store.open(path)
  await updateStore(path, { remove: [[1, 2]], merge: true, team })
  expect(contentsOf(store).edges).toHaveLength(2)
  store.close()
})

test('writers take turns, and one that waits too long is refused', async () => {
  const path = await storeOf('1 2\n')
  await Promise.all(times(5, (i) => updateStore(path, { add: [[1, 10 + i]], team })))
  expect(everythingIn(path).graph.edges).toBe(6)
  const draft = new StoreDraft(path, { force: true })
  await expect(updateStore(path, { add: [[7, 8]], team, patienceMs: 50 })).rejects.toThrow(
    `is being written by process ${process.pid}`,
  )
  draft.discard()
})

async function changesIn(text) {
  const changes = []
  for await (const { source, target, weight, remove } of readChanges(Readable.from([text]), 'in'))
    changes.push([remove ? '-' : '+', source, target, weight].join('|'))
  return changes
}

test.each([
  ['\ufeff1 2\r\n# so\n\n+ -1 2 0.5\n- a\tb\n', ['+|1|2|', '+|-1|2|0.5', '-|a|b|']],
  ['New York\tRome, Italy\t3\n-\ta\tb', ['+|New York|Rome, Italy|3', '-|a|b|']],
  ['-,a,b,\nx, y\n- New York,x', ['-|a|b|', '+|x|y|', '-|New York|x|']],
])('a stream may be spelled as %j', async (text, changes) => {
  expect(await changesIn(text)).toEqual(changes)
})

test('a stream refuses a line that it might misread', async () => {
  const anywhere = ['1', '1 2 3 4', '1 2 x', '1 2 0,5', '"a" "b"', '-a b', '-1 2', 'c;a;2,5']
  for (const line of [...anywhere, 'c a 1,200.5', 'New York;Boston', 'a d # new, today']) {
    await expect(changesIn(`1 2\n${line}\n`), line).rejects.toThrow('in, line 2')
    await expect(changesIn(line), line).rejects.toThrow('in, line 1')
  }
  for (const text of ['1 2\na,b', '1,2\na b', '1\t2\n\tb\t2.5', '\nsource,target'])
    await expect(changesIn(text), text).rejects.toThrow('in, line 2')
})

test('a first row that may be a header, but names a vertex, needs the choice spelled out', async () => {
  const path = await storeOf('from to\nstart a\na end\n')
  const add = join(folderWith({ 'add.txt': 'start end\na b\n' }), 'add.txt')
  await expect(updateStore(path, { add, team })).rejects.toThrow(/--header.*--no-header/)
  expect(await updateStore(path, { add, header: false, team })).toMatchObject({ added: 2 })
})
