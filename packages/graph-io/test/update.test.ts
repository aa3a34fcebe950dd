import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { importGraph, updateStore, verifyStore } from '@graphmill/graph-io'
import { readChanges } from '@graphmill/graph-io/internal'
import { MIB } from '@graphmill/runtime/internal'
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

test.each([0, 3])('so does one that goes in batches, over many blocks, seed %i', async (seed) => {
  const folder = folderWith()
  const model = new Model(seed, 9000)
  const path = await model.importInto(folder, 'store', team)
  const updates = [
    { ...model.next(), add: model.someEdges(50_000, true), merge: false },
    { add: model.someEdges(300, false), remove: model.someEdges(3000, false) },
  ]
  const merges = []
  for (const update of updates) {
    const report = await updateStore(path, { ...update, team, memoryBytes: 105 * MIB })
    expect(report).toMatchObject(model.apply(update))
    merges.push(report.merged)
  }
  expect(merges).toEqual([true, false])
  expect(everythingIn(path)).toEqual(everythingIn(await model.importInto(folder, 'fresh', team)))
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
