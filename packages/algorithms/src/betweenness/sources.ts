// What engines and the verifier must agree on: which paths are shortest, and where they start.

import { Random } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'

export interface Sampling {
  samples?: number
  seed: number
}

/** Sums of weights that differ by less than this share count as equally long. */
const ROUNDING = 1e-10

export const areEquallyLong = (candidate: number, shortest: number) =>
  candidate - shortest <= ROUNDING * shortest

/** How many sources there are, whether a rank is among the sampled ones, and what scales their sum. */
export function betweennessSources(
  { vertices, directed }: GraphInfo,
  { samples = Infinity, seed }: Sampling,
  source: number | undefined,
) {
  if (source !== undefined) return { count: 1, factor: 1, has: (rank: number) => rank === source }
  const count = Math.min(samples, vertices)
  const factor = (directed ? 1 : 0.5) * (count > 0 ? vertices / count : 1)
  if (count === vertices) return { count, factor, has: () => true }
  // Floyd's method, which draws each once.
  const chosen = new Uint8Array(Math.ceil(vertices / 8))
  const has = (rank: number) => (chosen[rank >>> 3] & (1 << (rank & 7))) !== 0
  const random = new Random(seed)
  for (let last = vertices - count; last < vertices; last++) {
    const drawn = random.below(last + 1)
    const rank = has(drawn) ? last : drawn
    chosen[rank >>> 3] |= 1 << (rank & 7)
  }
  return { count, factor, has }
}
