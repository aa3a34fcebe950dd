// ISO 8601 dates and times, read on bytes.

import { COLON, MINUS, PLUS, POINT, SPACE, ZERO } from '../base/bytes.js'
import { wholeNumber } from './numbers.js'

const [T, Z] = [0x54, 0x5a]
export const DAY_SECONDS = 86_400
const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365]
/** From the start of the year 1 to that of 1970. */
const EPOCH_DAYS = 719_162

const isLeap = (year: number) => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0)

/** Two digits below a limit, or NaN. */
function pair(bytes: Uint8Array, at: number, end: number, limit: number): number {
  const value = at + 2 <= end ? wholeNumber(bytes, at, at + 2) : -1
  return value >= 0 && value < limit ? value : Number.NaN
}

/** The seconds since 1970 of `2024-03-01`, perhaps with a time and a zone, or NaN. No zone means UTC. */
export function parseInstant(bytes: Uint8Array, start: number, end: number): number {
  if (end - start < 10 || bytes[start + 4] !== MINUS || bytes[start + 7] !== MINUS)
    return Number.NaN
  const year = wholeNumber(bytes, start, start + 4)
  const month = pair(bytes, start + 5, end, 13)
  const day = pair(bytes, start + 8, end, 32)
  const leapDay = Number(isLeap(year))
  const length =
    DAYS_BEFORE_MONTH[month] - DAYS_BEFORE_MONTH[month - 1] + (month === 2 ? leapDay : 0)
  if (year < 0 || !(day >= 1 && day <= length)) return Number.NaN
  const past = year - 1
  const leapDays = Math.floor(past / 4) - Math.floor(past / 100) + Math.floor(past / 400)
  const inYear = DAYS_BEFORE_MONTH[month - 1] + (month > 2 ? leapDay : 0) + day - 1
  const midnight = DAY_SECONDS * (365 * past + leapDays + inYear - EPOCH_DAYS)
  return end === start + 10 ? midnight : midnight + timeOfDay(bytes, start + 10, end)
}

function timeOfDay(bytes: Uint8Array, start: number, end: number): number {
  if ((bytes[start] !== T && bytes[start] !== SPACE) || bytes[start + 3] !== COLON)
    return Number.NaN
  let seconds = 3600 * pair(bytes, start + 1, end, 25) + 60 * pair(bytes, start + 4, end, 60)
  let at = start + 6
  if (at < end && bytes[at] === COLON) {
    seconds += pair(bytes, at + 1, end, 61)
    at += 3
    if (at < end && bytes[at] === POINT) {
      let [fraction, scale] = [0, 1]
      for (at++; at < end && (bytes[at] - ZERO) >>> 0 <= 9; at++) {
        fraction = 10 * fraction + bytes[at] - ZERO
        scale *= 10
      }
      seconds += fraction / scale
    }
  }
  if (at < end && bytes[at] === SPACE) at++
  return at >= end ? seconds : seconds - zoneOffset(bytes, at, end)
}

function zoneOffset(bytes: Uint8Array, at: number, end: number): number {
  const [sign, length] = [bytes[at], end - at]
  if (sign !== PLUS && sign !== MINUS) {
    const isUtc =
      length === 1
        ? sign === Z
        : String.fromCharCode(...bytes.subarray(at, at + 4).subarray(0, length)) === 'UTC'
    return isUtc ? 0 : Number.NaN
  }
  const hasMinutes = length === 5 || (length === 6 && bytes[at + 3] === COLON)
  const minutes = hasMinutes ? pair(bytes, end - 2, end, 60) : length === 3 ? 0 : Number.NaN
  return (sign === MINUS ? -60 : 60) * (60 * pair(bytes, at + 1, end, 24) + minutes)
}

export function parseInstantText(text: string): number {
  const bytes = Buffer.from(text)
  return parseInstant(bytes, 0, bytes.length)
}
