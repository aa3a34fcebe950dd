// A graph in several files: a folder of parts, or a pattern.

import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { exportGraph } from '@graphmill/graph-io'
import { isReadThrough, isStoreFolder } from '@graphmill/graph-io/internal'
import { describe, expect, test } from 'vitest'
import { folderWith, readNamed, teams, withStore } from './support.js'

/** The folder `p`, with a part for each content. */
const partsOf = (contents, extension = 'csv') =>
  Object.fromEntries(contents.map((content, i) => [`p/part-${i}.${extension}`, content]))
const latin1 = (text) => Buffer.from(text, 'latin1')

describe('parts in text', () => {
  test.each([
    ['each has the header', ['dst,src\n2,1\n', '"dst","src"\r\n3,2'], '1>2 2>3'],
    ['only the first has it', ['dst,src,weight\nb,a,5\n', 'c,b,6\n'], 'a>b:5 b>c:6'],
    ['none has it, nor a last line end', ['1,2', '3,4', '5,6'], '1>2 3>4 5>6'],
    [
      'some have only the header, or nothing',
      ['src,dst\n', '', 'src,dst\na,b\n', 'src,dst'],
      'a>b',
    ],
    [
      'each has a title',
      ['May\nsrc,dst\n1,2\n2,3\n', 'June\nsrc,dst\n3,4\n4,5\n'],
      '1>2 2>3 3>4 4>5',
    ],
    ['each has a header in a comment', ['#dst,src\n2,1\n', '#dst,src\n3,2\n'], '1>2 2>3'],
    [
      'one would be split otherwise alone',
      ['a b\tc\nd\te\nf\tg\n', 'x,y\tz\n'],
      'a b>c d>e f>g x,y>z',
    ],
    ['a late one shows decimal commas', ['src;dst;weight\n1;2;3\n', '2;3;0,5\n'], '1>2:3 2>3:0.5'],
    [
      'they are packed and encoded variously',
      [gzipSync('src,dst\n1,2\n'), Buffer.from('\ufeffsrc,dst\n2,3\n', 'utf16le')],
      '1>2 2>3',
    ],
    ['a field spans lines', ['src,dst\n"a\nb",c\n', 'src,dst\nc,"d\ne"\n'], 'a\nb>c c>d\ne'],
  ])('%s', async (_, contents, graph) => {
    expect((await readNamed('p', partsOf(contents), { threads: 2 })).graph).toBe(graph)
  })

  test('a first row that they share is an edge each time', async () => {
    const files = partsOf(['a b 1\nb a 1\n', 'a b 1\n'], 'txt')
    expect((await readNamed('p', files, { duplicates: 'sum' })).graph).toBe('a>b:2 b>a')
  })

  test('a warning is given once, and the description counts the parts', async () => {
    const contents = Array.from({ length: 10 }, (_, i) =>
      latin1(`src,dst\ncafé,${'x'.repeat(i + 1)}\n`),
    )
    const { warnings, description, ids } = await readNamed('p', partsOf(contents))
    expect(warnings.map(String)).toEqual([
      expect.stringMatching(/part-0.csv, line 2.*9 other parts/),
    ])
    expect(description).toMatch(/, 10 parts/)
    expect(ids).toContain('café')
  })

  test('a fault is reported in its own part, the first in natural order', async () => {
    const files = {
      'p/part-10': '5 6\n7 8\n9 9\n0\n',
      'p/part-2': '3 4\n4 5\n6\n7 8',
      'p/part-1': '1 2\n',
    }
    await expect(readNamed('p', files)).rejects.toThrow('part-2, line 3')
  })

  test.each([
    ['names', ['src,dst\n1,2\n', 'from,to\n2,3\n']],
    ['order', ['src,dst\na,b\n', 'dst,src\nb,c\n']],
    ['a weight', ['src,dst\n1,2\n', 'src,dst,weight\n2,3,4\n']],
    ['width', ['1,2,5\n', '2,3\n']],
    ['delimiter', ['1,2\n2,3\n', '3;4\n']],
    ['unknown names', ['src,dst\n1,2\n', 'user,age\n1,30\n']],
    ['one name', ['src,dst\na,b\n', 'src,city\na,x\n']],
    ['a late header', ['1,2\n', 'dst,src\n2,3\n']],
    ['format', ['%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 1\n', '1 2 1\n']],
  ])('parts that differ in %s are refused', (_, contents) =>
    expect(readNamed('p', partsOf(contents))).rejects.toThrow(/part-0\.csv has .*part-1\.csv has/),
  )

  test('vertices may be in parts too', async () => {
    const files = { 'g.txt': '1 2\n', ...partsOf(['name,id\na,1\nb,2', 'name,id\nc,7\n', 'd,8\n']) }
    expect((await readNamed('g.txt', files, { vertices: 'p' })).graph).toBe('1>2 7 8')
    const other = { ...files, 'p/part-3.csv': 'id,name\n9,e\n' }
    await expect(readNamed('g.txt', other, { vertices: 'p/*' })).rejects.toThrow(/part-0.*part-3/)
  })
})

describe('parts in Parquet', () => {
  function parquetOf(text, options = {}) {
    const folder = folderWith({ 'g.txt': text })
    return withStore(join(folder, 'g.txt'), options, async (store) => {
      await exportGraph(store, join(folder, 'g.parquet'), { team: teams[0] })
      return readFileSync(join(folder, 'g.parquet'))
    })
  }

  test('many small ones are each read once', async () => {
    const [a, b] = [await parquetOf('1 2 1\n'), await parquetOf('2 3 2\n')]
    const files = partsOf([...Array(7).fill(a), ...Array(5).fill(b)], 'parquet')
    const { graph } = await readNamed('p', files, { threads: 2, duplicates: 'sum' })
    expect(graph).toBe('1>2:7 2>3:10')
  })

  test('they must agree', async () => {
    const [plain, weighted] = [await parquetOf('1 2\n'), await parquetOf('2 3 4\n')]
    const undirected = await parquetOf('2 3\n', { directed: false })
    const beside = (other) => readNamed('p', partsOf([plain, other], 'parquet'))
    await expect(beside(weighted)).rejects.toThrow(/part-1.* "weight", but .*part-0/)
    await expect(beside(undirected)).rejects.toThrow(/part-0.* is directed, but .*part-1/)
    await expect(beside('3,4\n')).rejects.toThrow(/format parquet, but .*part-1.* plain text/)
  })
})

describe('finding the parts', () => {
  const TREE = {
    'e/a1.csv': '1,2\n',
    'e/a2.csv': '2,3\n',
    'e/[x].csv': '3,4\n',
    'e/.hidden.csv': '8,9\n',
    'e/deep/er/b.csv': '4,5\n',
  }

  test.each([
    ['e/a?.csv', '1>2 2>3'],
    ['e/a[!1].csv', '2>3'],
    ['e/[x].csv', '3>4'],
    ['e/*.csv', '1>2 2>3 3>4'],
    ['**/*.csv', '1>2 2>3 3>4 4>5'],
    ['*/*/*/b.csv', '4>5'],
  ])('%s', async (pattern, graph) => expect((await readNamed(pattern, TREE)).graph).toBe(graph))

  test("Hive's subfolders are entered, and markers passed over", async () => {
    const { graph, notes } = await readNamed('t', {
      't/_SUCCESS': '',
      't/README.md': 'a b',
      't/day=1/000000_0': '1,2\n',
      't/day=1/.000000_0.crc': 'crc\0',
      't/day=2/000000_0': '2,3\n',
    })
    expect(graph).toBe('1>2 2>3')
    expect(notes).toMatch('partitioned by "day"')
  })

  test.each([
    [{ 'p/edges.csv': '1,2\n', 'p/nodes.csv': '1,5\n' }, /edges\.csv, nodes\.csv.*--vertices/],
    [{ 'p/a.csv': '1,2\n', 'p/b.json': '{}' }, /a\.csv, b\.json/],
    [{ 'p/a.csv': '1,2\n', 'p/old/b.csv': '2,3\n' }, /holds the folder old/],
    [
      partsOf(['p sp 2 1\na 1 2 3\n', 'p sp 2 1\na 2 1 3\n'], 'gr'),
      /dimacs cannot be read as parts/,
    ],
    [{ 'p/part-0.csv': '1,2\n', 'p/_delta_log/0.json': '{}' }, /Delta table/],
    [{ 'p/data/0.csv': '1,2\n', 'p/metadata/v1.metadata.json': '{}' }, /Iceberg table/],
    [
      { 'p/src=1/0.csv': 'a,b\n2,3\n', 'p/src=2/0.csv': 'a,b\n3,4\n' },
      /"src" is only in the names/,
    ],
    [{ 'p/src=1/0.csv': '2,3\n' }, /"src" is only in the names/],
    [{ 'p/_SUCCESS': '' }, /no graph file/],
  ])('%j is refused', (files, message) => expect(readNamed('p', files)).rejects.toThrow(message))

  test('what is left of a store is not taken for parts', () => {
    const isStore = (files) => isStoreFolder(folderWith(files))
    expect(isStore({ 'graph-0123abcd/out.offsets': '', 'notes.txt': '' })).toBe(true)
    expect(isStore({ 'manifest.json': 'damaged' })).toBe(true)
    expect(isStore({ '.draft.1.tmp/a': '' })).toBe(true)
    expect(isStore({ 'manifest.json': '{}', 'part-0.csv': '' })).toBe(false)
  })

  test('a part is known for an input, so that it is not overwritten', () => {
    const folder = folderWith(TREE)
    const at = (path) => join(folder, path)
    const inputs = ['e', 'e/*.csv', '**/a?.csv', 'e/a1.csv/member', 'e/deep', 'e/*.txt']
    const verdicts = inputs.map((input) => isReadThrough(at('e/a1.csv'), at(input)))
    expect(verdicts).toEqual([true, true, true, true, false, false])
  })
})
