// Numbers in plain notation, read 8 bytes at a time.

import { loadUnaligned } from './unaligned'

export const EACH_BYTE: u64 = 0x0101010101010101
export const TOP_BITS: u64 = 0x80 * EACH_BYTE
const ZERO: u32 = 0x30
const PLUS: u32 = 0x2b
const MINUS: u32 = 0x2d
const POINT: u32 = 0x2e
/** Up to 10^22, a power of ten is exact in a double. */
const MOST_DECIMALS: u32 = 22

/** How many digits start here, up to 8. @inline */
function leadingDigits(at: u32): u32 {
  const values = loadUnaligned<u64>(at) ^ (ZERO * EACH_BYTE)
  return <u32>ctz(((values + 0x76 * EACH_BYTE) | values) & TOP_BITS) >> 3
}

/** Of 1 to 8 digits: neighbours are joined into pairs, then fours, then one. @inline */
function valueOfDigits(at: u32, digits: u32): u64 {
  let value = (loadUnaligned<u64>(at) << (64 - 8 * digits)) & (0x0f * EACH_BYTE)
  value = ((value * (10 * 256 + 1)) >> 8) & 0x00ff00ff00ff00ff
  value = ((value * (100 * 65536 + 1)) >> 16) & 0x0000ffff0000ffff
  return (value * 0x271000000001) >> 32
}

/** The id that starts here, above its length; 0 unless it is a plain integer below 2^32. @inline */
export function smallIntegerAt(at: u32): u64 {
  let digits = leadingDigits(at)
  if (digits === 0 || (load<u8>(at) === ZERO && digits > 1)) return 0
  let value = valueOfDigits(at, digits)
  if (digits === 8) {
    for (; digits <= 10 && <u32>load<u8>(at + digits) - ZERO <= 9; digits++)
      value = 10 * value + (<u32>load<u8>(at + digits) - ZERO)
    if (value >> 32 !== 0) return 0
  }
  return (value << 32) | digits
}

/** NaN unless one division of two exact doubles gives it, which then rounds correctly. */
export function plainNumber(start: u32, end: u32): f64 {
  const sign = <u32>load<u8>(start)
  let mantissa: u64 = 0
  let digits: u32 = 0
  let decimals: u32 = 0
  let scale: f64 = 1
  let isFraction = false
  for (let at = start + <u32>(sign === MINUS || sign === PLUS); at < end; at++) {
    const digit = <u32>load<u8>(at) - ZERO
    if (digit <= 9) {
      mantissa = 10 * mantissa + digit
      if (mantissa >> 53 !== 0) return NaN
      digits++
      decimals += <u32>isFraction
      if (isFraction) scale *= 10
    } else if (digit + ZERO === POINT && !isFraction) isFraction = true
    else return NaN
  }
  if (digits === 0 || decimals > MOST_DECIMALS) return NaN
  const value = <f64>(<i64>mantissa) / scale
  return sign === MINUS ? -value : value
}
