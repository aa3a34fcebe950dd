// Compresses to Snappy's raw format: a greedy search for repeats, by a hash of four bytes.
// Reading and writing may both go up to 16 bytes beyond the ends.

import { copyLiteral } from './copies'
import { loadUnaligned, storeUnaligned } from './unaligned'

const TABLE_BITS: u32 = 14
const LEAST_MATCH: u32 = 4

/** Returns the end. @inline */
function putLiteral(start: u32, from: u32, length: u32): u32 {
  if (length === 0) return start
  const isShort = length <= 60
  store<u8>(start, (isShort ? length - 1 : 61) << 2)
  storeUnaligned<u16>(start + 1, <u16>(length - 1))
  const out = start + (isShort ? 1 : 3)
  copyLiteral(out, from, length)
  return out + length
}

/** Returns the end. @inline */
function putMatch(start: u32, distance: u32, length: u32): u32 {
  if (length < 12 && distance < 2048) {
    store<u8>(start, 1 | ((length - LEAST_MATCH) << 2) | ((distance >> 8) << 5))
    store<u8>(start, distance, 1)
    return start + 2
  }
  let out = start
  for (let done: u32 = 0; done < length; done += 64) {
    store<u8>(out, 2 | ((min<u32>(64, length - done) - 1) << 2))
    storeUnaligned<u16>(out + 1, <u16>distance)
    out += 3
  }
  return out
}

/** Whatever the table holds from earlier blocks does no harm, since each match is checked. */
export function encodeSnappy(from: u32, end: u32, start: u32, table: u32): u32 {
  let out = start
  let pending = from
  let at = from
  while (at + LEAST_MATCH <= end) {
    const word = loadUnaligned<u32>(at)
    const slot = table + 2 * ((word * 0x2c9277b5) >> (32 - TABLE_BITS))
    const earlier = from + load<u16>(slot)
    store<u16>(slot, at - from)
    if (earlier >= at || loadUnaligned<u32>(earlier) !== word) {
      // The longer nothing has matched, the longer the steps.
      at += 1 + ((at - pending) >> 5)
      continue
    }
    let length = LEAST_MATCH
    while (at + length < end) {
      const unlike = loadUnaligned<u32>(at + length) ^ loadUnaligned<u32>(earlier + length)
      length += ctz(unlike) >> 3
      if (unlike !== 0) break
    }
    length = min(length, end - at)
    out = putMatch(putLiteral(out, pending, at - pending), at - earlier, length)
    at += length
    pending = at
  }
  return putLiteral(out, pending, end - pending)
}
