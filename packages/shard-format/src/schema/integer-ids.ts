// Which ids are integers: one definition for importing and for looking up.

const MINUS = 0x2d
const PLUS = 0x2b
const ZERO = 0x30
const LARGEST = Buffer.from('18446744073709551615')
const LARGEST_NEGATED = Buffer.from('9223372036854775808')

/** `odd` looks like an integer but stays text: `007`, `+7`, `-0`, or beyond 64 bits. */
export type IdSpelling = 'integer' | 'odd' | 'text'

export function spellingOf(bytes: Uint8Array, start: number, end: number): IdSpelling {
  const sign = bytes[start]
  const first = sign === MINUS || sign === PLUS ? start + 1 : start
  if (first >= end) return 'text'
  for (let i = first; i < end; i++) if ((bytes[i] - ZERO) >>> 0 > 9) return 'text'
  if (sign === PLUS || (bytes[first] === ZERO && end - start > 1)) return 'odd'
  const limit = sign === MINUS ? LARGEST_NEGATED : LARGEST
  const excess = end - first - limit.length || -limit.compare(bytes, first, end)
  return excess > 0 ? 'odd' : 'integer'
}

const [BELOW_THOUSAND, PADDED]: string[][] = [[], []]

/** Of a whole number below 2^31. `String` takes three times as long, since it fills a cache of its own. */
export function digitsOf(number: number): string {
  if (PADDED.length === 0)
    for (let i = 0; i < 1000; i++) {
      BELOW_THOUSAND.push(`${i}`)
      PADDED.push(`${i}`.padStart(3, '0'))
    }
  return number < 1000
    ? BELOW_THOUSAND[number]
    : digitsOf((number / 1000) | 0) + PADDED[number % 1000]
}
