// The fast path of a condition. It goes ahead of the loops that read plain rows, and turns each row
// that the condition drops into empty lines.

import { LF } from '../base/bytes.js'
import type { TableLoops } from '../base/loops.js'
import type { Filter } from '../condition/filter.js'
import { DROPPED, KEPT, RowTester } from '../condition/row-tester.js'
import type { Tally } from '../contract/plan.js'
import type { EdgeTableLayout } from './layout.js'
import type { Rows } from './rows.js'

const [COUNT, IS_COMMENT, SLOTS] = [4, 32, 288]
const MOST_FIELDS = 4096
export const SCREEN_LAYOUT_BYTES = SLOTS + 2 * MOST_FIELDS
export const SCREEN_WORDS = 2 ** 14

export interface ScreenMemory {
  loops: TableLoops
  screenLayout: Uint8Array
  screened: Int32Array
}

export class RowScreen {
  private readonly tester: RowTester
  private readonly words: Int32Array
  private readonly recordWords: number
  /** The stretch of the file whose rows have passed. */
  private passed = { from: 0, to: 0 }

  constructor(
    private readonly memory: ScreenMemory,
    { dialect, minWidth, maxWidth }: EdgeTableLayout,
    filter: Filter,
    private readonly tally: Tally,
  ) {
    const { screenLayout } = memory
    const { buffer, byteOffset } = screenLayout.fill(0)
    this.tester = new RowTester(filter)
    this.recordWords = 2 + 3 * filter.columns.length
    this.words = new Int32Array(buffer, byteOffset, IS_COMMENT / 4)
    const needed = Math.max(minWidth, ...filter.columns.map(({ index }) => index + 1))
    this.words.set([
      dialect.delimiter,
      needed,
      Math.min(MOST_FIELDS, maxWidth),
      4 * this.recordWords,
    ])
    for (const mark of dialect.comments) screenLayout[IS_COMMENT + mark.charCodeAt(0)] = 1
    const slots = new Uint16Array(buffer, byteOffset + SLOTS, MOST_FIELDS)
    for (const [slot, { index }] of filter.columns.entries()) slots[index] = slot + 1
  }

  /** Returns how far the rows from `rows.at` on are known to be kept. The next one needs the full rules. */
  clear(rows: Rows): number {
    const { at, limit, bytes } = rows
    const { from, to } = this.passed
    const offset = rows.offsetOf(at)
    if (offset >= from && offset < to) return at + to - offset
    const { tester, recordWords, tally } = this
    const { loops, screenLayout, screened } = this.memory
    const origin = bytes.byteOffset
    const mostRows = Math.floor(SCREEN_WORDS / recordWords)
    const job = [origin, screenLayout.byteOffset, screened.byteOffset, mostRows] as const
    let stop = loops.splitRows(origin + at, origin + limit, ...job) - origin
    let dropped = 0
    for (
      let record = 0, end = this.words[COUNT] * recordWords;
      record < end;
      record += recordWords
    ) {
      const verdict = tester.test(bytes, screened, record + 2)
      if (verdict === KEPT) continue
      if (verdict !== DROPPED) {
        stop = screened[record]
        break
      }
      for (let i = screened[record], rowEnd = screened[record + 1]; i < rowEnd; i++) bytes[i] = LF
      dropped++
    }
    tally.entries += dropped
    tally.dropped = (tally.dropped ?? 0) + dropped
    this.passed = { from: offset, to: offset + stop - at }
    return stop
  }
}
