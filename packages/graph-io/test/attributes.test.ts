import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { exportGraph, importGraph, updateStore, verifyStore } from '@graphmill/graph-io'
import { Random } from '@graphmill/runtime/internal'
import { Store } from '@graphmill/shard-format'
import { tableFromArrays, tableToIPC } from 'apache-arrow'
import { describe, expect, test } from 'vitest'
import { attributesOf, folderWith, read, teams, withStore } from './support.js'
import { times } from './update-model.js'

const [team] = teams
const _ = undefined
const FILES = {
  'g.txt': '1 2\n2 3\n3 10\n',
  'v.csv': `id,name,age,member,born,zip
3,"Cy, ""the third""",NA,false,1990-05-01,00501
1,=Ann,34.5,TRUE,1969-12-31T23:00:00Z,10115
2,,-7,,,
`,
}
const VALUES = {
  name: ['=Ann', _, 'Cy, "the third"', _],
  age: [34.5, -7, _, _],
  member: [1, _, 0, _],
  born: [-3_600_000, _, Date.UTC(1990, 4, 1), _],
  zip: ['10115', _, '00501', _],
}

async function storeOf(files, vertices = 'v.csv') {
  const folder = folderWith(files)
  const at = (name) => join(folder, name)
  await importGraph(at('g.txt'), at('store'), {
    team,
    durable: false,
    vertices: vertices ? at(vertices) : undefined,
  })
  return at
}

function valuesIn(path) {
  const store = Store.open(path)
  try {
    return attributesOf(store)
  } finally {
    store.close()
  }
}

const versionOf = (path) => JSON.parse(readFileSync(join(path, 'manifest.json'), 'utf8')).version

test('further columns of a table of vertices become typed attributes', async () => {
  const at = await storeOf(FILES)
  expect(valuesIn(at('store'))).toEqual(VALUES)
  const { graph } = await verifyStore(at('store'), { team })
  expect(graph.attributes.map(({ type }) => type)).toEqual([
    'text',
    'number',
    'boolean',
    'date',
    'text',
  ])
})

test.each([
  ['id;size\n1;1,5\n2;2.000\n', {}, [1.5, 2000], /^$/],
  [
    'id;size\n1;41.000\n2;9\n',
    {},
    [41, 9],
    /In "size", "41.000".*--decimal comma if it means 41000/,
  ],
  ['id;size\n1;41.000\n2;9\n', { decimal: 'comma' }, [41_000, 9], /^$/],
  ['id,size\n1,"41,000"\n2,9.5\n', { decimal: 'point' }, [41_000, 9.5], /^$/],
  ['sep=;\nid;size\n1;4\n2;9\n', {}, [4, 9], /^$/],
  [
    'Our ports\nAs of May,,\n\nid,size,name\n1,4,a\n2,9,b\n',
    {},
    [4, 9],
    /2 lines above the header/,
  ],
])('a table of vertices as a spreadsheet saves it: %j, %j', async (text, options, size, note) => {
  const folder = folderWith({ 'g.txt': '1 2\n', 'v.csv': text })
  const given = { ...options, vertices: join(folder, 'v.csv') }
  await withStore(join(folder, 'g.txt'), given, (store, { notes }) => {
    expect([attributesOf(store).size, notes.join()]).toEqual([size, expect.stringMatching(note)])
  })
})

test('a typed table keeps its strings as text', async () => {
  const columns = { id: Int32Array.of(1, 2), code: ['12', 'NA'], size: Float64Array.of(0.5, 1e17) }
  const at = await storeOf(
    { 'g.txt': '1 2\n', 'v.arrow': tableToIPC(tableFromArrays(columns)) },
    'v.arrow',
  )
  expect(valuesIn(at('store'))).toEqual({ code: ['12', 'NA'], size: [0.5, 1e17] })
})

test('only a store with attributes needs version 2', async () => {
  const at = await storeOf(FILES, null)
  expect(versionOf(at('store'))).toBe(1)
  await updateStore(at('store'), { vertices: at('v.csv'), team })
  expect([versionOf(at('store')), valuesIn(at('store'))]).toEqual([2, VALUES])
})

test.each([
  ['in the buffer', [[0, 5]], false, (column) => [_, ...column.slice(0, 3), _, column[3]]],
  ['merged', [[0, 5]], true, (column) => [_, ...column.slice(0, 3), _, column[3]]],
  // As text, 10 comes before 2.
  ['that turns the ids into text', [['1', 'x']], false, ([a, b, c, d]) => [a, d, b, c, _]],
])('they survive an update %s', async (__, add, merge, moved) => {
  const at = await storeOf(FILES)
  await updateStore(at('store'), { add, merge, team })
  const expected = Object.entries(VALUES).map(([name, column]) => [name, moved(column)])
  expect(valuesIn(at('store'))).toEqual(Object.fromEntries(expected))
  await verifyStore(at('store'), { team })
})

test('an update sets those that it lists, and leaves the others', async () => {
  const at = await storeOf({ ...FILES, 'more.csv': 'id,age,city\n2,,Oslo\n10,61,Bern\n11,5,\n' })
  await updateStore(at('store'), { vertices: at('more.csv'), team })
  expect(valuesIn(at('store'))).toEqual({
    ...Object.fromEntries(Object.entries(VALUES).map(([name, column]) => [name, [...column, _]])),
    age: [34.5, _, _, 61, 5],
    city: [_, 'Oslo', _, 'Bern', _],
  })
})

test('a format without attributes gets a table of vertices beside it', async () => {
  const at = await storeOf(FILES)
  const store = Store.open(at('store'))
  await exportGraph(store, at('out.csv'), { team }).finally(() => store.close())
  const again = { vertices: at('out.csv.vertices.tsv') }
  expect(await withStore(at('out.csv'), again, attributesOf)).toEqual(VALUES)
})

test('many rows in any order reach their vertices', async () => {
  const random = new Random(18)
  const count = 40_000
  const order = times(count, (id) => [id, random.below(1e9)]).sort((a, b) => a[1] - b[1])
  const textOf = (id) => 'é'.repeat(id % 40) + id
  const at = await storeOf({
    'g.txt': times(count - 1, (id) => `${id} ${id + 1}\n`).join(''),
    'v.csv': `id,half,name\n${order.map(([id]) => `${id},${id / 2},n${textOf(id)}\n`).join('')}`,
  })
  expect(valuesIn(at('store'))).toEqual({
    half: times(count, (id) => id / 2),
    name: times(count, (id) => `n${textOf(id)}`),
  })
})

test('a value beyond the limit is not cut short in silence', async () => {
  const files = {
    'g.txt': '1 2\n',
    'v.csv': `id,essay,age\n1,${'x'.repeat(70_000)},3\n2,short,4\n`,
  }
  expect((await read(files, { vertices: 'v.csv' })).notes).toMatch(/"essay"/)
})

describe('a condition on vertices sees each attribute in its type', () => {
  test.each([
    ['age < 100', '1>2'],
    ['age is null', '3>10'],
    ['member or age = -7', '1>2'],
    ["born >= '1970-01-01'", '3'],
    ["zip = '00501' or id = 2", '2>3'],
    ["name = '=Ann'", '1'],
  ])('%s', async (whereVertex, graph) => {
    expect((await read(FILES, { vertices: 'v.csv', whereVertex })).graph).toBe(graph)
  })
})
