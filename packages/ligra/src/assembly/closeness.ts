// @ts-nocheck
/// <reference path="./numbers.d.ts" />
// The steps of ../kernels/closeness/bit-steps.ts, with a vertex's 128 bits in one register.

import { degreeOf, listEnd, listStart, setWord, word } from './arrays'

/** Of the vertex that an edge leads to. @inline */
function bitsAt(bits: u32, edge: u32, ahead: u32): v128 {
  return v128.load(bits + 16 * load<u32>(edge + ahead))
}

/** Whether `a` has a bit that `b` lacks. @inline */
function hasMore(a: v128, b: v128): bool {
  return v128.any_true(v128.andnot(a, b))
}

export function pushBits(
  offsets: u32,
  targets: u32,
  known: u32,
  heard: u32,
  queue: u32,
  from: u32,
  to: u32,
  firstFree: u32,
): u32 {
  let free = firstFree
  for (let place = from; place < to; place++) {
    const vertex = word(queue, place)
    const bits = v128.load(known + 16 * vertex)
    const end = listEnd(offsets, targets, vertex)
    for (let edge = listStart(offsets, targets, vertex); edge < end; edge += 4) {
      const other = load<u32>(edge)
      const before = v128.load(heard + 16 * other)
      if (!hasMore(bits, before)) continue
      v128.store(heard + 16 * other, v128.or(before, bits))
      setWord(queue, free, other)
      free += <u32>!hasMore(before, v128.load(known + 16 * other))
    }
  }
  return free
}

export function pullBits(
  offsets: u32,
  targets: u32,
  known: u32,
  heard: u32,
  queue: u32,
  from: u32,
  to: u32,
  firstFree: u32,
  running: u32,
): u32 {
  const wanted = v128.load(running)
  let free = firstFree
  for (let vertex = from; vertex < to; vertex++) {
    const before = v128.load(heard + 16 * vertex)
    const end = listEnd(offsets, targets, vertex)
    let edge = listStart(offsets, targets, vertex)
    let bits = before
    for (; edge + 16 <= end && hasMore(wanted, bits); edge += 16) {
      const first = v128.or(bitsAt(known, edge, 0), bitsAt(known, edge, 4))
      bits = v128.or(v128.or(bits, first), v128.or(bitsAt(known, edge, 8), bitsAt(known, edge, 12)))
    }
    if (hasMore(wanted, bits))
      for (; edge < end; edge += 4) bits = v128.or(bits, bitsAt(known, edge, 0))
    if (!hasMore(bits, before)) continue
    v128.store(heard + 16 * vertex, bits)
    if (!hasMore(before, v128.load(known + 16 * vertex))) setWord(queue, free++, vertex)
  }
  return free
}

export function settleBits(
  offsets: u32,
  known: u32,
  heard: u32,
  queue: u32,
  sums: u32,
  counts: u32,
  touched: u32,
  from: u32,
  to: u32,
  term: f64,
  running: u32,
): f64 {
  let edges: u32 = 0
  let all = i32x4.splat(0)
  for (let place = from; place < to; place++) {
    const vertex = word(queue, place)
    const bits = v128.load(heard + 16 * vertex)
    const fresh = v128.xor(bits, v128.load(known + 16 * vertex))
    v128.store(known + 16 * vertex, bits)
    all = v128.or(all, fresh)
    const count = <i32>(popcnt(i64x2.extract_lane(fresh, 0)) + popcnt(i64x2.extract_lane(fresh, 1)))
    setWord(counts, vertex, word(counts, vertex) + count)
    store<f64>(sums + 8 * vertex, load<f64>(sums + 8 * vertex) + term * <f64>count)
    store<u8>(touched + (vertex >> 6), 1)
    edges += degreeOf(offsets, vertex)
  }
  atomic.or<u64>(running, i64x2.extract_lane(all, 0))
  atomic.or<u64>(running + 8, i64x2.extract_lane(all, 1))
  return edges
}
