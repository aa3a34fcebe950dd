import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { example, workplace } from './support.js'

const PIPES = { 'g.txt': 's a 5\na t 2\ns b 3\nb t 4\nt c -1\nd s 9\n' }

test.each(['ligra', 'vpart', 'psw', 'bishard', 'graphslice'])(
  'the widest-path example runs unchanged on %s',
  async (engine) => {
    const place = workplace(PIPES)
    await place.json([
      'run',
      example('widest-path.mjs'),
      ...`g.txt --source s --engine ${engine} --output r.tsv`.split(' '),
    ])
    expect(place.values('r.tsv')).toEqual({
      a: '5',
      b: '3',
      c: '-1',
      d: '0',
      s: 'Infinity',
      t: '3',
    })
  },
)

test.each([
  ['run leiden g.txt --engine bishard', /--engine with one of: ligra\./],
  ['run lcc g.txt --strategy sort-reduce', /--strategy sort-reduce does not apply to lcc/],
  [`run ${example('nearby.mjs')} g.txt --engine psw`, /--engine with one of: ligra\./],
  ['run wcc g.txt --engine ligra --partitions 2', /--partitions applies to vpart, psw, bishard/],
  [
    'run wcc g.txt --engine psw --strategy sort-reduce',
    /--strategy sort-reduce applies to vpart, not to psw/,
  ],
  ['run kcore g.txt --strategy sort-reduce', /sort-reduce .* cannot find the h-index/],
  [
    'run closeness g.txt --engine psw',
    /Outside ligra, closeness needs --samples, and no --weighted/,
  ],
])('%s is refused with the engines that can', async (command, message) => {
  expect(await workplace(PIPES).run(command)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  })
})

const template = workplace()
let isImported = false

describe.each(['vpart', 'psw', 'bishard'])('%s', (engine) => {
  async function withStore() {
    if (!isImported) {
      await template.json('generate kron g.txt --scale 12')
      await template.json('import g.txt store')
      isImported = true
    }
    const place = workplace()
    cpSync(join(template.folder, 'store'), join(place.folder, 'store'), { recursive: true })
    const data = readdirSync(join(place.folder, 'store')).find((name) => name.startsWith('graph-'))
    const folder = join(place.folder, 'store', data, 'layouts')
    return {
      ...place,
      layoutFolder: folder,
      layouts: () => readdirSync(folder).map((name) => join(folder, name)),
    }
  }
  const threads = engine === 'vpart' || process.env.GRAPHMILL_TEST_THOROUGH ? 2 : 1
  const RUN = `run pagerank store --engine ${engine} --threads ${threads} --iterations 2 --verify`

  const hasUpdates = engine !== 'vpart'
  /** For what bishard does by the same code as psw. */
  const testShared = test.skipIf(engine === 'bishard' && !process.env.GRAPHMILL_TEST_THOROUGH)

  if (hasUpdates)
    test('runs the colouring example', async () => {
      const place = workplace({ g: 'a b\nc b\nc a\nc d\n' })
      await place.json([
        'run',
        example('colouring.mjs'),
        ...`g --engine ${engine} --output r.tsv`.split(' '),
      ])
      expect(place.values('r.tsv')).toEqual({ a: '1', b: '2', c: '3', d: '1' })
    })

  if (hasUpdates)
    test('the asynchronous PageRank example settles on the scores of pagerank', async () => {
      const place = workplace({ g: 'a b\nb c\nc a\na c\nc d\ne a\n' })
      const { summary } = await place.json([
        'run',
        example('async-pagerank.mjs'),
        ...`g --engine ${engine} --partitions 2 --threads 1 --output r.tsv`.split(' '),
      ])
      await place.json('run pagerank g --engine ligra --tolerance 1e-12 --output expected.tsv')
      for (const [id, score] of Object.entries(place.values('expected.tsv')))
        expect(place.values('r.tsv')[id] / summary.total).toBeCloseTo(Number(score), 7)
    })

  testShared('200 partitions need few open files', async () => {
    const place = await withStore()
    const result = await place.json(`${RUN} --partitions 200 --threads 2 --output r.tsv`, {
      limits: '-n 64',
    })
    expect(result).toMatchObject({ engine, partitions: 200, verified: true })
  })

  testShared('a layout is kept for later runs, and built again if it is damaged', async () => {
    const place = await withStore()
    await place.json(RUN)
    const [path] = place.layouts()
    const [sound, { ino }] = [readFileSync(path), statSync(path)]
    await place.json(RUN)
    expect(statSync(path).ino).toBe(ino)
    const flipped = (at) => Buffer.from(sound).fill(sound[at] ^ 1, at, at + 1)
    const lastPage = (sound.length / 4100 - 1) * 4096
    for (const damaged of [flipped(0), flipped(lastPage), sound.subarray(0, 9000)]) {
      writeFileSync(path, damaged)
      await place.json(RUN)
      expect(readFileSync(path).equals(sound)).toBe(true)
    }
  })

  testShared('a store that cannot take a layout gets it in scratch space', async () => {
    const place = await withStore()
    writeFileSync(place.layoutFolder, '')
    expect((await place.json(RUN)).verified).toBe(true)
  })

  testShared('a failed write names its path, and leaves the store as it was', async () => {
    const place = await withStore()
    const fails = async (where) => {
      const { code, stderr } = await place.run(`${RUN} --quiet`, { limits: '-f 100' })
      expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(where) })
    }
    await fails(/^error: Cannot write store\/.*layouts/)
    expect(place.layouts()).toEqual([])
    await place.json(RUN)
    await fails(/^error: Cannot write .*values/)
    expect((await place.json(RUN)).verified).toBe(true)
  })

  if (hasUpdates)
    test('a hub beyond the budget goes in pieces for portable programs, and is refused for others', async () => {
      const place = workplace({
        g: Array.from({ length: 800_000 }, (_, leaf) => `0 ${leaf}\n`).join(''),
      })
      await place.json('import g store --undirected')
      const tight = `store --engine ${engine} --threads 1 --memory 110M`
      const { reached } = (await place.json(`run bfs ${tight} --source 7`)).summary
      const { top } = await place.json(`run cdlp ${tight} --iterations 1 --output r.tsv`)
      expect([reached, top[0].size, place.values('r.tsv')[0]]).toEqual([800_000, 799_999, '1'])
      const { code, stderr } = await place.run([
        'run',
        example('colouring.mjs'),
        ...tight.split(' '),
      ])
      expect({ code, stderr }).toEqual({
        code: 1,
        stderr: expect.stringMatching(/vertex with up to 1,600,000 edges.*--memory \d+M/),
      })
    })
})
