import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { pathToFileURL } from 'node:url'
import fc from 'fast-check'
import Graphology from 'graphology'
import pagerank from 'graphology-metrics/centrality/pagerank.js'
import { expect, test } from 'vitest'
import { importGraph, open, run, updateStore } from '../../dist/index.js'
import { workplace } from '../support.js'

const ONE = { threads: 1 }
const EDGES = [
  [1, 2, 0.5],
  [2, 3, 4],
  [1, 3, 7],
  [4, 1, 1],
]
const DISTANCES = { 1: 0, 2: 0.5, 3: 4.5, 4: Infinity }
const valuesOf = (result) => Object.fromEntries([...result].map(({ id, value }) => [id, value]))
const column = (index, Type) => Type.from(EDGES, (edge) => edge[index])
const { folder } = workplace({ 'g.txt': EDGES.map((edge) => edge.join(' ')).join('\n') })

test.each([
  ['a path', () => join(folder, 'g.txt')],
  ['a URL', () => pathToFileURL(join(folder, 'g.txt'))],
  ['tuples', () => EDGES],
  ['objects', () => new Set(EDGES.map(([source, target, weight]) => ({ source, target, weight })))],
  ['a stream', () => Readable.from(EDGES)],
  [
    'typed arrays',
    () => ({
      sources: column(0, Uint32Array),
      targets: BigInt64Array.from(EDGES, (edge) => BigInt(edge[1])),
      weights: column(2, Float32Array),
    }),
  ],
])('a graph comes from %s', async (_, source) => {
  expect(valuesOf(await run(source(), 'sssp', { source: 1, ...ONE }))).toEqual(DISTANCES)
})

test('any text is an id, and comes back as it was', async () => {
  const awkward = fc.constantFrom(
    ' ',
    '"',
    ',',
    '\t',
    '\n',
    '\r',
    '#',
    'id',
    'NA',
    '\ufeff',
    '=1',
    '07',
  )
  const id = fc.oneof(
    fc.string({ unit: awkward, minLength: 1, maxLength: 3 }),
    fc.string({ unit: 'grapheme', minLength: 1, maxLength: 3 }),
  )
  const edges = fc.array(fc.tuple(id, id), { maxLength: 6 })
  const property = fc.asyncProperty(
    edges,
    fc.array(id, { maxLength: 3 }),
    async (list, vertices) => {
      const result = await run(list, 'wcc', { vertices, ...ONE })
      expect([...result].map((row) => row.id).sort()).toEqual(
        [...new Set([...list.flat(), ...vertices])].sort(),
      )
    },
  )
  await fc.assert(property, { seed: 3, numRuns: 12 })
})

test.each([
  [[[1, 2], [3]], /Edge 2 is "3,undefined"/],
  [['ab'], /Edge 1/],
  [[['', 'b']], /Edge 1/],
  [[['\ud800', 'b']], /Edge 1/],
  [[[1, Number.NaN]], /Edge 1/],
  [[[1, 2, '3']], /Edge 1/],
  [
    [
      [1, 2, 3],
      [2, 3],
    ],
    /all or none/,
  ],
  [{ sources: [1, 2], targets: [3] }, /of one length, not 2, 1/],
  [{ sources: [1], targets: [3], weight: [2] }, /no option "weight"/],
  [42, /A graph is a path/],
  [{ nodes: [] }, /A graph is a path/],
])('%j is refused', async (source, message) => {
  await expect(open(source, ONE)).rejects.toMatchObject({
    code: 'usage',
    message: expect.stringMatching(message),
  })
})

test("graphology's PageRank and ours agree, and ours is written back", async () => {
  const graph = new Graphology({ type: 'directed' })
  for (const [source, target, weight] of EDGES) graph.mergeEdge(source, target, { weight })
  graph.mergeEdge(3, 'far away')
  graph.addNode('alone', { colour: 'red' })
  const result = await run(graph, 'pagerank', { weighted: true, tolerance: 1e-12, ...ONE })
  result.assignTo(graph)
  const expected = pagerank(graph, { tolerance: 1e-13, maxIterations: 1000 })
  for (const node of graph.nodes())
    expect(graph.getNodeAttribute(node, 'pagerank')).toBeCloseTo(expected[node], 9)
  expect(graph.getNodeAttribute('alone', 'colour')).toBe('red')
})

test("a mixed graph's undirected edges go both ways, and the weight may have another name", async () => {
  const graph = new Graphology()
  graph.mergeUndirectedEdge('a', 'b', { km: 2, weight: 9 })
  const undirected = await open(graph, ONE)
  expect(undirected).toMatchObject({ directed: false, edges: 1, weighted: true })
  await undirected.close()
  graph.mergeDirectedEdge('c', 'b', { km: 3 })
  graph.mergeDirectedEdge('a', 'd')
  const result = await run(graph, 'sssp', { source: 'b', weightAttribute: 'km', ...ONE })
  expect(valuesOf(result)).toEqual({ a: 2, b: 0, c: Infinity, d: 3 })
})

test('a store is built, updated and exported, while an open graph stays as it was', async () => {
  const store = join(folder, 'store')
  expect(await importGraph(EDGES, store, ONE)).toMatchObject({ vertices: 4, edges: 4 })
  await expect(importGraph(EDGES, store, ONE)).rejects.toThrow('`force: true`')
  await expect(open(store, { directed: false })).rejects.toThrow('`directed: false` applies when')
  const before = await open(store, ONE)
  const changes = { add: Readable.from([[3, 4, 2]]), remove: [[2, 3]], ...ONE }
  expect(await updateStore(store, changes)).toMatchObject({ added: 1, removed: 1 })
  expect(valuesOf(await before.run('sssp', { source: 1 }))).toEqual(DISTANCES)
  const { files } = await before.export(join(folder, 'before.csv'))
  await before.close()
  expect(valuesOf(await run(files[0], 'sssp', { source: 1, ...ONE }))).toEqual(DISTANCES)
  const after = await run(store, 'sssp', { source: 1, ...ONE })
  expect(valuesOf(after)).toEqual({ 1: 0, 2: 0.5, 3: 7, 4: 9 })
})

test('what was guessed about a file is told, in the terms of the library', async () => {
  writeFileSync(join(folder, 'years.csv'), 'from,to,year\na,b,1999\n')
  const { warnings } = await run(join(folder, 'years.csv'), 'wcc', ONE)
  expect(warnings).toEqual([expect.stringContaining('`columns`')])
})

test("a multigraph's merged weights are told of, and a misspelt attribute is refused", async () => {
  const graph = new Graphology({ multi: true })
  for (const weight of [5, 2]) graph.mergeEdge('a', 'b', { weight })
  const result = await run(graph, 'sssp', { source: 'a', ...ONE })
  expect([result.get('b'), result.warnings]).toEqual([2, [expect.stringMatching(/^1 repeated/)]])
  await expect(open(graph, { weightAttribute: 'wieght' })).rejects.toThrow('No edge has')
})

test('both sides of a bipartite graph are written back', async () => {
  const graph = new Graphology()
  graph.mergeEdge('ann', 'film')
  const result = await run([['ann', 'film']], 'bfs', { source: 'ann', bipartite: true, ...ONE })
  result.assignTo(graph, 'hops')
  expect(graph.mapNodes((_, { hops }) => hops)).toEqual([0, 1])
})
