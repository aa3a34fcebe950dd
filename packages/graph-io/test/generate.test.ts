import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { generateGraph } from '@graphmill/graph-io'
import { UsageError } from '@graphmill/runtime'
import { expect, test } from 'vitest'
import { folderWith, teams } from './support.js'

async function generate(kind, { threads = 1, name = 'g.txt', ...options }) {
  const path = join(folderWith(), name)
  await generateGraph(kind, path, { ...options, team: teams[threads - 1] })
  return readFileSync(path)
}

const rowsOf = (bytes) =>
  bytes
    .toString()
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number))

function countsOf(values) {
  const counts = new Map()
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1)
  return [...counts].sort((a, b) => b[1] - a[1])
}

test.each(['kron', 'uniform'])('a %s file depends on the seed alone', async (kind) => {
  const first = await generate(kind, { scale: 14, seed: 5 })
  const packed = await generate(kind, { scale: 14, seed: 5, threads: 3, name: 'g.txt.gz' })
  expect(gunzipSync(packed).equals(first)).toBe(true)
  expect((await generate(kind, { scale: 14, seed: 6 })).equals(first)).toBe(false)
  expect(rowsOf(first)).toHaveLength(16 * 2 ** 14)
})

test("Kronecker edges fall into quadrants with Graph500's probabilities", async () => {
  const rows = rowsOf(await generate('kron', { scale: 1, edgeFactor: 50_000 }))
  const shares = countsOf(rows.map(String)).map(([, count]) => count / rows.length)
  expect(shares).toEqual([0.57, 0.19, 0.19, 0.05].map((share) => expect.closeTo(share, 2)))
})

test('the largest Kronecker hub has its expected degree, and a shuffled id', async () => {
  const rows = rowsOf(await generate('kron', { scale: 12 }))
  const [[hub, degree]] = countsOf(rows.map(([source]) => source))
  expect(degree / (rows.length * 0.76 ** 12)).toBeCloseTo(1, 1)
  expect(hub).not.toBe(0)
})

test('uniform edges reach every id alike, and weights leave them as they are', async () => {
  const options = { scale: 3, edgeFactor: 4000 }
  const plain = rowsOf(await generate('uniform', options))
  const weighted = rowsOf(await generate('uniform', { ...options, weighted: true }))
  const shares = countsOf(plain.flat()).map(([, count]) => count / 8000)
  expect(shares).toEqual(Array(8).fill(expect.closeTo(1, 1)))
  expect(weighted.map((row) => row.slice(0, 2))).toEqual(plain)
  const weights = [...new Set(weighted.map((row) => row[2]))].sort((a, b) => a - b)
  expect(weights).toEqual(Array.from({ length: 255 }, (_, i) => i + 1))
})

test('a grid links each vertex to the next in its row and column', async () => {
  const text = (await generate('grid', { scale: 3, name: 'g.csv' })).toString()
  expect(text).toBe('0,1\n1,2\n2,3\n0,4\n1,5\n2,6\n3,7\n4,5\n5,6\n6,7\n')
})

test.each([{ scale: 0 }, { scale: 32 }, { edgeFactor: 0 }, { name: 'g.mtx' }])(
  '%j is wrong usage',
  (options) => expect(generate('kron', options)).rejects.toThrow(UsageError),
)
