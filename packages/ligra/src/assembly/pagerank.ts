// @ts-nocheck
/// <reference path="./numbers.d.ts" />
// A share is a vertex's score over its out-degree, or a sink's whole score.

import { degreeOf, listEnd, listStart } from './arrays'

/** Returns the score that lies on sinks. */
export function startScores(from: u32, to: u32, outOffsets: u32, shares: u32, score: f64): f64 {
  let sinkScore: f64 = 0
  for (let vertex = from; vertex < to; vertex++) {
    const degree = degreeOf(outOffsets, vertex)
    store<f64>(shares + 8 * vertex, score / <f64>max<i32>(degree, 1))
    sinkScore += score * <f64>(<i32>(degree === 0))
  }
  return sinkScore
}

/** Of a neighbour. @inline */
function shareOf(shares: u32, vertex: u32): f64 {
  return load<f64>(shares + 8 * vertex)
}

/** Of the next four neighbours. @inline */
function fourShares(shares: u32, edge: u32): f64 {
  const first = shareOf(shares, load<u32>(edge)) + shareOf(shares, load<u32>(edge, 4))
  return first + (shareOf(shares, load<u32>(edge, 8)) + shareOf(shares, load<u32>(edge, 12)))
}

/** The same where only so many bytes of the list are left. The share of `none` is 0. @inline */
function lastShares(shares: u32, edge: u32, left: u32, none: u32): f64 {
  const a = shareOf(shares, select<u32>(load<u32>(edge), none, left > 0))
  const b = shareOf(shares, select<u32>(load<u32>(edge, 4), none, left > 4))
  const c = shareOf(shares, select<u32>(load<u32>(edge, 8), none, left > 8))
  return a + b + (c + shareOf(shares, select<u32>(load<u32>(edge, 12), none, left > 12)))
}

/** Stores the damped sum of each list's shares. Four edges at a time, so that the many short lists all take the same branches. */
export function sumShares(
  from: u32,
  to: u32,
  offsets: u32,
  targets: u32,
  shares: u32,
  sums: u32,
  vertices: u32,
  damping: f64,
): void {
  let edge = listStart(offsets, targets, from)
  for (let vertex = from; vertex < to; vertex++) {
    const end = listEnd(offsets, targets, vertex)
    let sum: f64 = 0
    for (; edge + 16 < end; edge += 16) sum += fourShares(shares, edge)
    store<f64>(sums + 8 * vertex, damping * (sum + lastShares(shares, edge, end - edge, vertices)))
    edge = end
  }
}

/**
 * Turns those sums into shares. Returns the change, and stores the score that now lies on sinks. It is
 * a pass of its own, two vertices at a time, so that no division waits behind a mispredicted branch.
 */
export function shareScores(
  from: u32,
  to: u32,
  outOffsets: u32,
  shares: u32,
  next: u32,
  toEach: f64,
  sinkScoreAt: u32,
): f64 {
  const teleported = f64x2.splat(toEach)
  const one = f64x2.splat(1)
  let changes = f64x2.splat(0)
  let onSinks = changes
  let vertex = from
  for (; vertex + 1 < to; vertex += 2) {
    const offsets = outOffsets + 4 * vertex
    const degrees = f64x2.convert_low_i32x4_s(
      i32x4.sub(v128.load64_zero(offsets, 4), v128.load64_zero(offsets)),
    )
    const totals = f64x2.pmax(degrees, one)
    const scores = f64x2.add(v128.load(next + 8 * vertex), teleported)
    v128.store(next + 8 * vertex, f64x2.div(scores, totals))
    const before = f64x2.mul(v128.load(shares + 8 * vertex), totals)
    changes = f64x2.add(changes, f64x2.abs(f64x2.sub(scores, before)))
    onSinks = f64x2.add(onSinks, v128.and(scores, f64x2.lt(degrees, one)))
  }
  let change = f64x2.extract_lane(changes, 0) + f64x2.extract_lane(changes, 1)
  let sinkScore = f64x2.extract_lane(onSinks, 0) + f64x2.extract_lane(onSinks, 1)
  if (vertex < to) {
    const total = <f64>max<i32>(degreeOf(outOffsets, vertex), 1)
    const score = load<f64>(next + 8 * vertex) + toEach
    store<f64>(next + 8 * vertex, score / total)
    change += abs(score - load<f64>(shares + 8 * vertex) * total)
    if (degreeOf(outOffsets, vertex) === 0) sinkScore += score
  }
  store<f64>(sinkScoreAt, sinkScore)
  return change
}

/** Turns shares into scores. */
export function finishScores(from: u32, to: u32, outOffsets: u32, shares: u32): void {
  for (let vertex = from; vertex < to; vertex++) {
    const total = <f64>max<i32>(degreeOf(outOffsets, vertex), 1)
    store<f64>(shares + 8 * vertex, load<f64>(shares + 8 * vertex) * total)
  }
}
