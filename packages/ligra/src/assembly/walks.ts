// @ts-nocheck
/// <reference path="./numbers.d.ts" />
// The vectors' arithmetic, for ../kernels/walks/algebra.ts. Without weights, `sumShares` multiplies.

import { word } from './arrays'

/** An edge's weight times the value at its other end. @inline */
function termOf<Weight>(targets: u32, weights: u32, values: u32, edge: u32): f64 {
  const weight = <f64>load<Weight>(weights + sizeof<Weight>() * edge)
  return weight * load<f64>(values + 8 * word(targets, edge))
}

function sumTerms<Weight>(
  from: u32,
  to: u32,
  offsets: u32,
  targets: u32,
  weights: u32,
  values: u32,
  sums: u32,
  factor: f64,
): void {
  let edge = word(offsets, from)
  for (let vertex = from; vertex < to; vertex++) {
    const end = word(offsets, vertex + 1)
    let sum: f64 = 0
    for (; edge + 1 < end; edge += 2)
      sum +=
        termOf<Weight>(targets, weights, values, edge) +
        termOf<Weight>(targets, weights, values, edge + 1)
    if (edge < end) sum += termOf<Weight>(targets, weights, values, edge++)
    store<f64>(sums + 8 * vertex, factor * sum)
  }
}

export function sumWeighted(
  from: u32,
  to: u32,
  offsets: u32,
  targets: u32,
  weights: u32,
  bytes: u32,
  values: u32,
  sums: u32,
  factor: f64,
): void {
  if (bytes === 1) sumTerms<u8>(from, to, offsets, targets, weights, values, sums, factor)
  else if (bytes === 2) sumTerms<u16>(from, to, offsets, targets, weights, values, sums, factor)
  else if (bytes === 4) sumTerms<f32>(from, to, offsets, targets, weights, values, sums, factor)
  else sumTerms<f64>(from, to, offsets, targets, weights, values, sums, factor)
}

/** Covers whole groups of four, so the vectors end in zeros. */
export function combineVectors(from: u32, to: u32, x: u32, a: f64, y: u32, b: f64, z: u32): f64 {
  const xFactor = f64x2.splat(a)
  const yFactor = f64x2.splat(b)
  let low = f64x2.splat(0)
  let high = low
  for (let at = 8 * from; at < 8 * to; at += 32) {
    const first = f64x2.add(
      f64x2.mul(xFactor, v128.load(x + at)),
      f64x2.mul(yFactor, v128.load(y + at)),
    )
    const second = f64x2.add(
      f64x2.mul(xFactor, v128.load(x + at, 16)),
      f64x2.mul(yFactor, v128.load(y + at, 16)),
    )
    v128.store(x + at, first)
    v128.store(x + at, second, 16)
    low = f64x2.add(low, f64x2.mul(first, v128.load(z + at)))
    high = f64x2.add(high, f64x2.mul(second, v128.load(z + at, 16)))
  }
  const both = f64x2.add(low, high)
  return f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1)
}
