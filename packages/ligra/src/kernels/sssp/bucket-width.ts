// The width of delta-stepping's buckets, from a sample of the weights.

import type { Input } from '../../programs/kernel.js'

const SAMPLED_WEIGHTS = 1024

export interface WeightSample {
  /** The weight that this share of the edges is below. */
  quantile(share: number): number
  /** The mean. */
  degree: number
}

export function sampleWeights({ graph, parameters }: Input<'sssp'>): WeightSample {
  const lists = graph.lists(parameters.direction)
  const weights: ArrayLike<number> = lists[0].weights ?? []
  const step = Math.ceil(weights.length / SAMPLED_WEIGHTS)
  const sample = Float64Array.from(
    { length: Math.floor(weights.length / step) || 0 },
    (_, i) => weights[i * step],
  )
  const usable = sample.filter((weight) => weight > 0 && weight < Infinity).sort()
  return {
    quantile: (share) => usable[Math.floor(share * usable.length)] ?? 1,
    degree: (lists.length * weights.length) / graph.vertices,
  }
}

/** Narrow where degrees are high and revisits are dear; wide where a bucket would be nearly empty. */
export const bucketWidth = ({ quantile, degree }: WeightSample) =>
  quantile(1 / 2) * Math.min(1, 32 / degree ** 2) || 1
