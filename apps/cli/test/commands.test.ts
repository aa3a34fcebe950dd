import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { example, workplace } from './support.js'

const ROADS = { 'g.csv': 'from,to,weight\na,b,5\na,c,1\nc,b,1.5\nd,a,1\n' }

describe('run', () => {
  test('prints the result on standard output, and how the file was understood beside it', async () => {
    const { code, stdout, stderr } = await workplace(ROADS).run(
      'run sssp g.csv --source a --verify',
    )
    expect(code).toBe(0)
    expect(stdout).toBe('reached  3\n\nid  distance\na   0\nc   1\nb   2.5\n')
    expect(stderr).toMatch(
      /^Read g.csv as CSV \(columns from → to, weights in weight\): 4 vertices, 4 edges, directed, weighted, text ids.\nChose ligra, .*\nRan sssp on ligra .*\nVerified.\n$/,
    )
  })

  test('--json is one object with the promised fields', async () => {
    const number = expect.any(Number)
    expect(
      await workplace(ROADS).json('run pagerank g.csv --iterations 3 --repeat 2'),
    ).toMatchObject({
      algorithm: 'pagerank',
      engine: 'ligra',
      vertices: 4,
      edges: 4,
      directed: true,
      iterations: 3,
      summary: { converged: false },
      seconds: { import: number, prepare: number, compute: number, trials: [number, number] },
      graphBytes: number,
    })
  })

  test('--target prints the path, and --quiet nothing else', async () => {
    const place = workplace(ROADS)
    const found = await place.run('run sssp g.csv --source d --target b --quiet')
    expect(found).toMatchObject({
      stdout: expect.stringContaining('path: d → a → c → b\n'),
      stderr: '',
    })
    expect((await place.json('run bfs g.csv --source b --target d')).path).toBe(null)
  })

  test('components are listed by size', async () => {
    const { top } = await workplace({ g: '9 8\n1 2\n7 8\n' }).json('run wcc g --top 1')
    expect(top).toEqual([{ id: '7', value: '7', size: 3 }])
  })

  test('reads standard input, packed or not', async () => {
    for (const input of ['1 2\n2 3\n3 1\n', gzipSync('1,2\n2,3\n3,1\n')])
      expect((await workplace().json('run triangles -', { input })).summary).toEqual({
        triangles: 1,
      })
  })

  test('runs the example module on the example graph', async () => {
    const args = ['run', example('nearby.mjs'), example('kitchen.csv'), '--source', 'wheat']
    const { summary, top } = await workplace().json([...args, '--param', 'hops=1'])
    expect(summary).toEqual({ reached: 2 })
    expect(top).toEqual([
      { id: 'wheat', value: 0 },
      { id: 'flour', value: 1 },
    ])
  })

  test('control characters in ids never reach the terminal', async () => {
    const place = workplace({ g: 'from,to\n"\x1b[2J",\u202eb\x9b\n' })
    const { stdout } = await place.run('run pagerank g')
    expect(stdout).toContain('\\u202eb\\u009b')
    expect(stdout).toContain('\\u001b[2J')
    const asJson = await place.run('run pagerank g --json')
    expect(JSON.parse(asJson.stdout).top[0].id).toBe('\u202eb\x9b')
    const refused = await place.run(['run', 'bfs', 'g', '--source', '\x07'])
    expect(stdout + asJson.stdout + refused.stderr).not.toMatch(/[^\n -~→]/)
  })
})

describe('stores', () => {
  test('a store answers as its file does, and can be described and exported', async () => {
    const place = workplace(ROADS)
    expect(await place.json('import g.csv store')).toMatchObject({
      vertices: 4,
      edges: 4,
      directed: true,
    })
    await place.json('run bfs store --source a --output r.tsv')
    expect(place.text('r.tsv')).toBe('id\tvalue\na\t0\nb\t1\nc\t1\nd\tInfinity\n')
    expect(await place.json('info store')).toMatchObject({
      degrees: { out: { max: 2, histogram: [1, 2, 1] } },
      memoryBytes: { ligra: { pagerank: expect.any(Number) } },
    })
    await place.json('export store out.tsv')
    expect(place.text('out.tsv')).toBe(
      'source\ttarget\tweight\na\tb\t5\na\tc\t1\nc\tb\t1.5\nd\ta\t1\n',
    )
  })

  test('only a store is replaced, only with --force, and only by a whole one', async () => {
    const place = workplace({ ...ROADS, small: '1 2\n', bad: '1 2\n3\n' })
    await place.json('import g.csv store')
    expect((await place.run('import small store')).stderr).toMatch(/--force/)
    expect((await place.run('import bad store --force')).code).toBe(1)
    expect((await place.run('import small g.csv --force')).stderr).toMatch(/is not a store/)
    expect((await place.json('info store')).edges).toBe(4)
    await place.json('import small store --force')
    expect((await place.json('info store')).edges).toBe(1)
    expect(place.text('g.csv')).toBe(ROADS['g.csv'])
  })

  test.runIf(process.platform === 'linux')(
    'the default threads heed the limit on open files',
    async () => {
      const place = workplace(ROADS)
      expect((await place.json('run wcc g.csv', { limits: '-n 48' })).threads).toBe(1)
      const most = 'run sssp g.csv --source a --engine bishard --threads 4 --output r.tsv'
      expect((await place.json(most, { limits: '-n 64' })).summary).toEqual({ reached: 3 })
    },
  )

  test('an import that must sort on disk needs few open files', async () => {
    const place = workplace()
    await place.json('generate uniform g.txt --scale 17')
    const tight = await place.json('info g.txt --memory 126M --threads 2', { limits: '-n 64' })
    const { vertices, edges, degrees } = await place.json('info g.txt')
    expect(tight).toMatchObject({ vertices, edges, degrees })
    expect(edges + tight.repeats).toBe(16 * 2 ** 17)
  })
})

test.each(['', 'run ', 'import ', 'info ', 'export ', 'generate '])(
  '%s--help shows examples',
  async (command) => {
    const { code, stdout } = await workplace().run(`${command}--help`)
    expect(code).toBe(0)
    expect(stdout).toContain(`Examples:\n  graphmill ${command}`)
  },
)

test("bcc writes each edge's component on request", async () => {
  const { json, text } = workplace({ 'g.txt': 'a b\nb c\nc a\nc d\n' })
  await json('run bcc g.txt --undirected --edge-output e.csv')
  const rows = text('e.csv')
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split(','))
  const groups = Object.fromEntries(rows.map(([a, b, group]) => [[a, b].sort().join(''), group]))
  expect(rows).toHaveLength(4)
  expect([groups.bc, groups.ac]).toEqual([groups.ab, groups.ab])
  expect(groups.cd).not.toBe(groups.ab)
})
