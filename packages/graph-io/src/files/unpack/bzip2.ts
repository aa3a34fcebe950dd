// bzip2: any number of streams, each of blocks. A block is undone in four steps: Huffman codes,
// move-to-front, the Burrows-Wheeler transform, and runs. The usual library holds a block's whole
// output in an array, which takes over a gigabyte for repetitive text, so it is done here.

import { BitReader } from './bit-reader.js'
import { BAD_CHECKSUM, type Codec, DamageError, OTHER_DATA } from './codec.js'

const STREAM_MAGIC = 0x425a68
const [BLOCK_MAGIC, END_MAGIC] = [0x314159265359, 0x177245385090]
const BYTES_PER_LEVEL = 100_000
const MAX_CODE_BITS = 20
const SYMBOLS_PER_SELECTOR = 50
/** The symbols 0 and 1 are the digits of a run's length. */
const LAST_RUN_SYMBOL = 1
const LONGEST_RUN = 255

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 24
  for (let bit = 0; bit < 8; bit++) crc = crc < 0 ? (crc << 1) ^ 0x04c11db7 : crc << 1
  return crc
})

/** Each has a byte of the block, and above it the index of the entry that follows in the text. */
const ENTRIES = new Int32Array(9 * BYTES_PER_LEVEL)
const OUTPUT = new Uint8Array(2 ** 18)

const malformed = () => new DamageError('a block is malformed')

export const bzip2: Codec = {
  windowBytes: () => ENTRIES.byteLength,
  *decode(packed) {
    const bits = new BitReader(packed.chunks(0, packed.size))
    do yield* decodeStream(bits)
    while (bits.hasByte() && bits.peek(8) !== 0)
    while (bits.hasByte()) if (bits.take(8) !== 0) throw new DamageError(OTHER_DATA)
  },
}

function* decodeStream(bits: BitReader): Generator<Uint8Array> {
  const level = bits.take(24) === STREAM_MAGIC ? bits.take(8) - 0x30 : 0
  if (level < 1 || level > 9) throw new DamageError(OTHER_DATA)
  for (let streamCrc = 0; ; ) {
    const magic = bits.take(24) * 2 ** 24 + bits.take(24)
    const statedCrc = bits.takeInt32()
    if (magic === END_MAGIC) {
      if (statedCrc !== streamCrc) throw new DamageError(BAD_CHECKSUM)
      return
    }
    // The bit marks a randomised block, which no bzip2 of this century writes.
    if (magic !== BLOCK_MAGIC || bits.take(1) === 1) throw malformed()
    const origin = bits.take(24)
    const text = new BlockText(readEntries(bits, level * BYTES_PER_LEVEL), origin)
    while (text.left > 0) yield text.next()
    if (~text.crc !== statedCrc) throw new DamageError(BAD_CHECKSUM)
    streamCrc = ((streamCrc << 1) | (streamCrc >>> 31)) ^ statedCrc
  }
}

/** Puts the block's last column into `ENTRIES`, and returns its length. */
function readEntries(bits: BitReader, capacity: number): number {
  const recent = readAlphabet(bits)
  const endSymbol = recent.length + 1
  const codeCount = bits.take(3)
  if (recent.length === 0 || codeCount < 2 || codeCount > 6) throw malformed()
  const selectors = readSelectors(bits, codeCount)
  const codes = Array.from({ length: codeCount }, () => new HuffmanCode(bits, endSymbol + 1))
  let length = 0
  let run = 0
  let runDigit = 1
  for (const selector of selectors) {
    const code = codes[selector]
    for (let i = 0; i < SYMBOLS_PER_SELECTOR; i++) {
      const symbol = code.read(bits)
      if (symbol <= LAST_RUN_SYMBOL) {
        run += runDigit << symbol
        runDigit <<= 1
        if (length + run > capacity) throw malformed()
        continue
      }
      for (runDigit = 1; run > 0; run--) ENTRIES[length++] = recent[0]
      if (symbol === endSymbol) return length
      if (length === capacity) throw malformed()
      ENTRIES[length++] = moveToFront(recent, symbol - 1)
    }
  }
  throw malformed()
}

function moveToFront(values: Uint8Array, index: number): number {
  const value = values[index]
  for (let i = index; i > 0; i--) values[i] = values[i - 1]
  values[0] = value
  return value
}

/** The bytes that occur: a bit for each range of 16, then one for each byte of the marked ranges. */
function readAlphabet(bits: BitReader): Uint8Array {
  const ranges = bits.take(16)
  const bytes: number[] = []
  for (let byte = 0; byte < 256; byte++)
    if (ranges & (0x8000 >> (byte >> 4)) && bits.take(1) === 1) bytes.push(byte)
  return Uint8Array.from(bytes)
}

function readSelectors(bits: BitReader, codeCount: number): Uint8Array {
  const recent = Uint8Array.of(0, 1, 2, 3, 4, 5)
  return new Uint8Array(bits.take(15)).map(() => {
    let index = 0
    while (bits.take(1) === 1) if (++index === codeCount) throw malformed()
    return moveToFront(recent, index)
  })
}

/** A canonical code. With zeros appended up to the full width, longer words are larger numbers. */
class HuffmanCode {
  /** For each length, the first number beyond its words. */
  private readonly limits = new Int32Array(MAX_CODE_BITS + 1)
  /** For each length, what takes a word to its place in `symbols`. */
  private readonly shifts = new Int32Array(MAX_CODE_BITS + 1)
  private readonly symbols: number[] = []
  private readonly shortest: number

  constructor(bits: BitReader, symbolCount: number) {
    let current = bits.take(5)
    const lengths = Array.from({ length: symbolCount }, () => {
      while (bits.take(1) === 1) current += bits.take(1) === 1 ? -1 : 1
      if (current < 1 || current > MAX_CODE_BITS) throw malformed()
      return current
    })
    this.shortest = Math.min(...lengths)
    for (let length = 1, word = 0; length <= MAX_CODE_BITS; length++, word <<= 1) {
      this.shifts[length] = this.symbols.length - word
      for (let symbol = 0; symbol < symbolCount; symbol++) {
        if (lengths[symbol] !== length) continue
        this.symbols.push(symbol)
        word++
      }
      if (word > 1 << length) throw malformed()
      this.limits[length] = word << (MAX_CODE_BITS - length)
    }
  }

  /** A stream's end mark follows any block, so there are always bits to peek at. */
  read(bits: BitReader): number {
    const ahead = bits.peek(MAX_CODE_BITS)
    let length = this.shortest
    while (ahead >= this.limits[length]) if (++length > MAX_CODE_BITS) throw malformed()
    bits.skip(length)
    return this.symbols[(ahead >> (MAX_CODE_BITS - length)) + this.shifts[length]]
  }
}

/** Walks the entries in the order of the text. After four equal bytes comes a count of further ones. */
class BlockText {
  crc = -1
  private index: number
  private previous = -1
  private equal = 0

  constructor(
    public left: number,
    origin: number,
  ) {
    if (origin >= left) throw malformed()
    const starts = new Int32Array(257)
    for (let i = 0; i < left; i++) starts[ENTRIES[i] + 1]++
    for (let byte = 1; byte < 256; byte++) starts[byte] += starts[byte - 1]
    for (let i = 0; i < left; i++) ENTRIES[starts[ENTRIES[i] & 0xff]++] |= i << 8
    this.index = ENTRIES[origin] >> 8
  }

  next(): Uint8Array {
    let { left, index, previous, equal, crc } = this
    let length = 0
    for (; left > 0 && length < OUTPUT.length - LONGEST_RUN; left--) {
      const entry = ENTRIES[index]
      const byte = entry & 0xff
      index = entry >> 8
      let copies = 1
      if (equal === 4) {
        copies = byte
        equal = 0
      } else {
        equal = byte === previous ? equal + 1 : 1
        previous = byte
      }
      for (; copies > 0; copies--) {
        OUTPUT[length++] = previous
        crc = (crc << 8) ^ CRC_TABLE[(crc >>> 24) ^ previous]
      }
    }
    Object.assign(this, { left, index, previous, equal, crc })
    return OUTPUT.subarray(0, length)
  }
}
