import { BLOCK_BYTES, type StoreFile } from './checked-file.js'

const NO_WORDS = new Uint32Array(0)

export type RandomAccess = Pick<PagedFile, 'uint32' | 'uint64' | 'bigUint64' | 'float64' | 'text'>

/** Random access to a store file through a bounded cache of verified blocks. */
export class PagedFile {
  private readonly slots: number
  private readonly pages: Buffer[] = []
  private readonly blockInSlot: Float64Array
  private readonly pageWords: Uint32Array[] = []
  /** The page that was read last, which a scan needs again and again, and its first word's index. */
  private words: Uint32Array = NO_WORDS
  private firstWord = 0
  private lastSlot = -1

  constructor(
    private readonly file: StoreFile,
    cacheBytes: number,
    /** A power of two, up to a block. */
    private readonly pageBytes = BLOCK_BYTES,
  ) {
    this.slots = Math.max(1, Math.ceil(Math.min(cacheBytes, file.bytes) / pageBytes))
    this.blockInSlot = new Float64Array(this.slots).fill(-1)
  }

  uint32(index: number): number {
    if (index < this.firstWord || index - this.firstWord >= this.words.length) this.page(index * 4)
    return this.words[index - this.firstWord]
  }

  /** Exact below 2^53, which covers every offset. */
  uint64(index: number): number {
    return this.uint32(2 * index) + this.uint32(2 * index + 1) * 2 ** 32
  }

  bigUint64(index: number): bigint {
    return this.page(index * 8).readBigUInt64LE(this.offsetOf(index * 8))
  }

  float64(index: number): number {
    return this.page(index * 8).readDoubleLE(this.offsetOf(index * 8))
  }

  text(start: number, end: number): string {
    const offset = this.offsetOf(start)
    if (offset + end - start <= this.pageBytes) {
      return this.page(start).toString('utf8', offset, offset + end - start)
    }
    const bytes = Buffer.alloc(end - start)
    this.file.read(bytes, start)
    return bytes.toString()
  }

  private offsetOf(position: number): number {
    return position & (this.pageBytes - 1)
  }

  /** A block has two slots, so that look-ups which alternate with a scan never evict its page. */
  private slotFor(block: number): number {
    const { blockInSlot } = this
    const first = block % this.slots
    const second = (block + 1) % this.slots
    if (blockInSlot[first] === block) return first
    return blockInSlot[second] === block || first === this.lastSlot ? second : first
  }

  private page(position: number): Buffer {
    const { pageBytes } = this
    const block = Math.floor(position / pageBytes)
    const slot = this.slotFor(block)
    this.lastSlot = slot
    if (this.blockInSlot[slot] !== block) {
      this.pages[slot] ??= Buffer.alloc(pageBytes)
      this.pageWords[slot] ??= new Uint32Array(this.pages[slot].buffer)
      this.words = NO_WORDS
      const start = block * pageBytes
      this.blockInSlot[slot] = -1
      this.file.read(this.pages[slot].subarray(0, this.file.bytes - start), start)
      this.blockInSlot[slot] = block
    }
    this.words = this.pageWords[slot]
    this.firstWord = block * (pageBytes / 4)
    return this.pages[slot]
  }
}
