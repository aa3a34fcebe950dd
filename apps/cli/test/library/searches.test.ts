// Several sources, a limit, parents and K paths, on every engine, against NetworkX.

import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { Random } from '@graphmill/runtime/internal'
import { expect, test } from 'vitest'
import { open, run } from '../../dist/index.js'
import { workplace } from '../support.js'

const ENGINES = ['ligra', 'vpart', 'psw', 'bishard', 'graphslice']
const SCRIPT = fileURLToPath(new URL('./searches.py', import.meta.url))
const python = ['/usr/bin/python3', 'python3'].find(
  (each) => spawnSync(each, ['-c', 'import networkx']).status === 0,
)
const withPython = test.skipIf(!python && process.env.GRAPHMILL_TEST_PYTHON !== 'required')

function randomEdges(seed, vertices) {
  const random = new Random(seed)
  const edges = new Map()
  for (let i = 0; i < 2.5 * vertices; i++) {
    const ends = [i % vertices, random.below(i % 4 ? vertices : 5)]
    edges.set(`${ends.toSorted()}`, [...(i % 2 ? ends : ends.reverse()), 1 + random.below(6) / 2])
  }
  return [...edges.values()]
}

withPython('every engine agrees with NetworkX', async () => {
  const seeds = process.env.GRAPHMILL_TEST_THOROUGH ? 16 : 1
  const questions = Array.from({ length: seeds }, (_, seed) =>
    [false, true].map((weighted) => ({
      edges: randomEdges(seed, 90),
      directed: seed % 2 === 1,
      sources: [40, 7, 83].slice(0, 3 - (seed % 3)),
      limit: seed % 4 < 2 ? (weighted ? 6.5 : 3) : null,
      ...{ target: 3, count: 12, weighted },
    })),
  )
  const input = JSON.stringify(questions.flat())
  const { stdout, stderr, status } = spawnSync(python, [SCRIPT], { input, encoding: 'utf8' })
  expect(status, stderr).toBe(0)
  const answers = JSON.parse(stdout)
  expect(answers.some(({ lengths }) => lengths.length > 1)).toBe(true)

  for (const pair of questions) {
    const { edges, directed, sources: source } = pair[0]
    await using graph = await open(edges, { directed, order: 'degree', threads: 2 })
    for (const { limit, target, count, weighted } of pair) {
      const { distances, parents, lengths, ranks } = answers.shift()
      const options = { source, maxDistance: limit ?? undefined, parents: true, target }
      const paths = []
      for (const engine of ENGINES) {
        const found = await graph.run(weighted ? 'sssp' : 'bfs', {
          ...options,
          ...{ engine, paths: count, verify: true },
        })
        for (const { id, value, parent } of found) {
          expect(value, `${engine} ${id}`).toBe(distances[id] ?? Infinity)
          expect(parent).toBe(parents[id]?.toString() ?? null)
        }
        expect(found.paths.map(({ length }) => length)).toEqual(lengths)
        paths.push(found.paths)
      }
      for (const each of paths) expect(each).toEqual(paths[0])
      if (weighted) continue
      for (const [name, engine] of [['pagerank-delta'], ...ENGINES.map((e) => ['pagerank', e])]) {
        const scores = await graph.run(name, { source, engine, tolerance: 1e-8, verify: true })
        for (const { id, value } of scores) expect(value).toBeCloseTo(ranks[id], 6)
      }
    }
  }
})

test('with a negative weight one source may be reached from another, and a limit is refused', async () => {
  await using graph = await open(
    [
      ['a', 'b', -2],
      ['b', 'c', 1],
      ['x', 'a', 1],
    ],
    { threads: 1 },
  )
  for (const engine of ENGINES) {
    const options = { source: ['a', 'b'], target: 'c', parents: true, engine, verify: true }
    const found = await graph.run('sssp', options)
    expect([...found.toArray()]).toEqual([0, -2, -1, Infinity])
    expect([...found.toArray('parent')]).toEqual([0, 0, 1, -1])
    expect(found.path).toEqual(['a', 'b', 'c'])
  }
  await expect(graph.run('sssp', { source: 'a', maxDistance: 1 })).rejects.toThrow(
    /weight of -2.*`maxDistance`/,
  )
})

test("sources are ids or a file, and a user's programs see them all", async () => {
  const { folder } = workplace({
    'list.csv': 'id,note\nc,x\nd,y\n',
    'marks.mjs': `export const psw = { iterations: 1, update(v) { v.value = Number(v.isSource) } }
      export const graphslice = { vertexCompute(v) { v.value = Number(v.isSource); v.voteToHalt() } }
      export function ligra({ graph, sources }) {
        const marks = graph.array(Float64Array)
        for (const source of sources) marks[source] = 1
        return marks
      }`,
    'single.mjs': 'export const ligra = ({ graph, source }) => graph.array(Float64Array, source)',
  })
  const file = (name) => pathToFileURL(join(folder, name))
  const edges = [
    ['a', 'b'],
    ['b', 'c'],
    ['d', 'b'],
  ]
  await using graph = await open(edges, { order: 'degree', threads: 1 })
  const hops = async (options) => [...(await graph.run('bfs', options)).toArray()]
  expect(await hops({ sources: new Set(['d', 'c']) })).toEqual([Infinity, 1, 0, 0])
  expect(await hops({ source: 'a', sources: file('list.csv') })).toEqual([0, 1, 0, 0])
  for (const engine of ['ligra', 'psw', 'graphslice']) {
    const marks = await graph.run(file('marks.mjs'), { source: ['d', 'a', 'd'], engine })
    expect([...marks.toArray()], engine).toEqual([1, 0, 0, 1])
  }
  await expect(graph.run(file('single.mjs'), { source: ['a', 'b'] })).rejects.toThrow(
    /Read sources/,
  )
  await expect(run(edges, 'pagerank', { source: [] })).rejects.toThrow(/`source` is empty/)
  await expect(run(edges, 'betweenness', { source: ['a', 'b'] })).rejects.toThrow(/takes one/)
})

test('a long search for paths reports its progress, and can be cancelled', async () => {
  const complete = Array.from({ length: 400 }, (_, i) => [i % 20, Math.floor(i / 20)])
  const controller = new AbortController()
  const onProgress = ({ phase }) => phase === 'finding paths' && controller.abort()
  const options = { source: 0, target: 1, paths: 1e9, threads: 1, onProgress }
  await expect(
    run(complete, 'bfs', { ...options, signal: controller.signal }),
  ).rejects.toMatchObject({ code: 'cancelled' })
})
