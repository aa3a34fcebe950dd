// Stores and checkpoints as releases wrote them. They are never written again, and must keep opening.

import { spawnSync } from 'node:child_process'
import { cpSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { ProgramModule } from '@graphmill/engine'
import { updateStore, verifyStore } from '@graphmill/graph-io'
import { Store } from '@graphmill/shard-format'
import { expect, test } from 'vitest'
import { attributesOf, contentsOf } from '../../../packages/graph-io/test/support.js'
import { answerOf, newFolder, teams } from './engines.js'
import { workplace } from './support.js'

const RELEASED = fileURLToPath(new URL('./released', import.meta.url))
const [team] = teams
const HUGE = '18446744073709551615'
const STORES = {
  integers: {
    directed: true,
    ids: ['-5', '3', '5', '7', HUGE],
    edges: [
      ['-5', '7', 0.5],
      ['3', '3', 0.25],
      ['3', '5', 1],
      ['7', HUGE, 2],
    ],
  },
  text: {
    directed: false,
    ids: ['anna', 'björn', 'bo', 'chidi', 'right:oats', 'right:rye', 'right:tea'],
    edges: ['anna rye', 'anna tea', 'björn tea', 'bo oats', 'bo rye', 'chidi oats'].map((pair) => [
      ...pair.replace(' ', ' right:').split(' '),
      1,
    ]),
  },
}

function copyOf(name) {
  const folder = newFolder()
  cpSync(join(RELEASED, 'format-1', name), folder, { recursive: true })
  return folder
}

test.each(Object.entries(STORES))(
  'the store of format 1 with %s opens whole',
  async (name, expected) => {
    const path = copyOf(name)
    for (const merge of [false, true]) {
      if (merge) await updateStore(path, { merge, team })
      await verifyStore(path, { team })
      const store = Store.open(path)
      expect(contentsOf(store)).toEqual(expected)
      let inEdges = 0
      for (const vertex of expected.ids.keys()) store.forEachEdge(vertex, 'in', () => inEdges++)
      expect(inEdges).toBe((expected.directed ? 1 : 2) * expected.edges.length)
      store.close()
    }
  },
)

test('a store of format 1 takes attributes and edges', async () => {
  const place = workplace({ 'v.csv': 'id,name\n7,seven\n', 'more.txt': '5 6 9\n' })
  const path = copyOf('integers')
  await place.json(['update', path, '--vertices', 'v.csv', '--add', 'more.txt'])
  const store = Store.open(path)
  expect(contentsOf(store).edges).toEqual(STORES.integers.edges.toSpliced(3, 0, ['5', '6', 9]))
  expect(attributesOf(store).name.join()).toBe(',,,,seven,')
  store.close()
})

const canMount =
  spawnSync('unshare', ['--mount', 'mount', '--bind', RELEASED, RELEASED]).status === 0

test.skipIf(!canMount)('a store of format 1 serves from a read-only disk', async () => {
  const path = copyOf('integers')
  const mounting = 'mount --bind -o ro "$0" "$0" && exec "$@"'
  const options = { launcher: ['unshare', '--mount', 'sh', '-c', mounting, path] }
  const { json, run } = workplace()
  for (const engine of ['ligra', 'vpart', 'psw', 'bishard', 'graphslice'])
    expect((await json(['run', 'wcc', path, '--engine', engine], options)).summary.components).toBe(
      2,
    )
  expect((await json(['import', path, 'part', '--largest-component'], options)).vertices).toBe(3)
  expect((await run(['update', path, '--merge'], options)).stderr).toMatch(/read-only/)
})

test('the store of format 3 opens whole', async () => {
  const path = join(RELEASED, 'format-3', 'locality')
  await verifyStore(path, { team })
  const store = Store.open(path)
  expect(contentsOf(store).edges.join(' ')).toBe('1,4,1 2,3,1 4,2,1')
  expect([0, 1, 2, 3].map((vertex) => store.rankOfVertex(vertex))).toEqual([0, 3, 1, 2])
  store.close()
})

test('the store of format 2 opens whole', () => {
  const store = Store.open(join(RELEASED, 'format-2', 'attributes'))
  const _ = undefined
  expect(contentsOf(store).edges.join(' ')).toBe('a,aa,1 a,b,1 b,c,1')
  expect(attributesOf(store)).toEqual({
    name: ['Änna', _, _, _],
    age: [34.5, _, _, -7],
    member: [1, _, _, 0],
    born: [Date.UTC(1990, 4, 1), _, _, Date.UTC(2001, 1, 3, 4, 5, 6)],
  })
  store.close()
})

test.each(['vpart', 'psw', 'bishard', 'graphslice', 'psw-updates'])(
  'a checkpoint of %s resumes',
  async (name) => {
    const [engine, isUpdates] = name.split('-')
    const job = isUpdates
      ? [await ProgramModule.load(join(RELEASED, 'ageing.mjs'))]
      : ['pagerank', { iterations: 3 }]
    const store = copyOf('text')
    const checkpoint = { folder: copyOf(name), resume: true }
    const { values, statistics } = await answerOf(engine, store, job, { partitions: 2, checkpoint })
    expect(statistics.resumedFrom).toBe(2)
    expect(values).toEqual((await answerOf(isUpdates ? engine : 'ligra', store, job)).values)
  },
)

test.each(['psw', 'bishard'])('a layout of %s is never misread', async (engine) => {
  const store = copyOf('text')
  const folder = join(store, 'graph-237f8fd8', 'layouts')
  const released = `${engine}-out-parts2.v1`
  cpSync(join(RELEASED, 'format-1', 'layouts', released), join(folder, released))
  const job = ['pagerank', { iterations: 3 }]
  const { values } = await answerOf('ligra', store, job)
  expect((await answerOf(engine, store, job, { partitions: 2 })).values).toEqual(values)

  // Not even under the name of today's.
  const [built] = readdirSync(folder).filter((name) => name !== released)
  cpSync(join(folder, released), join(folder, built))
  expect((await answerOf(engine, store, job, { partitions: 2 })).values).toEqual(values)
  await verifyStore(store, { team })
})

test.each(['txt', 'csv'])('a checkpoint of graphslice on a .%s file resumes', async (kind) => {
  const place = workplace()
  cpSync(join(RELEASED, 'format-1', 'edge-lists'), place.folder, { recursive: true })
  const run = `run pagerank ring.${kind} --iterations 3 --engine graphslice --workers 1`
  expect((await place.json(`${run} --checkpoint ${kind} --resume`)).resumedFrom).toBe(2)
})

// Each was taken in the middle of a count, with --threads 1 --partitions 2 --memory 108M.
test.each([
  ['triangles', 'directed', '--engine psw --threads 1 --partitions 2 --memory 128M'],
  ['lcc', 'directed', '--engine psw --threads 2'],
  ['lcc', 'undirected', '--threads 1'],
])('a checkpoint of %s, %s, by the update program resumes with %s', async (job, store, flags) => {
  const place = workplace()
  cpSync(join(RELEASED, 'format-1', 'triangles'), place.folder, { recursive: true })
  const { engine, resumedFrom } = await place.json(
    `run ${job} ${store} ${flags} --checkpoint ${job}-${store} --resume --output values.tsv`,
  )
  expect([engine, resumedFrom]).toEqual(['psw', 6])

  const lines = new Set(place.text('edges.txt').split('\n'))
  const hasArc = (a, b) => a !== b && lines.has(`${a} ${b}`)
  const hasEdge = (a, b) => hasArc(a, b) || hasArc(b, a)
  const closes = job === 'lcc' && store === 'directed' ? hasArc : hasEdge
  const vertices = [...Array(40).keys()]
  const values = place.values('values.tsv')
  for (const vertex of vertices) {
    const around = vertices.filter((other) => hasEdge(vertex, other))
    const closed = around.flatMap((a) => around.filter((b) => closes(a, b))).length
    const divisor = job === 'lcc' ? around.length * (around.length - 1) : 2
    expect(Number(values[vertex])).toBeCloseTo(closed / divisor, 9)
  }
})
