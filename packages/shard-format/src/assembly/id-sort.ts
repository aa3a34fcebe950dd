// Sorts one batch of ids, five bytes at a time, going deeper only where they tie. A pair is those
// five bytes above the id's number.

import { copyKey, digitAt, toIntegerKey } from './keys'
import { radixSort } from './radix-sort'

const DIGIT_BYTES: u32 = 5
const NUMBER_BITS: u32 = 24
const NUMBER_MASK: u32 = (1 << NUMBER_BITS) - 1
/** Smaller groups are sorted by insertion, and by recursion, which is then no deeper than this. */
const LARGE_GROUP: u32 = 40
const FETCHED_BYTES: u32 = 8 * 128

export function startIdSort(
  pairs: u32,
  from: u32,
  to: u32,
  entries: u32,
  keys: u32,
  areIntegers: bool,
): void {
  for (let number = from; number < to; number++) {
    const start = load<u32>(entries + 8 * number)
    if (areIntegers) toIntegerKey(keys + start, load<u32>(entries + 8 * number, 8) - start)
    store<u64>(pairs + 8 * number, number)
  }
}

/** Returns the bits in which the pairs' digits differ. */
function loadDigits(pairs: u32, end: u32, depth: u32, entries: u32, keys: u32): u64 {
  let differing: u64 = 0
  for (let at = pairs; at < end; at += 8) {
    const number = load<u32>(at) & NUMBER_MASK
    const start = load<u32>(entries + 8 * number)
    const length = load<u32>(entries + 8 * number, 8) - start
    const pair = (digitAt(keys + start, length, depth, DIGIT_BYTES) << NUMBER_BITS) | number
    store<u64>(at, pair)
    differing |= pair ^ load<u64>(pairs)
  }
  return differing >> NUMBER_BITS
}

/** Reads the keys of a group of pairs, so that the misses overlap. Returns where it stopped. */
function fetchKeys(pairs: u32, end: u32, entries: u32, keys: u32, sink: u32): u32 {
  const stop = min(end, pairs + FETCHED_BYTES)
  let sum: u32 = 0
  for (let at = pairs; at < stop; at += 8)
    sum += load<u32>(entries + 8 * (load<u32>(at) & NUMBER_MASK), 8)
  for (let at = pairs; at < stop; at += 8)
    sum += load<u8>(keys + load<u32>(entries + 8 * (load<u32>(at) & NUMBER_MASK)))
  store<u32>(sink, sum)
  return stop
}

function insertionSort(pairs: u32, end: u32): void {
  for (let next = pairs + 8; next < end; next += 8) {
    const pair = load<u64>(next)
    let at = next
    for (; at > pairs && load<u64>(at - 8) > pair; at -= 8) store<u64>(at, load<u64>(at - 8))
    store<u64>(at, pair)
  }
}

export function sortIdLevel(
  pairs: u32,
  count: u32,
  firstDepth: u32,
  entries: u32,
  keys: u32,
  spare: u32,
  tables: u32,
): u32 {
  const end = pairs + 8 * count
  let depth = firstDepth
  let differing: u64 = 0
  for (; differing === 0; depth += DIGIT_BYTES)
    differing = loadDigits(pairs, end, depth, entries, keys)
  if (count < LARGE_GROUP) insertionSort(pairs, end)
  else {
    const low = <u32>ctz(differing)
    const bits = 64 - <u32>clz(differing) - low
    const sorted = radixSort<bool>(pairs, spare, count, NUMBER_BITS + low, bits, tables)
    if (sorted !== pairs) memory.copy(pairs, sorted, 8 * count)
  }
  let pending: u32 = 0
  for (
    let start = pairs, stop = pairs, fetched = count < LARGE_GROUP ? end : pairs;
    start < end;
    start = stop
  ) {
    while (stop < end && (load<u64>(stop) ^ load<u64>(start)) >> NUMBER_BITS === 0) stop += 8
    const size = (stop - start) >> 3
    if (size >= LARGE_GROUP) {
      store<u32>(spare + 12 * pending, start)
      store<u32>(spare + 12 * pending, size, 4)
      store<u32>(spare + 12 * pending++, depth, 8)
    } else if (size > 1) {
      if (stop > fetched) fetched = fetchKeys(start, end, entries, keys, tables)
      sortIdLevel(start, size, depth, entries, keys, spare, tables)
    }
  }
  return pending
}

export function writeIdRun(
  pairs: u32,
  count: u32,
  entries: u32,
  keys: u32,
  numbers: u32,
  buffer: u32,
  room: u32,
  results: u32,
): u32 {
  let used: u32 = 0
  let longest = load<u32>(results, 4)
  let i: u32 = 0
  for (let fetched = pairs; i < count; i++) {
    if (pairs + 8 * i === fetched)
      fetched = fetchKeys(fetched, pairs + 8 * count, entries, keys, results)
    const number = load<u32>(pairs + 8 * i) & NUMBER_MASK
    const start = load<u32>(entries + 8 * number)
    const length = load<u32>(entries + 8 * number, 8) - start
    if (used + 16 + length > room) break
    store<u32>(buffer + used, length, 0, 1)
    store<u32>(buffer + used, load<u32>(entries + 8 * number, 4), 4, 1)
    copyKey(buffer + used + 8, keys + start, length)
    store<u32>(numbers + 4 * i, number)
    used += 8 + length
    longest = max(longest, length)
  }
  store<u32>(results, used)
  store<u32>(results, longest, 4)
  return i
}

export function placeIds(
  placements: u32,
  numbers: u32,
  count: u32,
  byDegree: bool,
  classStarts: u32,
  table: u32,
): void {
  for (let i: u32 = 0; i < count; i++) {
    const at = placements + 12 * i
    const vertex = load<u32>(classStarts + 4 * load<u32>(at, 4)) + load<u32>(at, 8)
    store<u32>(table + 4 * load<u32>(numbers + 4 * i), byDegree ? vertex : load<u32>(at))
  }
}
