// The vertices that a sampled run searches from. They go by rank, so every engine draws the same.

import { Random } from '@graphmill/runtime/internal'
import { firstWhere } from '@graphmill/shard-format/internal'

export interface Sampling {
  samples?: number
  seed: number
}

export interface Samples {
  count: number
  has(rank: number): boolean
  /** A sample's place among them all, in id order. Any other rank has -1. */
  indexOf(rank: number): number
}

/** What a `Set` takes for an entry while it grows. */
const SET_BYTES = 96

/** The most that `chooseSamples` holds. */
export const sampleBytes = (vertices: number, { samples = Infinity }: Sampling) =>
  samples < vertices ? 4 * samples + Math.min(SET_BYTES * samples, Math.ceil(vertices / 8)) : 0

/** All vertices, unless fewer are asked for. */
export function chooseSamples(vertices: number, { samples = Infinity, seed }: Sampling): Samples {
  if (samples >= vertices) return { count: vertices, has: () => true, indexOf: (rank) => rank }
  const drawn = SET_BYTES * samples < vertices / 8 ? new Set<number>() : bitSet(vertices)
  const random = new Random(seed)
  // Floyd's method, which draws each once.
  const ranks = new Uint32Array(samples)
  for (let index = 0, last = vertices - samples; index < samples; index++, last++) {
    const rank = random.below(last + 1)
    ranks[index] = drawn.has(rank) ? last : rank
    drawn.add(ranks[index])
  }
  ranks.sort()
  return {
    count: samples,
    has: (rank) => drawn.has(rank),
    indexOf: (rank) => (drawn.has(rank) ? firstWhere(samples, (at) => ranks[at] >= rank) : -1),
  }
}

function bitSet(size: number) {
  const bytes = new Uint8Array(Math.ceil(size / 8))
  return {
    has: (member: number) => (bytes[member >>> 3] & (1 << (member & 7))) !== 0,
    add: (member: number) => (bytes[member >>> 3] |= 1 << (member & 7)),
  }
}

/** For a portable program, which is also made where it is only planned, and need not draw them there. */
export function samplesOnDemand(vertices: number, sampling: Sampling): Samples {
  let drawn: Samples | undefined
  function draw(): Samples {
    drawn ??= chooseSamples(vertices, sampling)
    return drawn
  }
  return {
    count: Math.min(vertices, sampling.samples ?? Infinity),
    has: (rank) => draw().has(rank),
    indexOf: (rank) => draw().indexOf(rank),
  }
}
