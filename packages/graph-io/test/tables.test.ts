import { UsageError } from '@graphmill/runtime'
import { describe, expect, test } from 'vitest'
import { read } from './support.js'

const csv = (text, options) => read({ 'g.csv': text }, options)
const txt = (text, options) => read({ 'g.txt': text }, options)
const lines = (count, spell) => Array.from({ length: count }, (_, i) => `${spell(i)}\n`).join('')

describe('a table as people save and type it', () => {
  test.each([
    ['semicolons and decimal commas', 'from;to;weight\nann;bob;1,5\nbob;cy;2000\n'],
    ['grouped digits', 'from;to;weight\nann;bob;1,5\nbob;cy;2.000,0\n'],
    ['quoted decimal commas', 'from,to,weight\nann,bob,"1,5"\nbob,cy,2000\n'],
    ['spaces round fields', ' from , to , weight \n ann , "bob" , 1.5\nbob,\u00a0cy ,2e3\n'],
    ['empty rows', '\n\nfrom,to,weight\n\nann,bob,1.5\n,,\n   \nbob,cy,2000\n'],
    ['a title', 'Who knows whom\nAs of May, 2020\n\nfrom,to,weight\nann,bob,1.5\nbob,cy,2000\n'],
    ['a padded title', 'Contacts,,\nfrom,to,weight\nann,bob,1.5\nbob,cy,2000\n'],
    ['capitals', 'FROM,To,WEIGHT\nann,bob,1.5\nbob,cy,2000\n'],
    ["Excel's separator line", 'sep=|\nfrom|to|weight\nann|bob|1.5\nbob|cy|2000\n'],
    ['an empty last column', 'from,to,weight,\nann,bob,1.5,\nbob,cy,2000,\n'],
    ['further columns', 'date,weight,to,note,from\n1,1.5,bob,,ann\n2,2000,cy,"x, y",bob\n'],
    ['tabs', 'from\tto\tweight\nann\tbob\t1.5\nbob\tcy\t2000\n'],
    ['no header', 'ann,bob,1.5\nbob,cy,2000\n'],
    ['a commented header', '#source,target,weight\nann,bob,1.5\nbob,cy,2000\n'],
    ['two files joined', 'from,to,weight\nann,bob,1.5\n\ufefffrom,to,weight\nbob,cy,2000\n'],
  ])('with %s', async (_, text) => {
    expect((await csv(text, { threads: 2 })).graph).toBe('ann>bob:1.5 bob>cy:2000')
  })

  test('Windows-1252 is assumed aloud, even when it shows only on the last line', async () => {
    const text = `${lines(20_000, (i) => `${i} ${i + 1}`)}1 \x80uro\n`
    const { ids, notes } = await txt(Buffer.from(text, 'latin1'), { threads: 2 })
    expect(ids.at(-1)).toBe('€uro')
    expect(notes).toMatch(/line 20001 is not UTF-8.*--encoding/)
  })

  test('quoted line ends survive being read on several threads', async () => {
    const text = `from,to\n${lines(300, (i) => `"a\n${i}\n7,8",b`)}`
    const { ids } = await csv(text, { threads: 3 })
    const expected = Array.from({ length: 300 }, (_, i) => `a\n${i}\n7,8`)
    expect(ids).toEqual([...expected.sort(), 'b'])
  })
})

describe('what is doubtful is said', () => {
  test.each([
    ['007 7\n', '007>7', /"007" is no plain integer/],
    ['1 18446744073709551616\n', '1>18446744073709551616', /exceeds 64 bits/],
    ['1.5 2.5\n', '1.5>2.5', /a number but no plain integer/],
    ['', '', /graph is empty/],
    ['1 2 knows\n', '1>2', /third column is not numeric/],
    ['1 2 3 1700000000\n', '1>2:3', /after the third were ignored/],
    ['from,to,year\na,b,1999\n', 'a>b', /"year" was not taken as a weight.*--columns 1,2,3/],
    ['ann,bob\ncy,dee\n', 'ann>bob cy>dee', /taken as an edge. Pass --header/],
    ['a;b;1,500\n', 'a>b:1.5', /--decimal point if it means 1500/],
    ['from,to\n#tag,b\n', '#tag>b', /starts like a comment.*--comments/],
  ])('%j', async (text, graph, note) => {
    expect(await txt(text)).toMatchObject({ graph, notes: expect.stringMatching(note) })
  })

  test('a clean file gets no note', async () => {
    expect((await txt('# edges\n1 2\n2 3\n')).notes).toBe('')
  })
})

describe('what cannot be read is an error with its line', () => {
  test.each([
    ['1 2\r\n2 3\r\n4\r\n', /g\.txt, line 3: the row "4" has 1 field/],
    ['1 2\n2 3\n3 4 5\n', /line 3: .*3 fields, but the table has 2/],
    ['1 2 1\n2 3 1\n3 4\n', /line 3: .*2 fields, but the table has 3/],
    ['1 2 1\n2 3 NaN\n', /line 2: the weight "NaN" is not a number/],
    ['from,to\na,b\n,c\n', /line 3: the source is empty/],
    ['from,to\na,b\nDoe, J.,c\n', /line 3: .*Quote any field/],
    ['from,to\na,b\n"c,d\n', /line 3: a quote opens here and never closes/],
    ['from,to,weight\na,b,"1,500"\n', /line 2: .*could mean 1500 or 1.5.*--decimal/],
    ['from;to;weight\na;b;1,5\nb;c;2.5\n', /line 3: .*does not fit the decimal comma/],
    ['from,to,type\na,b,Undirected\nb,c,Undirectd\n', /line 3: the type "Undirectd"/],
    ['to,to,from\na,b,c\n', /columns 1 and 2 have the same name/],
    ['1 2\n2 \x003\n', /line 2: there is a zero byte/],
    ['1 2\n\x1b[2J\n', /the row "\\u001b\[2J"/],
    [
      Buffer.concat([Buffer.from('é a\n'), Buffer.from('é b\n', 'latin1')]),
      /line 2: .*not valid UTF-8/,
    ],
  ])('%j', async (text, message) => {
    await expect(txt(text)).rejects.toThrow(message)
  })

  test('the first of several faults is the one reported, on any number of threads', async () => {
    const text = lines(30_000, (i) => (i % 7001 === 7000 ? `${i}` : `${i} ${i + 1}`))
    for (const threads of [1, 2, 3])
      await expect(txt(text, { threads })).rejects.toThrow(/line 7001:/)
  })
})

describe('limits', () => {
  test('an id of 65,535 bytes is kept, and a longer one refused', async () => {
    const id = 'x'.repeat(65_535)
    expect((await txt(`a ${id}\n`)).ids).toEqual(['a', id])
    await expect(txt(`a b\na ${id}x\n`)).rejects.toThrow(/line 2: .*65,535 bytes/)
  })

  test('a row beyond 4 MiB is refused, but an adjacency list may be that long', async () => {
    await expect(csv(`a,b\nc,${'d'.repeat(5 * 2 ** 20)}\n`)).rejects.toThrow(/limit of 4 MiB/)
    const { ids } = await read({ 'g.adjlist': `hub${' leaf'.repeat(2 ** 20)}\n` })
    expect(ids).toEqual(['hub', 'leaf'])
  })
})

describe('reading options', () => {
  const TABLE = 'a,b,c,d\n1,2,3,4\n5,6,7,8\n'
  const REPEATS = '1 2 5\n1 2 3\n2 1 4\n'
  test.each([
    [TABLE, { columns: ['D', 'b', 'a'] }, '4>2 8>6:5'],
    [TABLE, { columns: [3, 1] }, '3>1 7>5'],
    ['1,2\n3,4\n', { header: true }, '3>4'],
    ['from,to\na,b\n', { header: false }, 'a>b from>to'],
    ['a b:c d\n', { delimiter: ':' }, 'a b>c d'],
    ['a,b;c\n', { delimiter: 'semicolon' }, 'a,b>c'],
    [Buffer.from('\xb9 a\n', 'latin1'), { encoding: 'iso-8859-2' }, 'š>a'],
    ['a\tb\t1,500\n', { decimal: 'point' }, 'a>b:1500'],
    ['#a b\n', { comments: 'none' }, '#a>b'],
    ['! a b\nc d\n', { comments: '!' }, 'c>d'],
    ['9 9\n1 2\n', { skipLines: 1 }, '1>2'],
    ['1 1\n2 1\n', { bipartite: true }, '1>right:1 2>right:1'],
    ['# Undirected graph\n2 1\n', { directed: true }, '2>1'],
    [REPEATS, {}, '1>2:3 2>1:4'],
    [REPEATS, { duplicates: 'max' }, '1>2:5 2>1:4'],
    [REPEATS, { duplicates: 'sum', directed: false }, '1-2:12'],
    ['1 2\n1 2\n3 3\n', { duplicates: 'sum', directed: false }, '1-2:2 3-3'],
    ['1 9\n2 9\n3 9\n', { order: 'degree' }, '1>9 2>9 3>9'],
  ])('%j with %j', async (text, options, graph) => {
    expect((await txt(text, options)).graph).toBe(graph)
  })

  test('a list of vertices adds those without edges, and notes those it lacks', async () => {
    const files = { 'g.csv': 'from,to\na,b\n', 'v.csv': 'Label,Id\nx,a\ny,New York\n' }
    const { graph, notes } = await read(files, { vertices: 'v.csv' })
    expect(graph).toBe('a>b New York')
    expect(notes).toMatch(/such as "b", is not in/)
  })

  test('merged repeats are counted', async () => {
    expect((await txt(REPEATS, { directed: false })).repeats).toBe(2)
  })

  test.each([
    { format: 'no-such-format' },
    { columns: ['a'] },
    { columns: [0, 1] },
    { columns: [1, 1] },
    { delimiter: 'ab' },
    { encoding: 'klingon' },
    { duplicates: 'mean' },
  ])('%j is wrong usage', async (options) => {
    await expect(txt(TABLE, options)).rejects.toThrow(UsageError)
  })

  test('an unknown column is an error that lists the known ones', async () => {
    await expect(txt(TABLE, { columns: ['a', 'z'] })).rejects.toThrow(/no column "z".*"c", "d"/)
  })
})
