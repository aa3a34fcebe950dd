// Graphs whose answers are known from their shape.

import { createJob, verify } from '@graphmill/algorithms'
import { Random } from '@graphmill/runtime/internal'
import { expect, test } from 'vitest'
import { EAGER, times, valuesOf, withGraph } from './support.js'

/** Runs with a function that verifies each result too. */
const withRunner = (spec, use) =>
  withGraph({ threads: 2, ...spec }, (graph, store) =>
    use(async (algorithm, options = {}) => {
      const job = createJob(algorithm, options, store)
      const result = await graph.run(job)
      verify(job, result)
      return result
    }),
  )

/** Cliques in a ring, each joined to the next by one edge. */
function cliques(count, size) {
  const inside = times(size * size, (i) => [i % size, Math.floor(i / size)]).filter(
    ([a, b]) => a < b,
  )
  const edges = times(count, (clique) =>
    [...inside, [0, size + 1]].map((ends) =>
      ends.map((end) => (clique * size + end) % (count * size)),
    ),
  )
  return { vertices: count * size, edges: edges.flat(), directed: false }
}

test.each([
  ['ring', 0, { components: 1, largest: 1e6 }, 1, 2],
  ['path', 1, { components: 1e6, largest: 1 }, 1e6 - 1, 1],
])('a directed %s of a million vertices needs no stack', (_, missing, strong, blocks, maxCore) => {
  const edges = times(1e6 - missing, (i) => [i, (i + 1) % 1e6])
  return withGraph({ edges, threads: 2 }, async (graph, store) => {
    const summaryOf = async (name) => (await graph.run(createJob(name, {}, store))).summary
    expect(await summaryOf('scc')).toEqual(strong)
    expect(await summaryOf('bcc')).toEqual({ components: blocks })
    expect(await summaryOf('kcore')).toEqual({ maxCore })
    expect(await summaryOf('toposort')).toEqual({ depth: missing ? 1e6 - 1 : Infinity })
  })
})

test('a long chain of small cycles has one strong component for each', () => {
  const edges = times(20_000, (i) => [
    [2 * i, 2 * i + 1],
    [2 * i + 1, 2 * i],
    [2 * i + 1, 2 * i + 2],
  ])
  return withRunner({ edges: edges.flat() }, async (run) => {
    expect((await run('scc')).summary).toEqual({ components: 20_001, largest: 2 })
  })
})

test.each([false, true])('betweenness counts 2^1100 paths, weighted: %s', (weighted) => {
  // Vertex 3i forks to 3i + 1 and 3i + 2, which meet again in 3i + 3.
  const forks = 1100
  const edges = times(forks, (i) =>
    [
      [0, 1],
      [0, 2],
      [1, 3],
      [2, 3],
    ].map(([a, b]) => [3 * i + a, 3 * i + b, 0.1]),
  )
  return withRunner({ edges: edges.flat() }, async (run) => {
    const values = valuesOf(await run('betweenness', { source: 0, weighted }))
    const beyond = (vertex) => 3 * (forks - Math.ceil(vertex / 3))
    const expected = (vertex) => (vertex % 3 === 0 ? beyond(vertex) : (beyond(vertex) + 1) / 2)
    expect(values).toEqual(values.map((_, v) => expect.closeTo(v === 0 ? 0 : expected(v), 6)))
  })
})

test('betweenness counts an undirected pair once, and samples scale up to the whole', () =>
  withRunner({ edges: times(4, (i) => [i, i + 1]), directed: false }, async (run) => {
    expect(valuesOf(await run('betweenness'))).toEqual([0, 3, 4, 3, 0])
    expect(valuesOf(await run('betweenness', { samples: 5 }))).toEqual([0, 3, 4, 3, 0])
    // Whichever vertex is drawn, the two beyond the middle are reached through it, or none.
    expect([0, 5]).toContain(valuesOf(await run('betweenness', { samples: 1 }))[2])
  }))

// The answers are those of NetworkX 3.6.1.
test.each([
  ['out', true, [1, 2, 1, 1, 0], [2, -1, 0.5, -1, 0]],
  ['in', true, [2, 1, 2, 0, 0], [2, 2, -3.5, 0, 0]],
  ['both', true, [3, 3, 3, 1, 0], [4, 1, -3.0, -1, 0]],
  ['out', false, [2, 2, 3, 1, 0], [2, -1, -3.0, -1, 0]],
  ['in', false, [2, 2, 3, 1, 0], [2, -1, -3.0, -1, 0]],
  ['both', false, [2, 2, 3, 1, 0], [2, -1, -3.0, -1, 0]],
])('degree along %s, directed: %s', (direction, directed, counts, sums) => {
  const edges = [
    [0, 1, 2],
    [1, 0, 3],
    [1, 2, -4],
    [2, 2, 0.5],
    [3, 0, -1],
  ].slice(directed ? 0 : 1)
  return withRunner({ vertices: 5, edges, directed }, async (run) => {
    for (const [weighted, expected] of [
      [false, counts],
      [true, sums],
    ]) {
      const result = await run('degree', { direction, weighted })
      expect(valuesOf(result)).toEqual(expected)
      expect(result.summary).toEqual({ max: Math.max(...expected) })
    }
  })
})

test('degree keeps what is left when weights cancel', () => {
  const edges = [1e16, 1, -1e16].map((weight, i) => [0, i + 1, weight])
  return withRunner({ edges }, async (run) => {
    expect(valuesOf(await run('degree', { weighted: true }))).toEqual([1, 1e16, 1, -1e16])
  })
})

test.each([
  [-2, { edges: [[0, 1, -2]] }],
  [0, { edges: [] }],
])('the highest degree may be %d', (max, spec) =>
  withRunner(spec, async (run) => {
    expect((await run('degree', { weighted: true })).summary).toEqual({ max })
  }),
)

test('leiden finds the cliques of a ring', () =>
  withRunner(cliques(12, 8), async (run) => {
    const result = await run('leiden')
    expect(valuesOf(result)).toEqual(times(96, (vertex) => vertex - (vertex % 8)))
    expect(result.summary.modularity).toBeCloseTo(28 / 29 - 1 / 12, 12)
  }))

test('local-cluster takes the same steps however much graph lies beyond', async () => {
  const outcomes = []
  for (const count of [40, 2000]) {
    await withRunner(cliques(count, 10), async (run) => {
      const result = await run('local-cluster', { source: 105, tolerance: 1e-3 })
      const members = valuesOf(result).flatMap((value, vertex) => (value ? [vertex] : []))
      expect(members).toEqual(expect.arrayContaining(times(10, (i) => 100 + i)))
      outcomes.push([members, result.iterations, result.summary])
    })
  }
  expect(outcomes[1]).toEqual(outcomes[0])
  expect(outcomes[0][0].length).toBeLessThanOrEqual(30)
})

const star = (centre, leaves) => times(leaves, (i) => [centre, centre + 1 + i])

test.each([
  ['the centre of a star, which has half of the volume', star(0, 6), 0, [0], 1],
  ['a leaf of a star, which has no room for the centre', star(0, 6), 3, [3], 1],
  ['a small component', [...star(0, 2), ...star(3, 9)], 1, [0, 1, 2], 0],
  ['one of two equal components', [...star(0, 3), ...star(4, 3)], 7, [4, 5, 6, 7], 0],
  ['the end of a path', times(7, (i) => [i, i + 1]), 7, [4, 5, 6, 7], 1 / 7],
  ['a vertex with only a self-loop', [[0, 0], ...star(1, 3)], 0, [0], 0],
])('local-cluster from %s', async (_, edges, source, members, conductance) => {
  for (const directed of [true, false])
    await withRunner({ edges, directed }, async (run) => {
      const result = await run('local-cluster', { source })
      expect(valuesOf(result).flatMap((value, vertex) => (value ? [vertex] : []))).toEqual(members)
      expect(result.summary).toEqual({ size: members.length, conductance })
    })
})

test('set-cover prefers one large set to many small ones', () => {
  const edges = times(50, (i) => [
    [0, 100 + i],
    [1 + i, 100 + i],
  ])
  return withRunner({ edges: edges.flat() }, async (run) => {
    expect((await run('set-cover')).summary).toEqual({ size: 1 })
  })
})

test('cf predicts ratings of rank two that it has not seen', () => {
  const random = new Random(1)
  const tastes = times(160, () => times(2, () => random.below(3) - 1))
  const edges = times(80 * 80, (i) => {
    const [user, item] = [i % 80, 80 + Math.floor(i / 80)]
    return [user, item, 3 + tastes[user][0] * tastes[item][0] + tastes[user][1] * tastes[item][1]]
  })
  return withRunner({ edges, bipartite: true }, async (run) => {
    const { summary } = await run('cf', { factors: 2, regularisation: 0.01 })
    expect(summary.holdoutRmse).toBeLessThan(0.01)
  })
})

test('a seed gives the same answer on any threads and codec, and another seed another', async () => {
  const random = new Random(2)
  const edges = times(3000, () => [
    random.below(600),
    random.below(random.below(600) + 1),
    1 + random.below(5),
  ])
  const answersWith = (settings, seed) =>
    withRunner({ edges, bipartite: true, tuning: EAGER, ...settings }, async (run) => {
      const answers = []
      for (const name of ['mis', 'set-cover', 'leiden', 'cf', 'eccentricity'])
        answers.push(valuesOf(await run(name, { seed })))
      return [...answers, valuesOf(await run('local-cluster', { source: 0, tolerance: 1e-4 }))]
    })
  const first = await answersWith({ threads: 1 }, 7)
  expect(await answersWith({ threads: 3, codec: 'nibble' }, 7)).toEqual(first)
  const other = await answersWith({ threads: 1 }, 8)
  for (let i = 0; i < 4; i++) expect(other[i]).not.toEqual(first[i])
})
