import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { importGraph, updateStore, verifyStore } from '@graphmill/graph-io'
import { Random } from '@graphmill/runtime/internal'
import { describe, expect, test } from 'vitest'
import { attributesOf, contentsOf, folderWith, read, teams, withStore } from './support.js'
import { times } from './update-model.js'

const ORDERS = ['input', 'degree', 'locality']

const [team] = teams

/** The part that the options choose, by the plainest means. Ids are numbers, and edges `[a, b, weight]`. */
function modelPart({ ids, edges, sizeOf }, { least, smallest, listed, centre, hops, largest }) {
  const keep = (holds) => {
    ids = ids.filter(holds)
    edges = edges.filter(([a, b]) => ids.includes(a) && ids.includes(b))
  }
  function reach(start, most) {
    const depths = new Map([[start, 0]])
    for (const [id, depth] of depths)
      for (const [a, b] of depth < most ? edges : [])
        if (a === id || b === id)
          for (const end of [a, b]) depths.has(end) || depths.set(end, depth + 1)
    return depths
  }
  if (least !== undefined) {
    const had = new Set(edges.flatMap((edge) => edge.slice(0, 2)))
    edges = edges.filter(([, , weight]) => weight >= least)
    keep((id) => !had.has(id) || edges.some(([a, b]) => a === id || b === id))
  }
  if (smallest !== undefined) keep((id) => sizeOf(id) >= smallest)
  if (listed) keep((id) => listed.includes(id))
  if (centre !== undefined) {
    if (!ids.includes(centre)) return undefined
    const near = reach(centre, hops)
    keep((id) => near.has(id))
  }
  if (largest && ids.length > 0) {
    const components = ids.map((id) => reach(id, ids.length))
    const best = components.reduce((a, b) => (b.size > a.size ? b : a))
    keep((id) => best.has(id))
  }
  return { ids, edges }
}

test.each(times(process.env.GRAPHMILL_TEST_THOROUGH ? 120 : 30, (seed) => seed))(
  'a part is what a plain model keeps, seed %i',
  async (seed) => {
    const random = new Random(seed)
    const sometimes = (make) => (random.below(5) < 2 ? make() : undefined)
    const directed = seed % 2 === 0
    const name = seed % 5 < 2 ? (id) => `v${1000 + id}` : (id) => `${id * (seed % 5) ** 3}`
    const ids = times(60, (id) => id)
    const pairs = new Map()
    for (let i = 0; i < 70; i++) {
      const ends = [random.below(55), random.below(55)]
      if (!directed) ends.sort((a, b) => a - b)
      pairs.set(`${ends}`, [...ends, 1 + random.below(4) / 2])
    }
    const edges = [...pairs.values()].sort((x, y) => x[0] - y[0] || x[1] - y[1])
    const sizeOf = (id) => (id % 11 === 0 ? undefined : (id * 7) % 10)
    const choice = {
      least: sometimes(() => 1.5),
      smallest: sometimes(() => 2),
      listed: sometimes(() => ids.filter(() => random.below(5) > 0)),
      centre: sometimes(() => edges[random.below(edges.length)][0]),
      hops: random.below(5),
      largest: random.below(2) === 0,
    }
    const rows = (list) =>
      list.map(([a, b, weight]) => `${name(a)} ${name(b)} ${weight}\n`).join('')
    const folder = folderWith({
      'g.txt': rows(edges),
      'early.txt': rows(edges.slice(5)),
      'late.txt': rows(edges.slice(0, 5)),
      'v.csv': `id,size,name\n${ids.map((id) => `${name(id)},${sizeOf(id) ?? ''},n${id}\n`).join('')}`,
      'within.txt': (choice.listed ?? []).map((id) => `${name(id)}\n`).join(''),
    })
    const at = (file) => join(folder, file)
    const reading = { directed, vertices: at('v.csv'), order: ORDERS[(seed >> 2) % 3] }
    // The source is a file, a store, or a store with updates in its buffer.
    const kind = seed % 3
    if (kind > 0)
      await importGraph(at(kind > 1 ? 'early.txt' : 'g.txt'), at('whole'), {
        ...reading,
        team,
        durable: false,
      })
    if (kind > 1) await updateStore(at('whole'), { add: at('late.txt'), team, merge: false })
    const options = {
      ...(kind === 0 ? reading : { order: ORDERS[seed % 5] }),
      threads: 1 + random.below(3),
      where: choice.least && `weight >= ${choice.least}`,
      whereVertex: choice.smallest && `size >= ${choice.smallest}`,
      within: choice.listed && at('within.txt'),
      ...(choice.centre === undefined ? {} : { around: name(choice.centre), hops: choice.hops }),
      largestComponent: choice.largest,
    }
    const expected = modelPart({ ids, edges, sizeOf }, choice)
    const taken = withStore(at(kind === 0 ? 'g.txt' : 'whole'), options, async (store) => {
      expect(contentsOf(store)).toEqual({
        directed,
        ids: expected.ids.map(name),
        edges: expected.edges.map(([a, b, weight]) => [name(a), name(b), weight]),
      })
      expect(attributesOf(store)).toEqual({
        size: expected.ids.map(sizeOf),
        name: expected.ids.map((id) => `n${id}`),
      })
      expect(store.graph).toMatchObject({
        edges: expected.edges.length,
        selfLoops: expected.edges.filter(([a, b]) => a === b).length,
      })
      const arriving = expected.ids.flatMap((id, rank) => {
        const found = []
        store.forEachEdge(store.vertexOfRank(rank), 'in', (other, weight) =>
          found.push([expected.ids[store.rankOfVertex(other)], id, weight]),
        )
        return found.filter(([a, b]) => directed || a <= b)
      })
      expect(arriving.sort((x, y) => x[0] - y[0] || x[1] - y[1])).toEqual(expected.edges)
      await verifyStore(store.path, { team })
    })
    await (expected ? taken : expect(taken).rejects.toThrow(/is not in the part/))
  },
)

test.each([
  ['weight > 0', '0.5 2 Infinity'],
  ['weight <= 0', '-Infinity -2 0'],
  ['weight != -2 and weight < 2', '-Infinity 0 0.5'],
  ['weight in (-2, 2) or weight > 1e308', '-2 2 Infinity'],
  ['not weight between -2 and 0.5', '-Infinity 2 Infinity'],
])('of a store, %s', async (where, weights) => {
  const text = ['-inf', -2, 0, 0.5, 2, 'inf'].map((weight, id) => `${id} 9 ${weight}\n`).join('')
  const { edges } = await withStore(join(folderWith({ 'g.txt': text }), 'g.txt'), {}, ({ path }) =>
    withStore(path, { where }, contentsOf),
  )
  expect(edges.map(([, , weight]) => weight).join(' ')).toBe(weights)
})

test('of equal components, the one with the smallest id is the largest', async () => {
  const { graph } = await read(
    { 'g.txt': '9 8\n7 8\n30 4\n4 20\n1 2\n' },
    { largestComponent: true, order: 'degree' },
  )
  expect(graph).toBe('4>20 30>4')
})

test('a part of a bipartite graph keeps its sides', async () => {
  const folder = folderWith({ 'g.txt': '1 1\n1 2\n2 2\n3 3\n4 1\n' })
  const options = { bipartite: true, largestComponent: true }
  await withStore(join(folder, 'g.txt'), options, (store) => {
    const sides = times(
      store.graph.vertices,
      (rank) => `${store.ids.sideOf(rank)}:${store.ids.idOf(rank)}`,
    )
    expect(sides).toEqual(['0:1', '0:2', '0:4', '1:1', '1:2'])
    expect(store.graph.edges).toBe(4)
  })
})

test('a neighbourhood reads no list but its own', async () => {
  const folder = folderWith({ 'g.txt': times(200_000, (i) => `${i} ${i + 1}\n`).join('') })
  const whole = join(folder, 'whole')
  await importGraph(join(folder, 'g.txt'), whole, { team, order: 'input', durable: false })
  for (const file of readdirSync(whole, { recursive: true }).filter((each) =>
    /(in|out)\.\w+$/.test(each),
  )) {
    const bytes = readFileSync(join(whole, file))
    bytes[bytes.length >> 1] ^= 1
    writeFileSync(join(whole, file), bytes)
  }
  const { edges } = await withStore(whole, { around: '10', hops: 2, threads: 2 }, contentsOf)
  expect(edges.map(([a, b]) => `${a}>${b}`)).toEqual(['8>9', '9>10', '10>11', '11>12'])
  await expect(withStore(whole, { largestComponent: true }, contentsOf)).rejects.toThrow(/damaged/)
})

describe('what cannot be meant is said', () => {
  const files = { 'g.txt': 'a b\nb c\n' }
  test.each([
    [{ around: 'z' }, /"z", which --around names, is not a vertex/],
    [{ hops: 2 }, /--hops needs --around/],
    [{ whereVertex: 'age > 3' }, /has no "age"/],
    [{ where: 'weight > 3' }, /has no "weight"/],
  ])('%j', (options, message) => expect(read(files, options)).rejects.toThrow(message))

  test('listed ids that the graph lacks', async () => {
    const within = join(folderWith({ 'ids.txt': 'a\nb\nzed\n' }), 'ids.txt')
    expect(await read(files, { within })).toMatchObject({
      graph: 'a>b',
      notes: expect.stringMatching(/1 id that the graph lacks, such as "zed"/),
    })
  })
})
