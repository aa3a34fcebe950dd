// Typed values as doubles, which settle a comparison unless the two sides are very close.

import { DATE, type FilterColumn, NUMBER, TRUTH } from '../condition/filter.js'
import { EQUAL, GREATER, LESS } from '../condition/syntax.js'
import { DAY_SECONDS } from '../text/dates.js'
import { isNumeric } from '../text/numbers.js'
import { isNumber } from './spelling.js'
import type { ValueType } from './table.js'

/** An outcome that only the spelled values can give. */
export const UNSURE = 0

export interface Scale {
  /** Columns can be compared on their scales if this is the same. */
  measures: 'number' | 'time' | 'truth'
  /** How the bytes are read. What they give is multiplied by `factor`, and divided by `divisor`. */
  form: 'signed' | 'unsigned' | 'big-endian' | 'float' | 'int96'
  factor: number
  divisor: number
  /** How far a double may be from the spelled value, as a share of it. */
  error: number
  /** Safe integers, at least, are not off at all. */
  isExact: boolean
  /** Beyond this, a value does not count as a date. */
  dates: [number, number]
}

const [DOUBLE_ERROR, SINGLE_ERROR] = [2 ** -45, 2 ** -22]
const UNIX_SECONDS: Scale['dates'] = [-1e11, 1e11]
/** From the year 1 to the end of 9999, with a second to spare. */
const ISO_YEARS: Scale['dates'] = [-62_135_596_799, 253_402_300_799]
const JULIAN_DAY_OF_1970 = 2_440_588
const [MOST_INTEGER_BYTES, MOST_SCALE] = [32, 100]

/** Undefined if the values must be spelled, as when some number stands for null. */
export function scaleOf(type: ValueType, { nulls = [] }: FilterColumn): Scale | undefined {
  const plain = { form: 'signed', factor: 1, divisor: 1, error: DOUBLE_ERROR } as const
  const time: Scale = { ...plain, measures: 'time', isExact: false, dates: ISO_YEARS }
  const number: Scale = { ...plain, measures: 'number', isExact: true, dates: UNIX_SECONDS }
  if (isNumber(type) && nulls.some(isNumeric)) return undefined
  switch (type.kind) {
    case 'boolean':
      return { ...number, measures: 'truth' }
    case 'float':
      return { ...number, form: 'float', error: SINGLE_ERROR }
    case 'unsigned':
      return { ...number, form: 'unsigned' }
    case 'signed':
    case 'big-endian':
      if (Math.abs(type.scale) > MOST_SCALE) return undefined
      return { ...number, form: type.kind, divisor: 10 ** type.scale, isExact: type.scale === 0 }
    case 'int96':
      return { ...time, form: 'int96' }
    case 'date':
    case 'timestamp':
      return type.kind === 'date' && type.digits === undefined
        ? { ...time, factor: DAY_SECONDS, isExact: true }
        : { ...time, divisor: 10 ** (type.digits ?? 0) }
    default:
      return undefined
  }
}

/** A value is NaN if it is null, or if there is no telling. */
export function measure(
  { form, factor, divisor }: Scale,
  view: DataView,
  spans: Uint32Array,
  count: number,
  values: Float64Array,
): void {
  const [isSigned, isFloat] = [form === 'signed', form === 'float']
  for (let i = 0; i < count; i++) {
    const at = spans[2 * i]
    const length = spans[2 * i + 1] - at
    if (length === 0) values[i] = Number.NaN
    else if (isSigned && length === 8)
      values[i] = 2 ** 32 * view.getInt32(at + 4, true) + view.getUint32(at, true)
    else if (isSigned && length === 4) values[i] = view.getInt32(at, true)
    else if (isFloat && length === 8) values[i] = view.getFloat64(at, true)
    else if (isFloat) values[i] = length === 4 ? view.getFloat32(at, true) : Number.NaN
    else values[i] = form === 'int96' ? int96At(view, at) : integerAt(view, at, length, form)
  }
  if (factor !== divisor) for (let i = 0; i < count; i++) values[i] = (factor * values[i]) / divisor
}

const int96At = (view: DataView, at: number) =>
  DAY_SECONDS * (view.getInt32(at + 8, true) - JULIAN_DAY_OF_1970) +
  (2 ** 32 * view.getInt32(at + 4, true) + view.getUint32(at, true)) / 1e9

function integerAt(view: DataView, at: number, length: number, form: Scale['form']): number {
  if (length > MOST_INTEGER_BYTES) return Number.NaN
  const step = form === 'big-endian' ? 1 : -1
  let byte = step > 0 ? at : at + length - 1
  let value = form === 'unsigned' ? view.getUint8(byte) : view.getInt8(byte)
  for (let left = length - 1; left > 0; left--) {
    byte += step
    value = 256 * value + view.getUint8(byte)
  }
  return value
}

/** Compares values of one scale with others, which are those of a column or a test's own. */
export class Gauge {
  private readonly least: number
  private readonly most: number
  private readonly error: number
  private readonly leastMargin: number
  private readonly isExact: boolean

  private constructor(scale: Scale, other: Scale, areDates: boolean) {
    ;[this.least, this.most] = areDates ? scale.dates : [-Infinity, Infinity]
    this.error = Math.max(scale.error, other.error)
    // Near zero the error is more than a share: a time is a sum of parts, and a single runs out of bits.
    this.leastMargin = areDates ? 1e-9 : 1e-44
    this.isExact = scale.isExact && other.isExact
  }

  /** `kind` is a test's. */
  static forValue(scale: Scale | undefined, kind: number): Gauge | undefined {
    const suits =
      kind === DATE
        ? scale?.measures !== 'truth'
        : (kind === NUMBER || kind === TRUTH) && scale?.measures !== 'time'
    return scale && suits ? new Gauge(scale, scale, kind === DATE) : undefined
  }

  static between(a: Scale | undefined, b: Scale | undefined): Gauge | undefined {
    return a && a.measures === b?.measures ? new Gauge(a, b, a.measures === 'time') : undefined
  }

  covers(value: number): boolean {
    return value >= this.least && value <= this.most
  }

  order(a: number, b: number): number {
    if (!this.covers(a) || !this.covers(b)) return UNSURE
    const margin = this.marginAround(b)
    if (a < b - margin) return LESS
    if (a > b + margin) return GREATER
    return a === b && this.isExact && Number.isSafeInteger(a) ? EQUAL : UNSURE
  }

  /** As `order` would for each entry, but with no branch on the values. A tie is left unsure. */
  orderAll(
    values: Float64Array,
    b: number,
    entries: Int32Array,
    count: number,
    outcomes: Uint8Array,
  ): void {
    const { least, most } = this
    const margin = this.covers(b) ? this.marginAround(b) : Number.NaN
    const low = b - margin
    const high = b + margin
    for (let i = 0; i < count; i++) {
      const a = values[entries[i]]
      outcomes[i] = LESS * (+(a < low) & +(a >= least)) + GREATER * (+(a > high) & +(a <= most))
    }
  }

  private marginAround(value: number): number {
    return this.error * Math.abs(value) + this.leastMargin
  }
}
