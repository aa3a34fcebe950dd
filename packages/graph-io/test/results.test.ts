import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { ResultFile } from '@graphmill/graph-io'
import { UsageError } from '@graphmill/runtime'
import { Random } from '@graphmill/runtime/internal'
import { parquetReadObjects } from 'hyparquet'
import { expect, test } from 'vitest'
import { folderWith, teams, withStore } from './support.js'

/** Writes a result whose values are given in id order. */
async function written(
  edges,
  name,
  values,
  { kind = 'real', format, emptyUnreachable, ...options } = {},
) {
  const folder = folderWith({ 'g.csv': `from,to\n${edges}` })
  const notes = await withStore(join(folder, 'g.csv'), { order: 'degree', ...options }, (store) =>
    new ResultFile(join(folder, name), format, emptyUnreachable).write({
      store,
      columns: [{ name: 'value', kind, at: (rank) => values[rank] }],
    }),
  )
  const bytes = readFileSync(join(folder, name))
  return { bytes, text: bytes.toString(), notes }
}

const rowsOf = ({ bytes }) => parquetReadObjects({ file: new Uint8Array(bytes).buffer })
const STAR = '10,9\n10,-1\n'
const VALUES = [0.1, Infinity, 3]

test.each([
  ['r.tsv', {}, 'id\tvalue\n-1\t0.1\n9\tInfinity\n10\t3\n'],
  ['r.csv', { emptyUnreachable: true }, 'id,value\n-1,0.1\n9,\n10,3\n'],
  ['R.CSV', {}, 'id,value\n-1,0.1\n9,Infinity\n10,3\n'],
  ['r.jsonl', {}, '{"id":-1,"value":0.1}\n{"id":9,"value":null}\n{"id":10,"value":3}\n'],
  [
    'r',
    { format: 'graphalytics' },
    '-1 1.000000000000000e-01\n9 infinity\n10 3.000000000000000e+00\n',
  ],
])('%s has a row for each vertex, in id order', async (name, options, text) => {
  expect((await written(STAR, name, VALUES, options)).text).toBe(text)
})

test("Graphalytics has its own number for an unreachable vertex's depth", async () => {
  const { text } = await written('1,2\n', 'r', [Infinity, 0], {
    format: 'graphalytics',
    kind: 'integer',
  })
  expect(text).toBe('1 9223372036854775807\n2 0\n')
})

test('Parquet keeps 64-bit ids and infinite values', async () => {
  const result = await written('18446744073709551615,1\n', 'r.parquet', [0.1, Infinity])
  expect(await rowsOf(result)).toEqual([
    { id: 1n, value: 0.1 },
    { id: 2n ** 64n - 1n, value: Infinity },
  ])
})

test('JSON gets ids as text once a double cannot hold them', async () => {
  const { text } = await written('9007199254740993,1\n', 'r.jsonl', [1, 0], { kind: 'vertex' })
  expect(text).toBe(
    '{"id":"1","value":"9007199254740993"}\n{"id":"9007199254740993","value":"1"}\n',
  )
})

test('a bipartite graph gets a column for the side', async () => {
  const { bytes } = await written('1,1\n', 'r.csv.gz', [5, 6], { bipartite: true })
  expect(gunzipSync(bytes).toString()).toBe('id,value,side\n1,5,left\n1,6,right\n')
})

test('tabs, quotes and line ends in ids survive every format', async () => {
  const edges = '"a\tb","c""d"\n"e\nf","g,h"\n'
  const ids = ['a\tb', 'c"d', 'e\nf', 'g,h']
  const as = (name, format) => written(edges, name, [1, 2, 3, 4], { format, kind: 'integer' })
  expect((await as('r.tsv')).text).toBe('id\tvalue\n"a\tb"\t1\n"c""d"\t2\n"e\nf"\t3\ng,h\t4\n')
  expect((await as('r.csv')).text).toBe('id,value\n"a\tb",1\n"c""d",2\n"e\nf",3\n"g,h",4\n')
  expect((await as('r', 'graphalytics')).text).toBe('"a\tb" 1\n"c""d" 2\n"e\nf" 3\n"g,h" 4\n')
  const lines = (await as('r.jsonl')).text.trim().split('\n')
  expect(lines.map((line) => JSON.parse(line).id)).toEqual(ids)
  expect((await rowsOf(await as('r.parquet'))).map((row) => row.id)).toEqual(ids)
})

test('in CSV alone, what a spreadsheet would run is neutralised, with a notice', async () => {
  const edges = '=1+1,@SUM(A1)\n+cmd,-5\n'
  const { text, notes } = await written(edges, 'r.csv', [2, 1, 2, 3], { kind: 'vertex' })
  expect(text).toBe("id,value\n'+cmd,'=1+1\n-5,-5\n'=1+1,'=1+1\n'@SUM(A1),'@SUM(A1)\n")
  expect(notes).toEqual([expect.stringMatching(/formulas/)])
  expect(await written(edges, 'r.tsv', [1, 2, 3, 4])).toMatchObject({
    text: 'id\tvalue\n+cmd\t1\n-5\t2\n=1+1\t3\n@SUM(A1)\t4\n',
    notes: [],
  })
})

test('an unfinished result leaves the earlier file, and nothing else', () => {
  const folder = folderWith({ 'r.tsv': 'earlier' })
  new ResultFile(join(folder, 'r.tsv')).discard()
  expect(() => new ResultFile(join(folder, 'r.xlsx'))).toThrow(UsageError)
  expect(readdirSync(folder)).toEqual(['r.tsv'])
  expect(readFileSync(join(folder, 'r.tsv'), 'utf8')).toBe('earlier')
})

/** Doubles of every size, with the cases that shortest digits get wrong. */
function awkwardNumbers(count) {
  const random = new Random(3)
  const numbers = new Float64Array(count)
  new Int32Array(numbers.buffer).forEach((_, i, words) => {
    words[i] = random.bits()
  })
  const special = [
    ...[0, -0, Number.NaN, -Infinity, Number.MAX_VALUE, 2 ** 53 - 1, 2 ** 53 + 2, 1e23, 9.5e21],
    ...Array.from({ length: 2098 }, (_, i) => 2 ** (i - 1074)),
    ...Array.from({ length: 632 }, (_, i) => Number(`1e${i - 323}`)),
    ...Array.from({ length: 200 }, (_, i) => i * Number.MIN_VALUE),
    ...Array.from({ length: 9000 }, (_, i) => random.fraction() * 10 ** ((i % 40) - 15)),
    ...Array.from({ length: 9000 }, (_, i) => -random.below(10 ** (i % 16)) / 10 ** (i % 9)),
  ]
  numbers.set(special)
  return numbers
}

test.each([
  ['r.tsv', 3, '', (id, value) => `${id}\t${value}\n`],
  ['r.jsonl.gz', 2, 'é', (id, value) => `${JSON.stringify({ id, value })}\n`],
])(
  '%s on %i threads spells each number as JavaScript does',
  async (name, threads, prefix, lineOf) => {
    const values = awkwardNumbers(70_000)
    const ids = Array.from(values, (_, rank) => `${prefix}${100_000 + rank}`)
    const folder = folderWith({
      'g.csv': `from,to\n${ids.map((id) => `${id},${ids[0]}`).join('\n')}`,
    })
    await withStore(join(folder, 'g.csv'), {}, (store) => {
      const columns = [{ name: 'value', kind: 'real', at: (rank) => values[rank] }]
      return new ResultFile(join(folder, name)).write(
        { store, columns },
        { team: teams[threads - 1] },
      )
    })
    const bytes = readFileSync(join(folder, name))
    const lines = (prefix ? gunzipSync(bytes) : bytes)
      .toString()
      .split(/(?<=\n)/)
      .slice(prefix ? 0 : 1)
    expect(lines).toHaveLength(ids.length)
    expect(
      lines.filter((line, rank) => line !== lineOf(ids[rank], values[rank])).slice(0, 5),
    ).toEqual([])
  },
)

test('hops are integers in Parquet, if those of unreachable vertices are left empty', async () => {
  const options = { kind: 'integer', emptyUnreachable: true }
  const rows = await rowsOf(await written(STAR, 'r.parquet', [1, Infinity, 0], options))
  expect(rows.map(({ value }) => value)).toEqual([1n, null, 0n])
})
