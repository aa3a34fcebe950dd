import { createJob, verify } from '@graphmill/algorithms'
import { VerificationError } from '@graphmill/algorithms/internal'
import { describe, expect, test } from 'vitest'
import { resultOf, storeOf } from './support.js'

// A triangle a, b, c with a tail to d, and apart from it e to f. Answers were worked out on paper.
const EDGES = 'a b 1\nb c 1\na c 5\nc d 2\ne f 1\n'
const FAR = Infinity
/** Each vertex's part of the teleports and of the sinks d and f, after one round at damping 0.5. */
const BASE = 1 / 9

describe.each([
  ['bfs', { source: 'a' }, 'integer', [0, 1, 1, 2, FAR, FAR], { reached: 4, depth: 2 }],
  ['sssp', { source: 'a' }, 'real', [0, 1, 2, 4, FAR, FAR], { reached: 4 }],
  [
    'pagerank',
    { iterations: 1, damping: 0.5 },
    'real',
    [0, 1, 3, 2, 0, 2].map((n) => BASE + n / 24),
    {},
  ],
  [
    'pagerank',
    { source: 'e', damping: 0.5 },
    'real',
    [0, 0, 0, 0, 2 / 3, 1 / 3],
    { converged: true },
  ],
  ['wcc', {}, 'vertex', [0, 0, 0, 0, 4, 4], { components: 2, largest: 4 }],
  ['cdlp', { iterations: 1 }, 'vertex', [1, 0, 0, 2, 5, 4], { communities: 5 }],
  ['triangles', {}, 'integer', [1, 1, 1, 0, 0, 0], { triangles: 1 }],
  ['lcc', {}, 'real', [1 / 2, 1 / 2, 1 / 6, 0, 0, 0], { average: 7 / 36 }],
  ['scc', {}, 'vertex', [0, 1, 2, 3, 4, 5], { components: 6, largest: 1 }],
  ['toposort', {}, 'integer', [0, 1, 2, 3, 0, 1], { depth: 3 }],
  ['kcore', {}, 'integer', [2, 2, 2, 1, 1, 1], { maxCore: 2 }],
  ['betweenness', {}, 'real', [0, 0, 2, 0, 0, 0], {}],
  ['betweenness', { weighted: true }, 'real', [0, 2, 2, 0, 0, 0], {}],
])('the verifier of %s with %j', (algorithm, options, kind, values, summary) => {
  async function checker() {
    const store = await storeOf(EDGES)
    const job = createJob(algorithm, options, store)
    return (given, facts = summary) =>
      () =>
        verify(job, resultOf(store, kind, given, facts))
  }

  test('accepts the right answer, and rejects each wrong value by naming a vertex', async () => {
    const check = await checker()
    expect(check(values)).not.toThrow()
    const step = kind === 'real' ? 1e-4 : 1
    for (const [rank, right] of values.entries()) {
      for (const wrong of [right + step, right - step, 0, FAR, Number.NaN]) {
        if (wrong === right) continue
        expect(check(values.with(rank, wrong)), `${wrong} at ${rank}`).toThrow(
          /failed: vertex "[a-f]"/,
        )
      }
    }
  })

  if (algorithm === 'pagerank' || algorithm === 'betweenness') return
  test('rejects a wrong summary', async () => {
    const check = await checker()
    for (const [name, value] of Object.entries(summary))
      expect(check(values, { ...summary, [name]: value + 1 })).toThrow(VerificationError)
  })
})

const BLOCKS = { 'a b': 0, 'b c': 0, 'a c': 0, 'c d': 1, 'e f': 2 }
function blockFinder(store, blocks) {
  const nameOf = (vertex) => store.ids.nameOf(store.rankOfVertex(vertex))
  return (...ends) => blocks[ends.map(nameOf).sort().join(' ')]
}
// Of 5 edges, 3 lie within {a, b}, {c, d} and {e, f}, whose degrees add up to 4, 4 and 2.
const MODULARITY = 3 / 5 - (16 + 16 + 4) / 100

test.each([
  ['set-cover', [1, 0, 1, 0, 1, 0], { size: 3 }],
  ['set-cover', [0, 1, 1, 0, 1, 0], { size: 3 }, /"b" is not covered/],
  ['mis', [1, 0, 0, 1, 0, 1], { size: 3 }],
  ['mis', [1, 0, 1, 0, 1, 0], { size: 3 }, /is in the set with a neighbour/],
  ['mis', [1, 0, 0, 0, 1, 0], { size: 2 }, /"d" could be added/],
  ['local-cluster', [1, 1, 0, 0, 0, 0], { size: 2, conductance: 2 / 4 }],
  ['local-cluster', [1, 1, 0, 0, 0, 0], { size: 2, conductance: 0.4 }, /conductance/],
  ['local-cluster', [0, 1, 1, 0, 0, 0], { size: 2, conductance: 3 / 5 }, /not in its cluster/],
  ['local-cluster', [1, 1, 1, 0, 0, 0], { size: 3, conductance: 1 / 3 }, /more than half/],
  ['local-cluster', [1, 1, 0, 0, 1, 0], { size: 3, conductance: 3 / 5 }, /"e" .* has no path/],
  ['local-cluster', [1, 0, 0, 0, 0, 0], { size: 1, conductance: 1 }, /search reaches 0.5/],
  ['eccentricity', [2, 2, 1, 2, 1, 1], { diameter: 2 }],
  ['eccentricity', [2, 2, 2, 2, 1, 1], { diameter: 2 }, /"c" has 2/],
  ['eccentricity', [0, 0, 0, 0, 0, 0], { diameter: 0 }, /has 0/],
  ['leiden', [0, 0, 2, 2, 4, 4], { communities: 3, modularity: MODULARITY }],
  ['leiden', [0, 0, 2, 2, 4, 4], { communities: 3, modularity: 0.25 }, /modularity/],
  ['leiden', [0, 1, 1, 0, 4, 4], { communities: 3, modularity: 0 }, /"d" has "a"/],
  // Every vertex alone: the degrees are 2, 2, 3, 1, 1 and 1.
  ['leiden', [0, 1, 2, 3, 4, 5], { communities: 6, modularity: -20 / 100 }, /one greedy pass/],
  ['bcc', [0, 0, 1, 0, 0, 0], { components: 3 }],
  ['bcc', [0, 1, 1, 0, 0, 0], { components: 3 }, /"b" has 1/],
  ['bcc', [0, 0, 1, 0, 0, 0], { components: 3 }, /wrong component/, { ...BLOCKS, 'c d': 0 }],
])('the verifier of %s judges %j with %j', async (algorithm, values, summary, fault, blocks) => {
  const store = await storeOf(EDGES)
  const job = createJob(algorithm, algorithm === 'local-cluster' ? { source: 'a' } : {}, store)
  const result = {
    ...resultOf(store, algorithm === 'leiden' ? 'vertex' : 'integer', values, summary),
    groupOfEdge: blockFinder(store, blocks ?? BLOCKS),
  }
  if (fault) expect(() => verify(job, result)).toThrow(fault)
  else expect(() => verify(job, result)).not.toThrow()
})

test.each([
  ['bcc', [0, 0, 1, 0, 0, 0], { components: 3 }, [0, 0, 1, 0, 0, 0]],
  ['mis', [1, 0, 0, 1, 0, 1], { size: 3 }, [2, 0, 0, 1, 0, 1]],
  ['set-cover', [1, 0, 1, 0, 1, 0], { size: 3 }, [2, 0, 1, 0, 1, 0]],
  ['local-cluster', [1, 1, 0, 0, 0, 0], { size: 2, conductance: 2 / 4 }, [1, 1, 0, 0, 0, 0]],
])('the verifier of %s checks what orders its top list', async (name, values, summary, scores) => {
  const store = await storeOf(EDGES)
  const job = createJob(name, name === 'local-cluster' ? { source: 'a' } : {}, store)
  const judge = (more) => () =>
    verify(job, {
      ...resultOf(store, 'integer', values, summary),
      groupOfEdge: blockFinder(store, BLOCKS),
      scores: { at: (rank) => scores[rank] + more },
    })
  expect(judge(0)).not.toThrow()
  expect(judge(1)).toThrow(/has the score/)
})

test("leiden's verifier rejects one community where there are clearly two", async () => {
  const clique = (ids) =>
    [...ids].flatMap((a, i) => [...ids.slice(i + 1)].map((b) => `${a} ${b}\n`))
  const store = await storeOf([...clique('abcdef'), ...clique('ghijkl'), 'a g\n'].join(''))
  const judge = (labels, summary) => () =>
    verify(createJob('leiden', {}, store), resultOf(store, 'vertex', labels, summary))
  const two = [...Array(6).fill(0), ...Array(6).fill(6)]
  expect(judge(two, { communities: 2, modularity: 30 / 31 - 1 / 2 })).not.toThrow()
  expect(judge(Array(12).fill(0), { communities: 1, modularity: 0 })).toThrow(/one greedy pass/)
})

describe("cf's verifier", () => {
  // Two users rate one item each, 1 and 3. So the mean is 2, and the variance 1.
  async function judge(factors, biases, trainRmse) {
    const store = await storeOf('u x 1\nv y 3\n', { bipartite: true })
    const job = createJob('cf', { factors: 1, holdout: 0, regularisation: 3 }, store)
    const result = resultOf(store, 'real', factors, { mean: 2, trainRmse })
    result.columns.push({ name: 'bias', kind: 'real', at: (rank) => biases[rank] })
    verify(job, result)
  }

  // With a user's factor of 1, an item's factor f and bias b minimise (1 - f - b)² + 3f² + b²: 1/7 and 3/7.
  const FACTORS = [1, 1, -1 / 7, 1 / 7]
  const BIASES = [0, 0, -3 / 7, 3 / 7]

  test('accepts items that fit their users', () =>
    expect(judge(FACTORS, BIASES, 3 / 7)).resolves.toBeUndefined())

  test('rejects an error that the columns do not give', () =>
    expect(judge(FACTORS, BIASES, 0.4)).rejects.toThrow(/trainRmse/))

  test('rejects a model that always predicts the mean', () =>
    expect(judge([0, 0, 0, 0], [0, 0, 0, 0], 1)).rejects.toThrow(/fit its users' ratings/))

  test('rejects a perfect fit, which ignores the regularisation', () =>
    expect(judge([1, 1, -1, 1], [0, 0, 0, 0], 0)).rejects.toThrow(/fit its users' ratings/))
})

describe('rows for edges', () => {
  /** Each row is two ids and a value, such as `ab1`. */
  async function judge(algorithm, options, { values, summary, rows }) {
    const store = await storeOf(EDGES)
    const rankOf = (id) => 'abcdef'.indexOf(id)
    const edges = (source, visit) => {
      for (const row of rows.split(' '))
        if (rankOf(row[0]) === source) visit(rankOf(row[1]), Number(row.slice(2)))
    }
    const result = resultOf(store, algorithm === 'similar' ? 'real' : 'vertex', values, summary)
    verify(createJob(algorithm, options, store), { ...result, edges })
  }
  const expectVerdict = (judged, fault) =>
    fault ? expect(judged).rejects.toThrow(fault) : expect(judged).resolves.toBeUndefined()

  const FOREST = {
    values: [0, 0, 1, 2, 4, 4],
    summary: { weight: 5, edges: 4 },
    rows: 'ab1 bc1 cd2 ef1',
  }
  test.each([
    [{}],
    [{ values: [0, 0, 0, 2, 4, 4], rows: 'ab1 ac5 cd2 ef1' }, /"c" has "a"/],
    [{ values: [0, 0, 1, 2, 5, 5] }, /"e" has "f"/],
    [{ rows: 'ab1 ac5 cd2 ef1' }, /not in the forest/],
    [{ rows: 'ab1 bc1 cd2 fe1' }, /"f" is given an edge/],
    [{ rows: 'ab1 ab1 cd2 ef1' }, /"a" is given an edge/],
    [{ rows: 'ab1 bc1 cd3 ef1' }, /weight 3/],
    [{ rows: 'ab1 bc1 cd2' }, /3 of the forest's 4 edges/],
    [{ summary: { weight: 5.001, edges: 4 } }, /weight/],
    [{ summary: { weight: 5, edges: 5 } }, /edges/],
  ])('the verifier of spanning-forest judges %j', (change, fault) =>
    expectVerdict(judge('spanning-forest', {}, { ...FOREST, ...change }), fault),
  )

  // a and b share c, of the three in their union. Each shares it with d too, of two.
  const [THIRD, HALF] = [1 / 3, 1 / 2]
  const PAIRS = { values: [HALF, HALF, 1 / 4, HALF, 0, 0], rows: 'ad.5 bd.5 ca.25 da.5' }
  const FROM_A = { values: [0, THIRD, 1 / 4, HALF, 0, 0], rows: `ad.5 ab${THIRD}` }
  test.each([
    [{ best: 1 }, PAIRS],
    [{ best: 1 }, { ...PAIRS, rows: 'ad.5 bd.5 ca.25 db.5' }, /"d" lacks a row/],
    [{ best: 1 }, { ...PAIRS, rows: 'ac.25 bd.5 ca.25 da.5' }, /"a" lacks a row/],
    [{ best: 1 }, { ...PAIRS, rows: 'ad.5 bd.5 da.5' }, /"c" lacks a row/],
    [{ best: 1 }, { ...PAIRS, rows: 'ad.5 bd.5 ca.3 da.5' }, /"c" has a row with 0.3/],
    [{ best: 1 }, { ...PAIRS, rows: `${PAIRS.rows} ef0` }, /"e" has a row with 0/],
    [{ best: 1 }, { ...PAIRS, rows: `${PAIRS.rows} db.5` }, /"d" has 2 rows/],
    [{ best: 1 }, { ...PAIRS, values: PAIRS.values.with(2, HALF) }, /"c" has 0.5/],
    [{ best: 2, source: 'a' }, FROM_A],
    [{ best: 2, source: 'a' }, { ...FROM_A, rows: `ab${THIRD} ad.5` }, /wrong order/],
    [{ best: 2, source: 'a' }, { ...FROM_A, rows: `${FROM_A.rows} da.5` }, /no source/],
    [{ best: 2, source: 'a' }, { ...FROM_A, values: FROM_A.values.with(0, 1) }, /"a" has 1/],
  ])('the verifier of similar with %j judges %j', (options, result, fault) =>
    expectVerdict(judge('similar', options, result), fault),
  )
})
