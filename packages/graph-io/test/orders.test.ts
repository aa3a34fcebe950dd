// Giving a graph another vertex order, from a file or from a store.

import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { importGraph, updateStore, verifyStore } from '@graphmill/graph-io'
import { MIB, Random } from '@graphmill/runtime/internal'
import { expect, test } from 'vitest'
import { attributesOf, contentsOf, folderWith, teams, withStore } from './support.js'

const [team] = teams

/** The edges under shuffled ids, in a file. */
function shuffledFile(vertices, edges) {
  const random = new Random(7)
  const ids = Array.from({ length: vertices }, (_, id) => [random.below(2 ** 30), id])
    .sort(([a], [b]) => a - b)
    .map(([, id]) => id)
  const text = edges.map(([a, b]) => `${ids[a]} ${ids[b]}\n`).join('')
  return { file: join(folderWith({ 'g.txt': text }), 'g.txt'), ids }
}

const gridOf = (side) =>
  Array.from({ length: side ** 2 }, (_, at) => [
    ...(at % side > 0 ? [[at, at - 1]] : []),
    ...(at >= side ? [[at - side, at]] : []),
  ]).flat()

const numberOf = (store, id) => store.vertexOfRank(store.ids.rankOf(`${id}`))
const numbersOf = (store) =>
  Uint32Array.from({ length: store.graph.vertices }, (_, rank) => store.vertexOfRank(rank))

test.each([true, false])(
  'a shuffled grid gets its locality back (directed: %s)',
  async (directed) => {
    const [side, edges] = [60, gridOf(60)]
    const { file, ids } = shuffledFile(side ** 2, edges)
    await withStore(file, { order: 'locality', directed }, (store) => {
      const spans = edges.map(([a, b]) =>
        Math.abs(numberOf(store, ids[a]) - numberOf(store, ids[b])),
      )
      // A level of a search has at most two vertices in each row. Shuffled, the mean is 1,200.
      expect(spans.reduce((sum, span) => sum + span) / spans.length).toBeLessThan(2 * side)
    })
  },
)

test('communities that a search cuts across come together', async () => {
  // Cliques of 50, and a hub from which a search reaches every other member of each at once.
  const edges = []
  for (let a = 0; a < 1000; a++) {
    for (let b = a - (a % 50); b < a; b++) edges.push([a, b])
    if (a % 2 === 0) edges.push([1000, a])
  }
  const { file, ids } = shuffledFile(1001, edges)
  await withStore(file, { order: 'locality' }, (store) => {
    for (let first = 0; first < 1000; first += 50) {
      const numbers = ids.slice(first, first + 50).map((id) => numberOf(store, id))
      // The hub may be among them.
      expect(Math.max(...numbers) - Math.min(...numbers)).toBeLessThanOrEqual(50)
    }
  })
})

test('the order is the same on any threads, and in the memory that a refusal names', async () => {
  // The hub's list is longer than the window through which lists are read from disk.
  const vertices = 700_000
  const edges = gridOf(100)
  for (let leaf = 1; leaf < vertices; leaf++) edges.push([0, leaf])
  const { file } = shuffledFile(vertices, edges)
  const source = join(folderWith(), 'store')
  await importGraph(file, source, { team, order: 'input', durable: false })
  const ordered = (options) =>
    withStore(source, { order: 'locality', ...options }, ({ checksums }) => checksums)
  const refusal = await ordered({ memoryBytes: 60 * MIB }).catch((error) => error)
  expect(refusal).toMatchObject({ code: 'resource', message: expect.stringMatching(/^Ordering/) })
  const memoryBytes = MIB * Number(/(\d+)M or more/.exec(refusal.message)[1])
  expect(await ordered({ memoryBytes })).toEqual(await ordered({ threads: 3 }))
})

const TABLES = {
  'g.txt': 'ann hub 2\nbo hub 0.5\ncy hub 3\nhub hub 1\nhub di 7\nev fay 4\n',
  'v.csv': 'id,age\nann,30\nfay,4\nloner,9\n',
  'more.txt': 'aa ev 6\nhub ann 5\n',
}

test.each([true, false])(
  'a store goes from any order to any other (directed: %s)',
  async (directed) => {
    const folder = folderWith(TABLES)
    const at = (name) => join(folder, name)
    const reading = { directed, header: false, vertices: at('v.csv') }
    const all = (store) => [contentsOf(store), attributesOf(store), { ...store.graph, order: '' }]
    for (const from of ['input', 'degree', 'locality']) {
      await importGraph(at('g.txt'), at(from), { ...reading, order: from, team, durable: false })
      await updateStore(at(from), { add: at('more.txt'), header: false, merge: false, team })
      const expected = await withStore(at(from), {}, all)
      for (const order of ['input', 'degree', 'locality'])
        await withStore(at(from), { order, threads: 2 }, async (store, { whole }) => {
          expect(all(store)).toEqual(expected)
          expect([store.graph.order, whole]).toEqual([order, undefined])
          if (order === 'degree') expect(numberOf(store, 'hub')).toBe(0)
          await verifyStore(store.path, { team })
        })
    }
  },
)

test.each([
  ['skewed', (i) => [i, (i * i) % 7], 'degree'],
  ['even', (i) => [i, (i * 7919 + 1) % 5000], 'input'],
  ['skewed but local', (i) => [i, i - (i % 16)], 'input'],
])('auto orders a store that is %s as it does the file', async (_, edgeOf, order) => {
  const edges = Array.from({ length: 5000 }, (_, i) => `${edgeOf(i).join(' ')}\n`)
  const folder = folderWith({ 'g.txt': edges.join('') })
  const [file, source] = [join(folder, 'g.txt'), join(folder, 'store')]
  await importGraph(file, source, { team, order: 'locality', durable: false })
  const facts = (store) => [store.graph.order, numbersOf(store)]
  const [fromFile, fromStore] = [
    await withStore(file, {}, facts),
    await withStore(source, { order: 'auto' }, facts),
  ]
  expect(fromStore).toEqual([order, fromFile[1]])
})

test('an empty graph has an order too, and only this order needs format 3', async () => {
  const file = join(folderWith({ 'g.txt': '' }), 'g.txt')
  const versionOf = ({ path }) => JSON.parse(readFileSync(join(path, 'manifest.json'))).version
  expect(await withStore(file, { order: 'locality' }, versionOf)).toBe(3)
  expect(await withStore(file, { order: 'degree' }, versionOf)).toBe(1)
})

test.each([
  'gathering neighbours',
  'searching breadth first',
  'finding communities',
  'renumbering out-edges',
])('cancelling while %s leaves nothing', async (phase) => {
  const { file } = shuffledFile(100, gridOf(10))
  const [scratch, controller] = [folderWith(), new AbortController()]
  const onProgress = (progress) => progress.phase === phase && controller.abort()
  const options = { order: 'locality', team, scratch, signal: controller.signal, onProgress }
  await expect(importGraph(file, join(scratch, 'store'), options)).rejects.toMatchObject({
    code: 'cancelled',
  })
  expect(readdirSync(scratch)).toEqual([])
})
