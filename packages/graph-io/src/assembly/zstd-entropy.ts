// Zstandard's two entropy codes, FSE and Huffman's (RFC 8878, section 4). A result of 0 means damage.
// Their streams are read backwards, so a stream's position is the number of its bits that are left.

import { loadUnaligned } from './unaligned'

/** An FSE table has 8 bytes for each state: the next state's base, its bits, a value's bits, and its base. */
export const STATE_BITS = 2
export const VALUE_BITS = 3
export const VALUE_BASE = 4
/** A Huffman table is its longest code, and then a symbol and a length for each run of so many bits. */
const ENTRIES = 8
const MOST_CODE_BITS: u32 = 11
/** Within the scratch memory, after the counts of up to 64 symbols. */
const NEXT_STATES = 128
const WEIGHTS = 256
const WEIGHT_TABLE = 1024

/** Of a number above 0. @inline */
function highestBit(value: u32): u32 {
  return 31 - clz(value)
}

/** Up to 31 of them. @inline */
export function bitsAt(stream: u32, position: i32, count: u32): u32 {
  return <u32>(loadUnaligned<u64>(stream + (position >> 3)) >> (position & 7)) & ((1 << count) - 1)
}

/** Those below the mark in its last byte; negative if there is no mark. */
export function bitsOfStream(start: u32, end: u32): i32 {
  if (end <= start || load<u8>(end - 1) === 0) return -1
  return 8 * (end - 1 - start) + highestBit(load<u8>(end - 1))
}

/** Makes a table whose values are the symbols, from their counts of 16 bits each. */
export function buildStates(table: u32, log: u32, counts: u32, symbols: u32, scratch: u32): void {
  const size: u32 = 1 << log
  let common = size
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const count = <i32>load<i16>(counts + 2 * symbol)
    if (count < 0) store<u32>(table + 8 * --common, symbol, VALUE_BASE)
    store<u16>(scratch + 2 * symbol, abs(count), NEXT_STATES)
  }
  let state: u32 = 0
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    for (let left = <i32>load<i16>(counts + 2 * symbol); left > 0; left--) {
      store<u32>(table + 8 * state, symbol, VALUE_BASE)
      do state = (state + (size >> 1) + (size >> 3) + 3) & (size - 1)
      while (state >= common)
    }
  }
  for (let entry = table; entry < table + 8 * size; entry += 8) {
    const counter = scratch + 2 * load<u32>(entry, VALUE_BASE)
    const next = <u32>load<u16>(counter, NEXT_STATES)
    store<u16>(counter, next + 1, NEXT_STATES)
    const bits = log - highestBit(next)
    store<u16>(entry, (next << bits) - size)
    store<u8>(entry, bits, STATE_BITS)
  }
}

/** Of the table that is described here. @inline */
export function logOfStates(from: u32): u32 {
  return (<u32>load<u8>(from) & 15) + 5
}

/** Makes the table that is described here, and returns where the description ends. */
export function readStates(from: u32, end: u32, table: u32, symbols: u32, scratch: u32): u32 {
  const log = logOfStates(from)
  let position = 4
  let symbol: u32 = 0
  for (let left: u32 = 1 << log; left > 0; ) {
    if (symbol >= symbols) return 0
    const bits = highestBit(left + 1) + 1
    const lowMask: u32 = (1 << (bits - 1)) - 1
    const shortOnes: u32 = (1 << bits) - 2 - left
    let value = bitsAt(from, position, bits)
    const isShort = (value & lowMask) < shortOnes
    position += bits - <u32>isShort
    if (isShort) value &= lowMask
    else if (value > lowMask) value -= shortOnes
    store<i16>(scratch + 2 * symbol++, value - 1)
    left -= value === 0 ? 1 : value - 1
    for (let zeros: u32 = value === 1 ? 3 : 0; zeros === 3; position += 2) {
      zeros = bitsAt(from, position, 2)
      if (symbol + zeros > symbols) return 0
      for (let i: u32 = 0; i < zeros; i++) store<i16>(scratch + 2 * symbol++, 0)
    }
  }
  buildStates(table, log, scratch, symbol, scratch)
  const after = from + ((position + 7) >> 3)
  return after > end ? 0 : after
}

/** Two states take turns. Returns the number of weights. */
function readCodedWeights(from: u32, end: u32, scratch: u32): u32 {
  const table = scratch + WEIGHT_TABLE
  const log = logOfStates(from)
  const stream = log > 6 ? 0 : readStates(from, end, table, MOST_CODE_BITS + 1, scratch)
  if (stream === 0) return 0
  let position = bitsOfStream(stream, end) - 2 * <i32>log
  if (position < 0) return 0
  let entry = table + 8 * bitsAt(stream, position + log, log)
  let other = table + 8 * bitsAt(stream, position, log)
  for (let count: u32 = 0; count < 255; count++) {
    store<u8>(scratch + count, load<u32>(entry, VALUE_BASE), WEIGHTS)
    if (position < 0) return count + 1
    const bits = <u32>load<u8>(entry, STATE_BITS)
    position -= bits
    const next = table + 8 * (<u32>load<u16>(entry) + bitsAt(stream, position, bits))
    entry = other
    other = next
  }
  return 0
}

/** Makes the Huffman table that is described here, and returns where the description ends. */
export function readHuffmanTable(from: u32, end: u32, table: u32, scratch: u32): u32 {
  const header = <u32>load<u8>(from)
  const isCoded = header < 128
  const after = from + 1 + (isCoded ? header : (header - 126) >> 1)
  if (after > end) return 0
  const count = isCoded ? readCodedWeights(from + 1, after, scratch) : header - 127
  let total: u32 = 0
  for (let i: u32 = 0; i < count; i++) {
    if (!isCoded) store<u8>(scratch + i, bitsAt(from + 1, (4 * i) ^ 4, 4), WEIGHTS)
    total += (1 << (<u32>load<u8>(scratch + i, WEIGHTS))) >> 1
  }
  if (total === 0) return 0
  // The last weight is what fills the table.
  const longest = highestBit(total) + 1
  const rest: u32 = (1 << longest) - total
  if (longest > MOST_CODE_BITS || popcnt(rest) !== 1) return 0
  store<u8>(scratch + count, highestBit(rest) + 1, WEIGHTS)
  store<u32>(table, longest)
  let entry = table + ENTRIES
  for (let weight: u32 = 1; weight <= longest; weight++) {
    for (let symbol: u32 = 0; symbol <= count; symbol++) {
      if (<u32>load<u8>(scratch + symbol, WEIGHTS) !== weight) continue
      for (const last = entry + (1 << weight); entry < last; entry += 2)
        store<u16>(entry, symbol | ((longest + 1 - weight) << 8))
    }
  }
  return after
}

/** Returns the stream's new position. @inline */
function decodeSymbol(table: u32, longest: u32, stream: u32, position: i32, out: u32): i32 {
  const entry = <u32>load<u16>(table + 2 * bitsAt(stream, position - longest, longest), ENTRIES)
  store<u8>(out, entry)
  return position - (entry >> 8)
}

/** Whether the stream ends with the last symbol. */
export function decodeStream(table: u32, stream: u32, position: i32, out: u32, end: u32): bool {
  const longest = load<u32>(table)
  let left = position
  for (let at = out; at < end; at++) left = decodeSymbol(table, longest, stream, left, at)
  return left === 0
}

/** Side by side, since each symbol of one stream must wait for the one before it. */
export function decodeFourStreams(table: u32, from: u32, end: u32, out: u32, count: u32): bool {
  const a = from + 6
  const b = a + <u32>loadUnaligned<u16>(from)
  const c = b + <u32>loadUnaligned<u16>(from + 2)
  const d = c + <u32>loadUnaligned<u16>(from + 4)
  const share = (count + 3) >> 2
  if (d >= end || share * 3 > count) return false
  const longest = load<u32>(table)
  let leftOfA = bitsOfStream(a, b)
  let leftOfB = bitsOfStream(b, c)
  let leftOfC = bitsOfStream(c, d)
  let leftOfD = bitsOfStream(d, end)
  let at = out
  for (const last = out + count - 3 * share; at < last; at++) {
    leftOfA = decodeSymbol(table, longest, a, leftOfA, at)
    leftOfB = decodeSymbol(table, longest, b, leftOfB, at + share)
    leftOfC = decodeSymbol(table, longest, c, leftOfC, at + 2 * share)
    leftOfD = decodeSymbol(table, longest, d, leftOfD, at + 3 * share)
  }
  return (
    leftOfD === 0 &&
    decodeStream(table, a, leftOfA, at, out + share) &&
    decodeStream(table, b, leftOfB, at + share, out + 2 * share) &&
    decodeStream(table, c, leftOfC, at + 2 * share, out + 3 * share)
  )
}
