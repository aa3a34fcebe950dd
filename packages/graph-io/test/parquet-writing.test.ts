// What we write, as another reader of Parquet sees it.

import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { ResultFile } from '@graphmill/graph-io'
import { Random } from '@graphmill/runtime/internal'
import { parquetMetadata, parquetReadObjects } from 'hyparquet'
import { expect, test } from 'vitest'
import { folderWith, withStore } from './support.js'

const DAY = 86_400_000
const random = new Random(7)
const noise = (length) =>
  Array.from({ length }, () => String.fromCharCode(33 + random.below(90))).join('')
const LONG = Array.from({ length: 40 }, (_, i) => (i % 2 ? noise(65_535) : '東'.repeat(21_000 + i)))
const sometimes = (value) => (random.below(5) === 0 ? undefined : value)

/** The type of each attribute, and its value in a row. */
const SHAPES = {
  same: [{ type: 'number' }, () => 0],
  runs: [{ type: 'number', isWhole: true }, (row) => Math.floor(row / (1 + (row >> 12))) % 300],
  someRepeat: [{ type: 'number' }, () => random.below(90_000) / 7 - 5000],
  wide: [{ type: 'number', isWhole: true }, () => sometimes(random.bits() * 2 ** 21 - 2 ** 51 + 1)],
  never: [{ type: 'number' }, () => undefined],
  flag: [{ type: 'boolean' }, () => sometimes(random.below(2))],
  day: [{ type: 'date', isWhole: true }, () => sometimes(DAY * (random.below(900) - 450))],
  instant: [{ type: 'date' }, (row) => 1001 * row - 70_000],
  word: [{ type: 'text' }, () => sometimes(['a', 'ab', 'é', '\uffee', '😀'][random.below(5)])],
  phrase: [{ type: 'text' }, () => `some words that all of them share, ${random.below(70_000)}`],
  // More than a dictionary holds.
  essay: [
    { type: 'text' },
    (row) => (row % 400 === 0 ? LONG[Math.floor(row / 1200) % 40] : 'none'),
  ],
}

const asRead = ({ type, isWhole }, value) => {
  if (value === undefined) return null
  return type === 'boolean' ? value === 1 : type === 'number' && isWhole ? BigInt(value) : value
}
const plain = (value) => (value instanceof Date ? value.getTime() : value)
const isLess = (a, b) =>
  typeof a === 'string' ? Buffer.from(a).compare(Buffer.from(b)) < 0 : a < b

async function written(name, ids, table) {
  const folder = folderWith({ 'g.csv': `from,to\n${ids.map((id) => `${id},${id}\n`).join('')}` })
  await withStore(join(folder, 'g.csv'), {}, (store) =>
    new ResultFile(join(folder, name)).write({ store, ...table }),
  )
  const file = new Uint8Array(readFileSync(join(folder, name))).buffer
  const rows = await parquetReadObjects({ file, compressors: { GZIP: (data) => gunzipSync(data) } })
  return { rows, groups: parquetMetadata(file).row_groups }
}

test.each([
  ['r.parquet', 70_003],
  ['r.parquet.gz', 1003],
  ['r.parquet', 1],
])('%s with %i rows has each value, and true bounds of each group', async (name, count) => {
  const ids = Array.from({ length: count }, (_, row) => 3n * BigInt(row) - 9n)
  const expected = { id: ids, value: ids.map((_, row) => ids[(row * 7919) % count]) }
  const attributes = Object.entries(SHAPES).map(([name, [info, valueAt]]) => {
    const values = ids.map((_, row) => valueAt(row))
    expected[name] = values.map((value) => asRead(info, value))
    return { name, ...info, at: (rank) => values[rank] }
  })
  const columns = [{ name: 'value', kind: 'vertex', at: (rank) => (rank * 7919) % count }]
  const { rows, groups } = await written(name, ids, { columns, attributes })
  expect(rows).toHaveLength(count)
  for (const [place, [name, values]] of Object.entries(expected).entries()) {
    expect(
      rows.findIndex((row, i) => plain(row[name]) !== values[i]),
      name,
    ).toBe(-1)
    let first = 0
    for (const group of groups) {
      const own = values.slice(first, first + Number(group.num_rows))
      first += own.length
      const known = own.filter((value) => value !== null)
      const { null_count, min_value, max_value } = group.columns[place].meta_data.statistics
      expect(Number(null_count), name).toBe(own.length - known.length)
      if (name === 'essay' && min_value === undefined) continue
      const least = known.reduce((a, b) => (isLess(b, a) ? b : a), known[0])
      const greatest = known.reduce((a, b) => (isLess(a, b) ? b : a), known[0])
      expect([plain(min_value), plain(max_value)], name).toEqual([
        least === 0 ? -0 : least,
        greatest,
      ])
    }
  }
})

test('ids beyond the signed range are bounded as unsigned, and NaN leaves a column without bounds', async () => {
  const ids = [1n, 2n ** 63n, 2n ** 64n - 1n]
  const columns = [{ name: 'value', kind: 'real', at: (rank) => [1, Number.NaN, 2][rank] }]
  const { rows, groups } = await written('r.parquet', ids, { columns })
  expect(rows.map(({ value }) => value)).toEqual([1, Number.NaN, 2])
  const [id, value] = groups[0].columns.map(({ meta_data }) => meta_data.statistics)
  expect([id.min_value, BigInt.asUintN(64, id.max_value)]).toEqual([ids[0], ids[2]])
  expect(value.max_value).toBeUndefined()
})

test.each([
  [[Number.NaN, 5, Number.NaN], [{ id: 'b', value: 5 }]],
  [[Number.NaN, Number.NaN, Number.NaN], []],
])('of the values %j, those of removed vertices get no row', async (values, expected) => {
  const columns = [{ name: 'value', kind: 'real', at: (rank) => values[rank] }]
  const { rows } = await written('r.parquet', ['a', 'b', 'c'], { columns, hasGaps: true })
  expect(rows).toEqual(expected)
})
