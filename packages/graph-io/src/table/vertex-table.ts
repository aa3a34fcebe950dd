// A list of vertices: one id to a line, or a table with an id column.

import { quoted } from '@graphmill/runtime/internal'
import { SIDE_NAMES } from '@graphmill/shard-format/internal'
import { COMMA, SEMICOLON, TAB } from '../base/bytes.js'
import { type Part, type PlanContext, partOf, type Reader } from '../contract/plan.js'
import { commentMarks } from '../contract/read-options.js'
import { malformedFile, placeOf } from '../files/faults.js'
import type { Input } from '../files/input.js'
import { addSpelledVertex, checkId } from '../text/ids.js'
import { isInteger } from '../text/numbers.js'
import { rolesIn } from './column-names.js'
import { NO_COLUMN } from './columns.js'
import { previewTable, type TablePreview } from './dialect.js'
import { BLANKS, type Dialect, Rows, WHOLE_LINE } from './rows.js'

interface VertexTableLayout {
  dialect: Dialect
  id: number
  side: number
  /** Whether `#tag` is an id rather than a comment. */
  tagsAreIds: boolean
}

export const vertexTableReader: Reader<VertexTableLayout> = {
  name: 'vertex-table',
  read({ input, sink, tally, forEachPiece }, { dialect, id, side, tagsAreIds }) {
    const rows = new Rows(input, dialect)
    forEachPiece(rows, () => {
      while (rows.next()) {
        if (rows.marker === 'loose' || (rows.marker === 'tight' && !tagsAreIds)) continue
        const [from, to] =
          id < rows.width ? [rows.starts[id], rows.ends[id]] : [rows.rowStart, rows.rowStart]
        checkId(rows, from, to, 'id')
        const sideName = side === NO_COLUMN ? 'left' : rows.text(side).toLowerCase()
        const sideIndex = (SIDE_NAMES as readonly string[]).indexOf(sideName)
        if (sideIndex < 0)
          throw rows.fault(
            from,
            `the side ${quoted(sideName)} is neither left nor right. Correct the row.`,
          )
        addSpelledVertex(sink, rows.bytes, from, to, sideIndex)
        tally.entries++
      }
    })
  },
}

export interface VertexListOptions {
  bipartite?: boolean
  /** The format fixes the layout: ids first on each line, and no header. */
  plain?: boolean
}

export function planVertexTable(
  input: Input,
  { options, warn }: PlanContext,
  { bipartite, plain }: VertexListOptions,
): Part {
  const comments = commentMarks(options)
  const split = (delimiter: number) => previewTable(input, { delimiter, comments })
  const preview = plain
    ? split(BLANKS)
    : chooseSplit([TAB, SEMICOLON, COMMA].map(split), split(BLANKS), split(WHOLE_LINE))
  const [first, ...below] = preview.rows
  const roles = rolesIn(first?.fields ?? [])
  const headsIntegers =
    below.length > 0 &&
    !isInteger(first.fields[0]) &&
    below.every((row) => isInteger(row.fields[0]))
  const isNamed = roles.id.length > 0 || /^(name|label)$/i.test(first?.fields[0] ?? '')
  const hasHeader = !plain && (isNamed || headsIntegers)
  if (hasHeader && !isNamed) {
    warn(
      `${placeOf(input, first.offset)}: ${quoted(first.fields[0])} was taken as a header. Add a line "id" above it if it is a vertex.`,
    )
  }
  const side = hasHeader && bipartite ? (roles.side[0] ?? NO_COLUMN) : NO_COLUMN
  if (bipartite && side === NO_COLUMN) {
    throw malformedFile(
      input,
      'the vertices of a bipartite graph need a header with the columns id and side, where side is left or right.',
    )
  }
  const data = { ...input, start: hasHeader ? first.nextOffset : input.start }
  const id = hasHeader ? (roles.id[0] ?? 0) : 0
  const ids = (hasHeader ? below : preview.rows).map((row) => row.fields[id] ?? '')
  const tagsAreIds = options.comments === undefined && !plain && !ids.some(isInteger)
  return partOf(vertexTableReader, data, { dialect: preview.dialect, id, side, tagsAreIds })
}

/** A line is one id, spaces and commas included, unless a header or numbers show columns. */
function chooseSplit(
  delimited: TablePreview[],
  byBlanks: TablePreview,
  whole: TablePreview,
): TablePreview {
  const hasColumns = ({ rows: [first, ...below], dialect }: TablePreview) => {
    if (!first || first.fields.length < 2) return false
    const rows = below.length > 0 ? below : [first]
    return (
      rolesIn(first.fields).id.length > 0 ||
      dialect.delimiter === TAB ||
      rows.every((row) => isInteger(row.fields[0]))
    )
  }
  return [...delimited, byBlanks].find(hasColumns) ?? whole
}
