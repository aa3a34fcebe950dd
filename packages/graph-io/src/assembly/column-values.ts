// Finds the values of a typed column. Each becomes a span: the addresses at which it starts and ends.

import { loadUnaligned } from './unaligned'

/** Numbers of up to 32 bits, packed from the lowest bit on. Returns the largest. */
export function unpackBits(from: u32, firstBit: u32, width: u32, count: u32, out: u32): u32 {
  const mask = <u32>(((<u64>1) << width) - 1)
  let largest: u32 = 0
  for (let i: u32 = 0, bit = firstBit; i < count; i++, bit += width) {
    const value = <u32>(loadUnaligned<u64>(from + (bit >> 3)) >> (bit & 7)) & mask
    store<u32>(out + 4 * i, value)
    largest = max(largest, value)
  }
  return largest
}

/** Adds up packed differences of up to 64 bits. `state` is the last value, then the least difference. */
export function addDeltas(
  from: u32,
  firstBit: u32,
  width: u32,
  count: u32,
  state: u32,
  out: u32,
): void {
  const mask: u64 = width === 64 ? u64.MAX_VALUE : ((<u64>1) << width) - 1
  const least = load<u64>(state, 8)
  let value = load<u64>(state)
  for (let i: u32 = 0, bit = firstBit; i < count; i++, bit += width) {
    const at = from + (bit >> 3)
    const shift = <u64>(bit & 7)
    const ninthByte = ((<u64>load<u8>(at, 8)) << 1) << (63 - shift)
    value += least + (((loadUnaligned<u64>(at) >> shift) | ninthByte) & mask)
    store<u64>(out + 8 * i, value)
  }
  store<u64>(state, value)
}

export function spanFixed(from: u32, stride: u32, width: u32, count: u32, spans: u32): void {
  const step = <u64>stride * 0x100000001
  const end = spans + 8 * count
  let value = <u64>from | ((<u64>(from + width)) << 32)
  let span = spans
  for (; span + 32 <= end; span += 32, value += 4 * step) {
    store<u64>(span, value)
    store<u64>(span, value + step, 8)
    store<u64>(span, value + 2 * step, 16)
    store<u64>(span, value + 3 * step, 24)
  }
  for (; span < end; span += 8, value += step) store<u64>(span, value)
}

/** Values that each follow their length. Returns how many lie wholly before `end`. */
export function spanPrefixed(from: u32, end: u32, most: u32, spans: u32): u32 {
  let count: u32 = 0
  for (let at = from + 4; count < most && at <= end; count++) {
    const length = loadUnaligned<u32>(at - 4)
    if (length > end - at) break
    store<u32>(spans + 8 * count, at)
    store<u32>(spans + 8 * count, at + length, 4)
    at += length + 4
  }
  return count
}

export function lookUpSpans(dictionary: u32, indexes: u32, count: u32, spans: u32): void {
  for (let i: u32 = 0; i < count; i++)
    store<u64>(spans + 8 * i, load<u64>(dictionary + 8 * load<u32>(indexes + 4 * i)))
}
