// Spells decoded Parquet columns as the rows of a table. Small integers, which most ids are, go
// straight into bytes: a string for each would cost more than all the rest of an import.

import { InputError } from '@graphmill/runtime'
import { KIB, option, quoted, say } from '@graphmill/runtime/internal'
import { LF, TAB } from '../../base/bytes.js'
import { delimitedField } from '../../text/fields.js'
import { writeDigits } from '../../text/numbers.js'

const BATCH_BYTES = 256 * KIB
/** Room for three small integers and what follows each. */
const ROW_BYTES = 33

export interface Chunk {
  rowStart: number
  columnData: ArrayLike<unknown>
}

export class ColumnCursor {
  private readonly chunks: Chunk[]
  private data: ArrayLike<unknown> = []
  /** The halves of 64-bit integers, which can be read without making a BigInt. */
  private words: Uint32Array | undefined
  private index = 0

  constructor(
    readonly name: string,
    chunks: Chunk[],
  ) {
    this.chunks = chunks.toSorted((a, b) => b.rowStart - a.rowStart)
  }

  next(): unknown {
    while (this.index === this.data.length) {
      const data = this.chunks.pop()?.columnData
      if (!data) return undefined
      const isWide = data instanceof BigInt64Array || data instanceof BigUint64Array
      this.words = isWide
        ? new Uint32Array(data.buffer, data.byteOffset, 2 * data.length)
        : undefined
      this.data = data
      this.index = 0
    }
    const at = this.index++
    return this.words?.[2 * at + 1] === 0 ? this.words[2 * at] : this.data[at]
  }
}

export class RowSpeller {
  private bytes = Buffer.allocUnsafeSlow(BATCH_BYTES + ROW_BYTES)

  constructor(private readonly fileName: string) {}

  /** Each batch is valid until the next. `first` counts the rows before these. */
  *spell(columns: ColumnCursor[], first: number, rows: number): Generator<Uint8Array> {
    let at = 0
    for (let row = 0; row < rows; row++) {
      for (const column of columns) {
        at = this.spellValue(column, at, first + row)
        this.bytes[at++] = TAB
      }
      this.bytes[at - 1] = LF
      if (at < BATCH_BYTES) continue
      yield this.bytes.subarray(0, at)
      at = 0
    }
    yield this.bytes.subarray(0, at)
  }

  private spellValue(column: ColumnCursor, at: number, row: number): number {
    const value = column.next()
    if (typeof value === 'number' && value >>> 0 === value)
      return writeDigits(this.bytes, at, value)
    if (!['string', 'bigint', 'number'].includes(typeof value)) {
      const cause =
        value === null || value === undefined ? 'is empty' : 'holds neither text nor a number'
      throw new InputError(
        say`${this.fileName}, row ${row + 1}: the column ${quoted(column.name)} ${cause}. Correct the row, or choose other columns with ${option('columns')}.`,
      )
    }
    const text = typeof value === 'string' ? delimitedField(value, '\t') : String(value)
    const room = at + 3 * text.length + ROW_BYTES
    if (room > this.bytes.length) this.bytes = Buffer.concat([this.bytes.subarray(0, at)], 2 * room)
    return at + this.bytes.write(text, at)
  }
}
