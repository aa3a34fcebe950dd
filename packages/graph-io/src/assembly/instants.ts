// The commonest forms of ISO 8601. ../text/dates.ts reads them all, to the same values.

const SPACE: u32 = 0x20
const PLUS: u32 = 0x2b
const MINUS: u32 = 0x2d
const POINT: u32 = 0x2e
const ZERO: u32 = 0x30
const COLON: u32 = 0x3a
const T: u32 = 0x54
const Z: u32 = 0x5a
/** More than any part of a date may be. */
const NO_PAIR: u32 = 10_000
/** From March of the year 0 to the start of 1970. */
const EPOCH_DAYS = 719_468

/** Of two digits. @inline */
function pairAt(at: u32): u32 {
  const tens = <u32>load<u8>(at) - ZERO
  const ones = <u32>load<u8>(at + 1) - ZERO
  return tens > 9 || ones > 9 ? NO_PAIR : 10 * tens + ones
}

/** The seconds since 1970, or NaN. */
export function plainInstant(start: u32, end: u32): f64 {
  if (end - start < 10 || load<u8>(start + 4) !== MINUS || load<u8>(start + 7) !== MINUS) return NaN
  const year = 100 * pairAt(start) + pairAt(start + 2)
  const month = pairAt(start + 5)
  const day = pairAt(start + 8)
  const mostDays: u32 = month === 2 ? 28 : 30 + ((month + (month >> 3)) & 1)
  if (year - 1 >= 9999 || month - 1 >= 12 || day - 1 >= mostDays) return NaN
  // Years that start in March have their leap day last.
  const years = year - <u32>(month < 3)
  const months = month < 3 ? month + 9 : month - 3
  const days =
    365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 + day - 1
  const midnight = 86_400 * <f64>(<i32>days - EPOCH_DAYS)
  return end - start === 10 ? midnight : midnight + timeOfDay(start + 10, end)
}

function timeOfDay(start: u32, end: u32): f64 {
  const isTime =
    end - start >= 6 &&
    (load<u8>(start) === T || load<u8>(start) === SPACE) &&
    load<u8>(start + 3) === COLON
  const hasSeconds = end - start >= 9 && load<u8>(start + 6) === COLON
  const hour = pairAt(start + 1)
  const minute = pairAt(start + 4)
  const second = hasSeconds ? pairAt(start + 7) : 0
  if (!isTime || hour > 23 || minute > 59 || second > 59) return NaN
  let seconds = <f64>(3600 * hour + 60 * minute + second)
  let at = start + (hasSeconds ? 9 : 6)
  if (hasSeconds && at < end && load<u8>(at) === POINT) {
    let fraction: f64 = 0
    let scale: f64 = 1
    for (at++; at < end && <u32>load<u8>(at) - ZERO <= 9; at++) {
      fraction = 10 * fraction + <f64>load<u8>(at) - <f64>ZERO
      scale *= 10
    }
    seconds += fraction / scale
  }
  const sign = <u32>load<u8>(at)
  if (at === end || (sign === Z && at + 1 === end)) return seconds
  const hasMinutes = at + 6 === end && load<u8>(at + 3) === COLON
  const hours = pairAt(at + 1)
  const minutes = hasMinutes ? pairAt(at + 4) : at + 3 === end ? 0 : NO_PAIR
  if ((sign !== PLUS && sign !== MINUS) || hours > 23 || minutes > 59) return NaN
  return seconds - (sign === MINUS ? -60 : 60) * <f64>(60 * hours + minutes)
}
