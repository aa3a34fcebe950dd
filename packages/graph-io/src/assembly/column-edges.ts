// Makes edges of the spans of typed columns, for as long as no row needs the full rules.

import { copyLiteral } from './copies'
import { EACH_BYTE, plainNumber } from './numbers'
import { loadUnaligned, storeUnaligned } from './unaligned'

/** How a column's bytes are read, as in columnar/plain-edges.ts. */
const TEXT: u32 = 0
const HEX: u32 = 1
const UUID: u32 = 2
const SIGNED: u32 = 3
const UNSIGNED: u32 = 4
const BIG_ENDIAN: u32 = 5
const FLOAT: u32 = 6
const NO_WEIGHT: u32 = 8

/** Stands for a value that is no integer of 64 bits. That very integer is left to the full rules. */
const NOT_WHOLE: i64 = i64.MIN_VALUE
const TAB: u32 = 0x09
const MINUS: u32 = 0x2d
const ZERO: u32 = 0x30
/** What spelling two ids may take, beyond twice their bytes. */
const SPARE_BYTES: u32 = 48

/** NaN for half precision. @inline */
function floatAt(at: u32, length: u32): f64 {
  if (length === 8) return reinterpret<f64>(loadUnaligned<u64>(at))
  return length === 4 ? <f64>reinterpret<f32>(loadUnaligned<u32>(at)) : NaN
}

function unusualWhole(form: u32, at: u32, length: u32): i64 {
  if (form === FLOAT) {
    const value = floatAt(at, length)
    const exactBelow: f64 = length === 8 ? 9007199254740992 : 16777216
    return abs(value) < exactBelow && floor(value) === value ? <i64>value : NOT_WHOLE
  }
  if (form > FLOAT) return NOT_WHOLE
  const step = form === BIG_ENDIAN ? 1 : -1
  let byte = form === BIG_ENDIAN ? at : at + length - 1
  let value = form === UNSIGNED ? <i64>load<u8>(byte) : <i64>load<i8>(byte)
  for (let left = length - 1; left > 0; left--) {
    if ((value << 8) >> 8 !== value) return NOT_WHOLE
    byte += step
    value = (value << 8) | <i64>load<u8>(byte)
  }
  return value
}

/** Of text, only if it is a plain integer of up to 10 digits. @inline */
function wholeAt(form: u32, at: u32, length: u32): i64 {
  if (form - SIGNED <= 1) {
    if (length === 8) return loadUnaligned<i64>(at)
    if (length === 4)
      return form === SIGNED ? <i64>loadUnaligned<i32>(at) : <i64>loadUnaligned<u32>(at)
  }
  if (form >= SIGNED) return unusualWhole(form, at, length)
  if (form !== TEXT || length > 10 || (length > 1 && load<u8>(at) === ZERO)) return NOT_WHOLE
  let value: i64 = 0
  for (let i: u32 = 0; i < length; i++) {
    const digit = <u32>load<u8>(at + i) - ZERO
    if (digit > 9) return NOT_WHOLE
    value = 10 * value + digit
  }
  return value
}

/** NaN unless it is sure to be the nearest double. @inline */
function weightAt(form: u32, span: u32, divisor: f64): f64 {
  const at = load<u32>(span)
  const length = load<u32>(span, 4) - at
  if (length === 0) return NaN
  if (form === FLOAT) return floatAt(at, length)
  if (form === TEXT) return plainNumber(at, at + length)
  const value = wholeAt(form, at, length)
  const isExact = <u64>(form === UNSIGNED ? value : abs(value)) >> 53 === 0
  return isExact ? <f64>value / divisor : NaN
}

/** The values of its eight digits, the first in the lowest byte. @inline */
function eightDigits(value: u32): u64 {
  const fours = <u64>(value / 10000) | ((<u64>(value % 10000)) << 32)
  const hundreds = ((fours * 10486) >> 20) & 0x0000007f0000007f
  const pairs = hundreds | ((fours - 100 * hundreds) << 16)
  const tens = ((pairs * 103) >> 10) & 0x000f000f000f000f
  return tens | ((pairs - 10 * tens) << 8)
}

function spellDigits(out: u32, value: u64): u32 {
  if (value < 100000000) {
    const digits = eightDigits(<u32>value)
    const zeros = min<u64>(7, ctz(digits) >> 3)
    storeUnaligned<u64>(out, (digits + ZERO * EACH_BYTE) >> (8 * zeros))
    return out + 8 - <u32>zeros
  }
  const upper = value / 100000000
  const at = spellDigits(out, upper)
  storeUnaligned<u64>(at, eightDigits(<u32>(value - upper * 100000000)) + ZERO * EACH_BYTE)
  return at + 8
}

/** Of a number below 16. @inline */
function hexDigit(value: u32): u32 {
  return value + select<u32>(0x57, ZERO, value > 9)
}

function spellHex(out: u32, at: u32, length: u32, dashesBefore: u32): u32 {
  let to = out
  for (let i: u32 = 0; i < length; i++, to += 2) {
    if (i < 16 && (dashesBefore >> i) & 1) store<u8>(to++, MINUS)
    store<u8>(to, hexDigit(<u32>load<u8>(at + i) >> 4))
    store<u8>(to, hexDigit(<u32>load<u8>(at + i) & 15), 1)
  }
  return to
}

/** Returns where the id ends, or 0 if the full rules must spell it. @inline */
function spellId(out: u32, form: u32, at: u32, length: u32, whole: i64): u32 {
  if (form === TEXT) {
    copyLiteral(out, at, length)
    return out + length
  }
  if (form === HEX || form === UUID)
    return spellHex(out, at, length, form === UUID ? 0b10101010000 : 0)
  if (whole === NOT_WHOLE) return 0
  if (whole >= 0 || form === UNSIGNED) return spellDigits(out, whole)
  store<u8>(out, MINUS)
  return spellDigits(out + 1, -whole)
}

/** The commonest rows of all, two small integers of 8 bytes each, or of 4. Returns how many it took. */
function packIntegerPairs(count: u32, sources: u32, targets: u32, width: u32, records: u32): u32 {
  const value: u64 = width === 8 ? u64.MAX_VALUE : 0xffffffff
  const tooLarge: u64 = width === 8 ? ~(<u64>0xffffffff) : 0x80000000
  let at: u32 = 0
  for (; at < 8 * count; at += 8) {
    const source = load<u32>(sources + at)
    const target = load<u32>(targets + at)
    const from = loadUnaligned<u64>(source) & value
    const to = loadUnaligned<u64>(target)
    if ((from | to) & tooLarge) break
    if (
      (load<u32>(sources + at, 4) - source - width) |
      (load<u32>(targets + at, 4) - target - width)
    )
      break
    store<u64>(records + at, from | (to << 32))
  }
  return at >> 3
}

/** Returns how many rows it took. `counts` gets the number of records, and the bytes of text. */
export function packColumnEdges(
  count: u32,
  sources: u32,
  targets: u32,
  weightSpans: u32,
  forms: u32,
  divisor: f64,
  records: u32,
  text: u32,
  textBytes: u32,
  spans: u32,
  weights: u32,
  counts: u32,
): u32 {
  const sourceForm = forms & 255
  const targetForm = (forms >> 8) & 255
  const weightForm = forms >> 16
  const recordBytes: u32 = weightForm === NO_WEIGHT ? 8 : 16
  const width = load<u32>(sources, 4) - load<u32>(sources)
  const arePairs = weightForm === NO_WEIGHT && sourceForm - SIGNED <= 1 && targetForm - SIGNED <= 1
  let row =
    arePairs && (width === 8 || width === 4)
      ? packIntegerPairs(count, sources, targets, width, records)
      : 0
  let record = records + 8 * row
  let named: u32 = 0
  let out = text
  for (; row < count; row++) {
    const source = load<u32>(sources + 8 * row)
    const sourceLength = load<u32>(sources + 8 * row, 4) - source
    const target = load<u32>(targets + 8 * row)
    const targetLength = load<u32>(targets + 8 * row, 4) - target
    if (sourceLength === 0 || targetLength === 0) break
    const weight =
      weightForm === NO_WEIGHT ? 1 : weightAt(weightForm, weightSpans + 8 * row, divisor)
    if (isNaN(weight)) break
    const from = wholeAt(sourceForm, source, sourceLength)
    const to = wholeAt(targetForm, target, targetLength)
    if ((from | to) >> 32 === 0) {
      store<i64>(record, from | (to << 32))
      store<f64>(record, weight, 8)
      record += recordBytes
      continue
    }
    if (2 * (<u64>sourceLength + targetLength) + SPARE_BYTES > <u64>(text + textBytes - out)) break
    const middle = spellId(out, sourceForm, source, sourceLength, from)
    const end = middle === 0 ? 0 : spellId(middle + 1, targetForm, target, targetLength, to)
    if (end === 0) break
    // With these between them, the text is UTF-8 only if each id is.
    store<u8>(middle, TAB)
    store<u8>(end, TAB)
    const span = spans + 16 * named
    store<u32>(span, out - text)
    store<u32>(span, middle - text, 4)
    store<u32>(span, middle + 1 - text, 8)
    store<u32>(span, end - text, 12)
    store<f64>(weights + 8 * named++, weight)
    out = end + 1
  }
  store<u32>(counts, row - named)
  store<u32>(counts, out - text, 4)
  return row
}
