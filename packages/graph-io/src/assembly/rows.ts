// The rows that nearly all of an edge table consists of. Both loops stop before any row that they
// are not sure of, which ../table/rows.ts then splits by the full rules.

import { DROPPED, FAILS, FIELD_COUNT, FIELDS, UNSURE, verdictOf } from './conditions'
import { readIntegerPairs } from './integer-pairs'
import { EACH_BYTE, plainNumber, smallIntegerAt, TOP_BITS } from './numbers'
import { loadUnaligned } from './unaligned'

const TAB: u32 = 0x09
const LF: u32 = 0x0a
const CR: u32 = 0x0d
const SPACE: u32 = 0x20
const QUOTE: u32 = 0x22
const HASH: u32 = 0x23
// As two bytes of UTF-8.
const NO_BREAK_SPACE: u16 = 0xa0c2
const BYTE_ORDER_MARK: u16 = 0xbbef
const BLANKS = -1
const MOST_FIELDS = 4096

// The words of a table's layout, and of the counts that both loops keep, as in ../table/plain-rows.ts.
const DELIMITER = 0
const SOURCE = 4
const TARGET = 8
const WEIGHT = 12
const MIN_WIDTH = 16
const MAX_WIDTH = 20
const RECORD_BYTES = 24
const HEADER_LENGTH = 28
const HEADER = 32
const IS_COMMENT = 40
const CONDITION = 296

const RECORDS = 0
const NAMED = 4

/** Of a byte. @inline */
function isLineEnd(byte: u32): bool {
  return byte === LF || byte === CR
}

/** Of a byte. @inline */
function isBlank(byte: u32): bool {
  return byte === SPACE || byte === TAB
}

/** Tells the condition where a field lies. @inline */
function showField(condition: u32, field: u32, start: u32, end: u32): void {
  store<u32>(condition + 8 * field, start, FIELDS)
  store<u32>(condition + 8 * field, end, FIELDS + 4)
}

/** Of a row that fails the condition. @inline */
function countDropped(condition: u32): void {
  store<u32>(condition, load<u32>(condition, DROPPED) + 1, DROPPED)
}

/** Rows of two small integers, and any plain weight. */
export function readIntegerRows(
  from: u32,
  limit: u32,
  layout: u32,
  records: u32,
  mostRecords: u32,
  counts: u32,
): u32 {
  const delimiter = load<i32>(layout, DELIMITER)
  const gap = delimiter === BLANKS ? SPACE : <u32>delimiter
  const otherGap = delimiter === BLANKS ? TAB : <u32>delimiter
  const hasWeight = load<i32>(layout, WEIGHT) >= 0
  const width = load<u32>(layout, RECORD_BYTES)
  const full = records + width * mostRecords
  const condition = layout + CONDITION
  const seenFields = load<i32>(condition, FIELD_COUNT)
  let record = records + width * load<u32>(counts, RECORDS)
  let row = from
  while (row < limit && record < full) {
    if (ASC_FEATURE_SIMD && !hasWeight && width === 8 && seenFields === 0) {
      // No row is shorter than 4 bytes, so the records have room for these.
      const stop = min(limit, row + (full - record) / 2)
      const ends = readIntegerPairs(row, stop, gap, otherGap, record)
      row = <u32>ends
      record = <u32>(ends >> 32)
      if (row >= limit || record === full) break
    }
    const source = smallIntegerAt(row)
    if (source === 0) {
      if (!isLineEnd(load<u8>(row))) break
      row++
      continue
    }
    let at = row + <u32>source
    if (load<u8>(at) !== gap && load<u8>(at) !== otherGap) break
    const target = smallIntegerAt(++at)
    if (target === 0) break
    at += <u32>target
    const targetEnd = at
    let weight: f64 = 1
    if (hasWeight) {
      if (load<u8>(at) !== gap && load<u8>(at) !== otherGap) break
      const start = ++at
      at = nextBreak(at, gap)
      weight = plainNumber(start, at)
      if (isNaN(weight)) break
    }
    const end = at
    if (load<u8>(at) !== LF) {
      if (load<u8>(at) === SPACE) at++
      if (!isLineEnd(load<u8>(at))) break
      at += <u32>(loadUnaligned<u16>(at) === (CR | (LF << 8)) && at + 1 < limit)
    }
    if (seenFields > 0) {
      showField(condition, 0, row, row + <u32>source)
      if (seenFields > 1) showField(condition, 1, targetEnd - <u32>target, targetEnd)
      if (seenFields > 2) showField(condition, 2, targetEnd + 1, end)
      const verdict = verdictOf(condition)
      if (verdict === UNSURE) break
      if (verdict === FAILS) {
        countDropped(condition)
        row = at + 1
        continue
      }
    }
    store<u64>(record, (source >> 32) | (target & 0xffffffff00000000))
    if (width > 8) store<f64>(record, weight, 8)
    record += width
    row = at + 1
  }
  store<u32>(counts, (record - records) / width, RECORDS)
  return row
}

/** The next byte that is the delimiter, a space or a control. @inline */
function nextBreak(from: u32, delimiter: u32): u32 {
  let at = from - 8
  let found: u64 = 0
  do {
    at += 8
    const word = loadUnaligned<u64>(at)
    const other = word ^ (delimiter * EACH_BYTE)
    found = (((word - 0x21 * EACH_BYTE) & ~word) | ((other - EACH_BYTE) & ~other)) & TOP_BITS
  } while (found === 0)
  return at + (<u32>ctz(found) >> 3)
}

/** Whether the full rules might trim a field that has no quotes, or take it for a remark. @inline */
function isDoubtful(start: u32, end: u32, byBlanks: bool): bool {
  const lead = loadUnaligned<u16>(start)
  return (
    lead === NO_BREAK_SPACE ||
    lead === BYTE_ORDER_MARK ||
    <u8>lead === (byBlanks ? HASH : TAB) ||
    isBlank(load<u8>(end - 1)) ||
    loadUnaligned<u16>(end - 2) === NO_BREAK_SPACE
  )
}

/** Any rows whose fields need no trimming or unescaping. Spans count from `from`. */
export function readPlainRows(
  from: u32,
  limit: u32,
  layout: u32,
  records: u32,
  mostRecords: u32,
  counts: u32,
  spans: u32,
  weights: u32,
  mostNamed: u32,
  mostNamedBytes: u32,
): u32 {
  const byBlanks = load<i32>(layout, DELIMITER) === BLANKS
  const delimiter = byBlanks ? SPACE : load<u32>(layout, DELIMITER)
  const condition = layout + CONDITION
  const seenFields = load<i32>(condition, FIELD_COUNT)
  let row = from
  while (row < limit && load<u32>(counts, RECORDS) < mostRecords) {
    if (isLineEnd(load<u8>(row))) {
      row++
      continue
    }
    // Each is a field's end above its start, or 0 if it is empty.
    let source: u64 = 0
    let target: u64 = 0
    let weightField: u64 = 0
    let width = 0
    let at = row
    let field = 0
    for (; ; field++, at++) {
      while (load<u8>(at) === SPACE || (byBlanks && load<u8>(at) === TAB)) at++
      if (field === MOST_FIELDS || (field === 0 && load<bool>(layout + load<u8>(at), IS_COMMENT)))
        return row
      const isQuoted = load<u8>(at) === QUOTE
      const start = at + <u32>isQuoted
      const closer = isQuoted ? QUOTE : delimiter
      for (at = nextBreak(start, closer); ; at = nextBreak(at + 1, closer)) {
        const byte = <u32>load<u8>(at)
        if (byte === closer || isLineEnd(byte) || (byBlanks && !isQuoted && byte === TAB)) break
      }
      const end = at
      if (isQuoted) {
        if (load<u8>(at++) !== QUOTE) return row
        const byte = <u32>load<u8>(at)
        if (!(byte === delimiter || isLineEnd(byte) || (byBlanks && byte === TAB))) return row
      } else if (end > start && isDoubtful(start, end, byBlanks)) return row
      if (field < seenFields) showField(condition, field, start, end)
      if (end > start) {
        const span = ((<u64>end) << 32) | start
        width = field + 1
        if (field === load<i32>(layout, SOURCE)) source = span
        if (field === load<i32>(layout, TARGET)) target = span
        if (field === load<i32>(layout, WEIGHT)) weightField = span
      }
      if (isLineEnd(load<u8>(at))) break
    }
    if (width < load<i32>(layout, MIN_WIDTH) || width > load<i32>(layout, MAX_WIDTH)) return row
    if (source === 0 || mayBeHeader(source, layout)) return row
    if (seenFields > 0) {
      const verdict = field + 1 < seenFields ? UNSURE : verdictOf(condition)
      if (verdict === UNSURE) return row
      if (verdict === FAILS) {
        countDropped(condition)
        row = at + 1
        continue
      }
    }
    if (target === 0) return row
    let weight: f64 = 1
    if (load<i32>(layout, WEIGHT) >= 0) {
      weight = plainNumber(<u32>weightField, <u32>(weightField >> 32))
      if (isNaN(weight)) return row
    }

    const sourceId = smallIntegerAt(<u32>source)
    const targetId = <u32>sourceId === lengthOf(source) ? smallIntegerAt(<u32>target) : 0
    if (<u32>targetId === lengthOf(target)) {
      const index = load<u32>(counts, RECORDS)
      const record = records + load<u32>(layout, RECORD_BYTES) * index
      store<u64>(record, (sourceId >> 32) | (targetId & 0xffffffff00000000))
      store<f64>(record, weight, 8)
      store<u32>(counts, index + 1, RECORDS)
    } else {
      const index = load<u32>(counts, NAMED)
      if (index === mostNamed || at - from > mostNamedBytes) return row
      const origin = ((<u64>from) << 32) | from
      store<u64>(spans + 16 * index, source - origin)
      store<u64>(spans + 16 * index, target - origin, 8)
      store<f64>(weights + 8 * index, weight)
      store<u32>(counts, index + 1, NAMED)
      store<u32>(counts, at - from, NAMED + 4)
    }
    row = at + 1
  }
  return row
}

/** Of a field. @inline */
function lengthOf(span: u64): u32 {
  return <u32>(span >> 32) - <u32>span
}

/** By its length and its first 8 bytes. @inline */
function mayBeHeader(source: u64, layout: u32): bool {
  const length = lengthOf(source)
  if (length !== load<u32>(layout, HEADER_LENGTH)) return false
  const differing = loadUnaligned<u64>(<u32>source) ^ load<u64>(layout, HEADER)
  return differing << (64 - 8 * min<u32>(8, length)) === 0
}
