import type { GraphInfo } from '@graphmill/shard-format'

export const MEASURES = ['jaccard', 'adamic-adar', 'common'] as const
export type Measure = (typeof MEASURES)[number]

/** The most rows that one vertex can get: `best`, unless fewer vertices lie two hops away. */
export function mostAlike({ vertices, directed, degrees }: GraphInfo, best: number): number {
  const neighbours = degrees.out.max + (directed ? degrees.in.max : 0)
  return Math.min(best, vertices, neighbours ** 2)
}
