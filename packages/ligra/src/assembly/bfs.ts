// @ts-nocheck
/// <reference path="./numbers.d.ts" />
// The queue holds the vertices in the order in which they were reached, except that a pull leaves
// its level as a bitmap.

import { degreeOf, listEnd, listStart, setWord, word } from './arrays'

/** A thread gathers so many new vertices before it takes room for them in the queue. */
const BATCH_BYTES: u32 = 4096

export function clearLevel(start: u32, bytes: u32): void {
  memory.fill(start, 0, bytes)
}

export function resetSearch(from: u32, to: u32, vertices: u32, hops: u32, seen: u32): void {
  memory.fill(hops + 4 * from, 0xff, 4 * (to - from))
  memory.fill(seen + from / 8, 0, 4 * ((to + 31) / 32) - from / 8)
  if (to === vertices && to % 32 !== 0) setWord(seen, to / 32, -1 << (to % 32))
}

/** Where a bitmap has a vertex. @inline */
function wordOf(bitmap: u32, vertex: u32): u32 {
  return bitmap + 4 * (vertex >> 5)
}

/** In the lowest bit. @inline */
function bitOf(bitmap: u32, vertex: u32): u32 {
  return load<u32>(wordOf(bitmap, vertex)) >> vertex
}

/** Of a bitmap. @inline */
function has(bitmap: u32, vertex: u32): bool {
  return (bitOf(bitmap, vertex) & 1) !== 0
}

/** Gives vertices their hops, and returns their edges. In a loop of its own, these misses overlap. */
function settle(first: u32, end: u32, offsets: u32, hops: u32, depth: u32): u32 {
  let edges: u32 = 0
  for (let at = first; at < end; at += 4) {
    setWord(hops, load<u32>(at), depth)
    edges += degreeOf(offsets, load<u32>(at))
  }
  return edges
}

/** Reads each list's first entry, so that those misses overlap too. */
function touchLists(first: u32, end: u32, offsets: u32, targets: u32, sink: u32): void {
  let sum: u32 = 0
  for (let at = first; at < end; at += 4)
    sum += load<u32>(listStart(offsets, targets, load<u32>(at)))
  store<u32>(sink, sum)
}

/** Takes room in the queue for a batch. @inline */
function enqueue(batch: u32, end: u32, queue: u32, tail: u32): void {
  memory.copy(queue + 4 * atomic.add<u32>(tail, (end - batch) / 4), batch, end - batch)
}

/** Most edges lead to what has been seen, so this loop does nothing else. @inline */
function nextUnseen(from: u32, end: u32, seen: u32): u32 {
  let edge = from
  for (; edge + 16 <= end; edge += 16) {
    const first = bitOf(seen, load<u32>(edge)) & bitOf(seen, load<u32>(edge, 4))
    if ((first & bitOf(seen, load<u32>(edge, 8)) & bitOf(seen, load<u32>(edge, 12)) & 1) === 0)
      break
  }
  while (edge < end && has(seen, load<u32>(edge))) edge += 4
  return edge
}

/** Whether a list has a vertex of the level. @inline */
function meets(from: u32, end: u32, level: u32): bool {
  let edge = from
  for (; edge + 16 <= end; edge += 16) {
    const first = bitOf(level, load<u32>(edge)) | bitOf(level, load<u32>(edge, 4))
    if (((first | bitOf(level, load<u32>(edge, 8)) | bitOf(level, load<u32>(edge, 12))) & 1) !== 0)
      break
  }
  while (edge < end && !has(level, load<u32>(edge))) edge += 4
  return edge < end
}

/** From a range of the queue. Returns the edges of the vertices that it adds. */
export function pushLevel(
  from: u32,
  to: u32,
  offsets: u32,
  targets: u32,
  hops: u32,
  seen: u32,
  queue: u32,
  tail: u32,
  depth: u32,
  batch: u32,
): f64 {
  let found = batch
  let edges: u32 = 0
  touchLists(queue + 4 * from, queue + 4 * to, offsets, targets, batch)
  for (let place = from; place < to; place++) {
    const end = listEnd(offsets, targets, word(queue, place))
    for (let edge = listStart(offsets, targets, word(queue, place)); edge < end; edge += 4) {
      edge = nextUnseen(edge, end, seen)
      if (edge === end) break
      const other = load<u32>(edge)
      store<u32>(found, other)
      found += (~(atomic.or<u32>(wordOf(seen, other), 1 << other) >> other) & 1) << 2
      if (found < batch + BATCH_BYTES) continue
      edges += settle(batch, found, offsets, hops, depth)
      enqueue(batch, found, queue, tail)
      found = batch
    }
  }
  enqueue(batch, found, queue, tail)
  return edges + settle(batch, found, offsets, hops, depth)
}

/** Level after level, until one has `mostWork` vertices and edges, all have had the `budget`, or `mostDepth` is reached. */
export function pushAlone(
  offsets: u32,
  targets: u32,
  hops: u32,
  seen: u32,
  queue: u32,
  state: u32,
  mostWork: u32,
  budget: i32,
  mostDepth: u32,
): void {
  let head = queue + 4 * load<u32>(state)
  let tail = queue + 4 * load<u32>(state, 4)
  let depth = load<u32>(state, 8)
  let edges: u32 = 0
  for (let left = budget; ; ) {
    const levelEnd = tail
    for (; head < levelEnd; head += 4) {
      const end = listEnd(offsets, targets, load<u32>(head))
      for (let edge = listStart(offsets, targets, load<u32>(head)); edge < end; edge += 4) {
        const other = load<u32>(edge)
        const bits = load<u32>(wordOf(seen, other))
        store<u32>(wordOf(seen, other), bits | (1 << other))
        store<u32>(tail, other)
        tail += (~(bits >> other) & 1) << 2
      }
    }
    edges = settle(head, tail, offsets, hops, ++depth)
    const work = (tail - head) / 4 + edges
    left -= work
    if (tail === head || work >= mostWork || left <= 0 || depth === mostDepth) break
  }
  store<u32>(state, (head - queue) / 4)
  store<u32>(state, (tail - queue) / 4, 4)
  store<u32>(state, depth, 8)
  store<u32>(state, edges, 12)
}

/** For every `step`-th vertex, counts those that a pull would try, the entries it would read, and those it would find. */
export function probePull(
  first: u32,
  step: u32,
  vertices: u32,
  backOffsets: u32,
  backTargets: u32,
  hops: u32,
  seen: u32,
  depth: u32,
  counts: u32,
): void {
  memory.fill(counts, 0, 12)
  for (let vertex = first; vertex < vertices; vertex += step) {
    if (has(seen, vertex)) continue
    const start = listStart(backOffsets, backTargets, vertex)
    const end = listEnd(backOffsets, backTargets, vertex)
    let edge = start
    while (edge < end && word(hops, load<u32>(edge)) !== depth) edge += 4
    setWord(counts, 0, word(counts, 0) + 1)
    setWord(counts, 1, word(counts, 1) + (edge - start) / 4)
    setWord(counts, 2, word(counts, 2) + <u32>(edge < end))
  }
}

/** Sets the bits of a range of the queue. */
export function markLevel(from: u32, to: u32, queue: u32, level: u32): void {
  for (let place = from; place < to; place++)
    atomic.or<u32>(wordOf(level, word(queue, place)), 1 << word(queue, place))
}

/** Adds the new vertices to the number at `sizeAt`, and returns their edges. */
export function pullLevel(
  from: u32,
  to: u32,
  backOffsets: u32,
  backTargets: u32,
  offsets: u32,
  hops: u32,
  seen: u32,
  level: u32,
  next: u32,
  depth: u32,
  sizeAt: u32,
): f64 {
  let size: u32 = 0
  let edges: u32 = 0
  for (let first = from; first < to; first += 32) {
    const before = load<u32>(wordOf(seen, first))
    // First the lists' first entries alone, with no branch, so that their misses overlap. Where
    // hubs come first, most vertices are found by those.
    let found: u32 = 0
    let empty: u32 = 0
    for (let rest = ~before; rest !== 0; rest &= rest - 1) {
      const vertex = first + ctz(rest)
      const start = listStart(backOffsets, backTargets, vertex)
      const isEmpty = <u32>(start === listEnd(backOffsets, backTargets, vertex))
      found |= (<u32>has(level, load<u32>(start) & (isEmpty - 1))) << vertex
      empty |= isEmpty << vertex
    }
    found &= ~empty
    for (let rest = ~(before | found | empty); rest !== 0; rest &= rest - 1) {
      const vertex = first + ctz(rest)
      const end = listEnd(backOffsets, backTargets, vertex)
      found |= (<u32>meets(listStart(backOffsets, backTargets, vertex) + 4, end, level)) << vertex
    }
    store<u32>(wordOf(seen, first), before | found | empty)
    store<u32>(wordOf(next, first), found)
    size += popcnt(found)
    for (let rest = found; rest !== 0; rest &= rest - 1) {
      setWord(hops, first + ctz(rest), depth)
      edges += degreeOf(offsets, first + ctz(rest))
    }
  }
  store<u32>(sizeAt, load<u32>(sizeAt) + size)
  return edges
}

export function listLevel(from: u32, to: u32, level: u32, queue: u32, tail: u32): void {
  let size: u32 = 0
  for (let first = from; first < to; first += 32) size += popcnt(load<u32>(wordOf(level, first)))
  if (size === 0) return
  let place = atomic.add<u32>(tail, size)
  for (let first = from; first < to; first += 32)
    for (let rest = load<u32>(wordOf(level, first)); rest !== 0; rest &= rest - 1)
      setWord(queue, place++, first + ctz(rest))
}
