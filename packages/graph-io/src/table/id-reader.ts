// Applies a table's rules for ids to its fields, on a reader's thread.

import type { ReadContext } from '../contract/plan.js'
import { readAgain } from '../files/faults.js'
import { smallInteger } from '../text/numbers.js'
import { DOUBTFUL, type IdRules, MISSING, RESPELLED, wholeId } from './id-rules.js'

const LONGEST_MARK = 31

export class IdReader {
  /** For each first byte, a bit for each length that a mark has. */
  private readonly markLengths = new Int32Array(256)
  private readonly examinesAll: boolean

  constructor(
    private readonly context: Pick<ReadContext, 'input' | 'tally'>,
    private readonly rules: IdRules,
  ) {
    for (const mark of [...rules.missing, ...rules.doubtful]) {
      const bytes = Buffer.from(mark)
      this.markLengths[bytes[0]] |= 1 << Math.min(LONGEST_MARK, bytes.length)
    }
    this.examinesAll = rules.areWhole
  }

  /** A quick test, which is false for nearly every field that is its own id. */
  mayDiffer(bytes: Uint8Array, start: number, end: number): boolean {
    if (this.examinesAll) return smallInteger(bytes, start, end) < 0
    const length = Math.min(LONGEST_MARK, end - start)
    return length === 0 || ((this.markLengths[bytes[start]] >>> length) & 1) === 1
  }

  /** The id that a field stands for, or undefined if it is missing. `offset` is where its row is. */
  idOf(text: string, isQuoted: boolean, offset: number): string | undefined {
    const { areWhole, missing, isAsked, doubtful } = this.rules
    const { input, tally } = this.context
    if ((isAsked || !isQuoted) && missing.includes(text)) {
      tally.firstSeen[MISSING + text] ??= offset
      return undefined
    }
    if (!isQuoted && doubtful.includes(text)) tally.firstSeen[DOUBTFUL + text] ??= offset
    if (!areWhole || text === '') return text
    const id = wholeId(text)
    if (id === undefined) throw readAgain(input, offset, { wholeIds: false })
    if (id !== text) tally.firstSeen[RESPELLED] ??= offset
    return id
  }
}
