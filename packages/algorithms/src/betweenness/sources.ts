// What engines and the verifier must agree on: which paths are shortest, and where they start.

import type { GraphInfo } from '@graphmill/shard-format'
import { chooseSamples, type Sampling } from '../shared/samples.js'

/** Sums of weights that differ by less than this share count as equally long. */
const ROUNDING = 1e-10

export const areEquallyLong = (candidate: number, shortest: number) =>
  candidate - shortest <= ROUNDING * shortest

/** Beyond this a count's reciprocal loses digits, so counts of paths must be kept in another form. */
export const MOST_PATHS = 1e280

/** An undirected pair counts once. */
export const sampledFactor = ({ vertices, directed }: GraphInfo, samples: number) =>
  (directed ? 1 : 0.5) * (samples > 0 ? vertices / samples : 1)

/** How many sources there are, whether a rank is among the sampled ones, and what scales their sum. */
export function betweennessSources(
  graph: GraphInfo,
  sampling: Sampling,
  source: number | undefined,
) {
  if (source !== undefined) return { count: 1, factor: 1, has: (rank: number) => rank === source }
  const { count, has } = chooseSamples(graph.vertices, sampling)
  return { count, factor: sampledFactor(graph, count), has }
}
