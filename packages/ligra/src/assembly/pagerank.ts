// A share is a vertex's rank over its out-degree, or a sink's whole rank.

import { degreeOf, listEnd, listStart } from './arrays'

export function startRanks(
  from: u32,
  to: u32,
  outOffsets: u32,
  shares: u32,
  source: u32,
  toEach: f64,
  toSource: f64,
): f64 {
  let stranded: f64 = 0
  for (let vertex = from; vertex < to; vertex++) {
    const degree = degreeOf(outOffsets, vertex)
    const rank = vertex === source ? toSource : toEach
    store<f64>(shares + 8 * vertex, rank / <f64>max<i32>(degree, 1))
    stranded += rank * <f64>(<i32>(degree === 0))
  }
  return stranded
}

/** Of the neighbour that is listed here. @inline */
function shareAt(shares: u32, edge: u32): f64 {
  return load<f64>(shares + 8 * load<u32>(edge))
}

/** The same, or the 0 after the last share if the list has ended. @inline */
function shareWithin(shares: u32, edge: u32, end: u32, none: u32): f64 {
  return load<f64>(shares + 8 * select<u32>(load<u32>(edge), none, edge < end))
}

export function pullRanks(
  from: u32,
  to: u32,
  offsets: u32,
  targets: u32,
  outOffsets: u32,
  shares: u32,
  next: u32,
  vertices: u32,
  source: u32,
  damping: f64,
  toEach: f64,
  toSource: f64,
  strandedAt: u32,
): f64 {
  // Four edges at a time, so that the many short lists all take the same branches.
  for (let vertex = from; vertex < to; vertex++) {
    const end = listEnd(offsets, targets, vertex)
    let edge = listStart(offsets, targets, vertex)
    let sum: f64 = 0
    for (; edge + 16 < end; edge += 16) {
      const first = shareAt(shares, edge) + shareAt(shares, edge + 4)
      sum += first + (shareAt(shares, edge + 8) + shareAt(shares, edge + 12))
    }
    const first =
      shareWithin(shares, edge, end, vertices) + shareWithin(shares, edge + 4, end, vertices)
    const second =
      shareWithin(shares, edge + 8, end, vertices) + shareWithin(shares, edge + 12, end, vertices)
    store<f64>(next + 8 * vertex, sum + (first + second))
  }
  // A pass of its own, so that no division waits behind a mispredicted branch.
  let change: f64 = 0
  let stranded: f64 = 0
  for (let vertex = from; vertex < to; vertex++) {
    const degree = degreeOf(outOffsets, vertex)
    const isSink = <i32>(degree === 0)
    const total = <f64>(<i32>degree + isSink)
    const rank = damping * load<f64>(next + 8 * vertex) + (vertex === source ? toSource : toEach)
    store<f64>(next + 8 * vertex, rank / total)
    change += abs(rank - load<f64>(shares + 8 * vertex) * total)
    stranded += rank * <f64>isSink
  }
  store<f64>(strandedAt, stranded)
  return change
}

export function finishRanks(from: u32, to: u32, outOffsets: u32, shares: u32): void {
  for (let vertex = from; vertex < to; vertex++) {
    const total = <f64>max<i32>(degreeOf(outOffsets, vertex), 1)
    store<f64>(shares + 8 * vertex, load<f64>(shares + 8 * vertex) * total)
  }
}
