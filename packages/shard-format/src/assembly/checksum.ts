// CRC-32 without the processor's instruction for it, which WebAssembly lacks.
//
// x^300 + x^155 + x^117 + x^89 + 1 is a multiple of the CRC's polynomial, and so is its eighth power.
// So a byte may be cleared by adding it to those 145, 183, 211 and 300 places on, and the checksum
// stays the same. That takes only wide XORs, and leaves just the end of a page to the tables.

const PAGE_BYTES: u32 = 4096
const TAIL_BYTES: u32 = 304
const HEAD_BYTES: u32 = PAGE_BYTES - TAIL_BYTES
const POLYNOMIAL: u32 = 0xedb88320
/** A state is eight tables, and then the cleared bytes of a page between two stretches of zeros. */
const TABLE_BYTES: u32 = 8 * 1024

/** @inline */
function entry(state: u32, table: u32, byte: u32): u32 {
  return load<u32>(state + 1024 * table + 4 * (byte & 255))
}

/** Fills the tables of a zeroed state. Each is for one more byte of zeros than the one before. */
export function startChecksums(state: u32): void {
  for (let byte: u32 = 0; byte < 256; byte++) {
    let sum = byte
    for (let bit: u32 = 0; bit < 64; bit++) {
      sum = (sum >> 1) ^ (POLYNOMIAL & (0 - (sum & 1)))
      if ((bit & 7) === 7) store<u32>(state + 1024 * (bit >> 3) + 4 * byte, sum)
    }
  }
}

/** Sixteen bytes of data, with what earlier ones add to them. `at` lies 304 bytes before their place. @inline */
function folded(data: u32, at: u32): v128 {
  const far = v128.xor(v128.load(at, 304 - 300), v128.load(at, 304 - 211))
  const near = v128.xor(v128.load(at, 304 - 183), v128.load(at, 304 - 145))
  return v128.xor(v128.xor(v128.load(data), far), near)
}

/** What four bytes add, if so many follow them. @inline */
function fourEntries(state: u32, following: u32, word: u32): u32 {
  const early = entry(state, following + 3, word) ^ entry(state, following + 2, word >> 8)
  return early ^ (entry(state, following + 1, word >> 16) ^ entry(state, following, word >> 24))
}

/** As zlib's, over whole pages, which it overwrites. */
export function checksumPages(state: u32, data: u32, pages: u32, seed: u32): u32 {
  let sum = ~seed
  // Nothing calls the JavaScript form, which zlib would beat.
  if (ASC_FEATURE_SIMD) {
    const cleared = state + TABLE_BYTES
    for (let page = data; page < data + pages * PAGE_BYTES; page += PAGE_BYTES) {
      store<u32>(page, load<u32>(page) ^ sum)
      for (let at: u32 = 0; at < HEAD_BYTES; at += 16)
        v128.store(cleared + at, folded(page + at, cleared + at), TAIL_BYTES)
      for (let at = HEAD_BYTES; at < PAGE_BYTES; at += 16)
        v128.store(page + at, folded(page + at, cleared + at))
      sum = 0
      for (let at = page + HEAD_BYTES; at < page + PAGE_BYTES; at += 8)
        sum = fourEntries(state, 4, load<u32>(at) ^ sum) ^ fourEntries(state, 0, load<u32>(at, 4))
    }
  }
  return ~sum
}
