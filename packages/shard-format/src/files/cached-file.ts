import type { NumberArray } from '@graphmill/runtime/internal'
import { BLOCK_BYTES, type StoreFile } from './checked-file.js'
import type { PageCache } from './page-cache.js'
import type { RandomAccess } from './paged-file.js'

const [BLOCK_WORDS, BLOCK_NUMBERS] = [BLOCK_BYTES / 4, BLOCK_BYTES / 8]
const WORD_BITS = Math.log2(BLOCK_WORDS)
const NONE = { bytes: Buffer.alloc(0), words: new Uint32Array(0), numbers: new Float64Array(0) }

/** A shift is several times as quick as a division, but takes only 32 bits. */
const blockOf = (index: number, bits: number) =>
  index < 2 ** 32 ? index >>> bits : Math.floor(index / 2 ** bits)

/** The same memory as text, as 32-bit integers and as weights. */
interface Views {
  bytes: Buffer
  words: Uint32Array
  numbers: NumberArray
}

/** Random access to a store file that is in memory whole, or whose blocks pass through a shared cache. */
export class CachedFile implements RandomAccess {
  private readonly slots: Int32Array | undefined

  private constructor(
    readonly views: Views,
    private readonly file?: StoreFile,
  ) {
    this.slots = file && new Int32Array(Math.ceil(file.bytes / BLOCK_BYTES)).fill(-1)
  }

  static through = (cache: PageCache, file: StoreFile) => new CachedFile(cache, file)

  /** It needs only the views that it will be read by. */
  static whole = (views: Partial<Views>) => new CachedFile({ ...NONE, ...views })

  /** Where a word lies in `views.words`, until the cache has read further blocks. */
  placeOfWord(index: number): number {
    if (this.slots === undefined) return index
    const block = blockOf(index, WORD_BITS)
    return this.slotOf(this.slots, block) * BLOCK_WORDS + (index & (BLOCK_WORDS - 1))
  }

  /** The same for `views.numbers`. */
  placeOfNumber(index: number): number {
    if (this.slots === undefined) return index
    const block = blockOf(index, WORD_BITS - 1)
    return this.slotOf(this.slots, block) * BLOCK_NUMBERS + (index & (BLOCK_NUMBERS - 1))
  }

  uint32(index: number): number {
    const place = this.placeOfWord(index)
    return this.views.words[place]
  }

  uint64(index: number): number {
    const place = this.placeOfWord(2 * index)
    const { words } = this.views
    return words[place + 1] === 0 ? words[place] : words[place] + words[place + 1] * 2 ** 32
  }

  bigUint64(index: number): bigint {
    return BigInt(this.uint32(2 * index)) + (BigInt(this.uint32(2 * index + 1)) << 32n)
  }

  float64(index: number): number {
    const place = this.placeOfNumber(index)
    return this.views.numbers[place]
  }

  text(start: number, end: number): string {
    const { slots } = this
    if (slots === undefined) return this.views.bytes.toString('utf8', start, end)
    const offset = start % BLOCK_BYTES
    if (offset + end - start <= BLOCK_BYTES) {
      const place = this.slotOf(slots, (start - offset) / BLOCK_BYTES) * BLOCK_BYTES + offset
      return this.views.bytes.toString('utf8', place, place + end - start)
    }
    const bytes = Buffer.alloc(end - start)
    this.file?.read(bytes, start)
    return bytes.toString()
  }

  private slotOf(slots: Int32Array, block: number): number {
    const slot = slots[block]
    return slot >= 0 ? slot : (this.views as PageCache).load(this.file as StoreFile, slots, block)
  }
}
