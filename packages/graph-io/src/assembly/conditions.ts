// Tests a row whose fields are plain. ../condition/row-tester.ts decides about any other.

import { plainInstant } from './instants'
import { plainNumber } from './numbers'
import { loadUnaligned } from './unaligned'

// As in ../condition/syntax.ts and ../condition/filter.ts.
const LESS: u32 = 1
const EQUAL: u32 = 2
const GREATER: u32 = 4
const NULL: u32 = 16
const NUMBER = 0
const DATE = 1
const TRUTH = 2
const TEXT = 3
const COLUMN = 4
export const FAILS = -2
export const UNSURE = 0

// The words of a condition and of a test, as in ../condition/compiled.ts.
const FIRST_TEST = 0
export const FIELD_COUNT = 4
export const DROPPED = 8
export const FIELDS = 16
const KIND = 0
const ACCEPTS = 4
const ON_TRUE = 8
const ON_FALSE = 12
const FIELD = 16
const NULLS = 20
const OTHER_FIELD = 24
const OTHER_NULLS = 28
const VALUE = 32

const QUOTE: u32 = 0x22
const MOST_SECONDS: f64 = 1e11
// As lower-case bytes.
const TRUE: u64 = 0x65757274
const FALSE: u64 = 0x65736c6166

/** Of two numbers. @inline */
function orderOf(a: f64, b: f64): u32 {
  return <u32>(a < b) * LESS + <u32>(a === b) * EQUAL + <u32>(a > b) * GREATER
}

/** Of 1 to 8 bytes. @inline */
function wordOf(start: u32, end: u32): u64 {
  return loadUnaligned<u64>(start) & (<u64>-1 >> (64 - 8 * (end - start)))
}

/** `nulls` has a flag for each first byte, and then words up to one of 0. @inline */
function isNull(start: u32, end: u32, nulls: u32): bool {
  if (start === end) return true
  if (!load<bool>(nulls + load<u8>(start)) || end - start > 8) return false
  if (load<u8>(end) === QUOTE || load<u8>(end - 1) === 0) return false
  let at = nulls + 256
  while (load<u64>(at) !== 0 && load<u64>(at) !== wordOf(start, end)) at += 8
  return load<u64>(at) !== 0
}

function orderOfBytes(start: u32, end: u32, from: u32, to: u32): u32 {
  const length = min(end - start, to - from)
  for (let i: u32 = 0; i < length; i++) {
    if (load<u8>(start + i) !== load<u8>(from + i))
      return load<u8>(start + i) < load<u8>(from + i) ? LESS : GREATER
  }
  return orderOf(end - start, to - from)
}

/** Whether it starts with a letter that no number does. @inline */
function isWord(start: u32): bool {
  const first = <u32>load<u8>(start)
  return first > 0x39 && (first | 0x20) !== 0x69 && first !== 0xe2
}

function betweenColumns(start: u32, end: u32, from: u32, to: u32): u32 {
  if (isWord(start) && isWord(from)) return orderOfBytes(start, end, from, to)
  const order = orderOf(plainNumber(start, end), plainNumber(from, to))
  return order !== UNSURE ? order : orderOf(plainInstant(start, end), plainInstant(from, to))
}

function truthOf(start: u32, end: u32): f64 {
  const word = end - start <= 5 ? wordOf(start, end) : 0
  if (end - start === 4 && (word | 0x20202020) === TRUE) return 1
  return end - start === 5 && (word | 0x2020202020) === FALSE ? 0 : plainNumber(start, end)
}

/** Of the row whose fields' starts and ends stand in the condition: `FAILS`, `UNSURE`, or -1 if it holds. */
export function verdictOf(condition: u32): i32 {
  let test = load<i32>(condition, FIRST_TEST)
  // A list or a range asks for one field's number again and again.
  let parsed: u32 = 0
  let number: f64 = 0
  while (test > 0) {
    const kind = load<i32>(test, KIND)
    const field = load<u32>(test, FIELD)
    const start = load<u32>(field)
    const end = load<u32>(field, 4)
    const other = load<u32>(test, OTHER_FIELD)
    const value = load<f64>(test, VALUE)
    let outcome = EQUAL
    if (isNull(start, end, load<u32>(test, NULLS))) outcome = NULL
    else if (kind === NUMBER) {
      if (parsed !== field) number = plainNumber(start, end)
      parsed = field
      outcome = orderOf(number, value)
    } else if (kind === TEXT)
      outcome = orderOfBytes(start, end, load<u32>(other), load<u32>(other, 4))
    else if (kind === DATE) {
      let seconds = plainInstant(start, end)
      if (isNaN(seconds)) {
        seconds = plainNumber(start, end)
        if (abs(seconds) > MOST_SECONDS) return UNSURE
      }
      outcome = orderOf(seconds, value)
    } else if (kind === TRUTH) outcome = orderOf(truthOf(start, end), value)
    else if (kind === COLUMN) {
      const from = load<u32>(other)
      const to = load<u32>(other, 4)
      outcome = isNull(from, to, load<u32>(test, OTHER_NULLS))
        ? NULL
        : betweenColumns(start, end, from, to)
    }
    if (outcome === UNSURE) return UNSURE
    test =
      (outcome & load<u32>(test, ACCEPTS)) !== 0
        ? load<i32>(test, ON_TRUE)
        : load<i32>(test, ON_FALSE)
  }
  return test
}
