/** The weights, ascending, from each of which on the verdict is the opposite. Below the first, none is kept. */
export type KeptWeights = Float64Array

/** 1 or 0, with no branch on the weight, since which are kept cannot be foreseen. */
export function keepsWeight(turns: KeptWeights, weight: number): number {
  let kept = 0
  for (let i = 0; i < turns.length; i++) kept ^= +(weight >= turns[i])
  return kept
}

/** Notes the places of the weights that are kept, and returns how many there are. */
export function findKept(
  turns: KeptWeights,
  weights: Float64Array,
  from: number,
  to: number,
  places: Uint32Array,
): number {
  let count = 0
  if (turns.length > 2) {
    for (let i = from; i < to; i++) {
      places[count] = i
      count += keepsWeight(turns, weights[i])
    }
    return count
  }
  // One range, as nearly always. No weight reaches NaN.
  const low = turns.length > 0 ? turns[0] : Number.NaN
  const high = turns.length > 1 ? turns[1] : Number.NaN
  for (let i = from; i < to; i++) {
    places[count] = i
    count += +(weights[i] >= low) ^ +(weights[i] >= high)
  }
  return count
}
