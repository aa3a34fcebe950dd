import type { Arena } from '@graphmill/runtime/internal'
import { type IdSpelling, spellingOf } from '../schema/integer-ids.js'
import { type IdStage, KEY_SLACK_BYTES } from './id-stage.js'
import type { BuildLoops } from './loops.js'
import { beyond, type Spill, type SpillAddress } from './spill.js'

/** Two slots of two words, and two words of entry; sorting the table later takes the same. */
const BYTES_PER_ID = 24
const MAX_CAPACITY = 2 ** 24
const MAX_KEY_BYTES = 2 ** 30
const FIRST_SLOTS = 2 ** 10
const IDS_PER_STEP = 2 ** 14
const HASH_WORDS = 80

/** A full table in the spool: `count + 1` entries of (key start, tally), then the keys. */
export interface IdBatch extends SpillAddress {
  count: number
  keyBytes: number
}

/** So many ids on the stage, and where their numbers go; see `internIds`. */
interface Interning {
  count: number
  sides: number
  areDeclared: boolean
  numbers: number
  width: number
}

/**
 * Numbers ids in the order that one thread meets them, until it is full. A key is a byte for the
 * side, then the id. Ids that recur in later batches are matched up by the merge.
 */
export class IdTable {
  /** The first id of each spelling that was met. */
  readonly examples: Partial<Record<IdSpelling, string>> = {}
  count = 0
  private readonly capacity: number
  private readonly hashes: Uint32Array
  private readonly slots: Int32Array
  private readonly entries: Uint32Array
  private readonly keys: Uint8Array
  private slotCount = 0

  constructor(
    private readonly loops: BuildLoops,
    private readonly stage: IdStage,
    arena: Arena,
  ) {
    const affordable = 2 ** Math.floor(Math.log2((0.6 * arena.freeBytes) / BYTES_PER_ID))
    this.capacity = Math.min(MAX_CAPACITY, affordable)
    this.hashes = arena.take(Uint32Array, HASH_WORDS)
    this.slots = arena.take(Int32Array, 4 * this.capacity)
    this.entries = arena.take(Uint32Array, 2 * (this.capacity + 1))
    this.keys = arena.take(Uint8Array, Math.min(MAX_KEY_BYTES, arena.freeBytes))
    this.clear()
  }

  /** For so many ids, of so many bytes in all. */
  hasRoom(ids: number, bytes: number): boolean {
    const keyBytes = this.entries[2 * this.count] + ids + bytes + KEY_SLACK_BYTES
    return this.count + ids <= this.capacity && keyBytes <= this.keys.length
  }

  intern({ count, sides, areDeclared, numbers, width }: Interning): void {
    const { slots, entries, keys, stage } = this
    const known = this.count
    const needed = 2 ** Math.ceil(Math.log2(2 * (known + count)))
    if (needed > this.slotCount) this.resize(needed)
    this.count = this.loops.internIds(
      slots.byteOffset,
      this.slotCount - 1,
      entries.byteOffset,
      keys.byteOffset,
      known,
      stage.text.byteOffset,
      stage.spans.byteOffset,
      count,
      sides,
      areDeclared,
      numbers,
      width,
      this.hashes.byteOffset,
    )
    this.noteSpellings(known)
  }

  /** Writes the batch out and starts a new one. */
  spillTo(spill: Spill): IdBatch {
    const { count } = this
    const entries = this.entries.subarray(0, 2 * (count + 1))
    const keyBytes = entries[2 * count]
    const address = spill.reserve(entries.byteLength + keyBytes)
    spill.write(entries, address)
    spill.write(this.keys.subarray(0, keyBytes), beyond(address, entries.byteLength))
    this.clear()
    return { ...address, count, keyBytes }
  }

  private noteSpellings(from: number): void {
    const { loops, entries, keys, examples, count } = this
    for (let id = from; ; id++) {
      const skipped = [examples.text !== undefined, examples.integer !== undefined] as const
      id = loops.nextUnusualId(entries.byteOffset, keys.byteOffset, id, count, ...skipped)
      if (id === count) return
      const [start, end] = [entries[2 * id] + 1, entries[2 * id + 2]]
      examples[spellingOf(keys, start, end)] ??= Buffer.from(keys.subarray(start, end)).toString()
    }
  }

  private clear(): void {
    this.count = 0
    this.entries[0] = 0
    // Starting small spares a small file the cost of touching the whole table.
    this.resize(Math.max(FIRST_SLOTS, this.slotCount))
  }

  private resize(slotCount: number): void {
    const { loops, slots, entries, keys, count } = this
    this.slotCount = slotCount
    loops.clear(slots.byteOffset, 8 * slotCount)
    for (let from = 0; from < count; from += IDS_PER_STEP) {
      const to = Math.min(count, from + IDS_PER_STEP)
      loops.rehashIds(
        slots.byteOffset,
        slotCount - 1,
        entries.byteOffset,
        keys.byteOffset,
        from,
        to,
      )
    }
  }
}
