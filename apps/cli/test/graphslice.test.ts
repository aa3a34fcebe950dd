import { expect, test } from 'vitest'
import { example, workplace } from './support.js'

const TRIANGLE_WITH_TAIL = '1 2\n2 3\n3 1\n3 4\n4 5\n'

test('the example peels a tail off a triangle, and writes only what is left', async () => {
  const { json, text } = workplace({ 'g.txt': TRIANGLE_WITH_TAIL })
  const args = [example('peel.mjs'), 'g.txt', '--undirected', '--workers', '3', '--output', 'r.tsv']
  expect(await json(['run', ...args])).toMatchObject({ summary: { left: 3 }, iterations: 3 })
  expect(text('r.tsv')).toBe('id\tvalue\n1\t2\n2\t2\n3\t2\n')
})

test('a text id on the last line turns a shared reading into an import', async () => {
  const lines = Array.from({ length: 40_000 }, (_, i) => `${i} ${i % 100}\n`)
  const { json } = workplace({ 'g.txt': `${lines.join('')}007 7\n` })
  expect(await json('run wcc g.txt --workers 2')).toMatchObject({
    vertices: 40_001,
    summary: { components: 100, largest: 401 },
  })
})

test('a bad line is named by its number in the whole file', async () => {
  const { run } = workplace({ 'g.txt': `${'1 2\n'.repeat(90_000)}3\n` })
  const { code, stderr } = await run('run wcc g.txt --workers 3')
  expect({ code, stderr }).toEqual({
    code: 1,
    stderr: expect.stringMatching(/g.txt.*line 90,?001/),
  })
})

test("a program's messages are stopped at the memory cap", async () => {
  const { run } = workplace({
    'g.txt': TRIANGLE_WITH_TAIL,
    'flood.mjs': `export const graphslice = { supersteps: 2, vertexCompute(vertex, _, run) {
      for (let i = 0; i < 2e7; i++) run.sendToAll(i) } }`,
  })
  const { code, stderr } = await run('run ./flood.mjs g.txt --workers 2 --memory 220M')
  expect({ code, stderr }).toEqual({
    code: 1,
    stderr: expect.stringMatching(/need at least \d+ MiB/),
  })
})

test
  .runIf(process.env.GRAPHMILL_TEST_THOROUGH && process.platform === 'linux')
  .each([
    "combine: 'sum'",
    "combine: 'sum', strategy",
    "combine: 'sum', lists: 'both'",
    'combine: undefined',
  ])('the estimate covers records, with %s', async (settings) => {
  const { json, measured } = workplace({
    'wide.mjs': `const fields = Object.fromEntries([...'abcdef'].map((name) => [name, Float64Array]))
    export const graphslice = { ${settings.replace(', strategy', '')}, supersteps: 3,
      vertexFields: fields, edgeFields: fields, messageFields: fields,
      vertexCompute(vertex, messages) {
        for (const message of messages) Object.assign(vertex, message)
        vertex.send({ a: 0.5, b: 1.5, c: 2.5, d: 3.5, e: 4.5, f: 5.5 })
      },
      edgeCompute: (sent, edge) => Object.assign(edge, sent) && sent,
    }`,
  })
  await json('generate kron edges.txt --scale 16')
  await json('import edges.txt store')
  const strategy = settings.includes('strategy') ? ' --strategy vertex-centric' : ''
  const { estimatedBytes, peakBytes } = await measured(
    `run wide.mjs store --workers 2 --output out.tsv${strategy}`,
  )
  expect(peakBytes).toBeLessThan(estimatedBytes)
})
