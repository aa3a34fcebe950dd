// Makes edges of rows by the full rules, whatever kind of file they come from.

import { type Message, option, quoted, say } from '@graphmill/runtime/internal'
import type { ReadContext } from '../contract/plan.js'
import { malformed, readAgain } from '../files/faults.js'
import { addSpelledEdge, checkId } from '../text/ids.js'
import { isNumeric, parseLocalNumber, parseNumber } from '../text/numbers.js'
import { EDGE_TYPES, NO_COLUMN } from './columns.js'
import type { EdgeRules } from './edge-rules.js'

/** The current row. Only the columns that the rules name need to be set. */
export interface Fields {
  /** Each field is `bytes[starts[column], ends[column])`, in UTF-8 without a zero byte. */
  bytes: Buffer
  starts: Int32Array
  ends: Int32Array
  /** Whether the file marks the field as text, so that `NA` is a name. */
  isQuoted: Uint8Array
  /** Columns from this one on are empty. */
  width: number
  /** Where the row is in its input. */
  offset: number
}

export class EdgeRows {
  constructor(
    private readonly context: Pick<ReadContext, 'input' | 'sink' | 'tally'>,
    private readonly rules: EdgeRules,
    private readonly row: Fields,
  ) {}

  /** A given weight stands in for that of the row's column. */
  add(givenWeight?: number): void {
    const { source, target } = this.rules.columns
    const { starts, ends } = this.row
    checkId(this, starts[source], ends[source], 'source')
    checkId(this, starts[target], ends[target], 'target')
    const weight = givenWeight ?? this.weight()
    this.addEdge(source, target, weight)
    this.context.tally.entries++
    if (this.needsReverseEdge()) this.addEdge(target, source, weight)
  }

  fault(_index: number, message: Message) {
    return malformed(this.context.input, this.row.offset, message)
  }

  private text(column: number): string {
    const { bytes, starts, ends, width } = this.row
    return column < width ? bytes.toString('utf8', starts[column], ends[column]) : ''
  }

  /** Between the ids in two columns. */
  private addEdge(from: number, to: number, weight: number): void {
    const { bytes, starts, ends } = this.row
    addSpelledEdge(this.context.sink, bytes, starts[from], ends[from], starts[to], ends[to], weight)
  }

  private weight(): number {
    const { row } = this
    const { decimal, columns } = this.rules
    const column = columns.weight
    if (column === NO_COLUMN) return 1
    if (column < row.width && decimal !== 'comma') {
      const plain = parseNumber(row.bytes, row.starts[column], row.ends[column])
      if (!Number.isNaN(plain)) return plain
    }
    const text = this.text(column)
    const local = decimal ? parseLocalNumber(text, decimal) : Number.NaN
    if (!Number.isNaN(local)) return local
    if (isNumeric(text)) {
      if (!decimal) throw readAgain(this.context.input, row.offset, { localNumbers: true })
      throw this.fault(
        0,
        `the weight ${quoted(text)} does not fit the decimal ${decimal} of the other weights. Write them all one way.`,
      )
    }
    const cause =
      text === '' ? 'the weight is missing' : `the weight ${quoted(text)} is not a number`
    throw this.fault(
      0,
      say`${cause}. Correct the row, or pass ${option('columns', [columns.source + 1, columns.target + 1])} to read the graph without weights.`,
    )
  }

  private needsReverseEdge(): boolean {
    const { columns, directed, directionIsAssumed } = this.rules
    if (columns.type === NO_COLUMN || !(directed || directionIsAssumed)) return false
    const type = this.text(columns.type)
    const bothWays = (type === '' && this.rules.untypedGoBothWays) || EDGE_TYPES[type.toLowerCase()]
    if (bothWays === undefined) {
      throw this.fault(
        0,
        say`the type ${quoted(type)} is neither Directed nor Undirected. Correct the row, or pass ${option('directed', false)}.`,
      )
    }
    if (!bothWays && !directed && directionIsAssumed)
      throw readAgain(this.context.input, this.row.offset, { oneWay: true })
    return bothWays && directed && this.text(columns.source) !== this.text(columns.target)
  }
}
