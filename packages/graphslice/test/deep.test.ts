import { valuesOf } from '@graphmill/engine/conformance'
import { Random } from '@graphmill/runtime/internal'
import { expect, test } from 'vitest'
import { moduleOf, newFile, newPath, times, withEdges } from './support.js'

const N = 3000
const ORDERED = times(N - 1, (i) => [i, i + 1])
const random = new Random(1)
const ids = times(N, (i) => i)
for (let i = N - 1; i > 0; i--) {
  const other = random.below(i + 1)
  ;[ids[i], ids[other]] = [ids[other], ids[i]]
}
const PATHS = { ordered: ORDERED, shuffled: ORDERED.map((edge) => edge.map((i) => ids[i])) }

/** In lockstep, the ordered path takes N² / 2 calls of `apply`. */
const labelling = (combine) =>
  moduleOf(`let calls = 0
    export default { direction: 'both', asynchronous: true, combine: '${combine}',
      init: (vertex) => vertex.rank,
      apply(label, heard) {
        if (++calls > ${50 * N}) throw new Error('This is quadratic.')
        return Math.${combine}(label, heard)
      } }`)

test.each([
  ['ordered', 'min', 1, 0],
  ['ordered', 'min', 2, 0],
  ['ordered', 'max', 2, N - 1],
  ['shuffled', 'min', 2, 0],
])(
  'labels cross the %s path by %s on %i workers in little work',
  async (name, combine, workers, label) => {
    await withEdges(PATHS[name], { workers }, async ({ runModule }) => {
      const result = await runModule(await labelling(combine))
      expect(new Set(Object.values(valuesOf(result)))).toEqual(new Set([label]))
    })
  },
)

test("a search follows a worker's own vertices without an exchange for each hop", async () => {
  const hash = newFile('export const hash = (rank, _, n) => Number(rank > n / 2)', '.mjs')
  await withEdges(ORDERED, { workers: 2, hash }, async ({ run }) => {
    const { summary, iterations } = await run('bfs', { source: '0' })
    expect(summary).toEqual({ reached: N, depth: N - 1 })
    expect(iterations).toBeLessThan(N / 50)
  })
})

test('senders that wait are not lost to a checkpoint', async () => {
  // Many paths, so that most wait while the first is labelled.
  const edges = ORDERED.filter(([, target]) => target % 100 > 0)
  const expected = Object.fromEntries(times(N, (i) => [i, `${i - (i % 100)}`]))
  const checkpoint = { folder: newPath(), every: 60, resume: true }
  await withEdges(edges, { workers: 2, checkpoint }, async ({ run }) => {
    for (const isResumed of [false, true]) {
      const result = await run('wcc')
      expect(valuesOf(result)).toEqual(expected)
      expect(result.statistics.resumedFrom > 0).toBe(isResumed)
    }
  })
})

test.each([
  { workers: 1 },
  { workers: 2, degreeThreshold: 3 },
  { workers: 2, strategy: 'vertex-centric' },
])('with %j, distances are right where long edges come first', async (settings) => {
  // Each vertex first hears from the source, and then of ever shorter ways along the path.
  const n = 400
  const edges = times(n, (i) => [
    [0, i + 1, 1 + 3 * i],
    [i + 1, i + 2, 1],
  ]).flat()
  await withEdges(edges, settings, async ({ run }) => {
    const distances = Object.values(valuesOf(await run('sssp', { source: '0' })))
    expect(distances).toEqual(times(n + 2, (i) => i))
  })
})
