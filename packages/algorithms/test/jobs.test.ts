import { checkOptions, createJob, tracePath } from '@graphmill/algorithms'
import { InputError, UsageError } from '@graphmill/runtime'
import { expect, test } from 'vitest'
import { resultOf, storeOf } from './support.js'

test('options get their documented defaults', () => {
  expect(checkOptions('pagerank', {})).toEqual({ damping: 0.85, tolerance: 1e-7, weighted: false })
  expect(checkOptions('cdlp', {})).toEqual({ iterations: 10 })
})

test.each([
  ['toString', {}],
  ['bfs', {}],
  ['bfs', { source: 'a', direction: 'up' }],
  ['wcc', { source: 'a' }],
  ['pagerank', { damping: Number.NaN }],
  ['pagerank', { tolerance: -1 }],
  ['cdlp', { iterations: 1.5 }],
])('%s with %j is wrong usage', (algorithm, options) => {
  expect(() => checkOptions(algorithm, options)).toThrow(UsageError)
})

test('weighted PageRank refuses a negative weight', async () => {
  const store = await storeOf('a b -1\n')
  expect(() => createJob('pagerank', { weighted: true }, store)).toThrow(InputError)
})

test('a path is traced past a dead end of weight zero', async () => {
  const store = await storeOf('s m 1\nm a 0\na m 0\nm t 1\nx s 1\n')
  const job = createJob('sssp', { source: 's' }, store)
  // In id order: a, m, s, t, x.
  const result = resultOf(store, 'real', [1, 1, 0, 2, Infinity])
  expect(tracePath(job, result, 3)).toEqual([2, 1, 3])
  expect(tracePath(job, result, 4)).toBeUndefined()
})
