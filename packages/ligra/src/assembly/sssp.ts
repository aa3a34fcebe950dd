// @ts-nocheck
/// <reference path="./numbers.d.ts" />
// A vertex's state is its distance's bits, shifted up, above a bit that is set unless the vertex
// waits in a bucket. Distances are not negative, so states compare as they do.
//
// Each thread has a ring of buckets, each a chain of chunks from a pool that all share. A chunk
// starts with where the one before it ends, or 0. A vertex gets no entry if it lies beyond the ring's
// end, or if the pool has run out; the buckets are then filled anew from the states.

import { word } from './arrays'

const CHUNK_BYTES: u32 = 256
const RING: u32 = 2048
/** So many vertices have their states and lists fetched together, which lets the misses overlap. */
const GROUP: u32 = 32

// The words that all threads share, and then each thread's own, as in ../kernels/sssp/compiled.ts.
const OFFSETS = 0
const TARGETS = 4
const WEIGHTS = 8
const WEIGHT_BYTES = 12
const STATES = 16
const POOL_END = 20
const PER_WIDTH = 24
const POOL_NEXT = 64
const HAS_DROPPED = 68

const FREE_CHUNK = 0
const ENTRIES = 4
const SINK = 8
const RING_END = 16
const LEAST_BEYOND = 24
const SIZES = 64
const ENDS: u32 = SIZES + 4 * RING
const DISTANCES: u32 = ENDS + 4 * RING
const RANGES: u32 = DISTANCES + 8 * GROUP

/** Of a state. @inline */
function distanceOf(state: u64): f64 {
  return reinterpret<f64>(state >> 1)
}

/** Adding 2^52 leaves a whole number in the low bits. @inline */
function bucketOf(distance: f64, perWidth: f64): u64 {
  return reinterpret<u64>(floor(distance * perWidth) + 4503599627370496.0)
}

/** The state of a vertex that is not reached, which no offer of `tooFar` or more improves. @inline */
function unreached(tooFar: f64): u64 {
  return (reinterpret<u64>(tooFar) << 1) | 1
}

export function resetDistances(from: u32, to: u32, shared: u32, tooFar: f64): void {
  const states = load<u32>(shared, STATES)
  for (let vertex = from; vertex < to; vertex++) store<u64>(states + 8 * vertex, unreached(tooFar))
}

/** Turns states into distances, and returns how many are finite. */
export function collectDistances(from: u32, to: u32, shared: u32, tooFar: f64): u32 {
  const states = load<u32>(shared, STATES)
  let reached: u32 = 0
  for (let at = states + 8 * from; at < states + 8 * to; at += 8) {
    const isReached = load<u64>(at) !== unreached(tooFar)
    reached += <u32>isReached
    store<u64>(at, select<u64>(load<u64>(at) >> 1, reinterpret<u64>(Infinity), isReached))
  }
  return reached
}

export function emptyBuckets(own: u32): void {
  memory.fill(own, 0, DISTANCES)
  store<f64>(own, Infinity, LEAST_BEYOND)
}

/** Returns where its first entry goes, or 0 if there is no memory. */
function openChunk(shared: u32, own: u32, previousEnd: u32): u32 {
  let chunk = load<u32>(own, FREE_CHUNK)
  if (chunk !== 0) store<u32>(own, load<u32>(chunk), FREE_CHUNK)
  else if (load<bool>(shared, HAS_DROPPED)) return 0
  else {
    chunk = atomic.add<u32>(shared + POOL_NEXT, CHUNK_BYTES)
    if (chunk >= load<u32>(shared, POOL_END)) {
      store<bool>(shared, true, HAS_DROPPED)
      return 0
    }
  }
  store<u32>(chunk, previousEnd)
  return chunk + 4
}

/** Puts a vertex in a bucket. @inline */
function add(shared: u32, own: u32, vertex: u32, distance: f64): void {
  if (distance >= load<f64>(own, RING_END)) {
    store<f64>(own, min(distance, load<f64>(own, LEAST_BEYOND)), LEAST_BEYOND)
    return
  }
  const bucket = own + 4 * (<u32>bucketOf(distance, load<f64>(shared, PER_WIDTH)) % RING)
  let end = load<u32>(bucket, ENDS)
  if (end % CHUNK_BYTES === 0) end = openChunk(shared, own, end)
  if (end === 0) return
  store<u32>(end, vertex)
  store<u32>(bucket, end + 4, ENDS)
  store<u32>(bucket, load<u32>(bucket, SIZES) + 1, SIZES)
  store<u32>(own, load<u32>(own, ENTRIES) + 1, ENTRIES)
}

/** With the vertices that wait. */
export function refillBuckets(from: u32, to: u32, shared: u32, own: u32): void {
  for (let vertex = from; vertex < to; vertex++) {
    const state = load<u64>(load<u32>(shared, STATES) + 8 * vertex)
    if ((state & 1) === 0) add(shared, own, vertex, distanceOf(state))
  }
}

/** How many buckets lie between this slot and the first that is in use, or -1. */
export function lowestBucket(own: u32, slot: u32): i32 {
  if (load<u32>(own, ENTRIES) === 0) return -1
  let ahead: u32 = 0
  while (load<u32>(own + 4 * ((slot + ahead) % RING), SIZES) === 0) ahead++
  return ahead
}

/** Moves a bucket's entries to a list, as far as it has room, and returns how many. */
export function shareBucket(own: u32, slot: u32, list: u32, room: u32): u32 {
  const bucket = own + 4 * slot
  const size = load<u32>(bucket, SIZES)
  let end = load<u32>(bucket, ENDS)
  let count: u32 = 0
  while (end !== 0) {
    const chunk = (end - 4) & ~(CHUNK_BYTES - 1)
    if (count + (end - chunk) / 4 - 1 > room) break
    for (let at = chunk + 4; at < end; at += 4) store<u32>(list + 4 * count++, load<u32>(at))
    end = load<u32>(chunk)
    store<u32>(chunk, load<u32>(own, FREE_CHUNK))
    store<u32>(own, chunk, FREE_CHUNK)
  }
  store<u32>(bucket, end, ENDS)
  store<u32>(bucket, size - count, SIZES)
  store<u32>(own, load<u32>(own, ENTRIES) - count, ENTRIES)
  return count
}

/** Offers a distance that looked better a moment ago. */
function offer(shared: u32, own: u32, vertex: u32, distance: f64): void {
  const at = load<u32>(shared, STATES) + 8 * vertex
  const offered = reinterpret<u64>(distance) << 1
  for (let state = load<u64>(at); (offered | 1) < state; ) {
    const seen = atomic.cmpxchg<u64>(at, state, offered)
    if (seen !== state) {
      state = seen
      continue
    }
    const perWidth = load<f64>(shared, PER_WIDTH)
    const hasEntry =
      (state & 1) === 0 && bucketOf(distanceOf(state), perWidth) === bucketOf(distance, perWidth)
    if (!hasEntry) add(shared, own, vertex, distance)
    return
  }
}

function relaxGroup<Weight>(list: u32, count: u32, shared: u32, own: u32): u32 {
  const offsets = load<u32>(shared, OFFSETS)
  const targets = load<u32>(shared, TARGETS)
  const weights = load<u32>(shared, WEIGHTS)
  const states = load<u32>(shared, STATES)
  let touched: u32 = 0
  for (let i: u32 = 0; i < count; i++) {
    const vertex = word(list, i)
    const first = word(offsets, vertex)
    touched += load<u32>(states + 8 * vertex) + word(targets, first)
    touched += load<u8>(weights + <u32>sizeof<Weight>() * first)
  }
  let taken: u32 = 0
  for (let i: u32 = 0; i < count; i++) {
    const vertex = word(list, i)
    if ((load<u64>(states + 8 * vertex) & 1) !== 0) continue
    store<f64>(own + 8 * taken, distanceOf(atomic.or<u64>(states + 8 * vertex, 1)), DISTANCES)
    store<u64>(own + 8 * taken++, load<u64>(offsets + 4 * vertex), RANGES)
  }
  // An offer is an atomic, which would hold up the reads behind it, so the targets are fetched first.
  for (let i: u32 = 0; i < taken; i++) {
    const first = load<u32>(own + 8 * i, RANGES)
    const end = min(first + GROUP, load<u32>(own + 8 * i, RANGES + 4))
    for (let edge = first; edge < end; edge++)
      touched += load<u32>(states + 8 * word(targets, edge))
  }
  store<u32>(own, touched, SINK)
  let work = count
  for (let i: u32 = 0; i < taken; i++) {
    const start = load<f64>(own + 8 * i, DISTANCES)
    const end = load<u32>(own + 8 * i, RANGES + 4)
    let edge = load<u32>(own + 8 * i, RANGES)
    for (work += end - edge; edge < end; edge++) {
      const distance = start + <f64>load<Weight>(weights + <u32>sizeof<Weight>() * edge)
      const other = word(targets, edge)
      if (((reinterpret<u64>(distance) << 1) | 1) < load<u64>(states + 8 * other))
        offer(shared, own, other, distance)
    }
  }
  return work
}

/** Returns the vertices and edges that it went through. */
export function relaxShared(list: u32, count: u32, shared: u32, own: u32): u32 {
  const bytes = load<u32>(shared, WEIGHT_BYTES)
  let work: u32 = 0
  for (let first: u32 = 0; first < count; first += GROUP) {
    const group = list + 4 * first
    const size = min(GROUP, count - first)
    if (bytes === 1) work += relaxGroup<u8>(group, size, shared, own)
    else if (bytes === 2) work += relaxGroup<u16>(group, size, shared, own)
    else if (bytes === 4) work += relaxGroup<f32>(group, size, shared, own)
    else work += relaxGroup<f64>(group, size, shared, own)
  }
  return work
}

/** Goes through this thread's buckets while each fits the list. */
export function relaxOwn(
  shared: u32,
  own: u32,
  slot: u32,
  mostAhead: u32,
  list: u32,
  room: u32,
  budget: i32,
): void {
  for (let left = budget, moved: u32 = 0; left > 0; ) {
    const ahead = lowestBucket(own, slot + moved)
    if (ahead < 0 || moved + ahead > mostAhead) break
    moved += ahead
    const lowest = (slot + moved) % RING
    if (load<u32>(own + 4 * lowest, SIZES) > room) break
    left -= relaxShared(list, shareBucket(own, lowest, list, room), shared, own)
  }
}
