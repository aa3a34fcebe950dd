// Rows of a result as text. Numbers are spelled as JavaScript spells them. Text is copied 8 bytes
// at a time, so every buffer has a few to spare.

import { EACH_BYTE } from './numbers'
import { shortestDigits, shortestExponent } from './shortest'
import { loadUnaligned, storeUnaligned } from './unaligned'

// How a field is spelled, as in ../results/row-batch.ts.
const TEXT = 0
const JSON_NUMBER = 2
const NUMBER_OR_NOTHING = 3

const ZERO: u32 = 0x30
const POINT: u32 = 0x2e
const MINUS: u32 = 0x2d
const PLUS: u32 = 0x2b
// Read from right to left: "null", "NaN", "Infinity" and "0.000000".
const NULL_TEXT: u64 = 0x6c6c756e
const NAN_TEXT: u64 = 0x4e614e
const INFINITY_TEXT: u64 = 0x7974696e69666e49
const SMALL_TEXT: u64 = 0x3030303030302e30
const DIGITS: u32 = 24
/** JavaScript uses an exponent unless the point lies between these places. */
const FIRST_PLAIN_PLACE = -5
const LAST_PLAIN_PLACE = 21

/** Returns the end. @inline */
function copy(to: u32, from: u32, length: u32): u32 {
  for (let at: u32 = 0; at < length; at += 8)
    storeUnaligned<u64>(to + at, loadUnaligned<u64>(from + at))
  return to + length
}

/** Below 10^8, as eight digits: halved into fours, pairs and ones, all lanes at once. @inline */
function eightDigits(value: u32): u64 {
  let lanes = <u64>(value / 10000) | ((<u64>(value % 10000)) << 32)
  let upper = ((lanes * 10486) >> 20) & 0x0000007f0000007f
  lanes = upper | ((lanes - 100 * upper) << 16)
  upper = ((lanes * 103) >> 10) & 0x000f000f000f000f
  return upper | ((lanes - 10 * upper) << 8)
}

/** For a finite value that is not negative. Returns the end. */
function writeMagnitude(start: u32, value: f64, powers: u32, scratch: u32): u32 {
  const isWhole = value < 9007199254740992.0 && value === floor(value)
  const digits = isWhole ? <u64>(<i64>value) : shortestDigits(value, powers)
  const upper = <u32>(digits / 100000000)
  const low = eightDigits(<u32>digits - 100000000 * upper)
  const middle = upper > 0 ? eightDigits(upper % 100000000) : 0
  const top = upper < 100000000 ? 0 : eightDigits(upper / 100000000)
  store<u64>(scratch, top + ZERO * EACH_BYTE)
  store<u64>(scratch, middle + ZERO * EACH_BYTE, 8)
  store<u64>(scratch, low + ZERO * EACH_BYTE, 16)
  const zeros = <u32>(top !== 0 ? ctz(top) : middle !== 0 ? 64 + ctz(middle) : 128 + ctz(low)) >> 3
  const first = scratch + min(zeros, DIGITS - 1)
  if (isWhole) return copy(start, first, scratch + DIGITS - first)

  const trailing =
    <u32>(low !== 0 ? clz(low) : middle !== 0 ? 64 + clz(middle) : 128 + clz(top)) >> 3
  const length = <i32>(DIGITS - zeros - trailing)
  const place = <i32>(DIGITS - zeros) + shortestExponent
  const isPlain = place >= FIRST_PLAIN_PLACE && place <= LAST_PLAIN_PLACE
  if (isPlain && place <= 0) {
    storeUnaligned<u64>(start, SMALL_TEXT)
    return copy(start + 2 - place, first, length)
  }
  const before = isPlain ? place : 1
  let at = copy(start, first, min(before, length))
  for (let filled = length; filled < before; filled++) store<u8>(at++, ZERO)
  if (length > before) {
    store<u8>(at, POINT)
    at = copy(at + 1, first + before, length - before)
  }
  if (isPlain) return at
  const exponent = <u32>abs(place - 1)
  const size = 1 + <u32>(exponent > 9) + <u32>(exponent > 99)
  store<u8>(at, 0x65)
  store<u8>(at, place > 0 ? PLUS : MINUS, 1)
  storeUnaligned<u64>(at + 2, (eightDigits(exponent) + ZERO * EACH_BYTE) >> (64 - 8 * size))
  return at + 2 + size
}

/** Returns the end. @inline */
function writeNumber(start: u32, value: f64, spelling: u32, powers: u32, scratch: u32): u32 {
  store<u8>(start, MINUS)
  const at = start + <u32>(value < 0)
  if (abs(value) < Infinity) return writeMagnitude(at, abs(value), powers, scratch)
  if (spelling === NUMBER_OR_NOTHING) return start
  if (spelling === JSON_NUMBER) {
    storeUnaligned<u64>(start, NULL_TEXT)
    return start + 4
  }
  storeUnaligned<u64>(at, isNaN(value) ? NAN_TEXT : INFINITY_TEXT)
  return at + (isNaN(value) ? 3 : 8)
}

/** The cells may start and end within a row. */
export function writeRows(
  cells: u32,
  fields: u32,
  fieldCount: u32,
  firstField: u32,
  numbers: u32,
  texts: u32,
  output: u32,
  powers: u32,
  scratch: u32,
): u32 {
  const rowEnd = fields + 12 * fieldCount
  let field = fields + 12 * firstField
  let at = output
  let number = numbers
  let text = texts
  for (let cell: u32 = 0; cell < cells; cell++) {
    at = copy(at, load<u32>(field, 4), load<u32>(field, 8))
    if (load<u32>(field) === TEXT) {
      for (let byte = load<u8>(text++); byte !== 0; byte = load<u8>(text++)) store<u8>(at++, byte)
    } else {
      at = writeNumber(at, load<f64>(number), load<u32>(field), powers, scratch)
      number += 8
    }
    field += 12
    if (field !== rowEnd) continue
    at = copy(at, load<u32>(field, 4), load<u32>(field, 8))
    field = fields
  }
  return at - output
}
