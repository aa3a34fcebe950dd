// Portable programs beside ligra's own kernels, which have other methods.

import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ProgramModule } from '@graphmill/engine'
import { importGraph } from '@graphmill/graph-io'
import { Random } from '@graphmill/runtime/internal'
import { describe, expect, test } from 'vitest'
import { answerOf, ENGINES, newFolder, teams } from './engines.js'
import { example, workplace } from './support.js'

const OTHERS = Object.keys(ENGINES).filter((name) => name !== 'ligra')
const range = (length, make) => Array.from({ length }, (_, index) => make(index))

async function storeOf(lines, options = {}) {
  const folder = newFolder()
  writeFileSync(join(folder, 'g.txt'), lines.join('\n'))
  const settings = { team: teams[0], order: 'degree', durable: false, header: false, ...options }
  await importGraph(join(folder, 'g.txt'), join(folder, 'store'), settings)
  return join(folder, 'store')
}

async function expectAgreement(
  engine,
  store,
  job,
  { peer = job, tolerance = 1e-6, ...settings } = {},
) {
  const expected = await answerOf('ligra', store, peer)
  const { values, summary } = await answerOf(engine, store, job, { durable: false, ...settings })
  const isApart = (ours, theirs) =>
    ours !== theirs && !(Math.abs(ours - theirs) <= 1e-9 + tolerance * Math.abs(theirs))
  expect(
    Object.keys(expected.values).filter((id) => isApart(values[id], expected.values[id])),
  ).toEqual([])
  if (peer !== job) return
  expect(Object.keys(summary)).toEqual(Object.keys(expected.summary))
  for (const [name, value] of Object.entries(expected.summary))
    expect(isApart(summary[name], value), name).toBe(false)
}

const random = new Random(5)
const skewed = () => random.below(random.below(300) + 1)
const tangle = await storeOf(range(1500, () => `${skewed()} ${skewed()} ${random.below(9) - 2}`))

describe.each(process.env.GRAPHMILL_TEST_THOROUGH ? OTHERS : ['vpart', 'graphslice'])(
  '%s',
  (engine) => {
    const settings = engine === 'graphslice' ? { workers: 2 } : { partitions: 2 }

    test.each([
      ['degree', { weighted: true }],
      ['kcore', {}],
      ['scc', {}],
      ['mis', { seed: 3 }],
      ['hits', {}],
      ['eigenvector', {}],
      ['katz', {}],
      ['betweenness', { samples: 2, seed: 7 }],
      ['closeness', { samples: 70, seed: 7 }],
      ['harmonic', { samples: 3, direction: 'both' }],
    ])('agrees with ligra on %s %j', (...job) => expectAgreement(engine, tangle, job, settings))
  },
)

test('the examples give the built-in scores and core numbers', async () => {
  for (const [file, algorithm, engine] of [
    ['hits.mjs', 'hits', 'ligra'],
    ['cores.mjs', 'kcore', 'vpart'],
  ])
    await expectAgreement(engine, tangle, [await ProgramModule.load(example(file))], {
      peer: [algorithm],
    })
})

test('betweenness copes with more paths than a double holds', async () => {
  const [width, layers] = [32, 210]
  const lines = range(width * width * layers, (edge) => {
    const [from, to] = [Math.floor(edge / width), edge % width]
    return `${from} ${width * (Math.floor(from / width) + 1) + to}`
  })
  await expectAgreement('graphslice', await storeOf(lines), ['betweenness', { source: '0' }])
})

test('a chain of components takes few rounds, whichever way its ids run', async () => {
  for (const step of [1, -1]) {
    const lines = range(100, (i) => [
      200 + 2 * i * step,
      200 + (2 * i + 1) * step,
      200 + (2 * i + 2) * step,
    ])
    const store = await storeOf(
      lines.flatMap(([a, b, c]) => [`${a} ${b}`, `${b} ${a}`, `${b} ${c}`]),
    )
    const { summary, iterations } = await answerOf('graphslice', store, ['scc'])
    expect(summary).toEqual({ components: 101, largest: 2 })
    expect(iterations).toBeLessThan(300)
  }
})

test('a hub whose two lists outgrow the windows has each neighbour once', async () => {
  const lines = range(45_000, (i) => [i % 3 ? `0 ${i}` : '', i % 5 ? `${i} 0` : '']).flat()
  const store = await storeOf(lines, { order: 'input' })
  const folder = newFolder()
  const text =
    "{ direction: 'simple', init: () => 1, combine: 'sum', apply: (_, n) => n, rounds: 1 }"
  writeFileSync(join(folder, 'count.mjs'), `export default ${text}`)
  const { values } = await answerOf('vpart', store, [
    await ProgramModule.load(join(folder, 'count.mjs')),
  ])
  // All but the multiples of 15.
  expect([values[0], values[7], values[5]]).toEqual([42_000, 1, 1])
})

test('what has no answer is the same error from disk', async () => {
  const place = workplace({ 'chain.txt': '1 2\n2 3\n1 3', 'loop.txt': '1 2\n2 3\n3 1\n3 4\n2 1' })
  for (const [line, message] of [
    ['eigenvector chain.txt', /has no cycle.*Run katz/],
    ['toposort loop.txt', /cycle of 2 edges: "1" → "2" → "1"/],
    ['katz loop.txt --alpha 0.76', /katz diverges with --alpha 0.76/],
  ])
    expect(await place.run(`run ${line} --engine vpart --threads 1`)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(message),
    })
})

describe('attributes', () => {
  const graph = `${example('ferries.csv')} --columns from,to,minutes`

  test.each(['ligra', 'vpart', 'graphslice'])('reach a program on %s', async (engine) => {
    const place = workplace()
    const run = `run ${example('airports.mjs')} ${graph} --vertices ${example('ports.csv')}`
    const { summary } = await place.json(`${run} --engine ${engine} --output o.csv`)
    // Worked out by hand from the two tables.
    expect(summary).toEqual({ served: 6, minutes: 215, longest: 70 })
    expect(place.text('o.csv').trim().split('\n')).toEqual([
      'id,minutes,airports,remote',
      ...['ALD,0,2,1', 'BRK,35,2,0', 'CRO,70,2,0', 'DUN,0,1,2', 'ESK,70,1,0', 'FAR,40,1,1'],
      ...['GUL,Infinity,0,0', 'HOL,Infinity,0,1'],
    ])
  })

  test('that are missing, or of another type, are refused', async () => {
    const place = workplace({ 'v.csv': 'id,has airport\nALD,3\nBRK,7' })
    for (const [flags, message] of [
      ['', /attribute "has airport", but the vertices have none.*--vertices/],
      [' --vertices v.csv', /as 'boolean', but it is of the type 'number'/],
    ])
      expect((await place.run(`run ${example('airports.mjs')} ${graph}${flags}`)).stderr).toMatch(
        message,
      )
  })
})
