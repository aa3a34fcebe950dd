// The shortest decimal that reads back as a double, and of those the nearest, by Giulietti's
// Schubfach method (2020). `powers` has the top 128 bits of each power of ten, rounded up.

const LEAST_POWER = -292
const FRACTION_BITS = 52

/** The power of ten that goes with the digits that `shortestDigits` returned. */
export let shortestExponent = 0

/** Of the 128-bit product. @inline */
function highProduct(a: u64, b: u64): u64 {
  const low = <u64>(<u32>a) * <u32>b
  const first = (a >> 32) * <u32>b + (low >> 32)
  const second = <u64>(<u32>a) * (b >> 32) + <u32>first
  return (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32)
}

/** The whole part of a number times a power, made odd if anything was cut off. @inline */
function scaled(number: u64, power: u32): u64 {
  const upper = load<u64>(power, 8)
  const product = number * upper
  const fraction = product + highProduct(number, load<u64>(power))
  return (highProduct(number, upper) + <u64>(fraction < product)) | <u64>(fraction > 1)
}

/** For a positive, finite value. The digits may end in zeros. */
export function shortestDigits(value: f64, powers: u32): u64 {
  const bits = reinterpret<u64>(value)
  const biased = <i32>(bits >> FRACTION_BITS)
  const fraction = bits & (((<u64>1) << FRACTION_BITS) - 1)
  const mantissa = fraction | ((<u64>(biased > 0)) << FRACTION_BITS)
  const binary = max(biased, 1) - 1075
  // At a power of two, the double below is half as far away.
  const isLopsided = fraction === 0 && biased > 1
  // In fixed point: log10(2), log10(4/3) and log2(10).
  const decimal = (binary * 1262611 - (isLopsided ? 524031 : 0)) >> 22
  const shift = <u64>(binary + ((-decimal * 1741647) >> 19) + 1)
  const power = powers + 16 * <u32>(-decimal - LEAST_POWER)

  // In quarters of 10^decimal: the value, and the least and the most that read back as it.
  const middle = scaled((4 * mantissa) << shift, power)
  const least = scaled((4 * mantissa - 2 + <u64>isLopsided) << shift, power) + (mantissa & 1)
  const most = scaled((4 * mantissa + 2) << shift, power) - (mantissa & 1)
  shortestExponent = decimal
  const below = middle >> 2
  const round = below - (below % 10)
  if (below >= 10 && least <= 4 * round !== 4 * round + 40 <= most)
    return least <= 4 * round ? round : round + 10
  const fitsAbove = 4 * below + 4 <= most
  if (least <= 4 * below !== fitsAbove) return below + <u64>fitsAbove
  return below + <u64>((middle & 3) + (below & 1) > 2)
}
