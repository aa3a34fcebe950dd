// The commonest row of all, two integers of up to eight digits, with both in one vector.

const LF: u32 = 0x0a
const CR_LF: u16 = 0x0a0d
const ZERO: u32 = 0x30

/** A bit for each of 16 bytes that is no digit. @inline */
function nonDigits(at: u32, bias: v128, bound: v128): u32 {
  return i8x16.bitmask(i8x16.gt_s(i8x16.add(v128.load(at), bias), bound))
}

/** Stops before any other row. Returns where the records end, above where the rows do. */
export function readIntegerPairs(
  from: u32,
  limit: u32,
  gap: u32,
  otherGap: u32,
  records: u32,
): u64 {
  // Made from an argument, since V8 would build a constant anew in every turn of the loop.
  const none = <i32>(from > limit)
  const bias = i8x16.splat(<i8>(none + 0x80 - ZERO))
  const bound = i8x16.splat(<i8>(none + 0x89))
  const values = i8x16.splat(<i8>(none + 0x0f))
  const tens = i16x8.splat(<i16>(none + 10 * 256 + 1))
  const hundreds = i32x4.splat(none + 0x10000 + 100)
  const myriads = i32x4.splat(none + 0x10000 + 10000)
  let row = from
  let record = records
  for (; row < limit; record += 8) {
    const breaks = nonDigits(row, bias, bound) | (nonDigits(row + 16, bias, bound) << 16)
    const sourceDigits = ctz(breaks)
    const length = ctz(breaks & (breaks - 1))
    const targetDigits = length - sourceDigits - 1
    if (((sourceDigits - 1) | (targetDigits - 1)) >= 8) break
    const second = row + sourceDigits + 1
    const end = row + length
    if (load<u8>(second - 1) !== otherGap && load<u8>(second - 1) !== gap) break
    const source = load<u64>(row)
    const target = load<u64>(second)
    if (<u8>source === ZERO) if (sourceDigits > 1) break
    if (<u8>target === ZERO) if (targetDigits > 1) break
    let next = end + 1
    if (load<u8>(end) !== LF) {
      if (load<u16>(end) !== CR_LF || next >= limit) break
      next++
    }
    // Each is moved to the top of its half; then neighbours are joined into pairs, fours and eights.
    const halves = i64x2.replace_lane(
      i64x2.splat(source << (0 - 8 * sourceDigits)),
      1,
      target << (0 - 8 * targetDigits),
    )
    const pairs = i16x8.shr_u(i16x8.mul(v128.and(halves, values), tens), 8)
    const fours = i32x4.dot_i16x8_s(pairs, hundreds)
    v128.store64_lane(record, i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), myriads), 0)
    row = next
  }
  return ((<u64>record) << 32) | row
}
