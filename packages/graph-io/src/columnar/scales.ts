// Typed values as doubles, which settle a comparison unless the two sides are very close.

import { DATE, type FilterColumn, NUMBER, TRUTH } from '../condition/filter.js'
import { EQUAL, GREATER, LESS } from '../condition/syntax.js'
import { DAY_SECONDS } from '../text/dates.js'
import { isNumeric } from '../text/numbers.js'
import type { ValueType } from './table.js'

/** An outcome that only the spelled values can give. */
export const UNSURE = 0

export interface Scale {
  /** Columns can be compared on their scales if this is the same. */
  measures: 'number' | 'time' | 'truth'
  /** NaN if there is no telling. */
  read(view: DataView, at: number, length: number): number
  /** How far a double may be from the spelled value, as a share of it. */
  error: number
  /** Safe integers, at least, are not off at all. */
  isExact: boolean
  /** Beyond this, a value does not count as a date. */
  dates: [number, number]
}

const DOUBLE_ERROR = 2 ** -45
const UNIX_SECONDS: Scale['dates'] = [-1e11, 1e11]
/** From the year 1 to the end of 9999, with a second to spare. */
const ISO_YEARS: Scale['dates'] = [-62_135_596_799, 253_402_300_799]
const JULIAN_DAY_OF_1970 = 2_440_588
const [MOST_INTEGER_BYTES, MOST_SCALE] = [32, 100]

function anyInteger(view: DataView, at: number, length: number, kind: ValueType['kind']): number {
  if (length > MOST_INTEGER_BYTES) return Number.NaN
  const step = kind === 'big-endian' ? 1 : -1
  let byte = step > 0 ? at : at + length - 1
  let value = kind === 'unsigned' ? view.getUint8(byte) : view.getInt8(byte)
  for (let left = length - 1; left > 0; left--) {
    byte += step
    value = 256 * value + view.getUint8(byte)
  }
  return value
}

function integers(kind: ValueType['kind'], divisor: number, factor = 1): Scale['read'] {
  const isUnsigned = kind === 'unsigned'
  return (view, at, length) => {
    if (kind === 'big-endian' || (length !== 4 && length !== 8))
      return (factor * anyInteger(view, at, length, kind)) / divisor
    const last = at + length - 4
    const high = isUnsigned ? view.getUint32(last, true) : view.getInt32(last, true)
    return (factor * (length === 4 ? high : 2 ** 32 * high + view.getUint32(at, true))) / divisor
  }
}

const readFloat: Scale['read'] = (view, at, length) =>
  length === 8 ? view.getFloat64(at, true) : length === 4 ? view.getFloat32(at, true) : Number.NaN

const readInt96: Scale['read'] = (view, at) =>
  DAY_SECONDS * (view.getInt32(at + 8, true) - JULIAN_DAY_OF_1970) +
  (2 ** 32 * view.getInt32(at + 4, true) + view.getUint32(at, true)) / 1e9

/** Undefined if the values must be spelled, as when some number stands for null. */
export function scaleOf(type: ValueType, { nulls = [] }: FilterColumn): Scale | undefined {
  const time = { measures: 'time', error: DOUBLE_ERROR, isExact: false, dates: ISO_YEARS } as const
  const number = { ...time, measures: 'number', isExact: true, dates: UNIX_SECONDS } as const
  const asNumber = (scale: Scale) => (nulls.some(isNumeric) ? undefined : scale)
  switch (type.kind) {
    case 'boolean':
      return { ...number, measures: 'truth', read: (view, at) => view.getUint8(at) }
    case 'float':
      return asNumber({ ...number, error: 2 ** -22, read: readFloat })
    case 'unsigned':
      return asNumber({ ...number, read: integers(type.kind, 1) })
    case 'signed':
    case 'big-endian': {
      if (Math.abs(type.scale) > MOST_SCALE) return undefined
      const read = integers(type.kind, 10 ** type.scale)
      return asNumber({ ...number, isExact: type.scale === 0, read })
    }
    case 'int96':
      return { ...time, read: readInt96 }
    case 'date':
    case 'timestamp':
      return type.kind === 'date' && type.digits === undefined
        ? { ...time, isExact: true, read: integers('signed', 1, DAY_SECONDS) }
        : { ...time, read: integers('signed', 10 ** (type.digits ?? 0)) }
    default:
      return undefined
  }
}

/** Compares values of one scale with others, which are those of a column or a test's own. */
export class Gauge {
  private readonly least: number
  private readonly most: number
  private readonly error: number
  private readonly isExact: boolean

  private constructor(scale: Scale, other: Scale, areDates: boolean) {
    ;[this.least, this.most] = areDates ? scale.dates : [-Infinity, Infinity]
    this.error = Math.max(scale.error, other.error)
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
    // A time is a sum of parts, so near zero its error is more than a share.
    const margin = this.error * Math.abs(b) + 1e-9
    if (a < b - margin) return LESS
    if (a > b + margin) return GREATER
    return a === b && this.isExact && Number.isSafeInteger(a) ? EQUAL : UNSURE
  }
}
