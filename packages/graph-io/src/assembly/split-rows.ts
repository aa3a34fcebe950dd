// Finds the fields that a condition needs, for as long as the rows are plain.

import { EACH_BYTE, TOP_BITS } from './numbers'
import { loadUnaligned } from './unaligned'

const TAB: u32 = 0x09
const LF: u32 = 0x0a
const CR: u32 = 0x0d
const SPACE: u32 = 0x20
const QUOTE: u32 = 0x22
const HASH: u32 = 0x23
const BLANKS = -1

// The words of a layout, as in ../table/row-screen.ts.
const DELIMITER = 0
const MIN_WIDTH = 4
const MAX_WIDTH = 8
const RECORD_BYTES = 12
const COUNT = 16
const IS_COMMENT = 32
const SLOTS = 288

/** Of a byte. @inline */
function endsLine(byte: u32): bool {
  return byte === LF || byte === CR
}

/** The next byte that is the delimiter, a space or a control. @inline */
function breakAfter(from: u32, delimiter: u32): u32 {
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

/**
 * A row's record has its start and its end, and for each slot a field's start, its end and whether
 * it is in quotes, all counted from `origin`. Returns where it stopped.
 */
export function splitRows(
  from: u32,
  limit: u32,
  origin: u32,
  layout: u32,
  records: u32,
  mostRows: u32,
): u32 {
  const byBlanks = load<i32>(layout, DELIMITER) === BLANKS
  const delimiter = byBlanks ? SPACE : load<u32>(layout, DELIMITER)
  const minWidth = load<i32>(layout, MIN_WIDTH)
  const maxWidth = load<i32>(layout, MAX_WIDTH)
  const recordBytes = load<u32>(layout, RECORD_BYTES)
  let record = records
  let row = from
  let count: u32 = 0
  while (row < limit && count < mostRows) {
    const first = <u32>load<u8>(row)
    if (endsLine(first)) {
      row++
      continue
    }
    if (first === SPACE || load<bool>(layout + first, IS_COMMENT)) break
    let at = row
    let width = 0
    for (; width < maxWidth; at++) {
      if (byBlanks) while (load<u8>(at) === SPACE || load<u8>(at) === TAB) at++
      const lead = <u32>load<u8>(at)
      if (byBlanks && endsLine(lead)) break
      const isQuoted = lead === QUOTE
      const start = at + <u32>isQuoted
      const closer = isQuoted ? QUOTE : delimiter
      at = breakAfter(start, closer)
      for (let byte = <u32>load<u8>(at); byte !== closer; byte = load<u8>(at)) {
        if (endsLine(byte) || (byBlanks && !isQuoted && byte === TAB)) break
        at = breakAfter(at + 1, closer)
      }
      const end = at
      if (isQuoted) {
        const next = <u32>load<u8>(at + 1)
        const isClosed = load<u8>(at) === QUOTE
        if (!isClosed || !(next === delimiter || endsLine(next))) width = maxWidth
        at++
      } else if (byBlanks && lead === HASH) width = maxWidth
      const slot = width < maxWidth ? <u32>load<u16>(layout + 2 * width, SLOTS) : 0
      if (slot > 0) {
        // The full rules trim blanks, no-break spaces and byte-order marks.
        const last = <u32>load<u8>(end - 1)
        const isPadded =
          lead <= SPACE || last <= SPACE || lead === 0xc2 || lead === 0xef || last === 0xa0
        if (!isQuoted && end > start && isPadded) width = maxWidth
        const place = record + 12 * slot - 4
        store<u32>(place, start - origin)
        store<u32>(place, end - origin, 4)
        store<u32>(place, <u32>isQuoted, 8)
      }
      width++
      if (width > maxWidth || endsLine(load<u8>(at))) break
    }
    if (width < minWidth || width > maxWidth || !endsLine(load<u8>(at))) break
    store<u32>(record, row - origin)
    store<u32>(record, at - origin, 4)
    record += recordBytes
    count++
    row = at + 1
  }
  store<u32>(layout, count, COUNT)
  return row
}
