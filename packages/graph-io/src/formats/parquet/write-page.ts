// One page of a column on its way to the file. Each cell goes straight into the page's bytes, and
// the same memory serves every page, so nothing grows with the rows, the columns or their text.

import { gzipSync } from 'node:zlib'
import { Arena, createHeap, KIB, MIB } from '@graphmill/runtime/internal'
import { MAX_ID_BYTES } from '@graphmill/shard-format/internal'
import { TABLE_LOOPS } from '../../base/loops.js'
import { PARQUET_TYPES, type ParquetColumn, type ParquetValue } from './write-types.js'

export const PAGE_ROWS = 2 ** 16
/** A page ends once it has so many bytes of values, of which repeats in a dictionary have none. */
const PAGE_BYTES = MIB
/** With its length, and the name of a side. */
const LONGEST_VALUE_BYTES = MAX_ID_BYTES + 16
/** A dictionary is kept if the plain values would take at least so many times its bytes. */
const DICTIONARY_GAIN = 2
const VALUE_BYTES = DICTIONARY_GAIN * (PAGE_BYTES + LONGEST_VALUE_BYTES)
/** Levels have one bit each, and a byte for each run. */
const LEVEL_BYTES = PAGE_ROWS / 2
const SLOT_BITS = 17
const SNAPPY_BLOCK_BYTES = 64 * KIB
const SLACK_BYTES = 64
/** Longer text would swell the footer, so its column gets no bounds. */
const LONGEST_BOUND_BYTES = 128

const KEY = new Float64Array(1)
const KEY_WORDS = new Int32Array(KEY.buffer)

export class Page {
  /** Its rows, and how many of them are not null. */
  rows = 0
  count = 0
  /** Whether its values are indexes into a dictionary. */
  isIndexed = false

  private readonly loops
  private readonly bytes: Buffer
  private readonly view: DataView
  /** Addresses in the heap. Levels are put right before the values. */
  private readonly at: Record<'values' | 'packed' | 'least' | 'greatest' | 'table', number>
  private readonly levels = new Uint8Array(PAGE_ROWS)
  /** Each value is one of the entries, which lie between their starts. */
  private readonly indexes = new Uint16Array(PAGE_ROWS)
  private readonly starts = new Uint32Array(PAGE_ROWS + 1)
  private entries = 0
  /** A hash table of the entries' cells. A slot holds 1 more than its entry. */
  private readonly slots = new Uint32Array(2 ** SLOT_BITS)
  private readonly keys = new Int32Array(2 * PAGE_ROWS)
  private readonly texts = new Map<string, number>()
  private bounds: 'none yet' | 'known' | 'unordered' = 'none yet'

  constructor(private readonly gzip: boolean) {
    const packedBytes = Math.ceil(1.25 * (LEVEL_BYTES + VALUE_BYTES))
    const heap = createHeap(2 * packedBytes + MIB, { busyBytes: 0 })
    const arena = new Arena(heap.buffer)
    const take = (bytes: number) => arena.take(Uint8Array, bytes + SLACK_BYTES).byteOffset
    this.at = {
      values: take(LEVEL_BYTES + VALUE_BYTES) + LEVEL_BYTES,
      packed: take(packedBytes),
      least: take(LONGEST_VALUE_BYTES),
      greatest: take(LONGEST_VALUE_BYTES),
      table: take(2 * 2 ** 14),
    }
    this.loops = TABLE_LOOPS.on(heap)
    this.bytes = Buffer.from(heap.buffer)
    this.view = new DataView(heap.buffer)
  }

  /** Takes up to so many rows. Only the first page of a column in a group may have a dictionary. */
  fill(column: ParquetColumn, mostRows: number, isFirst: boolean): void {
    const { view, bytes, levels, indexes, starts } = this
    const { next, valueFor } = column
    const { put } = PARQUET_TYPES[column.type]
    const mayIndex = isFirst && column.type !== 'boolean'
    if (isFirst) this.bounds = 'none yet'
    if (mayIndex) this.slots.fill(0)
    const [last, limit] = [Math.min(mostRows, PAGE_ROWS), this.at.values + PAGE_BYTES]
    let [rows, count, entries, end, plainBytes] = [0, 0, 0, this.at.values, 0]
    for (starts[0] = end; rows < last && end < limit; rows++) {
      const cell = next()
      levels[rows] = Number(cell !== undefined)
      if (cell === undefined) continue
      const entry = mayIndex ? this.entryOf(cell, entries) : entries
      if (entry === entries) {
        end = put(view, bytes, end, valueFor ? valueFor(cell as number) : cell)
        starts[++entries] = end
      }
      indexes[count++] = entry
      plainBytes += starts[entry + 1] - starts[entry]
    }
    this.texts.clear()
    Object.assign(this, { rows, count, entries })
    this.isIndexed = count > 0 && plainBytes >= DICTIONARY_GAIN * (end - this.at.values)
    this.widenBounds(column)
    if (!this.isIndexed && entries < count) this.repeatEntries(plainBytes)
  }

  /** The entries of a page that `isIndexed`, until its `data` is asked for. */
  dictionary(): { bytes: Uint8Array; entries: number } {
    const { bytes, at, starts, entries } = this
    return { bytes: bytes.subarray(at.values, starts[entries]), entries }
  }

  /** Its levels and values, as the first version of data pages has them. */
  data({ type, isOptional }: ParquetColumn): Uint8Array {
    const { bytes, at, count, entries } = this
    let [start, end] = [at.values, this.starts[entries]]
    if (this.isIndexed) {
      bytes[start] = Math.max(1, 32 - Math.clz32(entries - 1))
      end = putRuns(bytes, start + 1, this.indexes.subarray(0, count), bytes[start])
    } else if (type === 'boolean') end = putBits(bytes, start, bytes.subarray(start, end), 1)
    if (isOptional) {
      const levelsEnd = putRuns(bytes, at.packed + 4, this.levels.subarray(0, this.rows), 1)
      bytes.writeUInt32LE(levelsEnd - at.packed - 4, at.packed)
      start -= levelsEnd - at.packed
      bytes.copyWithin(start, at.packed, levelsEnd)
    }
    return bytes.subarray(start, end)
  }

  /** Of its `dictionary` or its `data`, until the next call. */
  compress(part: Uint8Array): Uint8Array {
    if (this.gzip) return gzipSync(part)
    const { bytes, loops, at } = this
    const end = part.byteOffset + part.length
    let out = putUnsigned(bytes, at.packed, part.length)
    for (let from = part.byteOffset; from < end; from += SNAPPY_BLOCK_BYTES)
      out = loops.encodeSnappy(from, Math.min(end, from + SNAPPY_BLOCK_BYTES), out, at.table)
    return bytes.subarray(at.packed, out)
  }

  /** The least and the greatest value since the column's first page, as statistics spell them. */
  range({ type }: ParquetColumn): Uint8Array[] | undefined {
    if (this.bounds !== 'known') return undefined
    const { bytes, view, at } = this
    const range = [at.least, at.greatest].map((place, index) => {
      if (type === 'text') return bytes.subarray(place + 4, place + 4 + view.getUint32(place, true))
      // Both zeros must lie within the bounds.
      if (type === 'double' && view.getFloat64(place, true) === 0)
        view.setFloat64(place, index === 0 ? -0 : 0, true)
      return bytes.subarray(place, place + (type === 'boolean' ? 1 : type === 'date' ? 4 : 8))
    })
    return range.every(({ length }) => length <= LONGEST_BOUND_BYTES) ? range : undefined
  }

  /** The entry that has this cell, which is `fresh` if none had. */
  private entryOf(cell: ParquetValue, fresh: number): number {
    const { slots, keys, texts } = this
    if (typeof cell === 'string') {
      const entry = texts.get(cell) ?? fresh
      if (entry === fresh) texts.set(cell, fresh)
      return entry
    }
    KEY[0] = cell
    const [low, high] = [KEY_WORDS[0], KEY_WORDS[1]]
    let slot = Math.imul(Math.imul(low, 0x2c9277b5) ^ high ^ (high >>> 15), 0x9e3779b1)
    for (slot >>>= 32 - SLOT_BITS; slots[slot] > 0; slot = (slot + 1) & (slots.length - 1)) {
      const entry = slots[slot] - 1
      if (keys[2 * entry] === low && keys[2 * entry + 1] === high) return entry
    }
    slots[slot] = fresh + 1
    keys[2 * fresh] = low
    keys[2 * fresh + 1] = high
    return fresh
  }

  private widenBounds({ type }: ParquetColumn): void {
    const { view, bytes, at, starts, entries } = this
    if (entries === 0 || this.bounds === 'unordered') return
    const { isLess } = PARQUET_TYPES[type]
    let [least, greatest] = [0, 0]
    for (let entry = 0; entry < entries; entry++) {
      const place = starts[entry]
      if (isLess(view, starts[greatest], place)) greatest = entry
      else if (isLess(view, place, starts[least])) least = entry
      else if (type === 'double' && Number.isNaN(view.getFloat64(place, true))) {
        // Readers disagree on where it belongs.
        this.bounds = 'unordered'
        return
      }
    }
    const isNew = this.bounds === 'none yet'
    if (isNew || isLess(view, starts[least], at.least))
      bytes.copyWithin(at.least, starts[least], starts[least + 1])
    if (isNew || isLess(view, at.greatest, starts[greatest]))
      bytes.copyWithin(at.greatest, starts[greatest], starts[greatest + 1])
    this.bounds = 'known'
  }

  /** Gives each value its own copy, from the last to the first, so that none overwrites an entry that is still needed. */
  private repeatEntries(plainBytes: number): void {
    const { bytes, starts, indexes } = this
    const end = this.at.values + plainBytes
    for (let [value, to] = [this.count - 1, end]; value >= 0; value--) {
      const entry = indexes[value]
      to -= starts[entry + 1] - starts[entry]
      bytes.copyWithin(to, starts[entry], starts[entry + 1])
    }
    starts[this.entries] = end
  }
}

type Numbers = Uint8Array | Uint16Array

/** Seven bits to a byte. These all return the end. */
function putUnsigned(bytes: Uint8Array, start: number, value: number): number {
  let [at, rest] = [start, value]
  for (; rest >= 128; rest >>>= 7) bytes[at++] = rest | 128
  bytes[at] = rest
  return at + 1
}

/** Filled up with zeros to a multiple of eight numbers. */
function putBits(bytes: Uint8Array, start: number, numbers: Numbers, width: number): number {
  let [at, held, bits] = [start, 0, 0]
  for (let i = 0; i < numbers.length || i % 8 > 0; i++) {
    if (i < numbers.length) held |= numbers[i] << bits
    for (bits += width; bits >= 8; bits -= 8, held >>>= 8) bytes[at++] = held
  }
  return at
}

/** Parquet's mix of runs of one number, and groups of eight packed ones. */
function putRuns(bytes: Uint8Array, start: number, numbers: Numbers, width: number): number {
  let [at, pending] = [start, 0]
  function packUpTo(end: number): void {
    if (pending === end) return
    at = putUnsigned(bytes, at, 2 * Math.ceil((end - pending) / 8) + 1)
    at = putBits(bytes, at, numbers.subarray(pending, end), width)
  }
  for (let i = 0; i < numbers.length; ) {
    let end = i + 1
    while (end < numbers.length && numbers[end] === numbers[i]) end++
    if (end - i < 8) {
      i += 8
      continue
    }
    packUpTo(i)
    at = putUnsigned(bytes, at, 2 * (end - i))
    bytes[at++] = numbers[i]
    if (width > 8) bytes[at++] = numbers[i] >>> 8
    pending = i = end
  }
  packUpTo(numbers.length)
  return at
}
