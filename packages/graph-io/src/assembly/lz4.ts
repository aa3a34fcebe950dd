// One block of LZ4.

import { copyLiteral, copyMatch } from './copies'
import { loadUnaligned } from './unaligned'

export function decodeLz4Block(from: u32, end: u32, history: u32, start: u32, limit: u32): u32 {
  let at = from
  let out = start
  while (at < end) {
    const token = <u32>load<u8>(at++)
    let literal = token >> 4
    for (let more: u32 = literal === 15 ? 255 : 0; more === 255; literal += more) {
      if (at >= end || literal > limit) return 0
      more = load<u8>(at++)
    }
    if (literal > end - at || literal > limit - out) return 0
    copyLiteral(out, at, literal)
    at += literal
    out += literal
    if (at === end) break
    if (at + 2 > end) return 0
    const distance = <u32>loadUnaligned<u16>(at)
    at += 2
    let length = (token & 15) + 4
    for (let more: u32 = length === 19 ? 255 : 0; more === 255; length += more) {
      if (at >= end || length > limit) return 0
      more = load<u8>(at++)
    }
    if (distance - 1 >= out - history || length > limit - out) return 0
    copyMatch(out, distance, length)
    out += length
  }
  return out
}
