// Reads a list of vertices, on all threads: one id to a line, or a table with a column of ids.

import { quoted } from '@graphmill/runtime/internal'
import { SIDE_NAMES } from '@graphmill/shard-format/internal'
import type { ReadContext, Reader } from '../contract/plan.js'
import { addSpelledVertex, addTextVertex, checkId } from '../text/ids.js'
import type { DecimalMark } from '../text/numbers.js'
import { NO_COLUMN } from './columns.js'
import { IdReader } from './id-reader.js'
import type { IdRules } from './id-rules.js'
import { type Dialect, Rows } from './rows.js'

export interface VertexTableLayout {
  dialect: Dialect
  id: number
  side: number
  /** The side of every vertex, if no column gives it. */
  usualSide?: number
  /** Whether `#tag` is an id rather than a comment. */
  tagsAreIds: boolean
  ids?: IdRules
  /** The further columns, each under a name of its own. The file may say that one is text, or give a default. */
  attributes?: { name: string; column: number; isText?: boolean; fallback?: string }[]
  /** As the user gave it. */
  decimal?: DecimalMark
  /** In characters, if that is known. */
  longestRow?: number
  /** Rows are known to span lines, so the file is not cut into pieces. */
  isSerial?: boolean
  /** Several rows for one vertex add to each other. Otherwise the last one counts. */
  mergesRows?: boolean
  /** Outside quotes, these stand for a missing value. */
  nulls?: string[]
  /** We wrote the file ourselves, from typed values. */
  isWritten?: boolean
}

export class VertexRows {
  readonly rows: Rows
  side = 0
  /** The row's id, unless that is just its field. */
  private respelled: string | undefined
  private readonly ids: IdReader | undefined

  constructor(
    private readonly context: Pick<ReadContext, 'input' | 'tally'>,
    private readonly layout: VertexTableLayout,
  ) {
    this.rows = new Rows(context.input, layout.dialect)
    this.ids = layout.ids && new IdReader(context, layout.ids)
  }

  get id(): string {
    return this.respelled ?? this.rows.text(this.layout.id)
  }

  /** Empty if it is missing. */
  value(column: number): string {
    const text = this.rows.text(column)
    return !this.rows.isQuoted[column] && this.layout.nulls?.includes(text) ? '' : text
  }

  /** Moves to the next row that names a vertex. */
  next(): boolean {
    const { rows, ids } = this
    const { id, tagsAreIds } = this.layout
    while (rows.next()) {
      if (rows.marker === 'loose' || (rows.marker === 'tight' && !tagsAreIds)) continue
      rows.refuseSwallowedRows([id], this.context.tally)
      const [from, to] =
        id < rows.width ? [rows.starts[id], rows.ends[id]] : [rows.rowStart, rows.rowStart]
      const isOdd = ids?.mayDiffer(rows.bytes, from, to)
      this.respelled = isOdd
        ? ids?.idOf(rows.text(id), rows.isQuoted[id] === 1, rows.offset)
        : undefined
      if (isOdd && this.respelled === undefined) continue
      checkId(rows, from, to, 'id')
      this.side = this.sideOfRow()
      return true
    }
    return false
  }

  addTo(sink: ReadContext['sink']): void {
    const { bytes, starts, ends } = this.rows
    const { id } = this.layout
    if (this.respelled) addTextVertex(sink, this.respelled, this.side)
    else addSpelledVertex(sink, bytes, starts[id], ends[id], this.side)
  }

  private sideOfRow(): number {
    const { side, usualSide = 0 } = this.layout
    if (side === NO_COLUMN) return usualSide
    const name = this.rows.text(side).toLowerCase()
    const index = (SIDE_NAMES as readonly string[]).indexOf(name)
    if (index >= 0) return index
    throw this.rows.fault(
      this.rows.rowStart,
      `the side ${quoted(name)} is neither left nor right. Correct the row.`,
    )
  }
}

export const vertexTableReader: Reader<VertexTableLayout> = {
  name: 'vertex-table',
  read(context, layout) {
    const vertices = new VertexRows(context, layout)
    if (layout.isSerial) {
      while (context.thread.isLeader && vertices.next()) {
        vertices.addTo(context.sink)
        context.countEntry(vertices.rows)
      }
      return
    }
    context.forEachPiece(vertices.rows, () => {
      for (; vertices.next(); context.tally.entries++) vertices.addTo(context.sink)
    })
  },
}
