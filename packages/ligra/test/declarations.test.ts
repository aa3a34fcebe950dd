// A kernel's arrays and its estimate come from one declaration.

import { readdirSync, readFileSync } from 'node:fs'
import { createJob } from '@graphmill/algorithms'
import { ligra } from '@graphmill/ligra'
import { sharedArray } from '@graphmill/runtime'
import { MIB } from '@graphmill/runtime/internal'
import { expect, test } from 'vitest'
import { subsets } from '../src/frontier/members.js'
import { VertexSubset } from '../src/frontier/vertex-subset.js'
import { arrayOf, built, perThread, perVertex, together } from '../src/graph/arrays.js'
import { LigraGraph } from '../src/graph/graph.js'
import { DEFAULT_TUNING } from '../src/tuning.js'
import { times, valuesOf, withGraph } from './support.js'

function infoOf(vertices, edges) {
  const degrees = { max: 100, histogram: [] }
  return { vertices, edges, directed: true, order: 'input', degrees: { out: degrees, in: degrees } }
}

/** A graph without edges, as a built-in gets it on one thread. */
function declaredGraph(vertices) {
  const collective = { allocate: sharedArray, barrier() {}, progress() {}, sum: Number }
  const thread = { count: 1, index: 0, ...collective }
  const lists = { offsets: new Uint32Array(vertices + 1), targets: new Uint32Array(0) }
  const shape = { info: infoOf(vertices, 0), threads: 1, tuning: DEFAULT_TUNING }
  const data = { shape, out: lists, in: lists, spareBytes: MIB }
  const graph = new LigraGraph(thread, data)
  graph.begin(thread, data, 'example')
  return Object.assign(graph, { isDeclared: true })
}

test('a declaration adds up its arrays, on all threads', () => {
  const arrays = together({ a: perVertex(Float64Array), b: perThread(arrayOf(Int32Array, 160)) })
  expect(arrays.bytes({ info: infoOf(800, 0), threads: 3 })).toBe(8 * 800 + 3 * 4 * 160)
})

test('a kernel gets no array, and no subset, that it has not declared', () => {
  const subset = (graph) => VertexSubset.of(graph)
  const attempt = (arrays, use) => () => built(arrays, use).make(declaredGraph(10))
  expect(attempt({}, (graph) => graph.array(Int32Array))).toThrow(/example .* not declared/)
  expect(attempt({ one: subsets(1) }, subset)).not.toThrow()
  expect(attempt({ one: subsets(1) }, (graph) => [subset(graph), subset(graph)])).toThrow(
    /not declared/,
  )
})

test("no kernel goes round its declaration, or handles the compiler's copies itself", () => {
  const folder = new URL('../src/kernels/', import.meta.url)
  const forbidden = /\b(allocate\w*|shared(Array|Buffer)|kept|copyOf|keyOf|specialise|inSteps)\(/
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.ts'))
  expect(files.length).toBeGreaterThan(18)
  expect(files.filter((file) => forbidden.test(readFileSync(new URL(file, folder))))).toEqual([])
})

test("a search's estimate has the reverse lists only if it may run twice", () => {
  const info = infoOf(1000, 2 ** 26)
  const job = { algorithm: 'bfs', parameters: { direction: 'out' }, source: 0 }
  const [once, often] = [1, undefined].map((runs) =>
    ligra.estimate(info, job, { team: { threads: 1 }, memoryBytes: 2 ** 40, runs }),
  )
  expect(often.memoryBytes - once.memoryBytes).toBe(4 * info.edges)
})

test('an estimate has weights as wide as the store says, and else 8 bytes wide', () => {
  const job = { algorithm: 'sssp', parameters: { direction: 'out' }, source: 0 }
  const [narrow, wider, unknown] = [1, 4, undefined].map((bytes) => {
    const info = { ...infoOf(1000, 2 ** 20), weights: { min: 1, max: 9, bytes } }
    return ligra.estimate(info, job, { team: { threads: 1 }, memoryBytes: 2 ** 40 }).memoryBytes
  })
  expect([wider - narrow, unknown - narrow]).toEqual([3 * MIB, 7 * MIB])
})

test('weights load where the store does not say how wide they are, but not where it says too little', () =>
  withGraph({ edges: [[0, 1, 0.1]] }, async (graph, store) => {
    const run = () => graph.run(createJob('sssp', { source: 0 }, store))
    store.graph.weights.bytes = 4
    await expect(run()).rejects.toThrow(/damaged: its manifest understates its weights/)
    store.graph.weights.bytes = undefined
    expect(valuesOf(await run())).toEqual([0, 0.1])
  }))

test.each([true, false])('a later run leaves a result alone, compiled: %s', (compiled) =>
  withGraph({ edges: times(3, (v) => [v, v + 1]), tuning: { compiled } }, async (graph, store) => {
    const from = (source) => graph.run(createJob('bfs', { source }, store))
    const results = [await from(0), await from(2)]
    expect(results.map(valuesOf)).toEqual([
      [0, 1, 2, 3],
      [Infinity, Infinity, 0, 1],
    ])
  }),
)
