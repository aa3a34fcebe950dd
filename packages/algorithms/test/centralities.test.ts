// The verifiers of the centralities must reject what is plausible but wrong. Answers were worked out on paper.

import { createJob, verify } from '@graphmill/algorithms'
import { chooseSamples, sampleBytes, VerificationError } from '@graphmill/algorithms/internal'
import { expect, test } from 'vitest'
import { resultOf, storeOf } from './support.js'

const unit = (...values) => values.map((value) => value / Math.hypot(...values))
const settled = (eigenvalue) => ({ eigenvalue, converged: true })
const PATH = 'a b\nb c\n'
const LOOPS = 'a a 2\nb b 1\nc c 2\n'
const FORKS = 'a b\na c\nd c\n'
const WEIGHTED = { weighted: true }
const GOLDEN = (Math.sqrt(5) - 1) / 2
const [AUTHORITIES, HUBS] = [
  [0, 1 - GOLDEN, GOLDEN, 0],
  [GOLDEN, 0, 0, 1 - GOLDEN],
]

test.each([
  [true, 'closeness', PATH, {}, [2 / 3, 1 / 2, 0]],
  [false, 'closeness', PATH, {}, [0, 1 / 2, 2 / 3]],
  [false, 'closeness', PATH, {}, [2 / 3, 1, 0]],
  [true, 'harmonic', PATH, { direction: 'in' }, [0, 1, 1.5]],
  [false, 'harmonic', PATH, { direction: 'in' }, [1.5, 1, 0]],
  [true, 'katz', PATH, { alpha: 2 }, [1, 3, 7], { alpha: 2, converged: true }],
  [false, 'katz', PATH, { alpha: 2 }, [7, 3, 1], { alpha: 2, converged: true }],
  [false, 'katz', PATH, { alpha: 2 }, [1, 3, 3], { alpha: 2, converged: false }],
  [false, 'katz', PATH, { alpha: 2 }, [1, 3, 7], { alpha: 1, converged: true }],
  // This solves the equation of a sum that diverges.
  [false, 'katz', 'a a\n', { alpha: 2 }, [-1], { alpha: 2, converged: true }],
  [true, 'eigenvector', LOOPS, WEIGHTED, unit(1, 0, 1), settled(2)],
  [true, 'eigenvector', LOOPS, { ...WEIGHTED, tolerance: 1e-3 }, unit(1, 1e-3, 1), settled(2)],
  [false, 'eigenvector', LOOPS, WEIGHTED, unit(1, 1e-3, 1), settled(2)],
  // These four are eigenvectors, but not the one that is asked for.
  [false, 'eigenvector', LOOPS, WEIGHTED, [0, 1, 0], settled(1)],
  [false, 'eigenvector', LOOPS, WEIGHTED, unit(1, 0, 2), settled(2)],
  [false, 'eigenvector', LOOPS, WEIGHTED, unit(-1, 0, -1), settled(2)],
  [false, 'eigenvector', LOOPS, WEIGHTED, [1, 0, 1], settled(2)],
  [false, 'eigenvector', LOOPS, WEIGHTED, unit(1, 0, 1), settled(2.001)],
  [true, 'hits', FORKS, {}, AUTHORITIES, { converged: true }, HUBS],
  [false, 'hits', FORKS, {}, HUBS, { converged: true }, AUTHORITIES],
  [false, 'hits', FORKS, {}, AUTHORITIES, { converged: true }, [2 / 3, 0, 0, 1 / 3]],
  [false, 'hits', FORKS, {}, unit(...AUTHORITIES), { converged: true }, HUBS],
])('%s: %s of %j with %j is %j', async (isRight, name, edges, options, values, summary, hubs) => {
  const store = await storeOf(edges)
  const result = resultOf(store, 'real', values, summary)
  if (hubs) result.columns.push({ name: 'hub', kind: 'real', at: (rank) => hubs[rank] })
  const check = () => verify(createJob(name, options, store), result)
  if (isRight) expect(check).not.toThrow()
  else expect(check).toThrow(VerificationError)
})

test.each([
  [40, 39],
  [100_000, 20],
])('of %i vertices, %i samples are distinct and numbered in id order', (vertices, samples) => {
  const { indexOf } = chooseSamples(vertices, { samples, seed: 1 })
  const indices = Array.from({ length: vertices }, (_, rank) => indexOf(rank))
  expect(indices.filter((index) => index >= 0)).toEqual([...Array(samples).keys()])
})

test('samples take memory in proportion to their number', () => {
  expect(sampleBytes(2 ** 31, { samples: 100, seed: 1 })).toBeLessThan(2 ** 14)
})
