// Changes lists that lie end to end, in time that follows their own lengths. One that shrinks leaves
// a gap, and one that outgrows its place moves to the end.

import type { NumberArray } from '@graphmill/runtime/internal'
import { extended, sharedWords } from './growing.js'

const FILTER_MASK = 2 ** 12 - 1

export class ListEditor {
  /** Where each list starts, and where those of all end. */
  readonly offsets: Uint32Array
  readonly ends: Uint32Array
  /** The entries' keys, and their further numbers. Growing replaces these arrays. */
  columns: NumberArray[] = []
  /** For each list that has changed: where its room ends, and whether it has moved. */
  private readonly rooms = new Map<number, { end: number; hasMoved: boolean }>()
  /** By their low bits, the keys that are sought. */
  private readonly filter = new Uint8Array(FILTER_MASK + 1)

  constructor(lists: { offsets: Uint32Array; ends: Uint32Array }) {
    this.offsets = sharedWords(lists.offsets)
    this.ends = sharedWords(lists.ends)
  }

  /** Removes the entries with these keys, and returns their keys. The others keep their order. */
  remove(list: number, sought: number[]): number[] {
    const { columns, filter, offsets, ends } = this
    const [keys] = columns
    const removed: number[] = []
    const isSought = new Set(sought)
    for (const key of sought) filter[key & FILTER_MASK] = 1
    const end = ends[list]
    let [kept, from] = [offsets[list], offsets[list]]
    function keepUpTo(to: number): void {
      if (kept < from) for (const column of columns) column.copyWithin(kept, from, to)
      kept += to - from
      from = to + 1
    }
    for (let at = from; at < end; at++) {
      if (filter[keys[at] & FILTER_MASK] === 0 || !isSought.has(keys[at])) continue
      removed.push(keys[at])
      keepUpTo(at)
    }
    keepUpTo(end)
    for (const key of sought) filter[key & FILTER_MASK] = 0
    if (kept < end) this.roomOf(list)
    ends[list] = kept
    return removed
  }

  /** Each row has a number for each column. If the keys of both ascend, so do those of the result. */
  insert(list: number, rows: number[][]): void {
    if (rows.length === 0) return
    const { offsets, ends } = this
    if (ends[list] + rows.length > this.roomOf(list).end) this.move(list, rows.length)
    const { columns } = this
    let end = ends[list]
    ends[list] += rows.length
    for (let row = rows.length - 1; row >= 0; row--) {
      let at = end
      while (at > offsets[list] && columns[0][at - 1] > rows[row][0]) at--
      for (const [part, column] of columns.entries()) {
        column.copyWithin(at + row + 1, at, end)
        column[at + row] = rows[row][part]
      }
      end = at
    }
  }

  private roomOf(list: number) {
    const room = this.rooms.get(list) ?? { end: this.ends[list], hasMoved: false }
    this.rooms.set(list, room)
    return room
  }

  private move(list: number, more: number): void {
    const { offsets, ends } = this
    const room = this.roomOf(list)
    const [start, length] = [offsets[ends.length], ends[list] - offsets[list]]
    // Most lists grow only once.
    room.end = start + (room.hasMoved ? 2 : 1) * (length + more)
    room.hasMoved = true
    this.columns = this.columns.map((column) => extended(column, room.end))
    for (const column of this.columns) column.copyWithin(start, offsets[list], ends[list])
    offsets[list] = start
    ends[list] = start + length
    offsets[ends.length] = room.end
  }
}
