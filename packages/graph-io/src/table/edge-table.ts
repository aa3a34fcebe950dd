// Reads the rows of an edge table, on all threads.

import { type Message, option, plural, quoted, say } from '@graphmill/runtime/internal'
import { TAB } from '../base/bytes.js'
import type { ReadContext, Reader } from '../contract/plan.js'
import type { Input } from '../files/input.js'
import { isNumeric } from '../text/numbers.js'
import { NO_COLUMN } from './columns.js'
import { EdgeRows } from './edge-rows.js'
import type { EdgeTableLayout } from './layout.js'
import { PlainRows } from './plain-rows.js'
import { BLANKS, Rows } from './rows.js'

export const edgeTableReader: Reader<EdgeTableLayout> = {
  name: 'edge-table',
  read(context, layout) {
    const table = new EdgeTable(context, layout)
    context.forEachPiece(table.rows, () => table.read())
  },
}

/** The offset of the first row that names an id. */
export function findId(
  input: Input,
  { dialect, columns }: EdgeTableLayout,
  id: string,
): number | undefined {
  const rows = new Rows(input, dialect)
  while (rows.next()) {
    const namesId = rows.text(columns.source) === id || rows.text(columns.target) === id
    if (namesId && rows.marker !== 'loose') return rows.offset
  }
  return undefined
}

class EdgeTable {
  readonly rows: Rows
  private readonly plain: PlainRows | undefined
  private readonly edges: EdgeRows
  private readonly ends: number[]
  private readonly sourceName: Buffer

  constructor(
    private readonly context: ReadContext,
    private readonly layout: EdgeTableLayout,
  ) {
    const { source, target, names } = layout.columns
    this.ends = [source, target]
    this.plain = PlainRows.for(context, layout, () => this.edges)
    this.rows = new Rows(context.input, layout.dialect, this.plain?.window)
    this.edges = new EdgeRows(context, layout, this.rows)
    this.sourceName = Buffer.from(names?.[source] ?? '')
  }

  read(): void {
    const { rows, plain } = this
    const { tally } = this.context
    while (rows.at < rows.limit || rows.refill()) {
      const taken = plain?.read(rows) ?? 0
      tally.entries += taken
      if (rows.at === rows.limit) continue
      if (rows.takeRow() && (rows.marker === 'none' || this.isEdgeDespiteMarker())) this.addRow()
    }
    plain?.flush()
  }

  private addRow(): void {
    const { rows, layout } = this
    if (rows.width < layout.minWidth && layout.dialect.delimiter === TAB) this.retryWithBlanks()
    rows.refuseSwallowedRows(this.ends, this.context.tally)
    if (this.repeatsHeader()) {
      this.saw('repeatedHeader')
      return
    }
    this.checkWidth()
    this.edges.add()
  }

  /** Lines typed with spaces turn up in tab-separated files. */
  private retryWithBlanks(): void {
    const { rows, layout } = this
    if (rows.fullWidth >= layout.minWidth || rows.isQuoted.subarray(0, rows.fullWidth).includes(1))
      return
    const words = rows.texts().flatMap((field) => field.split(/ +/))
    const fits =
      layout.idsAreWords && words.length >= layout.minWidth && words.length <= layout.maxWidth
    if (words.length < 2 || !(fits || words.every(isNumeric))) return
    if (!words.every(isNumeric)) this.saw('blanks')
    rows.at = rows.rowStart
    rows.takeRow(BLANKS)
  }

  private checkWidth(): void {
    const { rows } = this
    const { minWidth, maxWidth, columns } = this.layout
    const needed = Math.max(columns.source, columns.target) + 1
    if (rows.width >= minWidth && rows.width <= maxWidth) return
    // An empty id or weight at the end of the row has its own message.
    if (rows.width < minWidth && rows.fullWidth >= minWidth) return
    const found = `the row ${quoted(rows.texts().join(' '))} has ${plural(rows.width, 'field')}`
    if (rows.width < needed) {
      throw this.fault(
        say`${found}, but an edge needs ${needed}. Complete the row, or say how to read the file with ${option('delimiter')}, ${option('columns')}, ${option('skipLines')} or ${option('format')}.`,
      )
    }
    const usual = rows.width < minWidth ? minWidth : maxWidth
    const remedy =
      columns.names && rows.width > usual
        ? 'Quote any field that contains the delimiter.'
        : say`Correct the row, pass ${option('columns', [columns.source + 1, columns.target + 1])} to ignore the other columns, or ${option('format', 'adjacency-list')} if each row lists neighbours.`
    throw this.fault(say`${found}, but the table has ${usual}. ${remedy}`)
  }

  private repeatsHeader(): boolean {
    const { rows } = this
    const { columns, headerIsQuoted } = this.layout
    const { names, source } = columns
    return (
      names !== undefined &&
      rows.ends[source] - rows.starts[source] === this.sourceName.length &&
      rows.bytes[rows.starts[source]] === this.sourceName[0] &&
      (rows.isQuoted[0] === 1) === headerIsQuoted &&
      names.every((name, column) => rows.text(column) === name)
    )
  }

  private isEdgeDespiteMarker(): boolean {
    const { rows } = this
    const { lookalikes, minWidth, maxWidth, columns } = this.layout
    if (lookalikes === 'comment' || rows.marker === 'loose') return false
    if (rows.width < minWidth || rows.width > maxWidth) return false
    const hasNumber = columns.weight !== NO_COLUMN && !columns.weightIsInDict
    if (hasNumber && !isNumeric(rows.text(columns.weight))) return false
    this.saw('lookalike')
    return lookalikes === 'edge'
  }

  private saw(oddity: string): void {
    this.context.tally.firstSeen[oddity] ??= this.rows.offset
  }

  private fault(message: Message) {
    return this.rows.fault(this.rows.rowStart, message)
  }
}
