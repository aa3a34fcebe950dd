// Katz's sum converges if alpha is below the reciprocal of the graph's largest eigenvalue.
//
// Rounds set x ← 1 + alpha Aᵀx, from all ones. If a round changes no value by more than some c
// below 1, then the sum converges, and each value lies within c of its limit, relatively.

import { InputError } from '@graphmill/runtime'
import { option, say } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { arcCount } from '@graphmill/shard-format/internal'
import { heaviestWeight, WALK_ROUND_LIMIT, type WalkParameters } from '../shared/walks.js'

export type KatzParameters = WalkParameters & { alpha?: number }

/** A run that still changes a value by more than this at the round limit counts as diverging. */
export const KATZ_PROOF = 0.5

/** From this round on, each doubling of the rounds brings a search for proof of divergence. */
export const KATZ_FIRST_DOUBT = 16

/** A run has converged when a round changes no value by more than this. */
export const katzTolerance = ({ tolerance }: KatzParameters) => Math.min(tolerance, KATZ_PROOF)

/** No eigenvalue exceeds the highest degree in either direction, or the root of the number of arcs. */
function safeAlpha(graph: GraphInfo, parameters: KatzParameters): number {
  const { out, in: inward } = graph.degrees
  const bound = Math.max(1, Math.min(out.max, inward.max, Math.sqrt(arcCount(graph))))
  // Two digits can be quoted, and passed back as an option.
  return Number((0.85 / bound / heaviestWeight(graph, parameters)).toPrecision(2))
}

export const katzAlpha = (graph: GraphInfo, parameters: KatzParameters) =>
  parameters.alpha ?? safeAlpha(graph, parameters)

/** For a sum that is shown to diverge, or overflows, or has not begun to settle at the round limit. */
export function katzDiverges(graph: GraphInfo, parameters: KatzParameters): never {
  const alpha = option('alpha', katzAlpha(graph, parameters))
  throw new InputError(
    say`katz diverges with ${alpha}: its values outgrow the numbers, or do not settle in ${WALK_ROUND_LIMIT.toLocaleString('en-US')} rounds. Choose an alpha below 1 / the eigenvalue that eigenvector reports, or leave it out to get ${String(safeAlpha(graph, parameters))}, which converges.`,
  )
}
