import { type Region, roomFor } from './workspace.js'

/** The most entries that are decoded at once. */
export const RUN_ENTRIES = 1024
/** Spans of no length that start here stand for no value. */
export const [NULL, EMPTY_LIST] = [0, 1]

export const CURSOR_ROOM = roomFor(8 * RUN_ENTRIES, 4 * RUN_ENTRIES)

/** Makes spans of booleans, which have no byte of their own in the file. */
export class Booleans {
  static readonly ROOM = roomFor(2)
  private readonly start: number

  constructor(region: Region) {
    this.start = region.take(2)
    region.workspace.bytes.set([0, 1], this.start)
  }

  set(spans: Uint32Array, entry: number, bit: number): void {
    spans[2 * entry] = this.start + bit
    spans[2 * entry + 1] = this.start + bit + 1
  }
}

/** Decodes a chunk, a run of entries at a time. An entry is a row's value, or one element of its list. */
export abstract class Cursor {
  /** Where each entry's bytes start and end in the workspace, until the next run is decoded. */
  readonly spans: Uint32Array
  /** In a column of lists, 0 for an entry that starts a row. */
  readonly repeats: Uint32Array
  /** The next entry of the run. */
  at = 0
  private count = 0

  constructor(region: Region) {
    this.spans = region.words(2 * RUN_ENTRIES)
    this.repeats = region.words(RUN_ENTRIES)
  }

  /** The entries from `at` on, after decoding more if there were none. 0 at the chunk's end. */
  ready(): number {
    if (this.at === this.count) {
      this.count = this.decodeRun()
      this.at = 0
    }
    return this.count - this.at
  }

  /** Not for a column of lists. */
  skip(rows: number): void {
    for (let left = rows; left > 0; ) {
      if (this.at === this.count) left -= this.leap(left)
      const some = left > 0 ? Math.min(left, this.ready()) : 0
      if (some === 0) return
      this.at += some
      left -= some
    }
  }

  /** Returns the number of entries. */
  protected abstract decodeRun(): number

  /** Passes over as many of these rows as need no decoding, and returns their number. */
  protected leap(_rows: number): number {
    return 0
  }
}
