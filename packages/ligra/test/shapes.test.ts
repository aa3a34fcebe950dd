// toposort, spanning-forest and similar against naive references, in every order and under every codec.

import { createJob, verify } from '@graphmill/algorithms'
import { CODECS } from '@graphmill/engine/internal'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { EAGER, times, valuesOf, withGraph } from './support.js'

// Few weights, so that ties abound.
const weights = fc.constantFrom([1], [1, 2], [-3, 0, 0.5, 2], [1, 1e300, Infinity])
const graphs = fc.tuple(fc.integer({ min: 1, max: 90 }), weights).chain(([vertices, choices]) => {
  const vertex = fc.nat(vertices - 1)
  const edge = fc.tuple(
    fc.oneof(vertex, fc.nat(vertices >> 3)),
    vertex,
    fc.constantFrom(...choices),
  )
  return fc.record({
    vertices: fc.constant(vertices),
    edges: fc.array(edge, { maxLength: 4 * vertices, size: 'max' }),
    columns: fc.constant(choices.length > 1 ? [1, 2, 3] : [1, 2]),
    directed: fc.boolean(),
    order: fc.constantFrom('input', 'degree', 'locality'),
    threads: fc.constantFrom(1, 2, 3),
    tuning: fc.constantFrom({}, EAGER),
    codec: fc.constantFrom(...CODECS),
  })
})
const RUNS = { seed: 1, numRuns: process.env.GRAPHMILL_TEST_THOROUGH ? 150 : 10 }

/** Verifies it too. */
async function resultOf(graph, store, algorithm, options = {}) {
  const job = createJob(algorithm, options, store)
  const result = await graph.run(job)
  verify(job, result)
  const rows = []
  for (let source = 0; source < store.graph.vertices; source++)
    result.edges?.(source, (target, value) => rows.push([source, target, value]))
  return { values: valuesOf(result), summary: result.summary, rows }
}

const compare = (a, b) => Number(a > b) - Number(a < b)

test('toposort gives the longest paths, as repeated relaxing does', async () => {
  const property = fc.asyncProperty(graphs, (spec) => {
    // Edges lead along an order that is not that of the ids.
    const place = (vertex) => (vertex * 37) % 101
    const edges = spec.edges.flatMap(([a, b]) =>
      a === b ? [] : [place(a) < place(b) ? [a, b] : [b, a]],
    )
    const levels = Array(spec.vertices).fill(0)
    for (const [from, to] of times(spec.vertices, () => edges).flat())
      levels[to] = Math.max(levels[to], levels[from] + 1)
    return withGraph({ ...spec, edges, columns: [1, 2], directed: true }, async (graph, store) => {
      const expected = { values: levels, summary: { depth: Math.max(...levels) }, rows: [] }
      for (const _ of [1, 2]) expect(await resultOf(graph, store, 'toposort')).toEqual(expected)
    })
  })
  await fc.assert(property, RUNS)
})

function kruskal({ vertices, edges, directed }) {
  const sorted = edges
    .map(([a, b, weight]) => (directed || a < b ? [a, b, weight] : [b, a, weight]))
    .sort(
      ([a, b, w], [c, d, x]) =>
        compare(w, x) ||
        Math.min(a, b) - Math.min(c, d) ||
        Math.max(a, b) - Math.max(c, d) ||
        a - c,
    )
  let trees = times(vertices, Number)
  const rows = sorted.filter(([a, b]) => {
    const [low, high] = [trees[a], trees[b]].sort(compare)
    trees = trees.map((tree) => (tree === high ? low : tree))
    return low !== high
  })
  const values = trees.map((tree, vertex) => (tree === vertex ? vertex : undefined))
  for (const [a, b] of times(vertices, () => rows).flat()) {
    if (values[a] !== undefined) values[b] ??= a
    if (values[b] !== undefined) values[a] ??= b
  }
  const summary = { weight: rows.reduce((sum, row) => sum + row[2], 0), edges: rows.length }
  return { values, summary, rows: rows.sort(([a, b], [c, d]) => a - c || b - d) }
}

test("spanning-forest gives Kruskal's forest, and a second run leaves the first alone", async () => {
  const property = fc.asyncProperty(graphs, (spec) =>
    withGraph(spec, async (graph, store) => {
      const { summary, ...expected } = kruskal(spec)
      const job = createJob('spanning-forest', {}, store)
      const first = await graph.run(job)
      const second = await resultOf(graph, store, 'spanning-forest')
      expect(second).toMatchObject(expected)
      expect(second.summary.edges).toBe(summary.edges)
      expect(second.summary.weight / summary.weight || 1).toBeCloseTo(1, 12)
      verify(job, first)
    }),
  )
  await fc.assert(property, RUNS)
})

test("a forest's weight survives weights that cancel", () => {
  const edges = [1e17, 1, -1e17, 2].map((weight, i) => [i, i + 1, weight])
  return withGraph({ edges }, async (graph, store) => {
    expect((await resultOf(graph, store, 'spanning-forest')).summary.weight).toBe(3)
  })
})

/** Every likeness, from sets. */
function likenesses({ vertices, edges }, measure) {
  const sets = times(vertices, () => new Set())
  for (const [a, b] of edges) if (a !== b) sets[a].add(b) && sets[b].add(a)
  return sets.map((own, vertex) =>
    sets.map((others, other) => {
      const shared = [...own].filter((each) => other !== vertex && others.has(each))
      if (measure === 'common' || shared.length === 0) return shared.length
      if (measure === 'jaccard') return shared.length / new Set([...own, ...others]).size
      const degrees = shared.map((each) => sets[each].size).sort(compare)
      return degrees.reduce((sum, degree) => sum + 1 / Math.log(degree), 0)
    }),
  )
}

test('similar gives the same bits as sets do, for one source and for all', async () => {
  const measures = fc.constantFrom('jaccard', 'adamic-adar', 'common')
  const property = fc.asyncProperty(
    graphs,
    measures,
    fc.constantFrom(1, 4, 1000),
    fc.nat(),
    (spec, measure, best, seed) =>
      withGraph(spec, async (graph, store) => {
        const all = likenesses(spec, measure)
        const rowsOf = (vertex) =>
          all[vertex]
            .flatMap((value, other) => (value > 0 ? [[vertex, other, value]] : []))
            .sort((a, b) => b[2] - a[2])
            .slice(0, best)
        expect(await resultOf(graph, store, 'similar', { measure, best })).toEqual({
          values: all.map((row) => Math.max(...row)),
          summary: {},
          rows: times(spec.vertices, rowsOf).flat(),
        })
        const source = seed % spec.vertices
        expect(await resultOf(graph, store, 'similar', { measure, best, source })).toEqual({
          values: all[source],
          summary: {},
          rows: rowsOf(source),
        })
      }),
  )
  await fc.assert(property, RUNS)
})
