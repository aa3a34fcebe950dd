// similar, toposort and spanning-forest as users meet them. Values for the kitchen are NetworkX's.

import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { GraphmillError, importGraph, run } from '../../dist/index.js'
import { example, workplace } from '../support.js'

const KITCHEN = example('kitchen.csv')
const place = workplace()
const file = (name) => join(place.folder, name)
const ONE = { threads: 1, verify: true }
const edgesOf = (text) => text.split(',').map((edge) => edge.trim().split(' '))

describe('similar', () => {
  test.each([
    ['jaccard', { lasagne: 0.2857142857142857, pancakes: 0.2, butter: 0.16666666666666666 }],
    [
      'adamic-adar',
      { lasagne: 1.8204784532536746, butter: 0.9102392266268373, custard: 0.9102392266268373 },
    ],
    ['common', { lasagne: 2, butter: 1, custard: 1 }],
  ])('by %s lists what is most like the source', async (measure, expected) => {
    const result = await run(KITCHEN, 'similar', { ...ONE, source: 'milk', measure })
    expect(result.top(3)).toEqual(
      Object.entries(expected).map(([id, value]) => ({ id, value: expect.closeTo(value, 12) })),
    )
    expect([result.top(30).length, result.get('milk')]).toEqual([8, 0])
  })

  test('says which side a pair of a bipartite graph is on', async () => {
    const options = { ...ONE, bipartite: true, best: 1, edgeOutput: file('pairs.csv') }
    await run(edgesOf('1 1, 1 2, 2 1, 2 2, 3 2'), 'similar', options)
    expect(place.text('pairs.csv').split('\n')).toEqual([
      'source,target,value,side',
      ...['1,2,1,left', '2,1,1,left', '3,1,0.5,left'],
      ...[`1,2,${2 / 3},right`, `2,1,${2 / 3},right`, ''],
    ])
  })

  test('needs a source or a file', () =>
    expect(run(KITCHEN, 'similar')).rejects.toThrow(/similar needs `source`.* or `edgeOutput`/))

  test.each([1, 2])(
    'on %i threads can be cancelled among the neighbours of a hub',
    async (threads) => {
      const star = Array.from({ length: 20_000 }, (_, leaf) => [0, leaf + 1])
      const controller = new AbortController()
      const onProgress = ({ phase, done, total }) => {
        if (phase === 'similar' && done > 0 && total === 20_000 ** 2 + 20_000) controller.abort()
      }
      const options = {
        threads,
        edgeOutput: file('star.tsv'),
        signal: controller.signal,
        onProgress,
      }
      await expect(run(star, 'similar', options)).rejects.toThrow('Interrupted.')
      expect(place.list().join()).not.toContain('star')
    },
  )
})

describe('toposort', () => {
  test('gives the generations', async () => {
    const result = await run(KITCHEN, 'toposort', ONE)
    const at = (level) => [...result].flatMap(({ id, value }) => (value === level ? id : []))
    expect(result.summary).toEqual({ depth: 5 })
    expect([1, 3, 4, 5].map(at)).toEqual([
      ['cheese', 'cream', 'flour', 'jam', 'stock'],
      ['bread', 'pancakes', 'pastry', 'pizza', 'roux'],
      ['breadcrumbs', 'tart', 'white sauce'],
      ['lasagne'],
    ])
  })

  const ring = (size) => Array.from({ length: size }, (_, i) => `${i + 1} ${((i + 1) % size) + 1}`)
  test.each([
    ['a b, b b', 'of 1 edge: "b" → "b". A self-loop'],
    ['z y, y x, x z, x w, w a, q z', 'of 3 edges: "x" → "z" → "y" → "x". Remove'],
    ['d e, e d, e a, b c, c b, c a, e f, e g', 'of 2 edges: "b" → "c" → "b".'],
    [
      `${ring(12)}, 7 0`,
      '"1" → "2" → "3" → "4" → "5" → "6" → "7" → "8" → "9" → "10" → "11" → "12" → "1".',
    ],
    [`${ring(2000)}`, /of 2,000 edges: "1" → "2" → .* "12" → … \(1,988 more\) → "1"\./],
  ])('names the same cycle in any order (%#)', async (edges, cycle) => {
    for (const order of ['input', 'degree']) {
      await importGraph(edgesOf(edges), file('cyclic'), { order, threads: 1, force: true })
      const error = await run(file('cyclic'), 'toposort', { threads: 1 }).catch((each) => each)
      expect(error).toBeInstanceOf(GraphmillError)
      expect(error.message).toMatch(cycle)
    }
  })

  test('refuses an undirected graph', () =>
    expect(run(KITCHEN, 'toposort', { ...ONE, directed: false })).rejects.toThrow(
      /needs a directed graph.*`directed: true`/,
    ))
})

describe('spanning-forest', () => {
  test('gives the parents and the weight', async () => {
    const result = await run(KITCHEN, 'spanning-forest', ONE)
    expect(result.summary).toEqual({ weight: 643, edges: 29 })
    expect(['batter', 'flour', 'lasagne', 'pasta', 'plums'].map((id) => result.get(id))).toEqual([
      'batter',
      'batter',
      'breadcrumbs',
      'eggs',
      'tart',
    ])
  })

  test('writes the lighter of two opposite edges as it leads', async () => {
    const edges = edgesOf('a b 3, b a 2, c b 1, b c 1, a c 9, a a 0, =y x -4.5')
    const weighted = edges.map(([from, to, weight]) => [from, to, Number(weight)])
    const result = await run(weighted, 'spanning-forest', { ...ONE, edgeOutput: file('tree.csv') })
    expect(place.text('tree.csv')).toBe("source,target,weight\n'=y,x,-4.5\nb,a,2\nb,c,1\n")
    expect(result.summary).toEqual({ weight: -1.5, edges: 3 })
  })
})

describe.skipIf(!process.env.GRAPHMILL_TEST_DATA)('on real graphs', () => {
  const real = (name) => join(process.env.GRAPHMILL_TEST_DATA, 'real', name)

  test('Facebook has the likenesses and the longest path that NetworkX finds', async () => {
    const graph = real('facebook_combined.txt.gz')
    const [best] = (
      await run(graph, 'similar', { ...ONE, source: 107, measure: 'adamic-adar' })
    ).top(1)
    expect(best).toEqual({ id: '1888', value: expect.closeTo(55.45814023496771, 10) })
    expect((await run(graph, 'toposort', ONE)).summary).toEqual({ depth: 346 })
  })

  test("Rome's roads have the forest that igraph finds", async () => {
    const { summary } = await run(real('rome99.gr'), 'spanning-forest', ONE)
    expect(summary).toEqual({ weight: 1_186_386, edges: 3352 })
  })
})
