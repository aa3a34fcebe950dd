// Verified blocks of any number of files, in one buffer of a fixed size.

import { BLOCK_BYTES, type StoreFile } from './checked-file.js'

const NO_BUFFER = new ArrayBuffer(0)

/** The block that was read longest ago makes room, so the one that was read last outlives the next. */
export class PageCache {
  bytes = Buffer.from(NO_BUFFER)
  words = new Uint32Array(NO_BUFFER)
  numbers = new Float64Array(NO_BUFFER)
  /** At most so much of the buffer is resident. */
  touchedBytes = 0
  private slotCount = 2
  private nextSlot = 0
  /** For each slot: the table of the file that it serves, and the block that it holds. */
  private readonly tables: Int32Array[] = []
  private readonly blocks: number[] = []

  get capacityBytes(): number {
    return this.slotCount * BLOCK_BYTES
  }

  /** Empties it, and lets go of its buffer. */
  resize(bytes: number): void {
    this.empty()
    this.slotCount = Math.max(2, Math.floor(bytes / BLOCK_BYTES))
    this.touchedBytes = 0
    this.use(NO_BUFFER)
  }

  empty(): void {
    for (const [slot, table] of this.tables.entries()) this.evict(slot, table)
    this.tables.length = this.blocks.length = this.nextSlot = 0
  }

  /** `table` has the slot of each of the file's blocks, or -1. Returns the block's. */
  load(file: StoreFile, table: Int32Array, block: number): number {
    if (this.bytes.length === 0) this.use(new ArrayBuffer(this.capacityBytes))
    const slot = this.nextSlot
    if (slot < this.tables.length) this.evict(slot, this.tables[slot])
    this.touchedBytes = Math.max(this.touchedBytes, (slot + 1) * BLOCK_BYTES)
    const start = block * BLOCK_BYTES
    const length = Math.max(0, Math.min(BLOCK_BYTES, file.bytes - start))
    file.read(new Uint8Array(this.words.buffer, slot * BLOCK_BYTES, length), start)
    this.tables[slot] = table
    this.blocks[slot] = block
    table[block] = slot
    this.nextSlot = (slot + 1) % this.slotCount
    return slot
  }

  /** A read that has failed leaves its slot evicted already. */
  private evict(slot: number, table: Int32Array): void {
    if (table[this.blocks[slot]] === slot) table[this.blocks[slot]] = -1
  }

  private use(buffer: ArrayBuffer): void {
    this.bytes = Buffer.from(buffer)
    this.words = new Uint32Array(buffer)
    this.numbers = new Float64Array(buffer)
  }
}
