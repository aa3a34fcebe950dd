/**
 * The least distance beyond the limit. Vertices start with it in place of Infinity, so the usual
 * test of an offer also stops the search there.
 */
export function leastTooFar({ maxDistance }: { maxDistance?: number }): number {
  if (maxDistance === undefined) return Infinity
  const next = Float64Array.of(Math.abs(maxDistance))
  new BigUint64Array(next.buffer)[0]++
  return next[0]
}
