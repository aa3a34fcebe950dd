import { InputError, UsageError } from '@graphmill/runtime'
import { Random } from '@graphmill/runtime/internal'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { read } from './support.js'

const FLIGHTS = `from,to,rating,Flight date,kind,night,seen,ticket,seats
a,x,5,2024-01-15,jet,true,1705312800,9007199254740993,10
b,x,4.0,2024-03-01,Jet,FALSE,1709251200,9007199254740992,4
c,x,-2,2024-03-01T23:30:00-02:00,"prop, old",true,1709343000,7,9
d,x,,2023-12-31 23:59:59,,,1704067199,7,
e,x,1e1,,it's,false,,8,10
`

/** The sources of the rows that are kept. */
async function kept(where, text = FLIGHTS, options = {}) {
  const { ids } = await read({ 'g.csv': text }, { columns: [1, 2], where, ...options })
  return ids.filter((id) => id !== 'x').join('')
}

describe('a condition means what it does in SQL', () => {
  test.each([
    ['rating >= 4', 'abe'],
    ['4 <= rating', 'abe'],
    ['RATING = 4', 'b'],
    ['rating != 4', 'ace'],
    ['rating <> 4', 'ace'],
    ['rating > -2.5 and rating < +5', 'bc'],
    ['column3 < 0', 'c'],
    ['not rating >= 4', 'c'],
    ['not (rating >= 4 or night)', ''],
    ['rating >= 4 or rating is null', 'abde'],
    ['rating is not null', 'abce'],
    ['not rating is not null', 'd'],
    ['rating between 4 and 5', 'ab'],
    ['rating not between 4 and 5', 'ce'],
    ['rating in (5, 10, 3)', 'ae'],
    ['rating not in (5, 10)', 'bc'],
    ['rating < 0 or rating > 4 and night', 'ac'],
    ['(rating < 0 or rating > 4) and not night', 'e'],
    ["kind = 'jet'", 'a'],
    ["kind in ('prop, old', 'it''s')", 'ce'],
    ["kind != 'jet'", 'bce'],
    ["kind > 'j'", 'ac'],
    ["rating > '9'", 'e'],
    ['night', 'ac'],
    ['night = false', 'be'],
    ['ticket = 9007199254740993', 'a'],
    ['rating < seats', 'ac'],
    ['rating = seats', 'be'],
    ['"from" < kind', 'ace'],
    ["source = 'b' or \"from\" = 'c'", 'bc'],
    [`"Flight date" < '2024-03-01'`, 'ad'],
    [`"flight DATE" = date '2024-03-01'`, 'b'],
    [`"Flight date" >= '2024-03-02'`, 'c'],
    [`"Flight date" > '2024-01-01T00:59:58+01:00' and "Flight date" < '2024-02'`, 'ad'],
    ["seen < '2024-01-01'", 'd'],
    ["seen between '2024-03-01' and '2024-03-02 01:30:00'", 'bc'],
  ])('%s', async (where, sources) => expect(await kept(where)).toBe(sources))
})

describe('a faulty condition is refused, with the place', () => {
  test.each([
    ['ratng > 3', 1, /has no "ratng".*"from", "to", "rating", "Flight date"/],
    ['kind = jet', 8, /has no "jet". Text goes in single quotes/],
    ['rating >', 9, /the condition ends where a value should be/],
    ['rating > 3 && night', 12, /"&" stands where "and", "or" or the end should be/],
    ['(rating > 3', 12, /where "\)" should be/],
    ["kind = 'jet", 8, /quote is never closed/],
    ['rating = null', 10, /Write "is null"/],
    ['seen > 2024-03-01', 8, /goes in single quotes/],
    [`"Flight date" > '01/03/2024'`, 17, /no ISO date/],
    ["rating > 'high'", 10, /holds numbers/],
    ['process.exit(1)', 13, /"\(" stands where/],
    ['', 1, /ends where a column should be/],
    [`${'('.repeat(5000)}night`, undefined, /deeper than the limit/],
  ])('%#', async (where, character, message) => {
    const error = await kept(where).catch((thrown) => thrown)
    expect(error).toBeInstanceOf(UsageError)
    expect(error.message).toMatch(message)
    if (!character) return
    expect(error.message).toContain(`character ${character}:`)
    const [shown, caret] = error.message.split('\n').slice(-2)
    expect(caret.indexOf('^') - (shown.length - where.length)).toBe(character - 1)
  })

  test.each([
    ['years', '1999'],
    ['dates', '20240301'],
    ['fractions of seconds', '1709251200000'],
  ])('a column of %s is not taken for Unix seconds', (unit, value) =>
    expect(kept("t < '2024-01-01'", `from,to,t\na,x,${value}\n`)).rejects.toThrow(`holds ${unit}`),
  )

  test('a value that has no order with the other is an error at its line', async () => {
    const error = await kept('n > 1', 'from,to,n\na,x,2\nb,x,many\n').catch((thrown) => thrown)
    expect(error).toBeInstanceOf(InputError)
    expect(error.message).toMatch(/line 3.*"n" is "many"/s)
  })
})

test('any condition keeps the rows that three-valued logic does, however the table is written', async () => {
  const COLUMNS = {
    n: [-1, 0, 2, 2.5, 10, null],
    m: [0, 2, 3, null],
    s: ['a', 'ab', 'b c', 'é', null],
  }
  const OPERATORS = {
    '=': (a, b) => a === b,
    '!=': (a, b) => a !== b,
    '<': (a, b) => a < b,
    '<=': (a, b) => a <= b,
    '>': (a, b) => a > b,
    '>=': (a, b) => a >= b,
  }
  const spell = (value) => (typeof value === 'string' ? `'${value}'` : `${value}`)
  const and = (a, b) => (a === false || b === false ? false : a && b)
  const not = (a) => (a === null ? null : !a)
  const leaf = fc.constantFrom(...Object.keys(COLUMNS)).chain((name) => {
    const value = fc.constantFrom(...COLUMNS[name].slice(0, -1))
    const unlessNull = (holds) => (row) => (row[name] === null ? null : holds(row[name], row))
    const operator = fc.constantFrom(...Object.keys(OPERATORS))
    return fc.oneof(
      fc.tuple(operator, value).map(([sign, to]) => ({
        text: `${name} ${sign} ${spell(to)}`,
        holds: unlessNull((own) => OPERATORS[sign](own, to)),
      })),
      fc.array(value, { minLength: 1, maxLength: 3 }).map((list) => ({
        text: `${name} in (${list.map(spell)})`,
        holds: unlessNull((own) => list.includes(own)),
      })),
      fc.constant({ text: `${name} is null`, holds: (row) => row[name] === null }),
      operator.map((sign) => ({
        text: `n ${sign} m`,
        holds: ({ n, m }) => (n === null || m === null ? null : OPERATORS[sign](n, m)),
      })),
    )
  })
  const { condition } = fc.letrec((tie) => ({
    condition: fc.oneof(
      { maxDepth: 3 },
      leaf,
      tie('condition').map((a) => ({ text: `not (${a.text})`, holds: (row) => not(a.holds(row)) })),
      fc.tuple(tie('condition'), tie('condition'), fc.boolean()).map(([a, b, isAnd]) => ({
        text: `(${a.text}) ${isAnd ? 'and' : 'or'} (${b.text})`,
        holds: (row) =>
          isAnd ? and(a.holds(row), b.holds(row)) : not(and(not(a.holds(row)), not(b.holds(row)))),
      })),
    ),
  }))
  const rows = COLUMNS.n.flatMap((n) =>
    COLUMNS.m.flatMap((m) => COLUMNS.s.map((s) => ({ n, m, s }))),
  )
  const DRESSES = [(text) => text, (text) => `"${text}"`, (text) => ` ${text} `]
  const property = fc.asyncProperty(
    condition,
    fc.record({
      dress: fc.constantFrom(...DRESSES),
      delimiter: fc.constantFrom(',', '\t', ';'),
      ending: fc.constantFrom('\n', '\r\n'),
      prefix: fc.constantFrom('', 'v'),
      threads: fc.constantFrom(1, 3),
    }),
    async ({ text, holds }, { dress, delimiter, ending, prefix, threads }) => {
      const cells = rows.map(({ n, m, s }, i) => [s, `${prefix}${i + 1}`, n, `${prefix}0`, m])
      const table = [['s', 'from', 'n', 'to', 'm'], ...cells]
        .map(
          (row) => row.map((cell) => (cell === null ? '' : dress(cell))).join(delimiter) + ending,
        )
        .join('')
      const found = await read(
        { 'g.txt': table },
        { where: text, columns: ['from', 'to'], threads },
      )
      const expected = rows.flatMap((row, i) => (holds(row) ? [`${prefix}${i + 1}`] : []))
      expect(found.ids.filter((id) => id !== `${prefix}0`).sort()).toEqual(expected.sort())
      expect(found.rows).toEqual({ read: rows.length, kept: expected.length })
    },
  )
  await fc.assert(property, { seed: 18, numRuns: 80 })
})

test('times in every form are ordered as Date orders them', async () => {
  const random = new Random(18)
  const ZONES = { '': 0, Z: 0, '+00': 0, '-03:30': -210, '+0100': 60, '+14:00': 840 }
  const times = Array.from({ length: 3000 }, (_, i) => {
    const [zone, minutes] = Object.entries(ZONES)[random.below(6)]
    const around = Date.UTC([1900, 2000, 2023, 2024][i % 4], [2, 2, 0, 8, 11][i % 5])
    const local = new Date(around + random.below(4 * 86_400_000) - 2 * 86_400_000).toISOString()
    const text = local.slice(0, [10, 16, 19, 23][random.below(4)])
    if (text.length === 10) return [text, Date.parse(text)]
    return [text.replace('T', 'T '[i % 2]) + zone, Date.parse(`${text}Z`) - 60_000 * minutes]
  })
  const text = times.map(([time], i) => `${i + 1},0,${time}\n`).join('')
  for (const [, limit] of times.slice(0, 20)) {
    const where = `t <= '${new Date(limit).toISOString()}'`
    const { ids } = await read({ 'g.csv': `from,to,t\n${text}` }, { where })
    expect(ids.slice(1)).toEqual(
      times.flatMap(([, time], i) => (time <= limit ? [`${i + 1}`] : [])),
    )
  }
})

test('marks of a missing value are null, unless they are in quotes or among names', async () => {
  const text = 'from,to,n,land\na,x,NA,NA\nb,x,1,SE\nc,x,#DIV/0!,\\N\nd,x,NULL,"\\N"\n'
  expect([await kept('n is null', text), await kept('land is null', text)]).toEqual(['acd', 'c'])
})

test.each([' ', ','])('rows are kept across blocks and threads, parted by %j', async (gap) => {
  const rows = Array.from({ length: 30_000 }, (_, i) => [i, i + 1, (i % 7) + 1, 1e9 + i])
  const text = rows.map((row) => `${row.join(gap)}\n`).join('')
  const where = "weight > 5 and column4 >= '2001-09-09 02:00:00'"
  const { graph, rows: counts } = await read({ 'g.txt': text }, { where, threads: 3 })
  const expected = rows.filter(([i, , weight]) => weight > 5 && i >= 800)
  expect(graph).toBe(expected.map(([a, b, weight]) => `${a}>${b}:${weight}`).join(' '))
  expect(counts).toEqual({ read: 30_000, kept: expected.length })
})

test.each([
  ['source > 1', '2>3:4 3>1:1.5'],
  ['source < target', '1>2:5 2>3:4'],
  ['target = 1 or weight = 5', '1>2:5 3>1:1.5'],
])('rows of plain numbers where %s', async (where, graph) => {
  expect((await read({ 'g.txt': '1 2 5\r\n2 3 4 \n3 1 1.5\n' }, { where })).graph).toBe(graph)
})

describe('a condition sees rows as the file has them', () => {
  test.each([
    ['before repeats merge', 'g.txt', 'a b 1\na b 5\na b 7\n', { duplicates: 'sum' }, 'a>b:12'],
    ['with decimal commas', 'g.csv', 'from;to;weight\na;b;1,5\nb;c;2,5\n', {}, 'b>c:2.5'],
    ['in a dictionary', 'g.txt', "a b {'weight': 1}\nb c {'weight': 3}\n", {}, 'b>c:3'],
    ['under another name', 'g.csv', 'from,to,km\na,b,1\nb,c,3\n', { columns: [1, 2, 3] }, 'b>c:3'],
    [
      'in a format with only weights, whose vertices without edges stay',
      'g.mtx',
      '%%MatrixMarket matrix coordinate real general\n4 4 2\n1 2 1\n2 3 3\n',
      {},
      '2>3:3 4',
    ],
  ])('%s', async (_, name, text, options, graph) => {
    expect((await read({ [name]: text }, { where: 'weight > 2', ...options })).graph).toBe(graph)
  })

  test('a row that it drops need not be an edge', async () => {
    const text = 'from,to,weight,ok\na,b,2,1\nc,,3,0\nd,e,heavy,0\n'
    expect((await read({ 'g.csv': text }, { where: 'ok = 1' })).graph).toBe('a>b:2')
  })

  test('a listed vertex goes with its last edge, and stays if it never had one', async () => {
    const files = { 'g.csv': 'from,to,weight\na,b,1\nb,c,3\n', 'v.csv': 'id\na\nb\nc\nd\n' }
    expect((await read(files, { where: 'weight > 2', vertices: 'v.csv' })).graph).toBe('b>c:3 d')
  })

  test('points that may group thousands are pointed out', async () => {
    const files = { 'g.csv': 'from;to;seats\na;b;1.200\nb;c;90\n' }
    const options = { columns: [1, 2], where: 'seats > 100' }
    expect((await read(files, options)).notes).toMatch(/"1.200".*--decimal comma if it means 1200/)
    expect((await read(files, { ...options, decimal: 'comma' })).graph).toBe('a>b')
  })

  test('if it keeps none, that is said', async () => {
    const { graph, notes } = await read(
      { 'g.csv': FLIGHTS },
      { columns: [1, 2], where: 'rating > 99' },
    )
    expect([graph, notes]).toEqual(['', expect.stringMatching(/--where.*none/i)])
  })
})
