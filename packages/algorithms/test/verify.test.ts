import { createJob, VerificationError, verify } from '@graphmill/algorithms'
import { describe, expect, test } from 'vitest'
import { resultOf, storeOf } from './support.js'

// A triangle a, b, c with a tail to d, and apart from it e to f. Answers were worked out on paper.
const EDGES = 'a b 1\nb c 1\na c 5\nc d 2\ne f 1\n'
const FAR = Infinity
/** Each vertex's part of the teleports and of the sinks d and f, after one round at damping 0.5. */
const BASE = 1 / 9

describe.each([
  ['bfs', { source: 'a' }, 'integer', [0, 1, 1, 2, FAR, FAR], { reached: 4, depth: 2 }],
  ['sssp', { source: 'a' }, 'real', [0, 1, 2, 4, FAR, FAR], { reached: 4 }],
  [
    'pagerank',
    { iterations: 1, damping: 0.5 },
    'real',
    [0, 1, 3, 2, 0, 2].map((n) => BASE + n / 24),
    {},
  ],
  [
    'pagerank',
    { source: 'e', damping: 0.5 },
    'real',
    [0, 0, 0, 0, 2 / 3, 1 / 3],
    { converged: true },
  ],
  ['wcc', {}, 'vertex', [0, 0, 0, 0, 4, 4], { components: 2, largest: 4 }],
  ['cdlp', { iterations: 1 }, 'vertex', [1, 0, 0, 2, 5, 4], { communities: 5 }],
  ['triangles', {}, 'integer', [1, 1, 1, 0, 0, 0], { triangles: 1 }],
  ['lcc', {}, 'real', [1 / 2, 1 / 2, 1 / 6, 0, 0, 0], { average: 7 / 36 }],
])('the verifier of %s with %j', (algorithm, options, kind, values, summary) => {
  async function checker() {
    const store = await storeOf(EDGES)
    const job = createJob(algorithm, options, store)
    return (given, facts = summary) =>
      () =>
        verify(job, resultOf(store, kind, given, facts))
  }

  test('accepts the right answer, and rejects each wrong value by naming a vertex', async () => {
    const check = await checker()
    expect(check(values)).not.toThrow()
    const step = kind === 'real' ? 1e-4 : 1
    for (const [rank, right] of values.entries()) {
      for (const wrong of [right + step, right - step, 0, FAR, Number.NaN]) {
        if (wrong === right) continue
        expect(check(values.with(rank, wrong)), `${wrong} at ${rank}`).toThrow(
          /failed: vertex "[a-f]"/,
        )
      }
    }
  })

  if (algorithm === 'pagerank') return
  test('rejects a wrong summary', async () => {
    const check = await checker()
    for (const [name, value] of Object.entries(summary))
      expect(check(values, { ...summary, [name]: value + 1 })).toThrow(VerificationError)
  })
})
