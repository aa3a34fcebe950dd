import { fileURLToPath } from 'node:url'
import { ProgramModule } from '@graphmill/engine'
import { valuesOf } from '@graphmill/engine/conformance'
import { describe, expect, test } from 'vitest'
import { graphslice as busy } from './busy-program.mjs'
import { outcomeOf, simulate } from './pregel.js'
import { graphslice as records } from './record-program.mjs'
import { moduleOf, randomEdges, times, withEdges } from './support.js'

const [busyModule, recordModule, routesModule] = await Promise.all(
  ['busy-program.mjs', 'record-program.mjs', '../../../examples/routes.mjs'].map((name) =>
    ProgramModule.load(fileURLToPath(new URL(name, import.meta.url))),
  ),
)
const run = (edges, settings, text) =>
  withEdges(edges, settings, async ({ runModule }) => {
    const result = await runModule(await moduleOf(`export const graphslice = ${text}`))
    return { ...result, values: valuesOf(result) }
  })

describe.each([
  { workers: 1 },
  { workers: 2, degreeThreshold: 0 },
  { workers: 3 },
  { workers: 4, strategy: 'vertex-centric' },
])('with %j', (settings) => {
  const seeds = times(process.env.GRAPHMILL_TEST_THOROUGH ? 6 : 2, (seed) => seed)
  test.each(seeds)('the whole API equals a simulation, seed %i', async (i) => {
    const edges = randomEdges(10 * settings.workers + i)
    const directed = i % 2 === 0
    await withEdges(edges, { ...settings, directed }, async ({ runModule, store }) => {
      // The second shows that the first has left the graph as it was.
      for (const changes of [true, false]) {
        const parameters = { changes, combines: i % 3 === 0 }
        expect(outcomeOf(await runModule(busyModule, { parameters }))).toEqual(
          simulate(busy({ parameters, graph: store.graph }), edges, directed),
        )
      }
    })
  })

  test.each(seeds)('and so it does with records, seed %i', async (i) => {
    const edges = randomEdges(10 * settings.workers + i)
    const directed = i % 2 === 0
    await withEdges(edges, { ...settings, directed }, async ({ runModule, store }) => {
      const combines = [false, true, 'whole'][(i + settings.workers) % 3]
      const parameters = { changes: i < 4, combines }
      expect(outcomeOf(await runModule(recordModule, { parameters }))).toEqual(
        simulate(records({ parameters, graph: store.graph }), edges, directed),
      )
    })
  })
})

test('the example counts the cheapest routes, which may differ in their hops', async () => {
  // To 3: by 1, by 2, by both, and directly at 4 in all; 5 is not reached.
  const edges = [
    [0, 1, 1],
    [0, 2, 2],
    [1, 2, 1],
    [1, 3, 3],
    [2, 3, 2],
    [0, 3, 4],
    [0, 4, 9],
    [3, 4, 1],
    [5, 0, 1],
  ]
  await withEdges(edges, {}, async ({ runModule }) => {
    const result = await runModule(routesModule, { source: 0 })
    expect(result.columns.map(({ name }) => name)).toEqual(['value', 'routes'])
    expect(outcomeOf(result).values).toEqual([
      [0, 0, 1],
      [1, 1, 1],
      [2, 2, 2],
      [3, 4, 4],
      [4, 5, 4],
      [5, Infinity, 0],
    ])
  })
})

test.each([
  ['as they are', "messageFields: PAIR, combine: 'sum',", 'heard.a + heard.b'],
  [
    'by a separator',
    "messageFields: PAIR, combine: 'sum', separate: (each, sent) => each.forEachEdge((edge) => edge.send(sent)),",
    'heard.a + heard.b',
  ],
  [
    'as numbers',
    "separationFields: PAIR, combine: 'sum', edgeCompute: ({ a, b }) => a + b,",
    'heard',
  ],
])('records travel %s', async (_, settings, total) => {
  const { values, columns } = await run(
    times(20, (i) => [i + 1, 0]),
    {},
    `{ ${settings.replace('PAIR', '{ a: Uint8Array, b: Uint8Array }')}
      vertexFields: { total: Int32Array }, supersteps: 2,
      vertexCompute(vertex, [heard]) {
        if (heard) vertex.total = ${total}
        vertex.send({ a: 200, b: vertex.rank })
      } }`,
  )
  expect([values[0], columns[0].kind]).toEqual([20 * 200 + 210, 'integer'])
})

const STAR = [...times(30, (i) => [0, i + 1]), [1, 2], [1, 3]]

test("a hub's separators share its edges, and know their place", async () => {
  const { values, summary } = await run(
    STAR,
    { workers: 3 },
    `{
      aggregators: { pre: 'sum', post: 'sum', places: 'sum', sizes: 'sum' },
      vertexCompute(vertex, messages, run) {
        if (run.superstep === 1) vertex.send(100 + vertex.rank)
        for (const message of messages) vertex.value += message
      },
      separate: (separator, separation) =>
        separator.forEachEdge((edge) => edge.send(separation * separator.subsets)),
      workerCompute: (worker, run) =>
        worker.forEachSeparator((separator) => {
          run.aggregate(separator.isPre ? 'pre' : 'post', 1)
          run.aggregate('sizes', separator.size)
          if (!separator.isPre) run.aggregate('places', 10 ** separator.subset)
        }),
      supersteps: 2,
    }`,
  )
  expect(summary).toEqual({ pre: 1, post: 3, places: 111, sizes: 32 })
  expect([values[0], values[1], values[2]]).toEqual([0, 300, 401])
})

test('a worker visits each of its vertices, and can halt them', async () => {
  const { values, iterations } = await run(
    STAR,
    { workers: 3 },
    `{
      vertexCompute() {},
      workerCompute: (worker) =>
        worker.forEachVertex((vertex) => {
          vertex.value += 10 * worker.count + worker.index
          vertex.voteToHalt()
        }),
    }`,
  )
  expect(iterations).toBe(1)
  expect(new Set(Object.values(values))).toEqual(new Set([30, 31, 32]))
})

test('a combiner leaves one message, and without one all arrive', async () => {
  const edges = times(20, (i) => [i + 1, 0])
  const counting = (combine) => `{ ${combine} supersteps: 2,
    vertexCompute(vertex, messages) { vertex.value = messages.length; vertex.send(1) } }`
  expect((await run(edges, {}, counting("combine: 'sum',"))).values[0]).toBe(1)
  expect((await run(edges, {}, counting(''))).values[0]).toBe(20)
})

test('added vertices get ids, removed ones no row, and lost messages a warning', async () => {
  const { values, notes } = await run(
    [[10, 20]],
    {},
    `{ vertexCompute(vertex, messages, run) {
      if (vertex.rank === 0) { run.removeVertex(1); run.addVertex(3, 7); run.sendTo(2, 1) }
      vertex.voteToHalt()
    } }`,
  )
  expect(values).toEqual({ 10: 0, 'new:1': 7 })
  expect(notes).toEqual([expect.stringMatching(/^1 message went to ranks that had no vertex/)])
})

test.each([
  ['{}', /vertexCompute/],
  ['{ vertexCompute(v) { v.value = undefined } }', /a vertex's value must be a number/],
  ['{ vertexCompute(v) { v.valeu = 1 } }', /valeu/],
  ['{ vertexCompute: (v) => v.send(1), edgeCompute() {} }', /what edgeCompute returns/],
  ['{ vertexCompute: (v) => v.forEachInEdge(() => {}) }', /needs lists: 'in'/],
  ["{ vertexCompute: (v, m, run) => run.aggregate('x', 1) }", /no aggregator "x"/],
  ['{ vertexCompute: (v, m, run) => run.addEdge(0, 99) }', /rank 99, which is no vertex/],
  ['{ vertexCompute: (v, m, run) => run.sendTo(-1, 0) }', /named by its rank/],
  ["{ vertexCompute(v) { if (v.rank === 7) throw new Error('seven') } }", /\.mjs.*seven/],
  ...[
    ['vertexFields: A', 'v.value = 1', /value/],
    [
      'vertexFields: A',
      'v.a = Infinity',
      /a vertex's a cannot be Infinity, since its type is Int8Array/,
    ],
    ['vertexFields: A', 'run.addVertex(99, { b: 1 })', /a vertex's value has no field "b"/],
    ['vertexFields: { rank: Int8Array }', '', /the name "rank" is taken/],
    ['edgeFields: { a: { listOf: Int8Array } }', '', /edgeFields must be an object with/],
    ['messageFields: A', 'v.send(1)', /what a vertex sends must be an object with a, not "1"/],
    ['messageFields: A', 'v.send({})', /the a of what a vertex sends must be a number/],
    ['messageFields: A', 'run.sendTo(0, { a: 1, b: 2 })', /a message has no field "b"/],
    ['messageFields: A, edgeCompute: (sent) => sent.a++', 'v.send({ a: 1 })', /read only/],
    ["messageFields: A, combine: { b: 'sum' }", '', /combine must name each of the messageFields/],
    ['separationFields: A', '', /separationFields needs edgeCompute/],
  ].map(([settings, body, message]) => [
    `{ ${settings.replace(': A', ': { a: Int8Array }')}, vertexCompute(v, m, run) { ${body} } }`,
    message,
  ]),
])('%s is an error', async (text, message) => {
  await expect(run(STAR, {}, text)).rejects.toThrow(message)
})
