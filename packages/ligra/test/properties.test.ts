import { CATALOGUE, createJob, exampleJobs, verify } from '@graphmill/algorithms'
import { CODECS } from '@graphmill/engine/internal'
import { InputError } from '@graphmill/runtime'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { EAGER, programJob, valuesOf, withGraph } from './support.js'

const shapes = fc.tuple(fc.integer({ min: 1, max: 70 }), fc.constantFrom(60, 300), fc.nat(1))
const graphs = shapes.chain(([vertices, maxLength, leastEighths]) => {
  const vertex = fc.nat(vertices - 1)
  const weight = fc.integer({ min: leastEighths, max: 40 }).map((eighths) => eighths / 8)
  return fc.record({
    vertices: fc.constant(vertices),
    edges: fc.array(fc.tuple(fc.oneof(vertex, fc.constant(0)), vertex, weight), {
      maxLength,
      size: 'max',
    }),
    directed: fc.boolean(),
    order: fc.constantFrom('input', 'degree', 'locality'),
    threads: fc.constantFrom(1, 2, 3),
    tuning: fc.constantFrom({}, EAGER, { ...EAGER, compiled: false }),
    codec: fc.constantFrom(...CODECS),
  })
})
const directions = fc.constantFrom('out', 'in', 'both')

/** Nothing, if the algorithm refuses the graph. */
function jobOf(algorithm, options, store) {
  try {
    return createJob(algorithm, options, store)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
  }
}

test.each(CODECS)('every algorithm satisfies its verifier with the codec %s', async (codec) => {
  const tried = new Set()
  const property = fc.asyncProperty(graphs, fc.nat(), (spec, seed) => {
    const sides = seed % 3 === 0 &&
      spec.edges.length > 0 && { vertices: undefined, bipartite: true }
    return withGraph({ ...spec, ...sides, codec }, async (graph, store) => {
      const source = store.ids.nameOf(seed % store.graph.vertices)
      const withDefaults = Object.entries(CATALOGUE).map(([name, { source: need }]) => [
        name,
        need === 'required' ? { source } : {},
      ])
      for (const [algorithm, options] of seed % 4 ? exampleJobs(source) : withDefaults) {
        const job = jobOf(
          algorithm,
          { ...options, seed: CATALOGUE[algorithm].defaults.seed && seed },
          store,
        )
        if (!job) continue
        const result = await graph.run(job).catch((error) => {
          expect(`${algorithm}: ${error.message}`).toMatch(/^eigenvector: The graph has no cycle/)
        })
        if (!result) continue
        verify(job, result)
        expect(result.statistics.codec).toBe(codec)
        tried.add(algorithm)
      }
    })
  })
  await fc.assert(property, {
    seed: 10 + CODECS.indexOf(codec),
    numRuns: process.env.GRAPHMILL_TEST_THOROUGH ? 20 : codec === 'raw' ? 10 : 6,
  })
  expect([...tried].sort()).toEqual(Object.keys(CATALOGUE).sort())
})

/** Each arc that a traversal follows, with the weight that its repeats merge into. */
function arcsAlong({ edges, directed }, direction) {
  const merged = new Map()
  for (const [from, to, weight] of edges) {
    for (const key of directed ? [`${from} ${to}`] : [`${from} ${to}`, `${to} ${from}`])
      merged.set(key, Math.min(weight, merged.get(key) ?? Infinity))
  }
  const forward = [...merged].map(([key, weight]) => [...key.split(' ').map(Number), weight])
  const backward = forward.map(([from, to, weight]) => [to, from, weight])
  if (!directed || direction === 'out') return forward
  return direction === 'in' ? backward : [...forward, ...backward]
}

// Adds without atomics, so a lost update or an edge taken twice changes a sum.
const EDGE_MAP = programJob(`
export function ligra({ graph, parameters, VertexSubset, edgeMap, vertexFilter, vertexMap }) {
  const { direction, traversal } = parameters
  const sums = graph.array(Float64Array)
  const isChosen = (vertex) => graph.rankOf(vertex) % parameters.every === 0
  const frontier = vertexFilter(graph, VertexSubset.all(graph), isChosen)
  const update = (from, to, weight) => {
    sums[to] += weight + graph.rankOf(from)
    return graph.rankOf(to) % 2 === 0
  }
  const cond = (to) => graph.rankOf(to) % 5 !== 4
  const next = edgeMap(graph, frontier, { update, cond }, { direction, traversal })
  vertexMap(graph, next, (vertex) => { sums[vertex] += 1e6 })
  return { values: sums, summary: { size: next.size } }
}`)

test('edgeMap takes each edge of the frontier once, by every traversal', async () => {
  const traversals = fc.constantFrom(
    undefined,
    'sparse',
    'dense',
    'dense-forward',
    'by-owner',
    'routed',
  )
  const everies = fc.constantFrom(1, 2, 9)
  const property = fc.asyncProperty(
    graphs,
    directions,
    traversals,
    everies,
    (spec, direction, traversal, every) =>
      withGraph(spec, async (graph) => {
        const sums = Array(spec.vertices).fill(0)
        const next = new Set()
        for (const [from, to, weight] of arcsAlong(spec, direction)) {
          if (from % every !== 0 || to % 5 === 4) continue
          sums[to] += weight + from
          if (to % 2 === 0) next.add(to)
        }
        const result = await graph.run({ ...EDGE_MAP, parameters: { direction, traversal, every } })
        expect(valuesOf(result)).toEqual(
          sums.map((sum, vertex) => sum + (next.has(vertex) ? 1e6 : 0)),
        )
        expect(result.summary).toEqual({ size: next.size })
      }),
  )
  await fc.assert(property, { seed: 2, numRuns: process.env.GRAPHMILL_TEST_THOROUGH ? 120 : 40 })
})

const EDGE_REDUCE = programJob(`
export function ligra({ graph, parameters, edgeReduce }) {
  const most = graph.array(Float64Array)
  const apply = (vertex, total) => { most[vertex] = total; return 1 }
  const reducer = { identity: -1, map: (from) => graph.rankOf(from), reduce: Math.max, apply }
  return { values: most, summary: { applied: edgeReduce(graph, reducer, parameters) } }
}`)

test('edgeReduce folds every edge into its target', async () => {
  const property = fc.asyncProperty(graphs, directions, (spec, direction) =>
    withGraph({ ...spec, columns: [1, 2] }, async (graph) => {
      const most = Array(spec.vertices).fill(-1)
      for (const [from, to] of arcsAlong(spec, direction)) most[to] = Math.max(most[to], from)
      const result = await graph.run({ ...EDGE_REDUCE, parameters: { direction } })
      expect([valuesOf(result), result.summary]).toEqual([most, { applied: spec.vertices }])
    }),
  )
  await fc.assert(property, { seed: 3, numRuns: 60 })
})

const LISTS = programJob(`
export function ligra({ graph, parameters, neighbours, VertexSubset, vertexMap }) {
  const sums = graph.array(Float64Array)
  const around = neighbours(graph)
  const { offsets, targets, weights } = graph.out
  vertexMap(graph, VertexSubset.all(graph), (vertex) => {
    if (parameters.plainly) {
      for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++)
        sums[vertex] += 100 * graph.rankOf(targets[edge]) + weights[edge]
    } else {
      for (let end = around.of(vertex), i = around.start; i < end; i++)
        sums[vertex] += 100 * graph.rankOf(around.targets[i]) + around.weight(i)
    }
  })
  return sums
}`)

test('a program reads the same lists under every codec, from a reader or the plain arrays', async () => {
  const property = fc.asyncProperty(graphs, fc.boolean(), (spec, plainly) =>
    withGraph(spec, async (graph) => {
      const sums = Array(spec.vertices).fill(0)
      for (const [from, to, weight] of arcsAlong(spec, 'out')) sums[from] += 100 * to + weight
      expect(valuesOf(await graph.run({ ...LISTS, parameters: { plainly } }))).toEqual(sums)
    }),
  )
  await fc.assert(property, { seed: 5, numRuns: 40 })
})

test('searches and PageRank satisfy their verifiers from several sources, and within a limit', async () => {
  const limits = fc.option(fc.nat(12), { nil: undefined, freq: 3 })
  const picks = fc.array(fc.nat(), { minLength: 2, maxLength: 40 })
  const property = fc.asyncProperty(
    graphs,
    directions,
    picks,
    limits,
    (spec, direction, some, limit) =>
      withGraph(spec, async (graph, store) => {
        const source = some.map((pick) => store.ids.nameOf(pick % store.graph.vertices))
        const search = { direction, maxDistance: limit && limit / 4 }
        for (const [algorithm, options] of [
          ['bfs', search],
          ['sssp', search],
          ['sssp', { direction }],
          ['pagerank', { damping: 0.5, iterations: limit }],
          ['pagerank-delta', { damping: 0.5, weighted: true }],
        ]) {
          const job = createJob(algorithm, { ...options, source }, store)
          verify(job, await graph.run(job))
        }
      }),
  )
  await fc.assert(property, { seed: 4, numRuns: process.env.GRAPHMILL_TEST_THOROUGH ? 150 : 12 })
})

test.each([true, false])(
  'a deep search takes no round beyond its limit (compiled: %s)',
  (compiled) => {
    const edges = Array.from({ length: 400 }, (_, vertex) => [vertex, vertex + 1, 1])
    return withGraph({ edges, threads: 2, tuning: { compiled } }, async (graph, store) => {
      for (const maxDistance of [0, 125, 126, 127, 200]) {
        const result = await graph.run(createJob('bfs', { source: 0, maxDistance }, store))
        expect(result.summary).toEqual({ reached: maxDistance + 1, depth: maxDistance })
        expect(result.iterations).toBe(maxDistance)
        expect(valuesOf(result).slice(maxDistance, maxDistance + 2)).toEqual([
          maxDistance,
          Infinity,
        ])
      }
    })
  },
)
