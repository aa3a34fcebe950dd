// What engines and the verifier must agree on: which paths are shortest, and where they start.

import type { GraphInfo } from '@graphmill/shard-format'
import { chooseSamples, type Sampling } from '../shared/samples.js'

/** Sums of weights that differ by less than this share count as equally long. */
const ROUNDING = 1e-10

export const areEquallyLong = (candidate: number, shortest: number) =>
  candidate - shortest <= ROUNDING * shortest

/** How many sources there are, whether a rank is among the sampled ones, and what scales their sum. */
export function betweennessSources(
  { vertices, directed }: GraphInfo,
  sampling: Sampling,
  source: number | undefined,
) {
  if (source !== undefined) return { count: 1, factor: 1, has: (rank: number) => rank === source }
  const { count, has } = chooseSamples(vertices, sampling)
  const factor = (directed ? 1 : 0.5) * (count > 0 ? vertices / count : 1)
  return { count, factor, has }
}
