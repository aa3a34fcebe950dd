// From a vertex's distances to the samples, to its value. It is exact if all vertices are samples.

import type { Samples } from '../shared/samples.js'

export interface DistanceMeasure {
  /** What the distance to one other vertex adds to the sum. */
  termOf(distance: number): number
  /** Of a vertex that reaches so many of the `others`: the samples apart from itself. */
  estimate(sum: number, reached: number, others: number, vertices: number): number
}

export const otherSamples = (samples: Samples, rank: number) =>
  samples.count - Number(samples.has(rank))

/** With Wasserman and Faust's factor, so that a vertex in a small component does not come first. */
export const CLOSENESS: DistanceMeasure = {
  termOf: (distance) => distance,
  estimate: (sum, reached, others) => (reached === 0 ? 0 : (reached / others) * (reached / sum)),
}

export const HARMONIC: DistanceMeasure = {
  termOf: (distance) => 1 / distance,
  estimate: (sum, _, others, vertices) => (sum === 0 ? 0 : sum * ((vertices - 1) / others)),
}
