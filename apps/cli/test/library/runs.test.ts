import { readdirSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { ALGORITHM_NAMES, ALGORITHMS } from '@graphmill/algorithms/internal'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { GraphmillError, importGraph, open, run } from '../../dist/index.js'
import { example, workplace } from '../support.js'

const ENGINES = ['ligra', 'vpart', 'psw', 'bishard', 'graphslice']
const EDGES = [
  ['a', 'b', 5],
  ['b', 'c', 2],
  ['a', 'c', 1],
  ['c', 'd', 4],
  ['x', 'y', 3],
]
const place = workplace({
  'endless.mjs': `export default { everyRound: true, rounds: 1e9, init: () => 0, combine: 'sum', apply: (v) => v + 1 }`,
  'throws.mjs': `export default { init() { throw new Error('no luck') }, combine: 'sum', apply: (v) => v }`,
})
const file = (name) => join(place.folder, name)

describe.each([1, 2])('a graph that is open, on %i threads', (threads) => {
  const opened = {}
  beforeAll(async () => {
    opened.graph = await open(EDGES, { threads })
  })
  afterAll(() => opened.graph.close())

  test.each(ENGINES)('answers on %s, and loads nothing for a second run', async (engine) => {
    const { graph } = opened
    const paths = await graph.run('sssp', { engine, source: 'a', target: 'd' })
    expect(paths).toMatchObject({ engine, summary: { reached: 4 }, path: ['a', 'c', 'd'] })
    expect([...paths.toArray()]).toEqual([0, 5, 1, 5, Infinity, Infinity])
    const phases = new Set()
    const onProgress = ({ phase }) => phases.add(phase)
    expect((await graph.run('sssp', { engine, source: 'b', onProgress })).get('d')).toBe(6)
    expect([...phases]).toEqual(['sssp'])
    expect(paths.get('d')).toBe(5)
    const own = await graph.run(example('widest-path.mjs'), { engine, source: 'a' })
    expect(own.get('d')).toBe(2)
  })

  test.each(ENGINES)('leaves the event loop free on %s, until it is aborted', async (engine) => {
    const { graph } = opened
    const controller = new AbortController()
    // Were the run on this thread, the timer would never fire.
    const onProgress = ({ phase }) =>
      phase === 'endless.mjs' && setTimeout(() => controller.abort())
    await expect(
      graph.run(file('endless.mjs'), { engine, onProgress, signal: controller.signal }),
    ).rejects.toMatchObject({ code: 'cancelled' })
    expect((await graph.run('wcc', { engine })).summary).toEqual({ components: 2, largest: 4 })
  })

  test('takes calls that overlap in turn, whether or not one fails', async () => {
    const { graph } = opened
    const [first, failed, last] = await Promise.allSettled([
      graph.run('bfs', { source: 'a' }),
      graph.run(pathToFileURL(file('throws.mjs'))),
      graph.run('bfs', { source: 'x', engine: 'psw' }),
    ])
    expect([first, last].map(({ value }) => value.summary.reached)).toEqual([4, 2])
    expect(failed.reason).toBeInstanceOf(GraphmillError)
    expect(failed.reason.message).toMatch(/throws\.mjs.*no luck/)
  })
})

test('every built-in runs, and its values are ids just where its type says so', async () => {
  const graph = await open(EDGES, { bipartite: true, threads: 1 })
  const withCycles = await open(EDGES, { bipartite: true, directed: false, threads: 1 })
  for (const name of ALGORITHM_NAMES) {
    const options = ALGORITHMS[name].source ? { source: 'a' } : {}
    const result = await (name === 'eigenvector' ? withCycles : graph).run(name, options)
    const isLabel = ALGORITHMS[name].value.kind === 'vertex'
    expect(typeof result.get('right:d'), name).toBe(isLabel ? 'string' : 'number')
    if (name === 'cf') expect(result.toArray('bias')).toHaveLength(8)
  }
  await withCycles.close()
  await graph.close()
  await expect(graph.run('wcc')).rejects.toThrow('This graph is closed.')
})

test('a result gives values by id, the top, an array, rows and a file', async () => {
  const result = await run(EDGES, 'wcc', { threads: 1 })
  const rows = [...'abcdxy'].map((id) => ({ id, value: id < 'x' ? 'a' : 'x' }))
  expect([result.get('c'), result.has('y'), result.has('z')]).toEqual(['a', true, false])
  expect(() => result.get('z')).toThrow('"z" is not a vertex')
  expect(result.top(1)).toEqual([{ id: 'a', value: 'a', size: 4 }])
  expect([...result.toArray()].map((index) => result.idAt(index)).join('')).toBe('aaaaxx')
  expect([...result]).toEqual(rows)
  expect(await result.stream().toArray()).toEqual(rows)
  await result.save(file('wcc.tsv'))
  expect(place.values('wcc.tsv')).toEqual(Object.fromEntries(rows.map(Object.values)))
  await result.close()
  expect(() => result.top()).toThrow('This result is closed.')
})

test.each(['ligra', 'vpart'])(
  'a result of %s that is too large to copy outlives its graph, until it is closed',
  async (engine) => {
    const vertices = 760_000
    const sources = new Uint32Array(vertices / 2).map((_, i) => 2 * i)
    const edges = { sources, targets: sources.map((source) => source + 1) }
    const scratch = file(`scratch-${engine}`)
    const options = { engine, source: 6, memory: '170M', threads: 1, scratch }
    const result = await run(edges, 'bfs', options)
    expect(readdirSync(scratch)).toHaveLength(1)
    expect(result.top()).toEqual([
      { id: '6', value: 0 },
      { id: '7', value: 1 },
    ])
    await result.close()
    expect(readdirSync(scratch)).toEqual([])
  },
)

test('an open store needs its folder no more for ligra', async () => {
  await importGraph(EDGES, file('store'), { threads: 1 })
  const graph = await open(file('store'), { threads: 1 })
  renameSync(file('store'), file('moved'))
  expect((await graph.run('triangles')).summary).toEqual({ triangles: 1 })
  await graph.close()
})

test.each([
  ['pagernk', {}, /no algorithm "pagernk"/],
  ['pagerank', { dampening: 0.5 }, /no option "dampening"/],
  ['pagerank', { damping: '0.5' }, /`damping` must be a number from 0 to 1/],
  ['pagerank', { directed: 'no' }, /`directed` must be true or false/],
  ['pagerank', { engine: 'spark' }, /`engine` must be one of auto, ligra/],
  ['pagerank', { memory: '1M' }, /`memory` \d+M or more/],
  ['pagerank', { header: true }, /`header` applies when a file is read/],
  ['bfs', {}, /bfs needs `source`/],
  ['bfs', { source: 'z' }, /"z" is not a vertex/],
  ['leiden', { engine: 'psw' }, /does not run on psw/],
])('%s with %j is refused, and leaves nothing', async (algorithm, options, message) => {
  const scratch = file('')
  const before = place.list()
  await expect(run(EDGES, algorithm, { threads: 1, scratch, ...options })).rejects.toThrow(message)
  expect(place.list()).toEqual(before)
})

test('arguments in the order of the command get a hint', async () => {
  await expect(run('pagerank', 'edges.csv')).rejects.toThrow('The graph comes first')
})

test('an abort ends the wait for edges that never come', async () => {
  const controller = new AbortController()
  async function* stalled() {
    yield [1, 2]
    controller.abort()
    await new Promise(() => {})
  }
  await expect(open(stalled(), { signal: controller.signal })).rejects.toMatchObject({
    code: 'cancelled',
  })
})

test('a module that was edited since it was loaded is refused', async () => {
  const text = (value) => `export default { init: () => ${value}, combine: 'min', apply: (v) => v }`
  writeFileSync(file('edited.mjs'), text(1))
  expect((await run(EDGES, file('edited.mjs'), { threads: 1 })).get('a')).toBe(1)
  writeFileSync(file('edited.mjs'), text(2))
  await expect(run(EDGES, file('edited.mjs'))).rejects.toThrow('has changed since')
})

test('a result says whether it was verified', async () => {
  const graph = await open(EDGES, { threads: 1 })
  expect((await graph.run('wcc')).verified).toBe(false)
  for (const engine of ENGINES)
    expect(await graph.run('sssp', { engine, source: 'a', verify: true })).toMatchObject({
      verified: true,
      summary: { reached: 4 },
    })
  await expect(graph.run(example('widest-path.mjs'), { verify: true })).rejects.toThrow(
    '`verify` works with built-in algorithms only',
  )
  await graph.close()
})

test('bcc writes the component of each edge', async () => {
  await run(EDGES, 'bcc', { threads: 1, edgeOutput: pathToFileURL(file('blocks.csv')) })
  expect(place.text('blocks.csv')).toBe('source,target,value\na,b,0\na,c,0\nb,c,0\nc,d,1\nx,y,2\n')
  await expect(run(EDGES, 'wcc', { edgeOutput: file('no.csv') })).rejects.toThrow(
    '`edgeOutput` applies to bcc, similar, spanning-forest only',
  )
})

test("a user's text that looks like a flag stays as it is", async () => {
  await expect(run(EDGES, 'bfs', { threads: 1, source: 'no --memory here' })).rejects.toThrow(
    'The source "no --memory here" is not a vertex of the graph. Its ids run from "a" to "y"; pass one of them to `source`.',
  )
})
