// Conditions on typed columns. pyarrow wrote the same rows in three formats: see columnar/make.py.

import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Random } from '@graphmill/runtime/internal'
import { parquetMetadata } from 'hyparquet'
import { parquetWriteBuffer } from 'hyparquet-writer'
import { describe, expect, test } from 'vitest'
import { read, readNamed } from './support.js'

const bytesOf = (name) => readFileSync(join(import.meta.dirname, 'columnar', name))
const readAs = (format, where, data = bytesOf(`conditions.${format}`)) =>
  read({ [`edges.${format}`]: data }, { where, columns: ['source', 'target'] })
const [NAMES, ...CELLS] = `${bytesOf('conditions.csv')}`
  .trim()
  .split('\n')
  .map((line) => line.split(',').map((cell) => cell.replaceAll('"', '').replace(/^nan$/, '')))
const ROWS = CELLS.map((cells) => Object.fromEntries(NAMES.map((name, i) => [name, cells[i]])))
const graphOf = (holds) =>
  ROWS.filter(holds)
    .map(({ source, target }) => `${source}>${target}`)
    .join(' ')

const exactly = (text) => {
  const [whole, fraction = ''] = Number(text) ? text.split('.') : ['0']
  return BigInt(whole + fraction.padEnd(18, '0'))
}
const instant = (text) =>
  /^-?\d+$/.test(text)
    ? 1000 * Number(text)
    : Date.parse(text.length > 10 ? `${text.replace(' ', 'T').slice(0, 23)}Z` : text)
const inQuotes = (text) => `'${text}'`
/** Columns that can be compared with each other, how the model orders them, and how a value is written. */
const FAMILIES = [
  [['source', 'small', 'cents', 'fine', 'single', 'double'], exactly, String],
  [['unsigned', 'long', 'huge'], exactly, String],
  [['flag'], String, String],
  [['word', 'kind'], (text) => Buffer.from(text).toString('hex'), inQuotes],
  [['day', 'seconds', 'millis'], instant, inQuotes],
  [['micros', 'nanos'], instant, inQuotes],
  [['unix'], instant, (text) => inQuotes(new Date(instant(text)).toISOString())],
]
const OPERATORS = Object.entries({
  '=': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
})

/** A condition, and its value for a row: 1, 0, or a half for SQL's unknown. */
function randomCondition(random, depth) {
  const pick = (items) => items[random.below(items.length)]
  if (depth > 0 && random.below(3) > 0) {
    const [[a, first], [b, second]] = [0, 1].map(() => randomCondition(random, depth - 1))
    return pick([
      [`(${a} and ${b})`, (row) => Math.min(first(row), second(row))],
      [`(${a} or ${b})`, (row) => Math.max(first(row), second(row))],
      [`not ${a}`, (row) => 1 - first(row)],
    ])
  }
  const [names, ordered, written] = pick(FAMILIES)
  const [name, other, [operator, holds]] = [pick(names), pick(names), pick(OPERATORS)]
  const compare = (a, b) => (a === '' || b === '' ? 0.5 : Number(holds(ordered(a), ordered(b))))
  const shape = random.below(8)
  if (shape === 0) return [`${name} is null`, (row) => Number(row[name] === '')]
  if (shape === 1 && name !== 'word' && name !== 'kind')
    return [`${name} ${operator} ${other}`, (row) => compare(row[name], row[other])]
  const value = pick(ROWS.map((row) => row[other]).filter(Boolean))
  return [`${name} ${operator} ${written(value)}`, (row) => compare(row[name], value)]
}

test('random conditions keep the rows that a model keeps, in every format', async () => {
  const random = new Random(18)
  for (let round = 0; round < 30; round++) {
    const [where, truthOf] = randomCondition(random, round % 3)
    const expected = graphOf((row) => truthOf(row) === 1)
    for (const format of ['csv', 'parquet', 'arrow']) {
      const { graph, rows } = await readAs(format, where)
      expect([graph, rows.read], `${format}: ${where}`).toEqual([expected, ROWS.length])
    }
  }
})

describe('row groups', () => {
  /** The sources of the rows from 24 to 27 no longer match their checksum. */
  const damaged = bytesOf('conditions.parquet')
  const { meta_data: chunk } = parquetMetadata(new Uint8Array(damaged).buffer).row_groups[6]
    .columns[0]
  damaged[Number(chunk.dictionary_page_offset + chunk.total_compressed_size) - 1] ^= 1

  test.each([
    'small > 1 or small < 0',
    'unsigned < 2147483647',
    'huge < 9000000000000000000',
    'cents < -0.1',
    'fine > 0.8',
    'double > 1',
    'flag',
    "word >= 'b'",
    "day < '1970-01-01'",
    "nanos > '2024-03-01 00:00:00.5'",
    "unix > '1970-01-02'",
    'small is null',
  ])('that have no row with %s are not read, but counted', async (where) => {
    const [found, expected] = [await readAs('parquet', where, damaged), await readAs('csv', where)]
    expect([found.graph, found.rows]).toEqual([expected.graph, expected.rows])
  })

  test.each(['small = 1', 'double is null'])('that may have a row with %s are read', (where) =>
    expect(readAs('parquet', where, damaged)).rejects.toThrow(/checksum/),
  )
})

describe.each(['parquet', 'arrow'])('%s', (format) => {
  test.each([
    ['source > 11 and word > 5', /row 21: "word" is "aaa.*cannot compare with 5/],
    ['source > 30 and day < 5', /row 33: "day" is "1970-01-03".*Write a date like/],
    ["source > 39 and long < '2024-03-01'", /fractions of seconds/],
  ])('%s is an error', (where, message) => expect(readAs(format, where)).rejects.toThrow(message))
})

test.each([
  ['types.parquet', ['name', 'int8'], "bytes = 'fe0a' and uuid > '7'", 'b>127'],
  ['types.parquet', ['name', 'int8'], 'half < 0 and decimal = -9007199254740993', 'b>127'],
  ['types.arrow', ['name', 'int8'], "time < '1970-01-01' and date = '0001-01-01'", 'a>-128'],
])('%s has rarer types for conditions too', async (name, columns, where, expected) => {
  const { graph } = await read({ [name]: bytesOf(name) }, { columns, where, bipartite: true })
  expect(graph.replaceAll('right:', '')).toBe(expected)
})

test('statistics in the deprecated fields count only for signed numbers', async () => {
  const data = bytesOf('conditions-old.parquet')
  const holds = ({ source }) => source >= 24
  expect((await readAs('parquet', 'unsigned >= 2147483648', data)).graph).toBe(graphOf(holds))
  expect((await readAs('parquet', "word = 'été'", data)).graph).toBe(graphOf(holds))
})

describe('a row that is dropped', () => {
  const columnData = [
    { name: 'source', data: ['a', null, 'c', '7', 'e'], type: 'STRING' },
    { name: 'target', data: ['b', 'x', null, '8', 'f'], type: 'STRING' },
    { name: 'weight', data: [2, 3, 4, null, null], type: 'DOUBLE' },
    { name: 'year', data: [1, 2, 2, 3, 3], type: 'INT32' },
  ]
  const files = {
    'edges.parquet': Buffer.from(parquetWriteBuffer({ columnData, rowGroupSize: 3 })),
    'vertices.csv': 'id\na\nb\nc\ne\nf\nx\n7\n8\nalone\n',
  }
  const columns = ['source', 'target', 'weight']

  test('may have nulls, and takes its ends along, also from a group that is ruled out', async () => {
    const options = { columns, where: 'year = 1', vertices: 'vertices.csv' }
    expect(await read(files, options)).toMatchObject({
      graph: 'a>b:2 alone',
      rows: { read: 5, kept: 1 },
    })
  })

  test('still counts when a fault is placed', () =>
    expect(read(files, { columns, where: "source = 'c'" })).rejects.toThrow(
      /row 3: the column "target" is empty/,
    ))
})

test('parts may order their columns differently', async () => {
  const [first, last] = ['first', 'last'].map((part) => bytesOf(`conditions-${part}.parquet`))
  const files = { 'parts/0.parquet': first, 'parts/1.parquet': last }
  const readParts = (where) => readNamed('parts', files, { where, columns: ['source', 'target'] })
  const expected = graphOf(({ small }) => small !== '' && small > -4 && small < 4)
  expect((await readParts('small between -3 and 3')).graph).toBe(expected)
  const number = first.length > last.length ? 3 : 2
  expect((await readParts(`column${number} > -4 and small < 4`)).graph).toBe(expected)
})

test('a condition means the same in a part whose text looks like numbers', async () => {
  const part = (source, code) => {
    const columns = Object.entries({ source, target: source.map(() => 'z'), code })
    const columnData = columns.map(([name, data]) => ({ name, data, type: 'STRING' }))
    return Buffer.from(parquetWriteBuffer({ columnData }))
  }
  const files = {
    'parts/0.parquet': part(['a', 'b', 'c'], ['10', '7', 'letters']),
    'parts/1.parquet': part(['d'], ['10']),
  }
  const options = { where: "code < '5'", columns: ['source', 'target'] }
  expect((await readNamed('parts', files, options)).graph).toBe('a>z d>z')
})
