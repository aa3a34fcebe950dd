// Decodes one column of a batch.

import { BlockStream } from '../../columnar/block-stream.js'
import { CURSOR_ROOM, Cursor, EMPTY_LIST, NULL, RUN_ENTRIES } from '../../columnar/cursor.js'
import type { Chunk, OpenColumn } from '../../columnar/table.js'
import type { Region } from '../../columnar/workspace.js'
import {
  badOffsets,
  offsetAt,
  openValidity,
  openValues,
  type StoredArray,
  type Values,
} from './arrays.js'
import { Dictionary, type StoredDictionary } from './dictionary.js'

export interface BatchChunk extends Chunk {
  values: StoredArray
  list?: StoredArray
  dictionary?: StoredDictionary
}

export const CURSORS_ROOM = 2 * CURSOR_ROOM

class ValueCursor extends Cursor {
  private readonly values: Values
  private next = 0

  constructor(
    private readonly array: StoredArray,
    region: Region,
    private readonly dictionary?: Dictionary,
  ) {
    super(region)
    this.values = openValues(array, region)
  }

  protected decodeRun(): number {
    const most = Math.min(RUN_ENTRIES, this.array.length - this.next)
    const count = most > 0 ? this.values(this.spans, this.next, most) : 0
    this.dictionary?.lookUp(this.spans, count)
    this.next += count
    return count
  }

  protected override leap(rows: number): number {
    const skipped = Math.min(rows, this.array.length - this.next)
    this.next += skipped
    return skipped
  }
}

class ListCursor extends Cursor {
  private readonly isValid: (row: number) => boolean
  private readonly offsetOf: (row: number) => number
  private nextRow = 0
  /** The current list, and the next element that `elements` will give. */
  private start = 0
  private end = 0
  private element = 0

  constructor(
    private readonly array: StoredArray,
    region: Region,
    private readonly elements: Cursor,
  ) {
    super(region)
    const { width, buffers } = array
    const offsets = buffers[0] && new BlockStream(buffers[0], region)
    this.isValid = openValidity(array, region)
    this.offsetOf = (row) =>
      offsets ? offsetAt(region.workspace, offsets.load(row * width, width), width) : row * width
  }

  protected decodeRun(): number {
    const { spans, repeats, elements } = this
    // Decoding more elements may move those that this run already has.
    let [count, ready] = [0, -1]
    while (count < RUN_ENTRIES) {
      if (this.element >= this.end) {
        if (this.nextRow === this.array.length) break
        const gap = this.startRow()
        if (gap === undefined) continue
        spans[2 * count] = spans[2 * count + 1] = gap
        repeats[count++] = 0
        continue
      }
      if (ready === 0 || (ready > 0 && this.element < this.start)) break
      if (ready < 0) {
        elements.skip(this.start - this.element)
        this.element = Math.max(this.element, this.start)
        ready = elements.ready()
        if (ready === 0) throw badOffsets()
      }
      spans[2 * count] = elements.spans[2 * elements.at]
      spans[2 * count + 1] = elements.spans[2 * elements.at++ + 1]
      repeats[count++] = Number(this.element++ > this.start)
      ready--
    }
    return count
  }

  /** Returns what stands for the list, if it has no elements. */
  private startRow(): number | undefined {
    const row = this.nextRow++
    if (!this.isValid(row)) return NULL
    const [start, end] = [this.offsetOf(row), this.offsetOf(row + 1)]
    if (start < this.element || end < start) throw badOffsets()
    if (start === end) return EMPTY_LIST
    this.start = start
    this.end = end
    return undefined
  }
}

export const openColumn: OpenColumn<BatchChunk> = (whole) => {
  let dictionary: Dictionary | undefined
  let [rest, length] = [whole, 0]
  return (chunk) => {
    // Where batches are decoded as they are found, a dictionary may have grown since the last one.
    if (
      chunk.dictionary &&
      (chunk.dictionary !== dictionary?.stored || chunk.dictionary.length > length)
    ) {
      length = chunk.dictionary.length
      rest = whole.borrow()
      dictionary = new Dictionary(chunk.dictionary, rest)
    }
    const region = rest.borrow()
    const values = new ValueCursor(chunk.values, region, dictionary)
    return chunk.list ? new ListCursor(chunk.list, region, values) : values
  }
}
