// Keys whose byte order is id order. They are read and copied 8 bytes at a time, so every buffer
// of keys has as many to spare. Keys lie end to end, and the loops' JavaScript form is right only
// if each access to them, or to the words between them, states an alignment of 1.
//
// A text key is the side, then the UTF-8 bytes, which sort by code point. An integer key keeps its
// digits, but its first byte also holds the sign and the length, and a negative one has each digit
// complemented. No key has a zero after its first byte, so padding with zeros keeps their order.

export const MINUS: u32 = 0x2d
export const ZERO: u32 = 0x30
const NINE: u32 = 0x39
export const SIDE_SHIFT: u32 = 6
export const POSITIVE: u32 = 32

/** Up to 8 bytes, padded with zeros. `length` must be positive. @inline */
export function wordAt(start: u32, length: u32): u64 {
  return load<u64>(start, 0, 1) & (<u64>-1 >> (64 - 8 * min<u32>(length, 8)))
}

/** So many bytes of a key from `depth` on, as a number that sorts as they do. @inline */
export function digitAt(key: u32, length: u32, depth: u32, bytes: u32): u64 {
  return depth < length ? bswap<u64>(wordAt(key + depth, length - depth)) >> (64 - 8 * bytes) : 0
}

/** May write up to 7 bytes too many. @inline */
export function copyKey(to: u32, from: u32, length: u32): void {
  for (let at: u32 = 0; at < length; at += 8) store<u64>(to + at, load<u64>(from + at, 0, 1), 0, 1)
}

export function toIntegerKey(key: u32, length: u32): void {
  const isNegative = load<u8>(key, 1) === MINUS
  const size = isNegative ? POSITIVE - length : POSITIVE + length - 1
  store<u8>(key, ((<u32>load<u8>(key)) << SIDE_SHIFT) | size)
  for (let at = key + 2; isNegative && at < key + length; at++)
    store<u8>(at, NINE + ZERO - load<u8>(at))
}

/** In two's complement if it is negative. */
export function integerOfKey(key: u32, length: u32): u64 {
  const isNegative = (load<u8>(key) & POSITIVE) === 0
  let value: u64 = 0
  for (let at = key + (isNegative ? 2 : 1); at < key + length; at++)
    value = 10 * value + (isNegative ? NINE - load<u8>(at) : <u32>load<u8>(at) - ZERO)
  return isNegative ? 0 - value : value
}
