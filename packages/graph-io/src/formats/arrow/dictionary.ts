import type { File } from '@graphmill/runtime/internal'
import type { At } from '../../base/loops.js'
import { NULL, RUN_ENTRIES } from '../../columnar/cursor.js'
import { damaged } from '../../columnar/undecodable.js'
import { type Region, roomFor } from '../../columnar/workspace.js'
import { arrayRoom, openValues, type StoredArray, type Values } from './arrays.js'

/** Plain data, which all the batches that use it share. */
export interface StoredDictionary {
  /** A first batch, and those that add to it. */
  arrays: StoredArray[]
  length: number
  /** At most so many, in all values together. */
  bytes: number
  /** The most that reading one of the arrays takes. */
  arrayRoom: number
  /** The same for a batch that uses it. It may still grow, and then lie beside any of those. */
  batchRoom: number
}

export function addToDictionary(
  dictionary: StoredDictionary,
  array: StoredArray,
  file: File,
): void {
  const isBitmap = array.kind === 'bits'
  dictionary.arrays.push(array)
  dictionary.length += array.length
  dictionary.bytes += isBitmap
    ? array.length
    : array.buffers.reduce((sum, { size }) => sum + size, 0)
  dictionary.arrayRoom = Math.max(dictionary.arrayRoom, arrayRoom(array, file))
}

export const dictionaryRoom = ({ length, bytes, arrayRoom, batchRoom }: StoredDictionary) =>
  roomFor(8 * length, bytes, arrayRoom) + batchRoom

/** Entries are read only as far as they are used, so the first rows of a column cost little. */
export class Dictionary {
  private readonly spans: Uint32Array
  private readonly reading: Region
  private readonly limit: At
  private free: At
  private known = 0
  private array = -1
  private leftInArray = 0
  private values: Values = () => 0

  constructor(
    readonly stored: StoredDictionary,
    region: Region,
  ) {
    this.spans = region.words(2 * stored.length)
    this.free = region.take(stored.bytes)
    this.limit = this.free + stored.bytes
    this.reading = region.part(stored.arrayRoom)
  }

  /** Replaces each index by its entry. */
  lookUp(spans: Uint32Array, count: number): void {
    const { bytes, view } = this.reading.workspace
    const entries = this.spans
    for (let i = 0; i < 2 * count; i += 2) {
      const start = spans[i]
      if (start === NULL) continue
      let index = 0
      if (spans[i + 1] === start + 4) index = view.getUint32(start, true)
      else for (let at = spans[i + 1] - 1; at >= start; at--) index = 256 * index + bytes[at]
      if (index >= this.known) this.readUpTo(index)
      spans[i] = entries[2 * index]
      spans[i + 1] = entries[2 * index + 1]
    }
  }

  private readUpTo(index: number): void {
    const { arrays, length } = this.stored
    if (index >= length) throw damaged('it refers beyond its dictionary')
    while (this.known <= index) {
      while (this.leftInArray === 0) {
        this.leftInArray = arrays[++this.array].length
        this.values = openValues(arrays[this.array], this.reading.borrow())
      }
      const spans = this.spans.subarray(2 * this.known)
      const first = arrays[this.array].length - this.leftInArray
      const count = this.values(spans, first, Math.min(RUN_ENTRIES, this.leftInArray))
      for (let i = 0; i < 2 * count; i += 2) {
        if (spans[i] === NULL) continue
        const bytes = spans[i + 1] - spans[i]
        if (this.free + bytes > this.limit) throw damaged('the values of its dictionary overlap')
        this.reading.workspace.copy(this.free, spans[i], bytes)
        spans[i] = this.free
        spans[i + 1] = this.free += bytes
      }
      this.known += count
      this.leftInArray -= count
    }
  }
}
