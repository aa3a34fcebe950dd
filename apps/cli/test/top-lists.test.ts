// Lists that do not simply follow the values, in the command and in the library.

import { Random } from '@graphmill/runtime/internal'
import { expect, test } from 'vitest'
import { run } from '../dist/index.js'
import { workplace } from './support.js'

const pairsOf = (text) => text.split(',').map((pair) => pair.trim().split(' '))
const fileOf = (edges) => edges.map((edge) => edge.join(' ')).join('\n')

/** The sizes of the pieces that its neighbours are in, once a vertex is gone. */
function piecesWithout(edges, gone) {
  const around = (id) => edges.flatMap(([a, b]) => (a === id ? [b] : b === id ? [a] : []))
  const seen = new Set([gone])
  const flood = (id) =>
    seen.has(id) ? 0 : seen.add(id) && around(id).reduce((size, next) => size + flood(next), 1)
  return around(gone).map(flood)
}

test('bcc lists the articulation points by how many vertices they cut off', async () => {
  const random = new Random(1)
  const edges = Array.from({ length: 130 }, () => [random.below(120), random.below(120)])
  const expected = Array.from({ length: 120 }, (_, id) => {
    const pieces = piecesWithout(edges, id)
    const score = pieces.reduce((sum, size) => sum + size, 0) - Math.max(0, ...pieces)
    return { id: String(id), value: 1, score }
  })
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
  expect(expected.length).toBeGreaterThan(20)
  const result = await run(edges, 'bcc', { threads: 2, verify: true })
  const all = result.top(Infinity)
  expect(all.slice(0, expected.length)).toEqual(expected)
  expect(all.slice(expected.length).map(({ value }) => value)).toEqual(
    Array([...result].length - expected.length).fill(0),
  )
  expect(result.columns).toEqual(['value'])
})

test('the command prints only the members of a set, with what sets them apart', async () => {
  // Two triangles, joined at c and d, of which the second has a tail.
  const edges = pairsOf('a b, b c, a c, c d, d e, d f, e f, f g, f h')
  const place = workplace({ 'g.txt': fileOf(edges) })
  const { stdout } = await place.run(
    'run bcc,local-cluster,set-cover,lcc g.txt --no-header --source a --top 2',
  )
  expect(stdout).toContain('id  cuts off\nd          3\nc          2\n')
  expect(stdout).toContain(
    'id  neighbours inside\na                   2\nb                   2\n\nThe same goes for 1 other vertex.\n',
  )
  expect(stdout).toMatch(/id {2}covers\na +2\nd +2\n/)
})

test('mis lists its members by their neighbours', async () => {
  const edges = pairsOf('a b, b a, b c, c c, x y')
  const neighbours = { a: 1, b: 2, c: 1, x: 1, y: 1 }
  const result = await run(edges, 'mis', { threads: 1 })
  const members = [...result].filter(({ value }) => value === 1)
  expect(result.top(members.length)).toEqual(
    members.map((row) => ({ ...row, score: neighbours[row.id] })).sort((a, b) => b.score - a.score),
  )
})

test('similar lists no vertex that shares nothing with the source', async () => {
  const result = await run(pairsOf('a x, b x, b y, c y'), 'similar', { source: 'a', threads: 1 })
  expect(result.top()).toEqual([{ id: 'b', value: 1 / 2 }])
})

test('spanning-forest lists its heaviest edges', async () => {
  const place = workplace({ 'g.txt': fileOf(pairsOf('a b 2, c b 7, a c 9, c d 4')) })
  const { stdout } = await place.run('run spanning-forest g.txt --no-header')
  expect(stdout).toContain('id  parent  weight\nc   b       7\nd   c       4\nb   a       2\n')
})

test('cf lists the items that a user has not rated, by predicted rating', async () => {
  // Users like the items of their own parity, and have not rated every fifth.
  const ratings = Array.from({ length: 400 }, (_, i) => [i % 20, Math.floor(i / 20)])
    .filter(([user, item]) => (user + item) % 5 > 0)
    .map(([user, item]) => [user, item, (user + item) % 2 === 0 ? 5 : 1])
  const options = { bipartite: true, threads: 1, factors: 2, regularisation: 1 }
  const result = await run(ratings, 'cf', { ...options, source: 3 })
  const top = result.top()
  const liked = top.map(({ id, value }) => [id, Math.round(value)])
  expect(liked.slice(0, 2).sort()).toEqual([
    ['right:17', 5],
    ['right:7', 5],
  ])
  expect(liked.slice(2).sort()).toEqual([
    ['right:12', 1],
    ['right:2', 1],
  ])
  for (const { id, value } of top) {
    const product = (column) => result.get(3, column) * result.get(id, column)
    const biases = result.get(3, 'bias') + result.get(id, 'bias')
    expect(value).toBeCloseTo(
      result.summary.mean + biases + product('value') + product('factor2'),
      12,
    )
  }

  const place = workplace({ 'r.txt': fileOf(ratings) })
  const printed = await place.json(
    'run cf r.txt --bipartite --factors 2 --regularisation 1 --source 3',
  )
  expect(printed.top).toEqual(top)
  expect((await place.json('run cf r.txt --bipartite --factors 2')).top).toEqual([])
  expect((await run(ratings, 'cf', options)).top()).toHaveLength(10)
  await expect(run(ratings, 'cf', { ...options, source: 'right:3' })).rejects.toThrow(
    '"right:3" is an item',
  )
})
