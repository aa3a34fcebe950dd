import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { TemporaryStore } from '@graphmill/graph-io/internal'
import { expect, test } from 'vitest'
import { contentsOf, folderWith, teams } from './support.js'

async function imported(text, options) {
  const [path, scratch] = [join(folderWith({ 'g.txt': text }), 'g.txt'), folderWith()]
  const settings = { team: teams[1], scratch, mayHold: true, ...options }
  const temporary = await TemporaryStore.import(path, join(scratch, 'store'), settings)
  return { temporary, files: () => readdirSync(scratch) }
}

test.each([
  [
    '1 30 2\n30 4 0.5\n1 30 3\n',
    ['1', '4', '30'],
    [
      ['1', '30', 2],
      ['30', '4', 0.5],
    ],
  ],
  [
    'b a\nc a\n',
    ['a', 'b', 'c'],
    [
      ['b', 'a', 1],
      ['c', 'a', 1],
    ],
  ],
])(
  'a graph that fits is written nowhere, and is the same once it must be',
  async (text, ids, edges) => {
    const { temporary, files } = await imported(text, { order: 'degree', header: false })
    expect(files()).toEqual([])
    expect(contentsOf(temporary.store)).toEqual({ directed: true, ids, edges })
    await temporary.moveToDisk({})
    expect([files(), temporary.heldBytes]).toEqual([['store'], 0])
    expect(contentsOf(temporary.store)).toEqual({ directed: true, ids, edges })
    temporary.close()
  },
)

test('one that outgrows its share of the memory goes to disk, as do its spills', async () => {
  const lines = 600_000
  const text = Array.from({ length: lines }, (_, i) => `${i} ${(i * 7 + 1) % lines} 2\n`).join('')
  const { temporary, files } = await imported(text, { memoryBytes: 170 * 2 ** 20 })
  expect([files(), temporary.heldBytes]).toEqual([['store'], 0])
  const neighbours = []
  for (const direction of ['out', 'in'])
    temporary.store.forEachEdge(8, direction, (other, weight) => neighbours.push([other, weight]))
  expect(temporary.store.graph.edges).toBe(lines)
  expect(neighbours).toEqual([
    [57, 2],
    [1, 2],
  ])
  temporary.close()
})
