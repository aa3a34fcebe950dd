// The rows of typed columns that need the full rules: each is spelled out for `EdgeRows`.

import { isUtf8 } from 'node:buffer'
import { KIB, option, quoted, say } from '@graphmill/runtime/internal'
import type { ReadContext } from '../contract/plan.js'
import { malformed, readAgain } from '../files/faults.js'
import { EdgeRows, type Fields } from '../table/edge-rows.js'
import { columnsRead } from '../table/edge-rules.js'
import { addSpelledVertex, checkId } from '../text/ids.js'
import { EMPTY_LIST, NULL } from './cursor.js'
import { type ColumnarLayout, type ReadColumn, ROUNDED_ID } from './layout.js'
import { isNumber, isSpelledAsIs, mayBeRounded, spellValue } from './spelling.js'

/** More than any id has, so that one cut to this length is still refused. */
const MOST_FIELD_BYTES = 64 * KIB

export class SpelledEdges {
  private readonly fields: Fields
  private readonly rows: EdgeRows
  /** Without those that only a condition needs. */
  private readonly columns: [place: number, column: ReadColumn][]

  constructor(
    private readonly context: ReadContext,
    private readonly layout: ColumnarLayout,
    private readonly memory: Buffer,
  ) {
    const width = Math.max(...layout.columns.map(({ index }) => index)) + 1
    this.fields = {
      bytes: Buffer.allocUnsafe(4 * KIB),
      starts: new Int32Array(width),
      ends: new Int32Array(width),
      isQuoted: new Uint8Array(width),
      width,
      offset: 0,
    }
    for (const { index, type } of layout.columns)
      this.fields.isQuoted[index] = Number(!isNumber(type))
    const needed = columnsRead(layout.rules)
    this.columns = [...layout.columns.entries()].filter(([, { index }]) => needed.includes(index))
    this.rows = new EdgeRows(context, layout.rules, this.fields)
  }

  add(spans: Uint32Array[], entry: number, row: number): void {
    const { fields, layout } = this
    const { source, target, weight } = layout.rules.columns
    fields.offset = row
    let [used, hasEmptyList] = [0, false]
    for (const [place, column] of this.columns)
      hasEmptyList ||= column.isList && spans[place][2 * entry] === EMPTY_LIST
    for (const [place, column] of this.columns) {
      const { index, type } = column
      const isEnd = index === source || index === target
      if (hasEmptyList && (column.isList || !isEnd)) continue
      const start = spans[place][2 * entry]
      const value = this.memory.subarray(start, spans[place][2 * entry + 1])
      const isText = isSpelledAsIs(type)
      if (isText) this.checkText(column, value, isEnd)
      const text =
        isText || start === NULL ? '' : spellValue(type, value.subarray(0, MOST_FIELD_BYTES))
      const isMissing = start === NULL || (type.kind === 'float' && text === '')
      if (isMissing && (isEnd || index === weight)) throw this.fault(column, 'is empty')
      if (isEnd && type.kind === 'float' && mayBeRounded(value))
        this.context.tally.firstSeen[ROUNDED_ID] ??= row
      used = this.setField(index, used, isText ? value : text)
    }
    if (hasEmptyList) this.addVertex()
    else this.rows.add()
  }

  /** Of a row that a condition drops, in which nothing is a fault. */
  addEnds(spans: Uint32Array[], entry: number): void {
    let used = 0
    for (const [place, { index, type }] of this.columns) {
      const value = this.memory.subarray(spans[place][2 * entry], spans[place][2 * entry + 1])
      const isVoid = value.length === 0 || (isSpelledAsIs(type) && !isUtf8(value))
      const field = isSpelledAsIs(type) ? value : isVoid ? '' : spellValue(type, value)
      used = this.setField(index, used, isVoid ? '' : field)
    }
    this.rows.addEnds()
  }

  /** Returns where it ends. */
  private setField(index: number, start: number, value: Buffer | string): number {
    const { fields } = this
    const length = Math.min(MOST_FIELD_BYTES, value.length)
    if (start + length > fields.bytes.length)
      fields.bytes = Buffer.concat([fields.bytes], 2 * (start + length))
    if (typeof value === 'string') fields.bytes.write(value, start, length, 'latin1')
    else value.copy(fields.bytes, start, 0, length)
    fields.starts[index] = start
    fields.ends[index] = start + length
    return start + length
  }

  /** The end that is no list. */
  private addVertex(): void {
    this.context.tally.entries++
    const { columns, rules, bipartite } = this.layout
    const { bytes, starts, ends } = this.fields
    const { source, target } = rules.columns
    const isSource = columns.some(({ index, isList }) => index === target && isList)
    const index = isSource ? source : target
    checkId(this.rows, starts[index], ends[index], isSource ? 'source' : 'target')
    addSpelledVertex(
      this.context.sink,
      bytes,
      starts[index],
      ends[index],
      Number(bipartite && !isSource),
    )
  }

  private checkText(column: ReadColumn, value: Buffer, isEnd: boolean): void {
    if (isUtf8(value) && !value.includes(0)) return
    if (isEnd && column.type.kind === 'bytes')
      throw readAgain(this.context.input, this.fields.offset, { binaryIds: true })
    throw this.fault(column, isUtf8(value) ? 'has a zero byte in its text' : 'is not valid UTF-8')
  }

  private fault({ name }: ReadColumn, cause: string) {
    return malformed(
      this.context.input,
      this.fields.offset,
      say`the column ${quoted(name)} ${cause}. Correct the row, or choose other columns with ${option('columns')}.`,
    )
  }
}
