// Keys whose byte order is id order.
//
// A text key is the side, then the UTF-8 bytes, which sort by code point. An integer key keeps its
// digits, but its first byte also holds the sign and the length, and a negative one has each digit
// complemented.

import type { StreamWriter } from './streams.js'

const MINUS = 0x2d
const ZERO = 0x30
const NINE = 0x39
const SIDE_SHIFT = 6
const POSITIVE = 32

export function toIntegerKey(keys: Uint8Array, start: number, end: number): void {
  const length = end - start - 1
  const negative = keys[start + 1] === MINUS
  keys[start] = (keys[start] << SIDE_SHIFT) | (negative ? POSITIVE - 1 - length : POSITIVE + length)
  if (negative) for (let i = start + 2; i < end; i++) keys[i] = NINE - keys[i] + ZERO
}

export const sideOfIntegerKey = (firstByte: number) => firstByte >> SIDE_SHIFT
export const isNegativeKey = (firstByte: number) => (firstByte & POSITIVE) === 0

export function integerKeyToText(keys: Uint8Array, start: number, end: number): string {
  const text = Buffer.from(keys.subarray(start + 1, end)).toString()
  return isNegativeKey(keys[start]) ? text.replace(/\d/g, (digit) => `${9 - Number(digit)}`) : text
}

/** Writes the id as 64 bits, in two's complement if it is negative. */
export function writeIntegerKey(keys: Uint8Array, start: number, end: number, to: StreamWriter) {
  const negative = isNegativeKey(keys[start])
  let low = 0
  let high = 0
  for (let i = start + (negative ? 2 : 1); i < end; i++) {
    low = low * 10 + (negative ? NINE - keys[i] : keys[i] - ZERO)
    high = high * 10 + Math.floor(low / 2 ** 32)
    low >>>= 0
  }
  to.uint32(negative ? -low : low)
  to.uint32(negative ? -high - (low === 0 ? 0 : 1) : high)
}

/** Negative, zero or positive. */
export function compareKeys(
  a: Uint8Array,
  aStart: number,
  aEnd: number,
  b: Uint8Array,
  bStart: number,
  bEnd: number,
): number {
  const shared = Math.min(aEnd - aStart, bEnd - bStart)
  for (let i = 0; i < shared; i++) {
    const difference = a[aStart + i] - b[bStart + i]
    if (difference !== 0) return difference
  }
  return aEnd - aStart - (bEnd - bStart)
}
