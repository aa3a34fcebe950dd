// The options of a search on the command line, and flags that are given twice.

import { expect, test } from 'vitest'
import { workplace } from './support.js'

const FILES = {
  'g.txt': 'a b 1\nb d 1\na c 1\nc d 1\na d 3\nd e 5\nx e 1\n',
  'both.txt': '# two of them\nx\na\n',
  'stray.txt': 'a\nq\n',
  'none.txt': '',
}

test('sources from flags or a file give one table of distances and parents', async () => {
  const { json, text } = workplace(FILES)
  await json('run sssp g.txt --source x --source a --max-distance 1 --parents --output one.csv')
  expect(text('one.csv')).toBe('id,value,parent\na,0,a\nb,1,a\nc,1,a\nd,Infinity,\ne,1,x\nx,0,x\n')
  await json('run bfs,wcc,sssp g.txt --sources - --parents --output all.csv', { input: 'a\nx\n' })
  const rows = text('all.csv').split('\n')
  expect([rows[0], rows[4]]).toEqual(['id,bfs,bfs_parent,wcc,sssp,sssp_parent', 'd,1,a,a,2,b'])
})

test('paths are listed with their lengths', async () => {
  const { json, run } = workplace(FILES)
  const line = 'run sssp g.txt --source a --target d --paths'
  expect(await json(`${line} 2`)).toMatchObject({
    path: ['a', 'b', 'd'],
    paths: [
      { length: 2, path: ['a', 'b', 'd'] },
      { length: 2, path: ['a', 'c', 'd'] },
    ],
  })
  expect((await run(`${line} 4`)).stdout).toContain(
    'distance  path\n2         a → b → d\n2         a → c → d\n3         a → d\n\nThere is no further path.',
  )
})

const REFUSALS = [
  ['bfs g.txt --source a --target b --target c', /--target may be given only once/],
  ['bfs g.txt --sources stray.txt', /stray.txt lists 1 id that the graph lacks, such as "q"/],
  ['pagerank g.txt --sources none.txt', /none.txt lists no ids/],
  ['bfs g.txt --sources both.txt --output both.txt --output-format csv', /also an input/],
  ['local-cluster g.txt --source a --source b', /takes one --source, not 2/],
  ['bfs g.txt --source a --paths 2', /--paths needs --target/],
  ['wcc g.txt --vertices both.txt --vertices stray.txt', /--vertices may be given only once/],
]

test.each(process.env.GRAPHMILL_TEST_THOROUGH ? REFUSALS : REFUSALS.slice(0, 2))(
  'run %s is refused',
  async (line, message) => {
    const { code, stderr } = await workplace(FILES).run(`run ${line}`)
    expect({ failed: code > 0, stderr }).toEqual({
      failed: true,
      stderr: expect.stringMatching(message),
    })
  },
)

test('a setting is overridden in silence, and an output with a warning', async () => {
  const { json, list } = workplace(FILES)
  const twice = '--threads 3 --threads 1 --memory 1M --memory 1G --output a.csv --output b.csv'
  expect(await json(`run wcc g.txt ${twice}`)).toMatchObject({
    threads: 1,
    warnings: ['--output takes one value, so "b.csv" replaces "a.csv".'],
  })
  expect(list().filter((name) => name.endsWith('.csv'))).toEqual(['b.csv'])
})
