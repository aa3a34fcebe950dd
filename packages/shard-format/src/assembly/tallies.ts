// A tally is the number of edge ends at an id, with the top bit set if the id was declared.

export const DECLARED: u32 = 0x80000000
export const MAX_TALLY: u32 = 0x7fffffff
export const DEGREE_CLASSES: u32 = 128

/** As in vertex-order.ts. @inline */
export function degreeClass(degree: u32): u32 {
  const shift = 29 - clz(degree | 4)
  return 4 * shift + (degree >> shift)
}

/** Counts one more edge end. @inline */
export function countEnd(tally: u32): void {
  const old = load<u32>(tally)
  store<u32>(tally, old + <u32>((old & MAX_TALLY) !== MAX_TALLY))
}

/** Adds to a histogram: for each class its vertices, then for each its edge ends, as f64. @inline */
export function addToHistogram(histogram: u32, group: u32, vertices: u32, degree: u32): void {
  const entry = histogram + 8 * group
  store<f64>(entry, load<f64>(entry) + vertices)
  store<f64>(entry, load<f64>(entry, 8 * DEGREE_CLASSES) + degree, 8 * DEGREE_CLASSES)
}
