// @ts-nocheck
/// <reference path="./numbers.d.ts" />
// The queue holds the vertices in the order in which they are peeled. A directed graph has two lists
// for a vertex, which are merged as they are read, so that a mutual neighbour counts once. In an
// undirected one, `inOffsets` is 0.

import { degreeOf, listEnd, listStart, setWord, word } from './arrays'

/** Also starts each vertex's entry in the lists of those that wait. */
export function countNeighbours(
  from: u32,
  to: u32,
  offsets: u32,
  targets: u32,
  inOffsets: u32,
  inTargets: u32,
  hasSelfLoops: u32,
  degrees: u32,
  waiting: u32,
): void {
  for (let vertex = from; vertex < to; vertex++) {
    const start = listStart(offsets, targets, vertex)
    const end = listEnd(offsets, targets, vertex)
    let count = degreeOf(offsets, vertex)
    if (hasSelfLoops)
      for (let edge = start; edge < end; edge += 4) count -= <u32>(load<u32>(edge) === vertex)
    if (inOffsets) {
      count += degreeOf(inOffsets, vertex)
      const inEnd = listEnd(inOffsets, inTargets, vertex)
      for (let a = start, b = listStart(inOffsets, inTargets, vertex); a < end && b < inEnd; ) {
        const first = load<u32>(a)
        const second = load<u32>(b)
        count -= <u32>(first === second)
        a += (<u32>(first <= second)) << 2
        b += (<u32>(second <= first)) << 2
      }
    }
    setWord(degrees, vertex, count)
    setWord(waiting, vertex, vertex)
  }
}

/**
 * Moves the vertices of this level from a stretch of `waiting` to the queue, and drops those below
 * it. Returns where the stretch now ends, and stores the least degree that is left in it.
 */
export function takeLevel(
  from: u32,
  to: u32,
  level: u32,
  degrees: u32,
  waiting: u32,
  queue: u32,
  tail: u32,
  leastAt: u32,
): u32 {
  let kept = from
  let least: u32 = 0xffffffff
  for (let place = from; place < to; place++) {
    const vertex = word(waiting, place)
    const degree = word(degrees, vertex)
    if (degree === level) setWord(queue, atomic.add<u32>(tail, 1), vertex)
    setWord(waiting, kept, vertex)
    kept += <u32>(degree > level)
    least = min<u32>(least, select<u32>(degree, least, degree > level))
  }
  store<u32>(leastAt, least)
  return kept
}

/** Takes an edge from a vertex. Alone, it has no branch, and `free` is where the queue ends. @inline */
function lower(vertex: u32, level: u32, degrees: u32, queue: u32, tail: u32, free: u32): u32 {
  const at = degrees + 4 * vertex
  const degree = load<u32>(at)
  if (!tail) {
    store<u32>(at, degree - <u32>(degree > level))
    setWord(queue, free, vertex)
    return free + <u32>(degree === level + 1)
  }
  if (<i32>degree <= <i32>level) return free
  const before = atomic.sub<i32>(at, 1)
  if (before === <i32>level + 1) setWord(queue, atomic.add<u32>(tail, 1), vertex)
  else if (before <= <i32>level) atomic.add<u32>(at, 1)
  return free
}

/** Peels a stretch of the queue. Threads that do so together pass `tail`, and one that is alone passes 0. */
export function peel(
  from: u32,
  to: u32,
  offsets: u32,
  targets: u32,
  inOffsets: u32,
  inTargets: u32,
  level: u32,
  degrees: u32,
  queue: u32,
  tail: u32,
  firstFree: u32,
): u32 {
  let free = firstFree
  for (let place = from; place < to; place++) {
    const vertex = word(queue, place)
    let edge = listStart(offsets, targets, vertex)
    let end = listEnd(offsets, targets, vertex)
    if (inOffsets) {
      let inEdge = listStart(inOffsets, inTargets, vertex)
      const inEnd = listEnd(inOffsets, inTargets, vertex)
      while (edge < end && inEdge < inEnd) {
        const first = load<u32>(edge)
        const second = load<u32>(inEdge)
        edge += (<u32>(first <= second)) << 2
        inEdge += (<u32>(second <= first)) << 2
        free = lower(min<u32>(first, second), level, degrees, queue, tail, free)
      }
      if (edge === end) {
        edge = inEdge
        end = inEnd
      }
    }
    for (; edge < end; edge += 4) free = lower(load<u32>(edge), level, degrees, queue, tail, free)
  }
  return free
}
