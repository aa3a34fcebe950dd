// A file that fits goes to ligra without a store, on compiled loops where the process can have them.

import { expect, test } from 'vitest'
import { workplace } from './support.js'

const RING = 1000
const ring = (vertices, reach = 1) =>
  Array.from({ length: vertices * reach }, (_, i) => {
    const vertex = Math.floor(i / reach)
    return `${vertex} ${(vertex + 1 + (i % reach)) % vertices}\n`
  }).join('')

test.each([
  ['webassembly', {}],
  ['javascript', { limits: '-v 8000000' }],
  ['javascript', { environment: { GRAPHMILL_LOOPS: 'javascript' } }],
  ['javascript', { environment: { NODE_OPTIONS: '--jitless' } }],
])('the loops are in %s with %j, and give the same answer', async (loops, options) => {
  const place = workplace({ 'g.txt': ring(RING) })
  const run = await place.json('run bfs g.txt --source 1 --threads 2 --output r.tsv', options)
  expect(run).toMatchObject({ loops, summary: { reached: RING, depth: RING - 1 } })
  expect(place.values('r.tsv')).toMatchObject({ 0: `${RING - 1}`, 1: '0', 500: '499' })
})

test("a user's program and a codec keep the JavaScript loops", async () => {
  const program =
    'export const ligra = ({ graph }) => graph.array(Int32Array, graph.out.targets[3])'
  const place = workplace({ 'g.txt': ring(RING), 'p.mjs': program })
  expect(await place.json('run ./p.mjs g.txt --top 1')).toMatchObject({
    loops: 'javascript',
    top: [{ value: 4 }],
  })
  expect(await place.json('run wcc g.txt --codec byte')).toMatchObject({
    loops: 'javascript',
    summary: { components: 1 },
  })
})

test.skipIf(process.platform !== 'linux')(
  'the cap holds whether the graph stays in memory, moves to disk or never fitted',
  async () => {
    const [vertices, reach] = [400_000, 8]
    const place = workplace({ 'g.txt': ring(vertices, reach) })
    for (const mebibytes of process.env.GRAPHMILL_TEST_THOROUGH
      ? [150, 200, 260, 330, 500]
      : [150, 260, 500]) {
      const line = `run pagerank g.txt --iterations 2 --threads 2 --output r.tsv --memory ${mebibytes}M`
      const { edges, top, peakBytes } = await place.measured(line)
      expect([edges, top[0].value * vertices]).toEqual([vertices * reach, expect.closeTo(1, 9)])
      expect(peakBytes / 2 ** 20).toBeLessThan(mebibytes)
    }
  },
)
