// The files are from other tools: columnar/make.py wrote them.

import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync, gzipSync } from 'node:zlib'
import { exportGraph } from '@graphmill/graph-io'
import { GraphmillError } from '@graphmill/runtime'
import { Random } from '@graphmill/runtime/internal'
import { tableFromIPC } from 'apache-arrow'
import { parquetMetadata, parquetReadObjects } from 'hyparquet'
import { describe, expect, test } from 'vitest'
import { folderWith, read, teams, withStore } from './support.js'

const FOLDER = join(import.meta.dirname, 'columnar')
const bytesOf = (name) => readFileSync(join(FOLDER, name))
/** Under a name that shows no format. */
const readFixture = (name, options) => read({ data: bytesOf(name) }, options)
const SQUARES = readdirSync(FOLDER).filter((name) => name.startsWith('squares-'))

test.each(SQUARES)('%s', async (name) => {
  const edges = Array.from({ length: 300 }, (_, i) => {
    const weight = ((i * i) % 17) - 3
    return `${i % 41}>${(i * i) % 53}${weight === 1 ? '' : `:${weight}`}`
  })
  const { graph } = await readFixture(name, { threads: 2, duplicates: 'sum' })
  const weightsOf = (spelled) => {
    const sums = {}
    for (const [edge, weight = 1] of spelled.map((each) => each.split(':')))
      sums[edge] = (sums[edge] ?? 0) + Number(weight)
    return sums
  }
  expect(weightsOf(graph.replaceAll('a vertex called ', '').split(' '))).toEqual(weightsOf(edges))
})

describe.each(['parquet', 'arrow'])('%s', (format) => {
  const typed = (...columns) => readFixture(`types.${format}`, { columns, bipartite: true })
  const lists = (...columns) => readFixture(`lists.${format}`, { columns })

  test.each([
    ['int8', '-128', '127'],
    ['uint32', '4294967295', '2147483648'],
    ['int64', '-9223372036854775808', '9007199254740993'],
    ['uint64', '18446744073709551615', '9223372036854775808'],
    ['decimal', '10000000000000000000000000000000000001', '-9007199254740993'],
    ['cents', '-0.05', '12'],
    ['double', '7', '0.5'],
    ['bytes', 'ff00', 'fe0a'],
    ['words', ...(format === 'parquet' ? ['ff00', 'Zoë'] : ['66663030', '5a6fc3ab'])],
    ['fixed', '616263', '0001ff'],
    ['uuid', '00000000-0000-0000-0000-000000000001', '80000000-0000-0000-0000-0000000000ff'],
    ['date', '0001-01-01', '2024-02-29'],
    ['time', '1969-12-31T23:59:59.999999999Z', '2001-09-09T01:46:40Z'],
    ['flag', 'true', 'false'],
  ])('ids of the type %s are exact', async (column, first, second) => {
    const { graph } = await typed('name', column)
    expect(graph.replaceAll('right:', '')).toBe(`a>${first} b>${second}`)
  })

  test.each([
    ['cents', -0.05, 12],
    ['decimal', 1e37, -(2 ** 53)],
    ['uint64', 2 ** 64, 2 ** 63],
    ['half', 1.5, -2],
  ])('weights may have the type %s', async (column, first, second) => {
    const { graph } = await typed('name', 'int8', column)
    expect(graph.replaceAll('right:', '')).toBe(`a>-128:${first} b>127:${second}`)
  })

  test.each(['huge', 'float'])('a %s id that may have been rounded is reported', async (column) => {
    expect((await typed('name', column)).notes).toMatch(/row 2: .* digits may have been lost/)
  })

  test.each([
    [['name', 'null'], /row 2: the column "null" is empty/],
    [['name', 'nan'], /row 2: the column "nan" is empty/],
    [['name', 'who.id'], /row 2: the column "who.id" is empty/],
    [['name', 'int8', 'null'], /row 2: the column "null" is empty/],
    [['name', 'int8', 'date'], /row 1: the weight "0001-01-01" is not a number/],
    [['name', 'deep'], /"deep" holds lists within lists/],
    [['name', 99], /no column 99/],
  ])('the columns %j are refused', (columns, message) =>
    expect(typed(...columns)).rejects.toThrow(message),
  )

  test('binary ids never meet text that spells them', async () => {
    const between = (...columns) => readFixture(`types.${format}`, { columns })
    expect((await between('words', 'bytes')).graph).toBe('5a6fc3ab>fe0a 66663030>ff00')
    await expect(between('name', 'bytes')).rejects.toThrow(
      /"bytes" is binary and the other end is not/,
    )
  })

  test('a list gives an edge for each element, and an empty one a vertex', async () => {
    expect((await lists('source', 'friends.id', 'friends.since')).graph).toBe(
      'a>b:2 a>x, y:3 c>a:4 d',
    )
    expect((await lists('friends.id', 'source')).graph).toBe('a>c b>a x, y>a d')
    await expect(lists('source', 'gaps')).rejects.toThrow(/row 3: the column "gaps" is empty/)
    await expect(lists('source', 'friends.id', 'short')).rejects.toThrow(
      /row 1: .* differ in length/,
    )
    await expect(lists('gaps', 'friends.id')).rejects.toThrow(/one end that is a list/)
  })

  test('threads that share a group read each row once', async () => {
    const { graph, repeats } = await readFixture(`long.${format}`, { threads: 3 })
    const edges = Array.from({ length: 18 }, (_, i) => `${Math.floor(i / 3)}>${i % 3}`)
    expect({ graph, repeats }).toEqual({ graph: `${edges.join(' ')} 5>9`, repeats: 600_000 - 19 })
  })
})

test.each([
  ['wide-deltas.parquet', '1>4000000000 2>4294967295 4000000000>2'],
  ['int96.parquet', 'a>1969-12-31T23:59:59.999999999 b>2001-09-09T01:46:40'],
  ['late-binary.parquet', '61>61 ff>62'],
  ['dictionaries.arrows', 'a>z b>z c>z'],
])('%s', async (name, graph) => {
  expect((await readFixture(name, { columns: [1, 2] })).graph).toBe(graph)
})

const twice = (bytes) => Buffer.concat([bytes, bytes])
const replacing = (old, text) => (bytes) =>
  Buffer.from(bytes.toString('latin1').replace(old, text), 'latin1')

test.each([
  ['checksums.parquet', replacing('bob', 'rob'), /"target" is damaged: .* checksum/],
  ['checksums.parquet', twice, /several Parquet files joined/],
  ['checksums.parquet', (bytes) => bytes.subarray(0, -1), /cut short/],
  ['checksums.parquet', replacing(/PAR1$/, 'PARE'), /encrypted/],
  ['lists.arrow', twice, /several Arrow files joined/],
  ['lists.arrow', (bytes) => bytes.subarray(0, -1), /cut short/],
  ['dictionaries.arrows', twice, /several Arrow files joined/],
  ['dictionaries.arrows', (bytes) => bytes.subarray(0, -20), /cut short/],
  ['first-version.feather', (bytes) => bytes, /first version of Feather/],
])('%s is refused (%#)', (name, change, message) =>
  expect(read({ data: change(bytesOf(name)) })).rejects.toThrow(message),
)

test('a stream that lacks its end is reported', async () => {
  const { notes } = await read({ data: bytesOf('dictionaries.arrows').subarray(0, -8) })
  expect(notes).toMatch(/lacks the mark that ends an Arrow stream/)
})

test('a file within gzip is read', async () => {
  expect((await read({ 'g.parquet.gz': gzipSync(bytesOf('checksums.parquet')) })).graph).toBe(
    'ann>bob',
  )
})

test.each(SQUARES)('%s with changed bytes gives a graph or a typed error', async (name) => {
  const random = new Random(1)
  for (let attempt = 0; attempt < 8; attempt++) {
    const data = bytesOf(name)
    data[random.below(data.length)] = random.below(256)
    await read({ data }, { memoryBytes: 2 ** 28 }).catch((error) =>
      expect(error).toBeInstanceOf(GraphmillError),
    )
  }
})

describe('export', () => {
  async function exported(text, name, options = {}) {
    const folder = folderWith({ 'g.txt': text })
    const path = join(folder, name)
    await withStore(join(folder, 'g.txt'), options, (store) =>
      exportGraph(store, path, { team: teams[0] }),
    )
    return readFileSync(path)
  }

  test('.parquet.gz is Parquet with compressed pages', async () => {
    const file = new Uint8Array(await exported('1 2\n', 'g.parquet.gz')).buffer
    expect(parquetMetadata(file).row_groups[0].columns[0].meta_data.codec).toBe('GZIP')
    expect(
      await parquetReadObjects({ file, compressors: { GZIP: (bytes) => gunzipSync(bytes) } }),
    ).toEqual([{ source: 1n, target: 2n }])
  })

  test.each(['g.arrow', 'g.arrows'])('%s states its direction', async (name) => {
    const bytes = await exported('1 18446744073709551615 0.5\n', name, { directed: false })
    expect(bytes.includes('ARROW1')).toBe(name === 'g.arrow')
    expect(tableFromIPC(bytes).get(0).toArray()).toEqual([1n, 2n ** 64n - 1n, 0.5])
    expect((await read({ data: bytes })).graph).toBe('1-18446744073709551615:0.5')
  })

  test('.arrow.gz is refused', () =>
    expect(exported('1 2\n', 'g.arrow.gz')).rejects.toThrow(/Leave out the .gz/))
})
