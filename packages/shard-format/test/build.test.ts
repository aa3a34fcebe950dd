import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { arcsOf, idsOf, storeFactory } from './support.js'

const { build } = storeFactory()

const isInteger = (id) =>
  /^(0|-?[1-9]\d*)$/.test(id) && BigInt(id) >= -(2n ** 63n) && BigInt(id) < 2n ** 64n

/** The graph that a list of edges means, worked out with maps and sets. */
function model(edges, vertices, { directed = true, bipartite, weighted, duplicates = 'min' }) {
  const sides = [new Set(vertices), new Set()]
  const weights = new Map()
  const merge = { min: Math.min, max: Math.max, sum: (a, b) => a + b }[duplicates]
  for (const [source, target, weight = 1] of edges) {
    sides[0].add(source)
    sides[bipartite ? 1 : 0].add(target)
    const ends = [source, bipartite ? `right:${target}` : target]
    for (const arc of new Set([ends.join(' '), (directed ? ends : ends.reverse()).join(' ')])) {
      weights.set(arc, weights.has(arc) ? merge(weights.get(arc), weight) : weight)
    }
  }
  const codePoints = (id) =>
    [...id].map((c) => c.codePointAt(0).toString(16).padStart(6, '0')).join('')
  const key = sides.every((side) => [...side].every(isInteger)) ? BigInt : codePoints
  const sorted = (side) =>
    [...side]
      .map((id) => [key(id), id])
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([, id]) => id)
  const keepsWeights = weighted || duplicates === 'sum'
  return {
    ids: [...sorted(sides[0]), ...sorted(sides[1]).map((id) => `right:${id}`)],
    arcs: [...weights].map(([arc, weight]) => `${arc} ${keepsWeights ? weight : 1}`).sort(),
  }
}

function expectGraph(store, { ids, arcs }) {
  expect(idsOf(store).join('\n')).toBe(ids.join('\n'))
  expect(arcsOf(store, 'out').join('\n')).toBe(arcs.join('\n'))
  expect(arcsOf(store, 'in').join('\n')).toBe(arcs.join('\n'))
  for (let rank = 0; rank < ids.length; rank += 1 + (ids.length >> 6)) {
    expect(store.ids.rankOf(ids[rank])).toBe(rank)
    expect(store.rankOfVertex(store.vertexOfRank(rank))).toBe(rank)
  }
  store.close()
}

const small = fc.nat(30).map(String)
const wide = fc.bigInt(-(2n ** 63n), 2n ** 64n - 1n).map(String)
const text = fc.oneof(
  fc.constantFrom(
    '007',
    '-0',
    '+1',
    '18446744073709551616',
    '-9223372036854775809',
    '\uffff',
    '😀',
  ),
  fc.string({ unit: fc.constantFrom('a', 'b', 'é', '李', '😀', '\t'), minLength: 1, maxLength: 9 }),
)
const idPools = fc.oneof(
  ...[
    small,
    fc.oneof(
      small,
      fc.nat(2 ** 31 - 1).map((n) => `${2 * n + 1}`),
    ),
    fc.oneof(small, wide),
    fc.oneof(small, text),
  ].map((id) => fc.array(id, { minLength: 1, maxLength: 40, size: 'max' })),
)
const graphs = idPools.chain((pool) => {
  const id = fc.constantFrom(...pool)
  const weight = fc.integer({ min: -40, max: 40 }).map((n) => n / 4)
  return fc.record({
    edges: fc.array(fc.tuple(id, id, weight), { maxLength: 120, size: 'max' }),
    vertices: fc.array(id, { maxLength: 5 }),
    threads: fc.integer({ min: 1, max: 3 }),
    options: fc.record({
      directed: fc.boolean(),
      weighted: fc.boolean(),
      bipartite: fc.boolean(),
      duplicates: fc.constantFrom('min', 'max', 'sum'),
      order: fc.constantFrom('auto', 'degree', 'input'),
    }),
  })
})

test('a store holds exactly the graph that it was given', async () => {
  const property = fc.asyncProperty(graphs, async (input) => {
    const { store, result } = await build(input)
    const expected = model(input.edges, input.vertices, input.options)
    const loops = expected.arcs.filter((arc) => arc.split(' ')[0] === arc.split(' ')[1]).length
    const edges = input.options.directed ? expected.arcs.length : (expected.arcs.length + loops) / 2
    expect(store.graph).toMatchObject({ vertices: expected.ids.length, edges, selfLoops: loops })
    expect(result.repeats).toBe(input.edges.length - edges)
    expectGraph(store, expected)
  })
  await fc.assert(property, { seed: 1, numRuns: process.env.GRAPHMILL_TEST_THOROUGH ? 250 : 100 })
})

test.each([
  ['text', (i) => `https://example.org/a/long/shared/prefix/${i}`],
  ['64-bit', (i) => String(BigInt(i - 20_000) * 123_456_789_012_345n)],
  ['sparse', (i) => String(i * 100_003)],
  ['late text', (i) => (i === 39_999 ? 'bob' : String(i))],
])('%s ids that overflow memory many times are merged', async (kind, idOf) => {
  const edges = Array.from({ length: 40_000 }, (_, i) => [
    idOf(i),
    idOf(i % 3 ? i % 50 : (i * 7) % 39_999),
  ])
  const settings = [[3, 'degree']]
  if (kind === 'sparse' || process.env.GRAPHMILL_TEST_THOROUGH) settings.push([1, 'input'])
  for (const [threads, order] of settings) {
    const { store } = await build({ edges, threads, options: { order } })
    expectGraph(store, model(edges, [], {}))
  }
})

test('buckets that overflow memory are split again, even within one hub', async () => {
  const count = 900_000
  const formula = '[i % 3 ? 7 : i % 1000, (i * 7919) % 1_500_007, i]'
  const options = { weighted: true, order: 'input' }
  const { store } = await build({ threads: 2, count, formula, options })
  const idOf = (vertex) => Number(store.ids.idOf(vertex))
  let matching = 0
  for (let vertex = 0; vertex < store.graph.vertices; vertex++) {
    let previous = -1
    store.forEachEdge(vertex, 'out', (target, i) => {
      const right =
        idOf(vertex) === (i % 3 ? 7 : i % 1000) && idOf(target) === (i * 7919) % 1_500_007
      if (right && target > previous) matching++
      previous = target
    })
  }
  expect([store.graph.edges, matching]).toEqual([count, count])
  store.close()
})

test.each([
  ['min', 0],
  ['max', 199_999],
  ['sum', (199_999 * 200_000) / 2],
])('one edge repeated beyond memory keeps its %s', async (duplicates, weight) => {
  const options = { weighted: true, duplicates, directed: false }
  const formula = 'i < 200000 ? [5, 6, i] : [1, 9, 2]'
  const { store } = await build({ threads: 3, count: 200_001, formula, options })
  expectGraph(store, {
    ids: ['1', '5', '6', '9'],
    arcs: ['1 9 2', `5 6 ${weight}`, `6 5 ${weight}`, '9 1 2'],
  })
})

test('skewed graphs get their hubs first; even or local ones keep their order', async () => {
  const orderOf = async (formula) => {
    const { store } = await build({ count: 20_000, formula })
    const first = store.ids.idOf(store.rankOfVertex(0))
    store.close()
    return [store.graph.order, first]
  }
  expect(await orderOf('[i, 12345, 1]')).toEqual(['degree', '12345'])
  expect(await orderOf('[i, (i * 7919) % 20000, 1]')).toEqual(['input', '0'])
  expect(await orderOf('[i, i - (i % 40), 1]')).toEqual(['input', '0'])
})

test('the files do not depend on the number of threads', async () => {
  const input = {
    count: 100_000,
    formula: '[(i * i) % 977, i % 31, 1 / (i + 1)]',
    options: { weighted: true, duplicates: 'sum', order: 'degree' },
  }
  const contents = async (threads) => {
    const { store } = await build({ ...input, threads })
    store.close()
    return Object.values(store.handle.files).map((file) => readFileSync(file.path, 'base64'))
  }
  expect(await contents(3)).toEqual(await contents(1))
})

test('degrees are summarised by powers of two', async () => {
  const edges = ['1', '2', '3', '4', '5'].map((target) => ['0', target])
  const { store } = await build({ edges, vertices: ['9'] })
  expect(store.graph.degrees).toEqual({
    out: { max: 5, histogram: [6, 0, 0, 1] },
    in: { max: 1, histogram: [2, 5] },
  })
  store.close()
})

test('arcs that are packed into one word come back whole, also from a bucket that overflows', async () => {
  // One arc fills many buckets' worth, and the other ids need 17 bits, so that sources wrap around.
  const [count, ids] = [600_000, 100_000]
  const formula = `i < ${ids} ? [i, (i * 7) % ${ids}] : [70_000, 3]`
  const { store } = await build({ threads: 2, count, formula, options: { order: 'input' } })
  const arcs = Array.from({ length: ids }, (_, i) => `${i} ${(i * 7) % ids} 1`)
  const expected = [...arcs, '70000 3 1'].sort().join()
  expect(arcsOf(store, 'out').join() === expected && arcsOf(store, 'in').join() === expected).toBe(
    true,
  )
  store.close()
})

test.each([
  ['in bytes that wrap around', 600],
  ['in the table itself, which leaves no room for those', 125_000],
])('edge ends are counted %s', async (_, largest) => {
  const formula = `[i % 256 === 0 && i >= 256 ? 1 : 2, i < 256 ? ${largest} : i]`
  const { store } = await build({ count: 512, formula, options: { order: 'degree' } })
  const idAt = (vertex) => store.ids.idOf(store.rankOfVertex(vertex))
  expect([store.graph.vertices, idAt(0), idAt(1)]).toEqual([259, '2', `${largest}`])
  store.close()
})
