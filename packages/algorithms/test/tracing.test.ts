// Parents and K paths, against a list of all the paths that a small graph has.

import { createJob, shortestPaths, tracePath, verify, withParents } from '@graphmill/algorithms'
import { verifyShortestPaths } from '@graphmill/algorithms/internal'
import { Team } from '@graphmill/runtime'
import { Random } from '@graphmill/runtime/internal'
import { expect, test } from 'vitest'
import { resultOf, storeOf } from './support.js'

const team = new Team({ threads: 1 })
const VERTICES = 8

/** Shortest first, and then by their ids from the target. */
function allPaths(arcs, sources, limit = Infinity) {
  const paths = sources.map((source) => ({ length: 0, ranks: [source] }))
  for (const { length, ranks } of paths)
    for (const [from, to, weight] of arcs)
      if (from === ranks.at(-1) && !ranks.includes(to))
        paths.push({ length: length + weight, ranks: [...ranks, to] })
  const key = ({ ranks }) => ranks.toReversed().join('')
  return paths
    .filter(({ length }) => length <= limit)
    .sort((a, b) => a.length - b.length || (key(a) < key(b) ? -1 : 1))
}

async function searched(edges, options, { directed = true, order = 'degree' } = {}) {
  const loops = Array.from({ length: VERTICES }, (_, vertex) => [vertex, vertex, 0.5])
  const text = [...edges, ...loops].map((edge) => edge.join(' ')).join('\n')
  const store = await storeOf(text, { directed, order })
  const { direction = 'out', source, maxDistance } = options
  const reversed = edges.map(([from, to, weight]) => [to, from, weight])
  const both = [...edges, ...reversed]
  const arcs = new Map(
    (directed ? { out: edges, in: reversed, both }[direction] : both)
      .toSorted((a, b) => b[2] - a[2])
      .map((arc) => [`${arc[0]} ${arc[1]}`, arc]),
  )
  const all = allPaths([...arcs.values()], [...new Set(source)], maxDistance)
  const pathsTo = (target) => all.filter(({ ranks }) => ranks.at(-1) === target)
  const distances = loops.map(([vertex]) => pathsTo(vertex)[0]?.length ?? Infinity)
  const reached = distances.filter(Number.isFinite).length
  const job = createJob('sssp', options, store)
  return { job, result: resultOf(store, 'real', distances, { reached }), pathsTo }
}

const parentsOf = ({ columns }) => Array.from({ length: VERTICES }, (_, v) => columns[1].at(v))

test.each(['positive', 'zero', 'negative'])('with %s weights', async (kind) => {
  for (let seed = 0; seed < (process.env.GRAPHMILL_TEST_THOROUGH ? 400 : 6); seed++) {
    const random = new Random(seed)
    const pick = () => random.below(VERTICES)
    const isNegative = kind === 'negative'
    // Heights shift the weights without changing those of cycles.
    const heights = Array.from({ length: VERTICES }, () => (isNegative ? random.below(4) : 0))
    const edges = Array.from({ length: 6 + random.below(16) }, () => {
      const [from, to] = [pick(), pick()]
      const weight = kind === 'positive' ? 1 + random.below(3) : Math.max(0, random.below(4) - 1)
      return [from, to, weight + heights[from] - heights[to]]
    })
    const options = {
      source: Array.from({ length: 1 + (seed % 3) }, pick),
      direction: ['out', 'in', 'both'][random.below(isNegative ? 2 : 3)],
      maxDistance: !isNegative && seed % 4 === 0 ? random.below(6) : undefined,
      ...{ parents: true, target: pick(), paths: 1 + random.below(30) },
    }
    const shape = { directed: isNegative || seed % 5 > 0, order: seed % 2 ? 'input' : 'degree' }
    const { job, result, pathsTo } = await searched(edges, options, shape)
    const { target } = options

    const paths = await shortestPaths(job, result, target, { team })
    expect(paths, `seed ${seed}`).toEqual(pathsTo(target).slice(0, options.paths))
    expect(tracePath(job, result, target)).toEqual(paths[0]?.ranks)
    verifyShortestPaths(job, result, target, paths)

    const whole = await withParents(job, result, { team })
    verify(job, whole)
    const parents = parentsOf(whole)
    for (const [vertex, parent] of parents.entries()) {
      const [best] = pathsTo(vertex)
      if (kind === 'positive') expect(parent).toBe(best ? (best.ranks.at(-2) ?? vertex) : -1)
      if (!best) continue
      const chain = [vertex]
      while (chain.length <= VERTICES && parents[chain[0]] !== chain[0])
        chain.unshift(parents[chain[0]])
      expect(pathsTo(vertex)).toContainEqual({ length: best.length, ranks: chain })
    }
    if (kind !== 'positive') continue
    // Less than nothing to spare leaves windows of three vertices, as only a large graph would.
    const inWindows = await withParents(job, result, { team, spareBytes: -12 * (VERTICES - 3) })
    expect(parentsOf(inWindows)).toEqual(parents)
    inWindows.recycle()
  }
})

test('only the vertices whose smallest parents run in a circle take another', async () => {
  const edges = [
    [7, 1, 1],
    [1, 0, 0],
    [0, 1, 0],
    [0, 2, 1],
    [7, 2, 2],
    [7, 3, 2],
    [2, 3, 0],
  ]
  const { job, result } = await searched(edges, { source: [7] })
  expect(parentsOf(await withParents(job, result, { team }))).toEqual([1, 7, 0, 2, -1, -1, -1, 7])
})

const DIAMOND = [
  [0, 1, 1],
  [0, 2, 1],
  [1, 3, 1],
  [2, 3, 1],
  [0, 3, 5],
  [3, 4, 0],
  [4, 3, 0],
  [1, 2, 1],
]

test.each([
  [[0, 0, 0, 2, 3, -1], /smaller id/],
  [[0, 0, 0, 0, 3, -1], /no shortest path/],
  [[0, 0, 0, 4, 3, -1], /circle/],
  [[0, 0, 0, 1, 3, 0], /no shortest path/],
  [[-1, 0, 0, 1, 3, -1], /lacks one/],
])('the verifier rejects the parents %j', async (parents, message) => {
  const { job, result } = await searched(DIAMOND, { source: [0], parents: true })
  result.columns.push({ name: 'parent', kind: 'vertex', at: (rank) => parents[rank] ?? -1 })
  expect(() => verify(job, result)).toThrow(message)
})

test.each([
  [['2 013', '2 023', '5 03'], /length 3 is missing/],
  [['2 013', '2 023'], /is missing/],
  [['2 013', '2 013', '2 023'], /twice/],
  [['2 013', '3 0123', '2 023'], /path 3 is shorter/],
  [['2 013', '2 023', '2 0123'], /path 3 has the length 3/],
  [['2 013', '2 023', '2 01343'], /loop/],
  [['2 013', '2 023', '3 0213'], /does not lead/],
])('the verifier rejects the paths %j', async (spelled, message) => {
  const { job, result } = await searched(DIAMOND, { source: [0], target: 3, paths: 3 })
  const paths = spelled.map((text) => ({ length: +text[0], ranks: [...text.slice(2)].map(Number) }))
  expect(() => verifyShortestPaths(job, result, 3, paths)).toThrow(message)
})

test('the verifiers reject a distance beyond the limit, and one that is missing within it', async () => {
  const store = await storeOf('0 1 1\n1 2 1\n2 3 1\n4 3 1\n')
  for (const [name, kind] of [
    ['bfs', 'integer'],
    ['sssp', 'real'],
  ]) {
    const job = createJob(name, { source: [0, 4], maxDistance: 1 }, store)
    const check = (values) => () => {
      const reached = values.filter(Number.isFinite).length
      verify(job, resultOf(store, kind, values, { reached, depth: 1 }))
    }
    expect(check([0, 1, Infinity, 1, 0])).not.toThrow()
    expect(check([0, 1, 2, 1, 0])).toThrow(/"2"/)
    expect(check([0, 1, Infinity, Infinity, 0])).toThrow(/"3"/)
  }
})
