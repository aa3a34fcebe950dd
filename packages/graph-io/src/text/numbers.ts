import { MINUS, PLUS, POINT, ZERO } from '../base/bytes.js'

export type DecimalMark = 'point' | 'comma'

const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`))
/** Fortran writes a `D` for the exponent. */
const GENERAL = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i
const INFINITE = /^[+-]?inf(inity)?$/i

/** An id that is a plain decimal integer below 2^32, or -1. */
export function smallInteger(bytes: Uint8Array, start: number, end: number): number {
  if (end - start > 10 || (bytes[start] === ZERO && end - start > 1)) return -1
  const value = wholeNumber(bytes, start, end)
  return value < 2 ** 32 ? value : -1
}

/** The value of a run of digits, or -1. */
export function wholeNumber(bytes: Uint8Array, start: number, end: number): number {
  let value = 0
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO
    if (digit >>> 0 > 9) return -1
    value = value * 10 + digit
  }
  return end > start ? value : -1
}

/** The double nearest to a number in plain notation, or NaN. */
export function parseNumber(bytes: Buffer, start: number, end: number): number {
  const sign = bytes[start]
  let mantissa = 0
  let digits = 0
  let point = -1
  let at = sign === MINUS || sign === PLUS ? start + 1 : start
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO
    if (digit >>> 0 <= 9) {
      mantissa = mantissa * 10 + digit
      digits++
    } else if (bytes[at] === POINT && point < 0) point = digits
    else break
  }
  const decimals = point < 0 ? 0 : digits - point
  // Both operands are exact, so one division rounds correctly.
  if (at === end && digits > 0 && mantissa < 2 ** 53 && decimals < POWERS_OF_TEN.length) {
    return (sign === MINUS ? -mantissa : mantissa) / POWERS_OF_TEN[decimals]
  }
  return parseNumberText(bytes.toString('latin1', start, end))
}

export function parseNumberText(text: string): number {
  if (INFINITE.test(text)) return text.startsWith('-') ? -Infinity : Infinity
  const value = GENERAL.test(text) ? Number(text.replace(/d/i, 'e')) : Number.NaN
  return Number.isFinite(value) ? value : Number.NaN
}

const GROUPED: Record<DecimalMark, RegExp> = {
  point: /^[+-]?[1-9]\d{0,2}([, '’\u00a0\u202f]\d{3})+(\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}([. '’\u00a0\u202f]\d{3})+(,\d*)?$/,
}

/** A number as a spreadsheet shows it, with a given decimal mark and perhaps grouped digits. */
export function parseLocalNumber(spelled: string, mark: DecimalMark): number {
  let text = spelled.replace(/^\u2212/, '-')
  if (GROUPED[mark].test(text))
    text = text.replace(mark === 'point' ? /[^\d.+-]/g : /[^\d,+-]/g, '')
  if (mark === 'point') return parseNumberText(text)
  return text.includes('.') ? Number.NaN : parseNumberText(text.replace(',', '.'))
}

/** Whether text is a number under either decimal mark. */
export function isNumeric(text: string): boolean {
  return (
    !Number.isNaN(parseLocalNumber(text, 'point')) || !Number.isNaN(parseLocalNumber(text, 'comma'))
  )
}

export const isInteger = (text: string) => /^[+-]?\d+$/.test(text)

/** Spells a whole number below 2^32, and returns where it ends. */
export function writeDigits(text: Uint8Array, start: number, value: number): number {
  let end = start + 1
  for (let bound = 10; bound <= value; bound *= 10) end++
  for (let at = end - 1, rest = value; at >= start; at--) {
    const tenth = (rest / 10) >>> 0
    text[at] = ZERO + rest - tenth * 10
    rest = tenth
  }
  return end
}

/** The most frequent value; the earliest of equals. */
export function commonest(values: number[]): number {
  const counts = new Map<number, number>()
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1)
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best), [0, 0])[0]
}
