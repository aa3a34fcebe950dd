import { describe, expect, test } from 'vitest'
import { workplace } from './support.js'

const FILES = {
  'roads.csv': 'from,to,km\na,b,5\nb,c,2\na,c,9\nc,\u001b[2Jd,0.5\n',
  'towns.csv': 'id,name\na,Ayr\nc,Crieff\n',
}
const ROADS = 'roads.csv --columns from,to,km --vertices towns.csv'
const THOROUGH = Boolean(process.env.GRAPHMILL_TEST_THOROUGH)

test('neighbours and paths are printed for people and as JSON', async () => {
  const place = workplace(FILES)
  await place.json(`import ${ROADS} store`)
  const printed = async (words) => (await place.run(words)).stdout
  expect(await printed('neighbours store c --direction both --label name')).toBe(
    '\\u001b[2Jd\na           Ayr\nb\n',
  )
  expect(await place.json('neighbours store a --label name')).toEqual({
    neighbours: ['b', 'c'],
    labels: [null, 'Crieff'],
    warnings: [],
  })
  expect(await printed('path store a c --weighted --label name')).toBe(
    'path: a (Ayr) → b → c (Crieff)\nlength: 7\n',
  )
  expect(
    await place.json(`path ${ROADS} c a --where km>2 --direction in --weighted`),
  ).toMatchObject({ path: ['c', 'a'], length: 9 })
  expect(await place.json('path store c a')).toEqual({ path: null, length: null, warnings: [] })
  expect(await place.run('neighbours store e --json')).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/^error: "e" is not a vertex of the graph/),
  })
})

describe.runIf(THOROUGH && process.platform === 'linux')('under the least cap', () => {
  async function leastCap(place, words) {
    const { stderr } = await place.run(`${words} --memory 60M`)
    return Number(/--memory (\d+)M or more/.exec(stderr)[1])
  }

  test("a hub's neighbours come in id order", async () => {
    const count = 3e6
    // Every third has a further edge, which moves it in the store's order.
    const lines = Array.from({ length: count }, (_, i) =>
      i % 3 ? `0 ${i + 1}` : `0 ${i + 1}\n${i + 1} 0`,
    )
    const place = workplace({ 'star.txt': lines.join('\n') })
    await place.json('import star.txt star --order degree')
    const cap = await leastCap(place, 'neighbours star 0')
    const { neighbours, peakBytes } = await place.measured(
      `neighbours star 0 --direction both --memory ${cap}M`,
    )
    expect([neighbours.length, neighbours.findIndex((id, i) => id !== `${i + 1}`)]).toEqual([
      count,
      -1,
    ])
    expect(peakBytes).toBeLessThan(cap * 2 ** 20)
  })

  test('an engine takes over a search that outgrows it, and finds the same path', async () => {
    // Two stars, whose centres 0 and 1 are far apart.
    const lines = Array.from({ length: 2e6 }, (_, i) => `${i % 2} ${i + 2} 1`)
    const place = workplace({ 'stars.txt': `0 1 9\n${lines.join('\n')}` })
    await place.json('import stars.txt stars --undirected')
    const words = 'path stars 2 3 --weighted'
    const { stderr } = await place.run(`${words} --memory ${await leastCap(place, words)}M`)
    expect(stderr).toContain('an engine takes it over')
    const enough = Number(/--memory (\d+)M or more/.exec(stderr)[1])
    const capped = await place.measured(`${words} --memory ${enough}M`)
    expect(capped).toMatchObject({ path: ['2', '0', '1', '3'], length: 11 })
    expect(capped.peakBytes).toBeLessThan(enough * 2 ** 20)
  })
})
