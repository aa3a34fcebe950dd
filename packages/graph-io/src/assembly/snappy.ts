// Snappy's raw format, a piece of the input at a time.

import { copyLiteral, copyMatch, copyPiece } from './copies'
import { loadUnaligned, storeUnaligned } from './unaligned'

/**
 * Takes elements while they are short and simple, with no branch on their kind, which cannot be
 * foreseen. Returns where the output ends, above where the input does. @inline */
function decodeShort(from: u32, end: u32, history: u32, start: u32, pause: u32): u64 {
  let at = from
  let out = start
  while (at < end && out < pause) {
    // Integers alternate between a literal of a few bytes and a match, and one load finds both.
    const both = loadUnaligned<u64>(at)
    const startsTiny = 0 - <u32>((<u32>both & 0xf3) === 0)
    const tiny = startsTiny & (((<u32>both >> 2) & 3) + 1)
    storeUnaligned<u32>(out, <u32>(both >> 8))
    out += tiny
    at += tiny - startsTiny
    const word = <u32>(both >> (startsTiny & (((<u32>both & 12) << 1) + 16)))
    const kind = word & 3
    const upper = (word >> 2) & 63
    const isLiteral = 0 - <u32>(kind === 0)
    const isNear = 0 - (kind & 1)
    const length = upper + 1 + (isNear & (3 - (upper & 56)))
    const distance = ((word >> 8) & (0xffff ^ (isNear & 0xff00))) | (isNear & ((upper >> 3) << 8))
    const isAwkward = <u32>(distance < length) | <u32>(distance > out - history) | <u32>(kind === 3)
    if (<u32>(length > 16) | (isAwkward & ~isLiteral)) break
    copyPiece(out, (isLiteral & (at + 1)) | (~isLiteral & (out - distance)))
    at += 1 + kind + (isLiteral & (upper + 1))
    out += length
  }
  return ((<u64>out) << 32) | at
}

/** Stops at `pause`, or where the input does. `state` holds the bytes left of a literal, and gets the bytes read. */
export function decodeSnappy(
  from: u32,
  end: u32,
  history: u32,
  start: u32,
  pause: u32,
  limit: u32,
  state: u32,
): u32 {
  let at = from
  let out = start
  let literal = load<u32>(state)
  while (true) {
    if (literal > 0) {
      if (literal > limit - out) return 0
      const some = min(literal, min(end - at, pause - out))
      copyLiteral(out, at, some)
      at += some
      out += some
      literal -= some
      if (literal > 0) break
    }
    const ends = decodeShort(at, end - 24, history, out, pause - 24)
    at = <u32>ends
    out = <u32>(ends >> 32)
    if (at >= end || out >= pause) break
    const tag = <u32>load<u8>(at)
    const kind = tag & 3
    const next = loadUnaligned<u32>(at + 1)
    let length = (tag >> 2) + 1
    if (kind === 0) {
      const lengthBytes = length > 60 ? length - 60 : 0
      if (at + lengthBytes >= end) break
      literal = lengthBytes > 0 ? (next & (u32.MAX_VALUE >> (32 - 8 * lengthBytes))) + 1 : length
      at += 1 + lengthBytes
      continue
    }
    const distanceBytes = kind + <u32>(kind === 3)
    if (at + distanceBytes >= end) break
    const isShort = kind === 1
    const distance =
      (next & (u32.MAX_VALUE >> (32 - 8 * distanceBytes))) |
      select<u32>((tag >> 5) << 8, 0, isShort)
    length = select<u32>(((tag >> 2) & 7) + 4, length, isShort)
    if (distance - 1 >= out - history || length > limit - out) return 0
    copyMatch(out, distance, length)
    at += 1 + distanceBytes
    out += length
  }
  store<u32>(state, literal)
  store<u32>(state, at - from, 4)
  return out
}
