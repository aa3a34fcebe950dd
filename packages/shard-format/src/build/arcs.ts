// An arc record is a source and a target, then in a weighted graph an f64: two words or four.

/** Which weight a repeated edge keeps. */
export type DuplicateRule = 'min' | 'max' | 'sum'

export const strideOf = (weighted: boolean) => (weighted ? 4 : 2)

/** The weight of the record that starts at word `i` is at `i / 2 + 1` in this view. */
export function weightsOf(records: Uint32Array): Float64Array {
  return new Float64Array(records.buffer, records.byteOffset, records.length >>> 1)
}

/** Arcs that the threads of a team hold between them. */
export interface ArcSource {
  /** At least the number of arcs, and not far above it. */
  count: number
  /** Collective. Passes every arc to one of the threads, a block at a time. */
  scan(consume: (records: Uint32Array, count: number) => void): void
}

/** Merges equal neighbours among sorted records, in place, and returns how many are left. */
export function mergeRepeats(
  records: Uint32Array,
  count: number,
  stride: number,
  rule: DuplicateRule,
): number {
  const weights = weightsOf(records)
  const length = count * stride
  let kept = 0
  for (let i = 0; i < length; kept += stride) {
    const source = records[i]
    const target = records[i + 1]
    let next = i + stride
    while (next < length && records[next + 1] === target && records[next] === source) next += stride
    records[kept] = source
    records[kept + 1] = target
    if (stride === 4) {
      const first = (i >> 1) + 1
      weights[(kept >> 1) + 1] =
        next === i + 4 ? weights[first] : mergeWeights(weights, first, (next - i) >> 2, rule)
    }
    i = next
  }
  return kept / stride
}

function mergeWeights(weights: Float64Array, first: number, count: number, rule: DuplicateRule) {
  let merged = weights[first]
  if (rule !== 'sum') {
    const pick = rule === 'min' ? Math.min : Math.max
    for (let i = 1; i < count; i++) merged = pick(merged, weights[first + 2 * i])
    return merged
  }
  // Adding in sorted order makes the sum independent of which thread read which line, and so
  // equal for both directions of an undirected edge.
  for (let i = 1; i < count; i++) weights[first + i] = weights[first + 2 * i]
  if (count > 2) weights.subarray(first, first + count).sort()
  merged = 0
  for (let i = 0; i < count; i++) merged += weights[first + i]
  return merged
}
