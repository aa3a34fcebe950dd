// Reads a list of vertices, on all threads: one id to a line, or a table with a column of ids.

import { quoted } from '@graphmill/runtime/internal'
import { SIDE_NAMES } from '@graphmill/shard-format/internal'
import type { Reader } from '../contract/plan.js'
import { addSpelledVertex, addTextVertex, checkId } from '../text/ids.js'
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
}

export const vertexTableReader: Reader<VertexTableLayout> = {
  name: 'vertex-table',
  read(context, layout) {
    const { input, sink, tally, forEachPiece } = context
    const { dialect, id, side, usualSide = 0, tagsAreIds } = layout
    const rows = new Rows(input, dialect)
    const ids = layout.ids && new IdReader(context, layout.ids)

    function sideOfRow(): number {
      if (side === NO_COLUMN) return usualSide
      const name = rows.text(side).toLowerCase()
      const index = (SIDE_NAMES as readonly string[]).indexOf(name)
      if (index >= 0) return index
      throw rows.fault(
        rows.rowStart,
        `the side ${quoted(name)} is neither left nor right. Correct the row.`,
      )
    }

    forEachPiece(rows, () => {
      while (rows.next()) {
        if (rows.marker === 'loose' || (rows.marker === 'tight' && !tagsAreIds)) continue
        rows.refuseSwallowedRows([id], tally)
        const [from, to] =
          id < rows.width ? [rows.starts[id], rows.ends[id]] : [rows.rowStart, rows.rowStart]
        const isOdd = ids?.mayDiffer(rows.bytes, from, to)
        const spelled = isOdd ? ids?.idOf(rows.text(id), rows.isQuoted[id] === 1, rows.offset) : ''
        if (spelled === undefined) continue
        checkId(rows, from, to, 'id')
        if (isOdd) addTextVertex(sink, spelled, sideOfRow())
        else addSpelledVertex(sink, rows.bytes, from, to, sideOfRow())
        tally.entries++
      }
    })
  },
}
