import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ResultFile } from '@graphmill/graph-io'
import { expect, test } from 'vitest'
import { folderWith, withStore } from './support.js'

test.each([
  ['integers', 140_000, (rank) => `${3 * rank - 9}`],
  ['text', 24_000, (rank) => `${'é'.repeat(50)}${String(rank).padStart(6, '0')}`],
])(
  'a column of vertices from all over a large dictionary of %s keeps its ids',
  async (_, count, idOf) => {
    const pairs = Array.from({ length: count / 2 }, (_, i) => `${idOf(2 * i)} ${idOf(2 * i + 1)}\n`)
    const folder = folderWith({ 'g.txt': pairs.join('') })
    const at = (rank) => (rank % 7 ? (rank * 7919) % count : -1)
    await withStore(join(folder, 'g.txt'), {}, async (store) => {
      const path = join(folder, 'r.tsv')
      await new ResultFile(path).write({ store, columns: [{ name: 'value', kind: 'vertex', at }] })
      const rows = readFileSync(path, 'utf8').split('\n').slice(1, -1)
      const rowOf = (rank) => `${idOf(rank)}\t${at(rank) < 0 ? '' : idOf(at(rank))}`
      expect([rows.length, rows.find((row, rank) => row !== rowOf(rank))]).toEqual([
        count,
        undefined,
      ])
    })
  },
)
