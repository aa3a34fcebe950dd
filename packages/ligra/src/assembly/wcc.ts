// @ts-nocheck
/// <reference path="./numbers.d.ts" />
// Lock-free union-find. A parent is never above its child, and a root changes only by
// compare-and-swap, so a set's root is its least vertex.

import { listEnd, listStart, setWord, word } from './arrays'

/** Halving the path may race, but whichever write wins is an ancestor. @inline */
function find(parents: u32, vertex: u32): u32 {
  let at = word(parents, vertex)
  for (let below = vertex, above = word(parents, at); above !== at; above = word(parents, at)) {
    setWord(parents, below, above)
    below = at
    at = above
  }
  return at
}

export function clearKeys(from: u32, to: u32, keys: u32): void {
  memory.fill(keys + 4 * from, 0, 4 * (to - from))
}

export function findRoot(parents: u32, vertex: u32): u32 {
  return find(parents, vertex)
}

/** Returns the root. */
function unite(parents: u32, a: u32, b: u32): u32 {
  let x = find(parents, a)
  for (let y = find(parents, b); x !== y; y = find(parents, y)) {
    const high = max(x, y)
    if (atomic.cmpxchg<u32>(parents + 4 * high, high, min(x, y)) === high) return min(x, y)
    x = find(parents, x)
  }
  return x
}

/** The vertex itself, if its list is shorter. @inline */
function neighbourAt(offsets: u32, targets: u32, vertex: u32, skippedBytes: u32): u32 {
  const edge = listStart(offsets, targets, vertex) + skippedBytes
  return select<u32>(load<u32>(edge), vertex, edge < listEnd(offsets, targets, vertex))
}

/**
 * Takes the first neighbour of each list, or the first two if the lists are the same. The smaller can
 * be the parent outright. The other is noted, so that the lists are read only once.
 */
export function sampleLists(
  from: u32,
  to: u32,
  offsets: u32,
  targets: u32,
  otherOffsets: u32,
  otherTargets: u32,
  parents: u32,
  sampled: u32,
): void {
  const skippedBytes: u32 = offsets === otherOffsets ? 4 : 0
  for (let vertex = from; vertex < to; vertex++) {
    const first = neighbourAt(offsets, targets, vertex, 0)
    const second = neighbourAt(otherOffsets, otherTargets, vertex, skippedBytes)
    setWord(parents, vertex, min(vertex, min(first, second)))
    setWord(sampled, vertex, max(first, second))
  }
}

/** Leaves `sampled` zero. */
export function joinSampled(from: u32, to: u32, parents: u32, sampled: u32): void {
  for (let vertex = from; vertex < to; vertex++) {
    const root = find(parents, vertex)
    const other = word(sampled, vertex)
    if (root !== vertex) setWord(parents, vertex, root)
    setWord(sampled, vertex, 0)
    if (word(parents, word(parents, other)) !== root) unite(parents, root, other)
  }
}

/** The next vertex whose parent is not the giant's root, or `to`. @inline */
function nextOutside(from: u32, to: u32, parents: u32, giant: u32): u32 {
  const giants = i32x4.splat(giant)
  let vertex = from
  while (vertex + 4 <= to && i32x4.all_true(i32x4.eq(v128.load(parents + 4 * vertex), giants)))
    vertex += 4
  while (vertex < to && word(parents, vertex) === giant) vertex++
  return vertex
}

/** Along the lists of all vertices but those in the set of `skipped`, which may be -1. */
export function joinLists(
  from: u32,
  to: u32,
  offsets: u32,
  targets: u32,
  parents: u32,
  skipped: i32,
): void {
  let giant = skipped < 0 ? -1 : find(parents, skipped)
  for (let vertex = from; vertex < to; vertex++) {
    vertex = nextOutside(vertex, to, parents, giant)
    if (vertex === to) break
    let root = find(parents, vertex)
    if (root === giant) continue
    const end = listEnd(offsets, targets, vertex)
    for (let edge = listStart(offsets, targets, vertex); edge < end; edge += 4) {
      const parent = word(parents, load<u32>(edge))
      if (parent !== root && word(parents, parent) !== root) root = unite(parents, root, parent)
    }
    if (skipped >= 0) giant = find(parents, giant)
  }
}

/** Adds a run of vertices to their root's size, and keeps the greatest key. A key is a rank, counted down from the top. */
function tallyRun(sizes: u32, keys: u32, root: u32, size: u32, key: u32, results: u32): void {
  if (size === 0) return
  store<u32>(results, max(load<u32>(results, 4), atomic.add<u32>(sizes + 4 * root, size) + size), 4)
  for (let seen: u32 = 0; seen < key; seen = atomic.load<u32>(keys + 4 * root))
    atomic.cmpxchg<u32>(keys + 4 * root, seen, key)
}

/** Makes each parent a root. `results` counts the roots and keeps the largest size. `ranks` may be -1. */
export function tallyRoots(
  from: u32,
  to: u32,
  parents: u32,
  ranks: i32,
  giant: u32,
  sizes: u32,
  keys: u32,
  results: u32,
): void {
  let roots: u32 = 0
  let giantSize: u32 = 0
  let giantKey: u32 = 0
  let runRoot = giant
  let runSize: u32 = 0
  let runKey: u32 = 0
  for (let vertex = from; vertex < to; vertex++) {
    if (ranks === -1) {
      const first = vertex
      vertex = nextOutside(vertex, to, parents, giant)
      giantSize += vertex - first
      roots += <u32>(giant - first < vertex - first)
      if (vertex === to) break
    }
    // No halving here: it could undo what another thread has written for good.
    let root = word(parents, word(parents, vertex))
    while (word(parents, root) !== root) root = word(parents, root)
    setWord(parents, vertex, root)
    roots += <u32>(root === vertex)
    const key = ranks === -1 ? 0 : ~word(ranks, vertex)
    if (root === giant) {
      giantSize++
      giantKey = max(giantKey, key)
      continue
    }
    if (root !== runRoot) {
      tallyRun(sizes, keys, runRoot, runSize, runKey, results)
      runRoot = root
      runSize = runKey = 0
    }
    runSize++
    runKey = max(runKey, key)
  }
  tallyRun(sizes, keys, runRoot, runSize, runKey, results)
  tallyRun(sizes, keys, giant, giantSize, giantKey, results)
  store<u32>(results, load<u32>(results) + roots)
}

export function labelByRank(from: u32, to: u32, parents: u32, keys: u32): void {
  for (let vertex = from; vertex < to; vertex++)
    setWord(parents, vertex, ~word(keys, word(parents, vertex)))
}
