import { createJob, verify } from '@graphmill/algorithms'
import { ProgramError, ResourceError } from '@graphmill/runtime'
import { MIB } from '@graphmill/runtime/internal'
import { describe, expect, test } from 'vitest'
import { EAGER, programJob, times, valuesOf, withGraph } from './support.js'

const PAIR = { vertices: 2, edges: [[0, 1]] }

describe.each([1, 3])("a mistake in a user's module, on %i threads", (threads) => {
  const body = (lines) => `export function ligra({ graph, VertexSubset, edgeMap }) {\n${lines}\n}`
  const ALL = 'VertexSubset.all(graph)'
  test.each([
    ['export const other = 1', /\.mjs: it exports no program/],
    ['export function ligra( {', /\.mjs.*SyntaxError/],
    [body(`edgeMap(graph, ${ALL}, {\nupdate() { throw new Error('no') } })`), /\.mjs, line 3: no$/],
    [body(`edgeMap(graph, ${ALL}, {})`), /line 2: An edge operator needs an update/],
    [
      body(`edgeMap(graph, ${ALL}, { update() {} }, { direction: 'forward' })`),
      /line 2: direction must be one of/,
    ],
    [
      body(`edgeMap(graph, ${ALL}, { update() {} }, { directon: 'in' })`),
      /line 2: edgeMap has no "directon"/,
    ],
    [body('VertexSubset.of(graph, undefined)'), /line 2: undefined is not a vertex.*--source/],
    [body('const s = VertexSubset.of(graph, 0)\ns.release()\ns.has(0)'), /line 4: .*released/],
    [body('return new Float64Array(graph.vertices)'), /graph\.array\(\)/],
    ...[
      ['colums: {}', /what the function returns has no "colums"/],
      ["unreachable: '-1'", /unreachable must be a number/],
      ['summary: new Map([[1, 2]])', /a summary must be an object/],
      ["kind: 'integer'", /must be whole numbers/],
      ['columns: { a: [1, 2] }', /the column "a" must be an array made by/],
      ["columns: { a: { values, knid: 'real' } }", /the column "a" has no "knid"/],
      ['columns: { id: values }', /the name "id" is taken/],
    ].map(([more, message]) => [
      body(`const values = graph.array(Float64Array, 0.5)\nreturn { values, ${more} }`),
      message,
    ]),
  ])('%s', (text, message) =>
    withGraph({ ...PAIR, threads }, async (graph, store) => {
      const running = graph.run(programJob(text))
      await expect(running).rejects.toThrow(ProgramError)
      await expect(running).rejects.toThrow(message)
      expect(valuesOf(await graph.run(createJob('bfs', { source: 0 }, store)))).toEqual([0, 1])
    }),
  )
})

test("a user's module is stopped at the memory cap", () =>
  withGraph({ ...PAIR, memoryBytes: 200 * MIB }, async (graph) => {
    const job = programJob(
      'export const ligra = ({ graph }) => graph.allocate(Uint8Array, 2 ** 28)',
    )
    await expect(graph.run(job)).rejects.toThrow(ResourceError)
  }))

test('the edges of one hub are shared among the threads', () => {
  const star = { vertices: 60_001, edges: times(60_000, (leaf) => [0, leaf + 1]), threads: 2 }
  // Each thread waits at its first edge until the other has one too, which needs both at the hub.
  const job = programJob(`export function ligra({ graph, VertexSubset, edgeMap }) {
    const by = graph.array(Int32Array, -1)
    const arrived = graph.allocate(Int32Array, 2)
    const me = graph.thread.index
    const update = (_, to) => {
      Atomics.store(arrived, me, 1)
      while (Atomics.load(arrived, 1 - me) === 0) graph.thread.throwIfStopped()
      by[to] = me
    }
    edgeMap(graph, VertexSubset.of(graph, 0), { update, updateAtomic: update })
    return by
  }`)
  return withGraph(star, async (graph) => {
    const by = valuesOf(await graph.run(job, { signal: AbortSignal.timeout(60_000) }))
    expect(new Set(by.slice(1))).toEqual(new Set([0, 1]))
  })
})

test('a level of a deep search looks only at its own edges', () => {
  const length = 20_000
  const job = programJob(`export function ligra({ graph, VertexSubset, edgeMap }) {
    const looks = graph.array(Int32Array)
    const operator = { update: () => true, cond: (to) => ++looks[to] > 0 }
    for (let frontier = VertexSubset.of(graph, 0); !frontier.isEmpty; )
      frontier = edgeMap(graph, frontier, operator)
    return looks
  }`)
  const path = { vertices: length + 1, edges: times(length, (i) => [i, i + 1]), threads: 2 }
  return withGraph(path, async (graph, store) => {
    expect(valuesOf(await graph.run(job))).toEqual([0, ...Array(length).fill(1)])
    const hops = await graph.run(createJob('bfs', { source: 0 }, store))
    expect(valuesOf(hops)).toEqual(times(length + 1, (i) => i))
  })
})

test('PageRank over tiles is right, and the same to the last bit on any threads', async () => {
  const edges = times(6000, (i) => [(i * i) % 97, (i * 31) % 101])
  const results = []
  for (const threads of [1, 2, 3]) {
    await withGraph(
      { vertices: 101, edges, threads, tuning: { ...EAGER, tileBits: 4 } },
      async (graph, store) => {
        const job = createJob('pagerank', { iterations: 5 }, store)
        const result = await graph.run(job)
        verify(job, result)
        expect(result.statistics.tileBytes).toBeGreaterThan(0)
        results.push(valuesOf(result))
      },
    )
  }
  expect(results.slice(1)).toEqual([results[0], results[0]])
})
