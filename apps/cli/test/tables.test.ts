// Parts of a graph, names beside ids, and several algorithms in one table.

import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { MIB } from '@graphmill/runtime/internal'
import Graph from 'graphology'
import { describe, expect, test } from 'vitest'
import { open, run } from '../dist/index.js'
import { example, workplace } from './support.js'

const ENGINES = ['ligra', 'vpart', 'psw', 'bishard', 'graphslice']
/** Two triangles that one light edge joins, and a pair apart from them. */
const FILES = {
  'g.csv': 'from,to,weight\na,b,2\nb,c,2\nc,a,2\nc,d,1\nd,e,3\ne,f,3\nf,d,3\nx,y,2\n',
  'v.csv': `id,name,age,since
a,=1+1,30,2020-02-29
b,"Bo, Jr.",,
c,\x1b[31mCy,5.5,2021-01-01
d,Di,6,
e,,7,
f,Flo,8,
x,X,9,
y,Y,10,
`,
}
const cellsOf = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','))

describe('the command', () => {
  test('writes several algorithms and attributes as one table, with text kept as text', async () => {
    const { json, text } = workplace(FILES)
    const line =
      'run bfs,wcc,kcore g.csv --vertices v.csv --source a --around c --with name,age,since'
    const printed = await json(`${line} --output r.csv`)
    expect(printed.runs.map(({ algorithm }) => algorithm)).toEqual(['bfs', 'wcc', 'kcore'])
    expect(text('r.csv')).toBe(`id,bfs,wcc,kcore,name,age,since
a,0,a,2,'=1+1,30,2020-02-29
b,1,a,2,"Bo, Jr.",,
c,2,a,2,\x1b[31mCy,5.5,2021-01-01
d,3,a,1,Di,6,
`)
    await json(`${line} --output r.jsonl`)
    expect(
      text('r.jsonl')
        .split('\n', 2)
        .map((row) => JSON.parse(row)),
    ).toEqual([
      { id: 'a', bfs: 0, wcc: 'a', kcore: 2, name: '=1+1', age: 30, since: '2020-02-29' },
      { id: 'b', bfs: 1, wcc: 'a', kcore: 2, name: 'Bo, Jr.', age: null, since: null },
    ])
  })

  test('labels the top, and lets no control character reach the terminal', async () => {
    const { json, run } = workplace(FILES)
    const line = 'run degree g.csv --vertices v.csv --label name --top 2'
    expect((await json(line)).top).toMatchObject([
      { id: 'c', label: '\x1b[31mCy' },
      { id: 'd', label: 'Di' },
    ])
    const { stdout } = await run(line)
    expect(stdout).toMatch(/\bd +Di +3\b/)
    expect(stdout).not.toContain('\x1b')
  })

  test('lets each algorithm take its own engine', async () => {
    const { json, text } = workplace(FILES)
    const { runs } = await json([
      'run',
      `kcore,${example('colouring.mjs')}`,
      'g.csv',
      '--output',
      'r.csv',
    ])
    expect(runs.map(({ engine }) => engine)).toEqual(['ligra', 'psw'])
    const [header, a, b, c] = cellsOf(text('r.csv'))
    expect([header, a[1], new Set([a[2], b[2], c[2]]).size]).toEqual([
      ['id', 'kcore', 'colouring'],
      '2',
      3,
    ])
  })

  test('writes a row for each group', async () => {
    const { json, text } = workplace(FILES)
    await json('run scc g.csv --groups groups.csv')
    expect(text('groups.csv')).toBe('group,size,edges,cut\na,3,3,1\nd,3,3,1\nx,1,0,1\ny,1,0,1\n')
  })

  test('keeps a part of a store, which every engine runs on and info describes', async () => {
    const { json, run, values } = workplace(FILES)
    await json('import g.csv whole --vertices v.csv')
    await json(['import', 'whole', 'part', '--where', 'weight >= 2', '--largest-component'])
    for (const engine of ENGINES) {
      await json(`run sssp part --source b --engine ${engine} --output r.tsv`)
      expect(values('r.tsv'), engine).toEqual({ a: '4', b: '0', c: '2' })
    }
    expect((await run('info part')).stdout).toMatch(/name +text\nage +number\nsince +date/)
  })

  test('says how many rows it kept', async () => {
    const { run } = workplace(FILES)
    const { stdout, stderr } = await run(['info', 'g.csv', '--where', 'weight > 2'])
    expect(stdout + stderr).toMatch(/3 of 8 rows/)
  })

  test('exports measures as attributes', async () => {
    const { json, text } = workplace(FILES)
    await json('export g.csv g.graphml --vertices v.csv --with degree,wcc')
    await json('run bfs g.graphml --source a --with degree,wcc,age --output r.csv')
    expect(cellsOf(text('r.csv')).map((row) => row.slice(2).join())).toEqual(
      'degree,wcc,age 2,a,30 2,a, 3,a,5.5 3,a,6 2,a,7 2,a,8 1,x,9 1,x,10'.split(' '),
    )
  })

  test.each([
    ['run wcc,wcc g.csv', /wcc is named twice/],
    ['run wcc,kcore g.csv --source a', /None of wcc, kcore takes --source/],
    ['run wcc,bfs g.csv', /bfs needs --source/],
    ['run wcc,scc g.csv --groups groups.csv', /--groups is for one algorithm/],
    ['run pagerank g.csv --groups groups.csv', /--groups/],
    ['run wcc g.csv --label name', /no attribute.*--vertices/],
    [
      'run wcc g.csv --vertices v.csv --with nam --output r.csv',
      /Choose from "name", "age", "since"/,
    ],
    ['run wcc g.csv --within v.csv --output v.csv', /v\.csv/],
  ])('refuses %s, and writes nothing', async (line, message) => {
    const { run, list, text } = workplace(FILES)
    expect(await run(line)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) })
    expect([list(), text('v.csv')]).toEqual([Object.keys(FILES), FILES['v.csv']])
  })

  test.skipIf(process.platform !== 'linux')(
    'holds the cap with attributes larger than it',
    async () => {
      const count = 2 ** 15
      const rows = Array.from(
        { length: count },
        (_, id) => `${id},${id % 3},${`n${id} `.repeat(600)}.\n`,
      )
      const { json, measured, text } = workplace({ 'v.csv': `id,kind,essay\n${rows.join('')}` })
      await json('generate kron g.txt --scale 15')
      const part = ['--vertices', 'v.csv', '--where-vertex', 'kind > 0', '--largest-component']
      const { peakBytes, runs } = await measured([
        ...'run pagerank,wcc g.txt --with essay --output r.tsv --threads 1 --memory 128M'.split(
          ' ',
        ),
        ...part,
      ])
      expect(rows.join('').length).toBeGreaterThan(120 * MIB)
      expect(peakBytes).toBeLessThanOrEqual(128 * MIB)
      expect(text('r.tsv').trimEnd().split('\n')).toHaveLength(runs[0].vertices + 1)
    },
  )

  test.skipIf(process.platform !== 'linux')('holds the cap for a wide Parquet table', async () => {
    const { json, measured, run } = workplace()
    await json('generate grid g.txt --scale 19')
    await json('import g.txt store')
    const line =
      'run wcc,pagerank,degree store --iterations 1 --output r.parquet --threads 1 --memory'
    const [, cap] = /--memory (\d+)M or more/.exec((await run(`${line} 100M`)).stderr)
    expect((await measured(`${line} ${cap}M`)).peakBytes).toBeLessThanOrEqual(cap * MIB)
  })
})

describe('the library', () => {
  test('runs several algorithms on a part, and saves one table', async () => {
    const { folder, text } = workplace(FILES)
    const at = (name) => join(folder, name)
    const options = { vertices: at('v.csv'), whereVertex: 'age between 6 and 8', threads: 1 }
    const results = await run(at('g.csv'), ['wcc', 'sssp'], {
      ...options,
      source: 'e',
      with: ['name'],
    })
    expect(results.runs[1].get('d')).toBe(6)
    await results.save(at('r.csv'))
    await results.close()
    expect(text('r.csv')).toBe('id,wcc,sssp,name\nd,d,6,Di\ne,d,0,\nf,d,3,Flo\n')
  })

  test("takes a graphology graph's attributes", async () => {
    const source = new Graph({ type: 'directed' })
    source.addNode('a', { name: 'Ann', age: 30 })
    source.addNode('b', { name: 'Bo', age: 20 })
    source.addNode('c', { age: 3 })
    for (const from of ['a', 'c']) source.addEdge(from, 'b')
    const graph = await open(source, { whereVertex: 'age > 10', threads: 1 })
    const result = await graph.run('pagerank', { label: 'name' })
    expect(result.top(5)).toMatchObject([
      { id: 'b', label: 'Bo' },
      { id: 'a', label: 'Ann' },
    ])
    await graph.close()
  })
})

const data = process.env.GRAPHMILL_TEST_DATA

describe.skipIf(!data)('on real data, one command gives what pandas and NetworkX do', () => {
  test('the top teams of knockout matches since 1990, with their confederations', async () => {
    const printed = await workplace().json([
      ...['run', 'pagerank', join(data, 'everyday/worldcup-matches.csv')],
      ...['--columns', 'home_team_name,away_team_name', '--label', 'confederation_name'],
      ...['--vertices', join(data, 'everyday/worldcup-teams.csv')],
      ...['--where', "match_date >= '1990-01-01' and not group_stage"],
    ])
    expect(printed).toMatchObject({ rows: { read: 1248, kept: 224 }, vertices: 49, edges: 190 })
    const europe = 'Union of European Football Associations'
    expect(printed.top.slice(0, 4)).toMatchObject([
      { id: 'England', value: expect.closeTo(0.06458743, 5), label: europe },
      {
        id: 'United States',
        value: expect.closeTo(0.04384662, 5),
        label: expect.stringMatching(/North/),
      },
      { id: 'Ukraine', value: expect.closeTo(0.04192221, 5), label: europe },
      { id: 'Switzerland', value: expect.closeTo(0.03812657, 5), label: europe },
    ])
  })

  test('three measures of the largest component of early trust', async () => {
    const { json, text } = workplace()
    const { runs } = await json([
      ...['run', 'pagerank,kcore,leiden', join(data, 'real/soc-sign-bitcoinotc.csv.gz')],
      ...[
        '--where',
        "weight > 0 and column4 < '2013-01-01'",
        '--largest-component',
        '--output',
        'r.csv',
      ],
    ])
    expect(runs[0]).toMatchObject({
      rows: { read: 35_592, kept: 16_367 },
      vertices: 3110,
      edges: 16_363,
    })
    const [header, ...rows] = cellsOf(text('r.csv'))
    expect([header, rows.length]).toEqual([['id', 'pagerank', 'kcore', 'leiden'], 3110])
    const rowOf = (id) =>
      rows
        .find((row) => row[0] === id)
        .slice(1, 3)
        .map(Number)
    expect(['1', '7', '35'].map(rowOf)).toEqual([
      [expect.closeTo(0.008823895, 5), 14],
      [expect.closeTo(0.011317042, 5), 14],
      [expect.closeTo(0.015655078, 5), 13],
    ])
    expect(rows.reduce((sum, row) => sum + Number(row[2]), 0)).toBe(9774)
    // NetworkX's Louvain reaches 0.483.
    expect(runs[2].summary.modularity).toBeGreaterThan(0.47)
  })

  test("the communities of three airlines' routes", async () => {
    const { json, text } = workplace()
    const routes = join(data, 'real/openflights/routes.dat')
    const printed = await json([
      ...['run', 'leiden', routes, '--columns', '3,5', '--where', "column1 in ('LH', 'QF', 'AS')"],
      ...['--groups', 'groups.csv', '--output', 'r.csv'],
    ])
    expect(printed).toMatchObject({
      rows: { read: 67_663, kept: 1885 },
      vertices: 441,
      edges: 1872,
    })
    // NetworkX's Louvain reaches 0.587.
    expect(printed.summary.modularity).toBeGreaterThan(0.575)

    const groupOf = new Map(cellsOf(text('r.csv')).slice(1))
    const groups = new Map([...groupOf.values()].map((group) => [group, [0, 0, 0]]))
    for (const group of groupOf.values()) groups.get(group)[0]++
    const flown = cellsOf(readFileSync(routes, 'utf8')).filter(([airline]) =>
      /^(LH|QF|AS)$/.test(airline),
    )
    for (const pair of new Set(flown.map((row) => `${row[2]},${row[4]}`))) {
      const [from, to] = pair.split(',').map((id) => groups.get(groupOf.get(id)))
      if (from === to) from[1]++
      else for (const end of [from, to]) end[2]++
    }
    const expected = [...groups].sort(([a, x], [b, y]) => y[0] - x[0] || (a < b ? -1 : 1))
    expect(cellsOf(text('groups.csv')).slice(1).map(String)).toEqual(expected.map(String))
  })
})
