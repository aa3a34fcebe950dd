// From a bucket of arcs to sorted lists without repeats.

import { radixSort, sortWords } from './radix-sort'

// The order of `DUPLICATE_RULES`.
const MIN = 0
const SUM = 2
/** The source of the entry that ends a table of lists. */
const NO_SOURCE: u32 = 0xffffffff

/** Weights lie 16 bytes apart. */
export function mergeWeights(weights: u32, count: u32, rule: i32): f64 {
  const end = weights + 16 * count
  // Adding in sorted order makes the sum independent of which thread read which line, and so
  // equal for both directions of an undirected edge.
  if (rule === SUM && count > 2) shellSort(weights, count)
  let merged = load<f64>(weights)
  for (let at = weights + 16; at < end; at += 16) {
    const weight = load<f64>(at)
    merged =
      rule === SUM ? merged + weight : rule === MIN ? min(merged, weight) : max(merged, weight)
  }
  return merged
}

function shellSort(weights: u32, count: u32): void {
  let gap: u32 = 1
  while (gap < count / 3) gap = 2 * gap + gap / 4 + 1
  for (; gap > 0; gap = gap === 2 ? 1 : (4 * gap) / 9 + <u32>(gap === 3)) {
    for (let next = gap; next < count; next++) {
      const weight = load<f64>(weights + 16 * next)
      let at = next
      for (; at >= gap && load<f64>(weights + 16 * (at - gap)) > weight; at -= gap)
        store<f64>(weights + 16 * at, load<f64>(weights + 16 * (at - gap)))
      store<f64>(weights + 16 * at, weight)
    }
  }
}

// The fields of `results`, each an f64.
const ARCS = 0
const TARGETS = 8
const WEIGHTS = 16
const LISTS = 24
const LAST_SOURCE = 32
const SELF_LOOPS = 40
const LEAST_WEIGHT = 48
const MOST_WEIGHT = 56

/** Makes each record's ends one key, of just the bits that vary. */
function packRecords<Key>(
  records: u32,
  count: u32,
  width: u32,
  pitch: u32,
  first: u32,
  bits: u32,
): void {
  for (let from = records, to = records, end = records + count * width; from < end; from += width) {
    store<Key>(to, <Key>(((<u64>(load<u32>(from) - first)) << bits) | load<u32>(from, 4)))
    to += pitch
  }
}

/** Moves the merged weights out, and leaves the distinct keys end to end. Returns how many. */
function takeWeights(keys: u32, count: u32, weights: u32, rule: i32, results: u32): u32 {
  let arcs: u32 = 0
  let least = Infinity
  let most = -Infinity
  for (let at = keys, end = keys + 16 * count; at < end; arcs++) {
    const key = load<u64>(at)
    const first = at
    do at += 16
    while (at < end && load<u64>(at) === key)
    const repeats = (at - first) / 16
    // Adding zero turns -0 into 0.
    const weight = (repeats > 1 ? mergeWeights(first + 8, repeats, rule) : load<f64>(first, 8)) + 0
    store<f64>(weights + 8 * arcs, weight)
    store<u64>(keys + 8 * arcs, key)
    if (!(weight >= least)) least = min(least, weight)
    if (weight > most) most = weight
  }
  store<f64>(results, weights, WEIGHTS)
  store<f64>(results, least, LEAST_WEIGHT)
  store<f64>(results, most, MOST_WEIGHT)
  return arcs
}

/** Leaves the distinct targets in place of the sorted keys. An entry of `lists` is a source and its first arc. */
function listKeys<Key>(
  keys: u32,
  count: u32,
  first: u32,
  bits: u32,
  lists: u32,
  results: u32,
): void {
  const mask = <Key>(((<u64>1) << bits) - 1)
  let list = lists
  let to = keys
  // Twice their number; the lowest bit is for the list at hand.
  let selfLoops: u32 = 0
  for (let at = keys, end = keys + count * <u32>sizeof<Key>(); at < end; list += 8) {
    let previous = ~load<Key>(at)
    const source = first + <u32>(<u64>load<Key>(at) >> bits)
    const lastKey = load<Key>(at) | mask
    const start = to
    for (; at < end && load<Key>(at) <= lastKey; at += <u32>sizeof<Key>()) {
      // Stored at the next free place, and kept only if it is new: a branch would mispredict.
      const key = load<Key>(at)
      store<u32>(to, <u32>(key & mask))
      to += (<u32>(key !== previous)) << 2
      previous = key
      selfLoops |= <u32>(<u32>(key & mask) === source)
    }
    selfLoops = (selfLoops + 1) & ~1
    store<u32>(list, source)
    store<u32>(list, (start - keys) / 4, 4)
  }
  store<u32>(list, NO_SOURCE)
  store<u32>(list, (to - keys) / 4, 4)
  store<f64>(results, (to - keys) / 4, ARCS)
  store<f64>(results, keys, TARGETS)
  store<f64>(results, lists, LISTS)
  store<f64>(results, load<u32>(list - 8), LAST_SOURCE)
  store<f64>(results, selfLoops / 2, SELF_LOOPS)
}

export function sortIntoLists(
  records: u32,
  spare: u32,
  count: u32,
  width: u32,
  first: u32,
  last: u32,
  targetBits: u32,
  rule: i32,
  tables: u32,
  results: u32,
): void {
  const bits = 32 - clz(last - first) + targetBits
  if (width === 4 || (width === 8 && bits <= 32)) {
    if (width === 8) packRecords<u32>(records, count, 8, 4, first, targetBits)
    const keys = sortWords(
      records,
      spare,
      count,
      width === 4 ? first << targetBits : 0,
      bits,
      tables,
    )
    listKeys<u32>(keys, count, first, targetBits, keys === records ? spare : records, results)
    return
  }
  packRecords<u64>(records, count, width, width, first, targetBits)
  const keys =
    width === 8
      ? radixSort<bool>(records, spare, count, 0, bits, tables)
      : radixSort<f64>(records, spare, count, 0, bits, tables)
  const free = keys === records ? spare : records
  const arcs = width === 8 ? count : takeWeights(keys, count, free, rule, results)
  listKeys<u64>(keys, arcs, first, targetBits, width === 8 ? free : free + 8 * arcs, results)
}

export function widenArcs(words: u32, count: u32, first: u32, targetBits: u32): void {
  for (let i = count; i-- > 0; ) {
    const key = load<u32>(words + 4 * i) - (first << targetBits)
    store<u32>(words + 8 * i, first + (key >> targetBits))
    store<u32>(words + 8 * i, key & ((1 << targetBits) - 1), 4)
  }
}

export function listOffsets(lists: u32, first: u32, count: u32, firstArc: f64, offsets: u32): u32 {
  const base = <u64>firstArc
  let list = lists
  for (let i: u32 = 0; i < count; i++) {
    list += (<u32>(load<u32>(list) < first + i)) << 3
    store<u64>(offsets + 8 * i, base + load<u32>(list, 4))
  }
  return list - lists
}

export function binDegrees(offsets: u32, count: u32, bins: u32): f64 {
  let longest: u32 = 0
  for (let at = offsets, end = offsets + 8 * count; at < end; at += 8) {
    const degree = load<u32>(at, 8) - load<u32>(at)
    const bin = bins + 4 * (32 - clz(degree))
    store<u32>(bin, load<u32>(bin) + 1)
    longest = max(longest, degree)
  }
  return longest
}
