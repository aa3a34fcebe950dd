// The compiled loops take the plain rows of a table, and must leave every other row to the full rules.

import fc from 'fast-check'
import { expect, test } from 'vitest'
import { read } from './support.js'

const digits = (length) => fc.bigInt(10n ** BigInt(length - 1), 10n ** BigInt(length) - 1n)
const integers = fc.oneof(
  fc.integer({ min: 1, max: 12 }).chain(digits).map(String),
  fc.constantFrom('0', '4294967295', '4294967296', '99999999', '100000000'),
)
const texts = fc.oneof(
  fc.stringMatching(/^[a-c_.à]{1,20}$/),
  fc.constantFrom('007', '00', '1a', '12345678x', '-5', 'fro', 'froms', 'a#b', 'a\u00a0b'),
)
const weights = fc.constantFrom(
  ...['1', '0.1', '-2.50', '+.5', '7.', '1e3', '123456.789', '9007199254740993'],
  ...['0.30000000000000004', '0.0000000000000000000000123'],
)

/** Ways to write a field that all mean the same. */
const DRESSES = [
  (text) => text,
  (text) => `"${text}"`,
  (text) => ` ${text} `,
  (text) => `${text}\u00a0`,
]

const tables = fc
  .record({
    delimiter: fc.constantFrom(',', '\t', ' ', '|'),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
    columns: fc.constantFrom([1, 2], [1, 2, 3], [3, 1], [2, 4, 1]),
    areIntegers: fc.boolean(),
    threads: fc.constantFrom(1, 2),
  })
  .chain((table) => {
    const id = table.areIntegers ? integers : fc.oneof(integers, texts)
    const dress = fc.oneof(
      { weight: 8, arbitrary: fc.constant(0) },
      { weight: 1, arbitrary: fc.nat(3) },
    )
    const row = fc.record({ cells: fc.tuple(id, id, weights), dress })
    return fc.array(row, { minLength: 1, maxLength: 40 }).map((rows) => ({ ...table, rows }))
  })

test('a table means the same edges, however plain its rows are', async () => {
  const property = fc.asyncProperty(
    tables,
    async ({ delimiter, lineEnd, columns, rows, threads }) => {
      const width = Math.max(...columns)
      const lineOf = (cells, dress = 0) =>
        Array.from({ length: width }, (_, column) =>
          DRESSES[dress](cells[columns.indexOf(column + 1)] ?? 'other'),
        ).join(delimiter)
      const lines = [
        lineOf(['from', 'to', 'weight']),
        ...rows.map((row) => lineOf(row.cells, row.dress)),
      ]
      const least = new Map()
      for (const [source, target, weight] of rows.map((row) => row.cells)) {
        const edge = `${source}>${target}`
        least.set(edge, Math.min(least.get(edge) ?? Infinity, columns[2] ? Number(weight) : 1))
      }
      const expected = [...least].map(([edge, weight]) =>
        weight === 1 ? edge : `${edge}:${weight}`,
      )
      const options = { format: 'edge-list', delimiter, columns, header: true, threads }
      const { graph } = await read({ 'g.txt': lines.join(lineEnd) }, options)
      expect(graph.split(' ').sort()).toEqual(expected.sort())
    },
  )
  await fc.assert(property, { seed: 15, numRuns: 120 })
})

test('a header that comes again among plain rows is no edge', async () => {
  const { graph, notes } = await read({
    'g.csv': 'source,target\na,b\nsource,target\nsourcf,target\n',
  })
  expect(graph).toBe('a>b sourcf>target')
  expect(notes).toMatch(/line 3 repeats the header/)
})

test('long ids, and more rows than one batch holds, all arrive', async () => {
  const long = (letter) => letter.repeat(65_535)
  const pairs = Array.from({ length: 9000 }, (_, i) =>
    i % 3000 === 7
      ? [long('x'), long('yzw'[(i - 7) / 3000])]
      : i % 5
        ? [`v${i}`, `v${i % 7}`]
        : [i, i + 1],
  )
  const text = `from,to\n${pairs.map((pair) => pair.join()).join('\n')}`
  const { graph } = await read({ 'g.csv': text })
  expect(graph.split(' ').sort().join()).toBe(
    pairs
      .map((pair) => pair.join('>'))
      .sort()
      .join(),
  )
})
