// Lines up the entries of several columns, whose runs end at different rows. Where there are lists,
// the values of the other columns are repeated for each element.

import { quoted } from '@graphmill/runtime/internal'
import { malformed } from '../files/faults.js'
import type { Input } from '../files/input.js'
import { tooFewValues } from './cells.js'
import { type Cursor, EMPTY_LIST, RUN_ENTRIES } from './cursor.js'
import type { ReadColumn } from './layout.js'
import { damaged, faultOf } from './undecodable.js'
import { type Region, roomFor } from './workspace.js'

export const ALIGNING_ROOM = roomFor(8 * RUN_ENTRIES)

export class AlignedRows {
  /** For each column, the spans of the current entries. */
  readonly spans: Uint32Array[]
  /** The next row, counted through the whole table. */
  row = 0
  private cursors: Cursor[] = []
  private readonly lists: number[]
  private readonly scalars: number[]
  private readonly repeated: Uint32Array[]
  /** Of the current entries, if there are lists. */
  private readonly rows = new Float64Array(RUN_ENTRIES)
  private firstRow = 0
  private groupStart = 0

  constructor(
    private readonly input: Input,
    private readonly columns: ReadColumn[],
    region: Region,
  ) {
    this.lists = [...columns.keys()].filter((i) => columns[i].isList)
    this.scalars = [...columns.keys()].filter((i) => !columns[i].isList)
    this.repeated = columns.map(() => region.words(2 * RUN_ENTRIES))
    this.spans = [...this.repeated]
  }

  rowOf(entry: number): number {
    return this.lists.length > 0 ? this.rows[entry] : this.firstRow + entry
  }

  startGroup(firstRow: number, open: (column: number) => Cursor): void {
    this.row = this.groupStart = firstRow
    this.cursors = this.columns.map((_, column) => this.decoding(column, () => open(column)))
  }

  skipTo(row: number): void {
    for (const [column, cursor] of this.cursors.entries())
      this.decoding(column, () => cursor.skip(row - this.row))
    this.row = row
  }

  /** Lines up some more entries, and returns their number: 0 once `endRow` is reached. */
  next(endRow: number): number {
    if (this.lists.length > 0) return this.nextElements(endRow)
    let count = endRow - this.row
    if (count === 0) return 0
    for (const column of this.scalars) count = Math.min(count, this.ready(column, true))
    for (const column of this.scalars) this.take(column, count)
    this.firstRow = this.row
    this.row += count
    return count
  }

  private nextElements(endRow: number): number {
    const { cursors, lists, scalars, repeated } = this
    const lead = cursors[lists[0]]
    const readies = lists.map((column) => this.ready(column, this.row < endRow))
    const most = Math.min(...readies)
    if (most === 0) {
      if (Math.max(...readies) > 0) throw this.unequalLists(this.row - 1)
      return 0
    }
    const startsRow = lead.repeats[lead.at] === 0
    if (this.row === (startsRow ? endRow : this.groupStart))
      throw this.faultIn(lists[0], damaged('its lists do not match the rows'))
    // A row that goes on needs the values of the last run, so new ones are decoded only between rows.
    let rowsLeft = startsRow
      ? Math.min(endRow - this.row, ...scalars.map((column) => this.ready(column, true)))
      : 0
    let count = 0
    for (; count < most; count++) {
      const isFirst = lead.repeats[lead.at + count] === 0
      if (isFirst && rowsLeft-- === 0) break
      if (isFirst) this.row++
      this.rows[count] = this.row - 1
      for (const column of scalars) {
        const cursor = cursors[column]
        if (isFirst) cursor.at++
        repeated[column][2 * count] = cursor.spans[2 * cursor.at - 2]
        repeated[column][2 * count + 1] = cursor.spans[2 * cursor.at - 1]
      }
    }
    for (const column of lists.slice(1)) this.compareLists(lead, cursors[column], count)
    for (const column of lists) this.take(column, count)
    return count
  }

  private compareLists(a: Cursor, b: Cursor, count: number): void {
    const isEmpty = ({ spans, at }: Cursor, entry: number) => spans[2 * (at + entry)] === EMPTY_LIST
    for (let entry = 0; entry < count; entry++) {
      const repeats = a.repeats[a.at + entry]
      if (repeats !== b.repeats[b.at + entry])
        throw this.unequalLists(this.rows[entry] - 1 + repeats)
      if (isEmpty(a, entry) !== isEmpty(b, entry)) throw this.unequalLists(this.rows[entry])
    }
  }

  private unequalLists(row: number) {
    const names = this.lists.map((column) => quoted(this.columns[column].name))
    return malformed(
      this.input,
      row,
      `the lists in ${names.join(' and ')} differ in length. Correct the row.`,
    )
  }

  private take(column: number, count: number): void {
    const cursor = this.cursors[column]
    this.spans[column] = cursor.spans.subarray(2 * cursor.at)
    cursor.at += count
  }

  private ready(column: number, isNeeded: boolean): number {
    const count = this.decoding(column, () => this.cursors[column].ready())
    if (count === 0 && isNeeded) throw this.faultIn(column, tooFewValues())
    return count
  }

  private decoding<T>(column: number, action: () => T): T {
    try {
      return action()
    } catch (error) {
      throw this.faultIn(column, error)
    }
  }

  private faultIn(column: number, error: unknown): unknown {
    return faultOf(error, this.input, this.columns[column].name, this.row)
  }
}
