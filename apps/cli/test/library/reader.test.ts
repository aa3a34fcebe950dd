import { EventEmitter, once } from 'node:events'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Random } from '@graphmill/runtime/internal'
import { beforeAll, describe, expect, test } from 'vitest'
import { importGraph, open, updateStore } from '../../dist/index.js'
import { workplace } from '../support.js'

const THOROUGH = Boolean(process.env.GRAPHMILL_TEST_THOROUGH)
const ONE = { threads: 1 }
const DIRECTIONS = ['out', 'in', 'both']
const place = workplace({
  'endless.mjs': `export default { everyRound: true, rounds: 1e9, init: () => 0, combine: 'sum', apply: (v) => v + 1 }`,
  'people.csv': 'id,name,age,member,born\na,Ann,31,true,1990-05-01\nb,,,false,\n',
})
const file = (name) => join(place.folder, name)
const failure = (code, message) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) })

const SPELLINGS = {
  small: (n) => `${3 * n}`,
  wide: (n) => `${BigInt(n - 5) * 2n ** 58n + 1n}`,
  text: (n) => `${['é', '\u{1f600}', '\uff5e', 'z'][n % 4]}${n}`,
}
const WEIGHTS = {
  whole: [1, 2, 3],
  zero: [0, 0, 1],
  tenths: [0.1, 0.2, 0.3],
  huge: [1, 1e308, 1e17],
}

function randomEdges(seed, spell, weights, count = 45) {
  const random = new Random(seed)
  const end = () => spell(Math.min(random.below(24), random.below(30)))
  return Array.from({ length: count }, () => [end(), end(), weights[random.below(3)]])
}

/** Every answer, by the plainest means. */
function reference(edges, directed) {
  const ids = [...new Set(edges.flatMap((edge) => edge.slice(0, 2)))]
  const isText = ids.some((id) => !/^-?\d+$/.test(id))
  ids.sort((a, b) =>
    isText ? Buffer.compare(Buffer.from(a), Buffer.from(b)) : Number(BigInt(a) - BigInt(b)),
  )
  const weights = new Map()
  for (const [a, b, weight] of edges)
    for (const key of directed ? [`${a} ${b}`] : [`${a} ${b}`, `${b} ${a}`])
      weights.set(key, Math.min(weight, weights.get(key) ?? Infinity))
  const weight = (a, b) => weights.get(`${a} ${b}`)
  const steps = (a, b, way) =>
    [way !== 'in' && weight(a, b), way !== 'out' && weight(b, a)].filter(
      (w) => typeof w === 'number',
    )
  const neighbours = (id, way) => ids.filter((other) => steps(id, other, way).length > 0)

  function pathsFrom(from, way, weighted) {
    const arcs = ids.flatMap((a) =>
      ids.flatMap((b) => steps(a, b, way).map((w) => [a, b, weighted ? w : 1])),
    )
    const distance = Object.fromEntries(ids.map((id) => [id, id === from ? 0 : Infinity]))
    for (const _ of ids)
      for (const [a, b, w] of arcs) distance[b] = Math.min(distance[b], distance[a] + w)
    function back(to, seen) {
      if (to === from) return [from]
      seen.add(to)
      for (const [a, b, w] of arcs) {
        const rest = b === to && !seen.has(a) && distance[a] + w === distance[b] && back(a, seen)
        if (rest) return [...rest, to]
      }
    }
    return ids.map((to) =>
      distance[to] < Infinity ? { path: back(to, new Set()), length: distance[to] } : null,
    )
  }
  const loopsAt = (id) => Number(weight(id, id) !== undefined)
  const hops = pathsFrom(ids[2], 'both', false)
  const answers = answersOf(ids, {
    weight,
    neighbours: (id, { direction }) => neighbours(id, direction),
    degree: (id) =>
      neighbours(id, 'out').length + (directed ? neighbours(id, 'in').length : loopsAt(id)),
    around: (_, most) => ids.filter((_, index) => hops[index]?.length <= most),
    pathsFrom: (from, { direction, weighted }) => pathsFrom(from, direction, weighted),
  })
  return { ids, answers }
}

/** As text, which is quick to compare. */
function answersOf(ids, { weight, neighbours, degree, around, pathsFrom }) {
  const starts = ids.filter((_, index) => index % (THOROUGH ? 2 : 8) === 1)
  return [
    ...ids.map((a) => ids.map((b) => weight(a, b))),
    ids.map((id) => degree(id)),
    ...[0, 1, 2, Infinity].map((most) => around(ids[2], most)),
    ...DIRECTIONS.flatMap((direction) => [
      ids.map((id) => neighbours(id, { direction })),
      ...starts.flatMap((from) =>
        [false, true].map((weighted) => pathsFrom(from, { direction, weighted })),
      ),
    ]),
  ].map((answer) => JSON.stringify(answer))
}

function expectAnswers(reader, { ids, answers }) {
  const calls = ['weight', 'neighbours', 'degree', 'around'].map((name) => [
    name,
    reader[name].bind(reader),
  ])
  const pathsFrom = (from, options) => ids.map((to) => reader.path(from, to, options))
  expect(answersOf(ids, { ...Object.fromEntries(calls), pathsFrom })).toEqual(answers)
}

const SETTINGS = [
  ['wide', 'zero', false, 'input'],
  ['text', 'tenths', true, 'degree'],
]
const ALL_SETTINGS = Object.keys(SPELLINGS).flatMap((ids) =>
  Object.keys(WEIGHTS).flatMap((weights) =>
    [true, false].flatMap((directed) =>
      ['input', 'degree'].map((order) => [ids, weights, directed, order]),
    ),
  ),
)

test.each((THOROUGH ? ALL_SETTINGS : SETTINGS).map((each, seed) => [...each, seed]))(
  'answers are right from wherever they are read: %s ids, %s weights, directed %s, in %s order',
  async (ids, weights, directed, order, seed) => {
    const edges = randomEdges(seed, SPELLINGS[ids], WEIGHTS[weights])
    const expected = reference(edges, directed)
    const graph = await open(edges, { ...ONE, directed, order })
    const reader = await graph.reader()
    expectAnswers(reader, expected)
    const [source, target] = [expected.ids[1], expected.ids[7]]
    // Its lists are loaded, then coded, and then the graph moves to disk.
    for (const options of [{}, { codec: 'nibble' }, ...(THOROUGH ? [{ engine: 'vpart' }] : [])]) {
      const { path } = await graph.run('sssp', { source, target, direction: 'both', ...options })
      expect(
        reader.path(source, target, { weighted: true, direction: 'both' })?.path ?? null,
      ).toEqual(path)
      expectAnswers(reader, expected)
    }
    await graph.export(file(`moved-${seed}.csv`))
    expectAnswers(reader, expected)
    await graph.close()
  },
)

test('a reader keeps its graph, and a refresh takes in the updates', async () => {
  const store = file('changing')
  const [first, second, third] = [1, 2, 3].map((seed) =>
    randomEdges(seed, (n) => `${seed * n}`, [4 - seed, 4 - seed, 4 - seed], 30),
  )
  await importGraph(first, store, { ...ONE, order: 'degree' })
  const [graph, part] = [
    await open(store, ONE),
    await open(store, { ...ONE, within: new Set([0, 1, 2, 3, 4]).values() }),
  ]
  const [oldest, ofPart] = [await graph.reader(), await part.reader()]
  await graph.run('wcc')
  expect(await graph.refresh()).toBe(false)

  await updateStore(store, { ...ONE, add: second.slice(0, 4) })
  expectAnswers(await graph.reader(), reference(first, true))
  expect(await graph.refresh()).toBe(true)
  const older = await graph.reader()
  const updated = reference([...first, ...second.slice(0, 4)], true)
  expect(graph.vertices).toBe(updated.ids.length)
  expect((await graph.run('degree')).toArray()).toEqual(
    Float64Array.from(updated.ids, (id) => older.degree(id)),
  )

  writeFileSync(file('third.txt'), [...third, [4, 1, 1]].map((edge) => edge.join(' ')).join('\n'))
  await place.json('update changing --add third.txt --merge')
  await Promise.all([graph.refresh(), part.refresh()])
  expectAnswers(oldest, reference(first, true))
  expectAnswers(older, updated)
  expectAnswers(
    await graph.reader(),
    reference([...first, ...second.slice(0, 4), ...third, ['4', '1', 1]], true),
  )
  expect((await part.reader()).weight(4, 1)).toBe(1)
  expect(ofPart.weight(4, 1)).not.toBe(1)
  expect(part.vertices).toBe(5)

  await older.close()
  expect(() => older.has(0)).toThrow('This reader is closed.')
  await Promise.all([graph.close(), part.close()])
  expect(() => oldest.has(0)).toThrow(failure('usage', /This graph is closed/))
  await expect(graph.reader()).rejects.toThrow('This graph is closed.')
})

test('a reader is made and answers while a job runs', async () => {
  const edges = randomEdges(9, SPELLINGS.small, WEIGHTS.whole)
  const graph = await open(edges, ONE)
  const controller = new AbortController()
  const progress = new EventEmitter()
  const job = graph.run(file('endless.mjs'), {
    signal: controller.signal,
    onProgress: () => progress.emit('made'),
  })
  await once(progress, 'made')
  expectAnswers(await graph.reader(), reference(edges, true))
  controller.abort()
  await expect(job).rejects.toMatchObject({ code: 'cancelled' })
  await graph.close()
})

test('attributes, sides and mistakes', async () => {
  const graph = await open(
    [
      ['a', 'b', -1],
      ['b', 'c', 2],
    ],
    { ...ONE, vertices: file('people.csv') },
  )
  const reader = await graph.reader()
  expect(['a', 'b'].map((id) => reader.attributes(id))).toEqual([
    { name: 'Ann', age: 31, member: true, born: '1990-05-01' },
    { name: null, age: null, member: false, born: null },
  ])
  expect([reader.has('a'), reader.has('d'), reader.weight('a', 'd')]).toEqual([
    true,
    false,
    undefined,
  ])
  expect(reader.path('a', 'c')).toEqual({ path: ['a', 'b', 'c'], length: 2 })
  for (const [call, code, message] of [
    [() => reader.neighbours('d'), 'input', /"d" is not a vertex.*from "a" to "c"/],
    [() => reader.path('a', 'c', { weighted: true }), 'input', /`weighted`.*has -1. Run sssp/],
    [() => reader.path('a', 'c', { weigted: true }), 'usage', /no option "weigted"/],
    [() => reader.degree('a', { direction: 'up' }), 'usage', /`direction` must be one of/],
    [() => reader.around('a', -1), 'usage', /`hops` must be a whole number/],
  ])
    expect(call).toThrow(failure(code, message))
  await expect(graph.refresh()).rejects.toThrow(/opened from a store/)
  await graph.close()

  const ratings = await open(
    [
      [1, 1],
      [2, 1],
      [2, 7],
    ],
    { ...ONE, bipartite: true, directed: false },
  )
  const sides = await ratings.reader()
  expect([sides.neighbours(2), sides.neighbours('right:1'), sides.path(1, 7).path]).toEqual([
    ['right:1', 'right:7'],
    ['1', '2'],
    ['1', 'right:1', '2', 'right:7'],
  ])
  await ratings.close()
})

describe('a grid of many blocks', () => {
  const SIDE = THOROUGH ? 520 : 210
  const store = file('grid')
  /** Going right weighs 1, and going down 2. */
  function grid() {
    const [sources, targets, weights] = [[], [], []]
    for (let id = 0; id < SIDE * SIDE; id++)
      for (const [next, weight] of [
        [id + 1, 1],
        [id + SIDE, 2],
      ].slice(Number((id + 1) % SIDE === 0), id + SIDE < SIDE * SIDE ? 2 : 1)) {
        sources.push(id)
        targets.push(next)
        weights.push(weight)
      }
    return { sources, targets, weights }
  }
  /** Back from the end, the smallest id is the one above. */
  const corner = (from, right, down) => [
    ...Array.from({ length: right }, (_, i) => `${from + i}`),
    ...Array.from({ length: down + 1 }, (_, i) => `${from + right + i * SIDE}`),
  ]

  beforeAll(() => importGraph(grid(), store, { ...ONE, directed: false }))

  test.runIf(THOROUGH)(
    'with little memory gives short paths, and refuses to cross it',
    async () => {
      const graph = await open(store, { ...ONE, memory: '90M' })
      const reader = await graph.reader()
      for (const [weighted, length] of [
        [false, 170],
        [true, 240],
      ]) {
        expect(() => reader.path(0, SIDE * SIDE - 1, { weighted })).toThrow(
          failure('resource', /more `memory`, or run (bfs|sssp) with `source`/),
        )
        for (const from of [SIDE + 5, 200 * SIDE + 200])
          expect(reader.path(from, from + 100 + 70 * SIDE, { weighted })).toEqual({
            path: corner(from, 100, 70),
            length,
          })
      }
      await graph.close()
    },
  )

  test('a damaged block is an error, and only for those who read it', async () => {
    const targets = join(
      store,
      readdirSync(store).find((name) => name.startsWith('graph-')),
      'out.targets',
    )
    const bytes = readFileSync(targets)
    bytes[100] ^= 1
    writeFileSync(targets, bytes)
    const graph = await open(store, ONE)
    const reader = await graph.reader()
    const damage = failure('store', /out.targets.*fails its checksum/)
    const from = 200 * SIDE
    for (const _ of [1, 2]) {
      expect(() => reader.neighbours(3)).toThrow(damage)
      expect(() => reader.path(20 * SIDE, 90 * SIDE)).toThrow(damage)
      expect(reader.path(from, from + 3 + 2 * SIDE).path).toEqual(corner(from, 3, 2))
    }
    await graph.close()
  })
})

test.runIf(THOROUGH)('dead ends of weight zero at a hub cost one pass', async () => {
  const leaves = 20_000
  const edges = Array.from({ length: leaves }, (_, leaf) => [leaves, leaf, 0])
  const graph = await open([...edges, [leaves + 1, leaves, 1]], { ...ONE, directed: false })
  expect((await graph.reader()).path(leaves + 1, 5, { weighted: true })).toEqual({
    path: [`${leaves + 1}`, `${leaves}`, '5'],
    length: 1,
  })
  await graph.close()
})
