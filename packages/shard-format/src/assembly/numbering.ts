// From ids to vertex numbers, through tables of 4-byte slots.

import {
  addToHistogram,
  countEnd,
  DECLARED,
  DEGREE_CLASSES,
  degreeClass,
  MAX_TALLY,
} from './tallies'

export function clear(start: u32, bytes: u32): void {
  memory.fill(start, 0, bytes)
}

export function largestEnds(records: u32, count: u32, width: u32, results: u32): void {
  let source: u32 = 0
  let target: u32 = 0
  for (let at = records, end = records + count * width; at < end; at += width) {
    source = max(source, load<u32>(at))
    target = max(target, load<u32>(at, 4))
  }
  store<u32>(results, source)
  store<u32>(results, target, 4)
}

/** A byte that wraps around is listed among the carries. @inline */
function countInByte(bytes: u32, slot: u32, carries: u32): u32 {
  const count = <u32>load<u8>(bytes + slot) + 1
  store<u8>(bytes + slot, count)
  if (count < 256) return carries
  store<u32>(carries, slot)
  return carries + 4
}

export function tallyInBytes(
  records: u32,
  count: u32,
  width: u32,
  bytes: u32,
  firstTarget: u32,
): u32 {
  let carries = records
  for (let at = records, end = records + count * width; at < end; at += width) {
    const target = firstTarget + load<u32>(at, 4)
    carries = countInByte(bytes, target, countInByte(bytes, load<u32>(at), carries))
  }
  return (carries - records) / 4
}

export function tallyEnds(records: u32, count: u32, width: u32, sources: u32, targets: u32): void {
  for (let at = records, end = records + count * width; at < end; at += width) {
    countEnd(sources + 4 * load<u32>(at))
    countEnd(targets + 4 * load<u32>(at, 4))
  }
}

export function translate(records: u32, count: u32, width: u32, sources: u32, targets: u32): void {
  for (let at = records, end = records + count * width; at < end; at += width) {
    store<u32>(at, load<u32>(sources + 4 * load<u32>(at)))
    store<u32>(at, load<u32>(targets + 4 * load<u32>(at, 4)), 4)
  }
}

export function countLocal(records: u32, count: u32, width: u32, span: u32): u32 {
  let local: u32 = 0
  for (let at = records, end = records + count * width; at < end; at += width)
    local += <u32>(<u64>load<u32>(at) + span - load<u32>(at, 4) <= 2 * <u64>span)
  return local
}

export function addTallies(table: u32, bytes: u32, count: u32): void {
  for (let slot: u32 = 0; slot < count; slot++)
    store<u32>(
      table + 4 * slot,
      min(MAX_TALLY, load<u32>(table + 4 * slot) + load<u8>(bytes + slot)),
    )
}

export function listIds(
  table: u32,
  count: u32,
  first: u32,
  ids: u32,
  histogram: u32,
  undeclaredIds: u32,
): u32 {
  let listed: u32 = 0
  let undeclared = load<u32>(undeclaredIds)
  for (let slot: u32 = 0; slot < count; slot++) {
    const tally = load<u32>(table + 4 * slot)
    const isUsed = <u32>(tally !== 0)
    store<u64>(ids + 8 * listed, first + slot)
    listed += isUsed
    addToHistogram(histogram, degreeClass(tally & MAX_TALLY), isUsed, tally & MAX_TALLY)
    if (undeclared === 0) store<u32>(undeclaredIds, first + slot, 4)
    undeclared += isUsed & <u32>(tally < DECLARED)
  }
  store<u32>(undeclaredIds, undeclared)
  return listed
}

export function classifySlots(table: u32, count: u32, classes: u32): u32 {
  let listed: u32 = 0
  for (let at = table, end = table + 4 * count; at < end; at += 4) {
    store<u8>(classes + listed, degreeClass(load<u32>(at) & MAX_TALLY))
    listed += <u32>(load<u32>(at) !== 0)
  }
  return listed
}

export function numberSlots(table: u32, count: u32, firstRank: u32, vertices: u32): u32 {
  let listed: u32 = 0
  for (let at = table, end = table + 4 * count; at < end; at += 4) {
    const isUsed = <u32>(load<u32>(at) !== 0)
    store<u32>(at, vertices === 0 ? firstRank + listed : load<u32>(vertices + 4 * listed))
    listed += isUsed
  }
  return listed
}

export function placeByClass(
  classes: u32,
  count: u32,
  firstRank: u32,
  next: u32,
  vertices: u32,
  ranks: u32,
  ends: u32,
): void {
  memory.fill(ends, 0, 4 * DEGREE_CLASSES)
  for (let i: u32 = 0; i < count; i++) {
    const entry = ends + 4 * <u32>load<u8>(classes + i)
    store<u32>(entry, load<u32>(entry) + 1)
  }
  for (let entry = ends, start: u32 = 0; entry < ends + 4 * DEGREE_CLASSES; entry += 4) {
    const size = load<u32>(entry)
    store<u32>(entry, start)
    start += size
  }
  for (let i: u32 = 0; i < count; i++) {
    const entry = 4 * <u32>load<u8>(classes + i)
    const vertex = load<u32>(next + entry)
    const place = load<u32>(ends + entry)
    store<u32>(next + entry, vertex + 1)
    store<u32>(ends + entry, place + 1)
    store<u32>(vertices + 4 * i, vertex)
    store<u32>(ranks + 4 * place, firstRank + i)
  }
}
