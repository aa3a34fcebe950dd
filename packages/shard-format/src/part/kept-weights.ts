/** The weights, ascending, from each of which on the verdict is the opposite. Below the first, none is kept. */
export type KeptWeights = Float64Array

/** 1 or 0, with no branch on the weight, since which are kept cannot be foreseen. */
export function keepsWeight(turns: KeptWeights, weight: number): number {
  let kept = 0
  for (let i = 0; i < turns.length; i++) kept ^= weight >= turns[i] ? 1 : 0
  return kept
}
