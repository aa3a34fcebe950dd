import { parquetWriteBuffer } from 'hyparquet-writer'
import { expect, test } from 'vitest'
import { read } from './support.js'

function parquet(columns, options) {
  const columnData = Object.entries(columns).map(([name, data]) => ({ name, data }))
  return { data: Buffer.from(parquetWriteBuffer({ columnData, rowGroupSize: 2, ...options })) }
}

test('columns are found by name, across row groups, whatever the file is called', async () => {
  const file = parquet({
    Weight: [0.5, 2, 3],
    label: ['x', null, 'z'],
    dst: [2n, 3n, 2n ** 62n + 1n],
    src: [1n, 2n, -3n],
  })
  expect(await read(file, { threads: 2 })).toMatchObject({
    format: 'parquet',
    graph: '-3>4611686018427387905:3 1>2:0.5 2>3:2',
  })
})

test('text ids are kept exactly, and columns can be chosen', async () => {
  const file = parquet(
    { n: [1, 2], b: [' x\t', '#y'], a: ['"q"', 'l\nm'] },
    { codec: 'UNCOMPRESSED' },
  )
  expect((await read(file, { columns: ['a', 2] })).graph).toBe('"q"> x\t l\nm>#y')
})

test('an empty cell is an error that names its row and column', async () => {
  const file = parquet({ source: ['a', 'b', 'c'], target: ['b', 'c', null] })
  await expect(read(file)).rejects.toThrow(/row 3: the column "target" is empty/)
})
