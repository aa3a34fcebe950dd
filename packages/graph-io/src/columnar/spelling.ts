// Typed values as text, exactly: two values of a column never get the same spelling.

import type { ValueType } from './table.js'

const SECONDS_PER_DAY = 86_400n
const JULIAN_DAY_OF_1970 = 2_440_588n
const DAYS_PER_400_YEARS = 146_097n

export const isNumber = ({ kind }: ValueType) =>
  kind === 'float' || kind === 'unsigned' || kind === 'signed' || kind === 'big-endian'

export const isSpelledAsIs = ({ kind }: ValueType) => kind === 'text' || kind === 'bytes'

/** NaN is how pandas marks a missing number, so it is spelled as nothing. */
export function spellValue(type: ValueType, value: Buffer): string {
  switch (type.kind) {
    case 'text':
    case 'bytes':
      return value.toString()
    case 'binary':
      return value.toString('hex')
    case 'uuid':
      return value.toString('hex').replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')
    case 'boolean':
      return value[0] ? 'true' : 'false'
    case 'float': {
      const number = floatOf(value)
      return Number.isNaN(number) ? '' : `${Number.isInteger(number) ? BigInt(number) : number}`
    }
    case 'unsigned':
      return `${BigInt.asUintN(8 * value.length, integerOf(value))}`
    case 'signed':
    case 'big-endian':
      return scaled(integerOf(value, type.kind === 'big-endian'), type.scale)
    case 'int96': {
      const days = BigInt(value.readInt32LE(8)) - JULIAN_DAY_OF_1970
      return timestamp(days * SECONDS_PER_DAY * 10n ** 9n + value.readBigInt64LE(), 9)
    }
    case 'date':
      if (type.digits === undefined) return date(integerOf(value))
      return timestamp(integerOf(value), type.digits).replace(/T00:00:00$/, '')
    case 'time':
      return time(integerOf(value), type.digits ?? 0)
    case 'timestamp':
      return timestamp(integerOf(value), type.digits ?? 0) + (type.isUtc ? 'Z' : '')
  }
}

/** As a CSV file has it: a single-precision 0.1 is 0.1, though its double has more digits. */
export function spellBriefly(type: ValueType, value: Buffer): string {
  const single = type.kind === 'float' && value.length === 4 ? floatOf(value) : 0
  for (let digits = 1; digits <= 9 && single % 1; digits++) {
    const brief = Number(single.toPrecision(digits))
    if (Math.fround(brief) === single) return `${brief}`
  }
  return spellValue(type, value)
}

/** Whether a float is so large that neighbouring integers would have been rounded to it. */
export function mayBeRounded(value: Buffer): boolean {
  return Math.abs(floatOf(value)) >= 2 ** (value.length === 8 ? 53 : value.length === 4 ? 24 : 11)
}

function floatOf(value: Buffer): number {
  if (value.length === 8) return value.readDoubleLE()
  if (value.length === 4) return value.readFloatLE()
  const half = value.readUInt16LE()
  const [sign, exponent, fraction] = [half >> 15 ? -1 : 1, (half >> 10) & 31, half & 1023]
  if (exponent === 31) return fraction ? Number.NaN : sign * Infinity
  return sign * (exponent ? (1024 + fraction) * 2 ** (exponent - 25) : fraction * 2 ** -24)
}

function integerOf(value: Buffer, isBigEndian = false): bigint {
  if (!isBigEndian && value.length === 8) return value.readBigInt64LE()
  const digits = (isBigEndian ? value : Buffer.from(value).reverse()).toString('hex')
  return BigInt.asIntN(8 * value.length, BigInt(`0x0${digits}`))
}

function scaled(integer: bigint, scale: number): string {
  if (scale <= 0) return `${integer * 10n ** BigInt(-scale)}`
  const digits = `${integer < 0n ? -integer : integer}`.padStart(scale + 1, '0')
  const fraction = digits.slice(-scale).replace(/0+$/, '')
  return `${integer < 0n ? '-' : ''}${digits.slice(0, -scale)}${fraction && '.'}${fraction}`
}

/** The quotient, rounded down, and what remains. */
function divide(value: bigint, by: bigint): [bigint, bigint] {
  const rest = ((value % by) + by) % by
  return [(value - rest) / by, rest]
}

/** The calendar repeats, which takes it beyond the years that a `Date` can hold. */
function date(days: bigint): string {
  const [cycles, rest] = divide(days, DAYS_PER_400_YEARS)
  const iso = new Date(Number(rest * SECONDS_PER_DAY) * 1000).toISOString()
  const year = BigInt(iso.slice(0, 4)) + 400n * cycles
  return `${year < 0n ? year : `${year}`.padStart(4, '0')}${iso.slice(4, 10)}`
}

function time(ticks: bigint, digits: number): string {
  const [seconds, fraction] = divide(ticks, 10n ** BigInt(digits))
  const [hours, rest] = divide(seconds, 3600n)
  const parts = [hours, rest / 60n, rest % 60n].map((part) => `${part}`.padStart(2, '0'))
  return parts.join(':') + scaled(fraction, digits).slice(1)
}

function timestamp(ticks: bigint, digits: number): string {
  const [days, rest] = divide(ticks, SECONDS_PER_DAY * 10n ** BigInt(digits))
  return `${date(days)}T${time(rest, digits)}`
}
