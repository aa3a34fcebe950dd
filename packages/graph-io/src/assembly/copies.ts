// The two copies that every LZ77 codec is made of. Both may write up to 16 bytes too many.

import { loadUnaligned, storeUnaligned } from './unaligned'

/** Of 16 bytes, of which only those before `to` are sure to be right. @inline */
export function copyPiece(to: u32, from: u32): void {
  if (ASC_FEATURE_SIMD) v128.store(to, v128.load(from))
  else {
    storeUnaligned<u64>(to, loadUnaligned<u64>(from))
    storeUnaligned<u64>(to + 8, loadUnaligned<u64>(from + 8))
  }
}

/** Between stretches that do not overlap, or lie 16 bytes apart. @inline */
export function copyLiteral(to: u32, from: u32, length: u32): void {
  copyPiece(to, from)
  for (let done: u32 = 16; done < length; done += 16) copyPiece(to + done, from + done)
}

/** Repeats what lies `distance` bytes back, which may reach into the copy itself. @inline */
export function copyMatch(to: u32, distance: u32, length: u32): void {
  const from = to - distance
  if (distance >= min<u32>(16, length)) copyLiteral(to, from, length)
  else if (distance >= 8) {
    for (let done: u32 = 0; done < length; done += 8)
      storeUnaligned<u64>(to + done, loadUnaligned<u64>(from + done))
  } else for (let done: u32 = 0; done < length; done++) store<u8>(to + done, load<u8>(from + done))
}
