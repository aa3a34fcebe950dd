// An adjacency matrix: the cell in a row and a column is an edge from the first to the second.

import { formatCount, option, plural, quoted, say } from '@graphmill/runtime/internal'
import { COMMA } from '../../base/bytes.js'
import { type Clues, defineFormat } from '../../contract/format.js'
import { type Plan, type PlanContext, partOf, type Reader } from '../../contract/plan.js'
import { malformed, malformedFile, readAgain } from '../../files/faults.js'
import { chooseDialect, type TablePreview } from '../../table/dialect.js'
import { type Dialect, Rows } from '../../table/rows.js'
import { addTextEdge, addTextVertex, checkId } from '../../text/ids.js'
import { type DecimalMark, parseLocalNumber, parseNumber } from '../../text/numbers.js'
import type { Preview } from '../../text/preview.js'
import { isAdjacencyMatrix, isEmptyCell, labelKey, matrixShape } from './layout.js'

interface MatrixLayout {
  dialect: Dialect
  /** Of each column: its label, or its number. */
  ids: string[]
  hasColumnLabels: boolean
  hasRowLabels: boolean
  bipartite: boolean
  weighted: boolean
  decimal: DecimalMark
}

const TRUTHS: Record<string, number | undefined> = { true: 1, false: 0 }

/** NaN for what is no number. */
function cellValue(text: string, decimal: DecimalMark): number {
  if (isEmptyCell(text)) return 0
  const truth = TRUTHS[text.toLowerCase()]
  return typeof truth === 'number' ? truth : parseLocalNumber(text, decimal)
}

/** An infinite distance is no edge either. */
const isEdge = (value: number) => value !== 0 && value !== Infinity

const isWhole = ({ input, rows }: TablePreview) => {
  const rest = new Rows(
    { ...input, start: rows.at(-1)?.nextOffset ?? input.end },
    { delimiter: COMMA, comments: '#%' },
  )
  while (rest.next()) if (rest.marker === 'none') return false
  return true
}

async function planMatrix(context: PlanContext): Promise<Plan> {
  const { options, revisions, warn } = context
  const preview = chooseDialect(await context.text(), context)
  const { input, dialect } = preview
  const { header, labels, hasRowLabels, rows, columns } = matrixShape(preview)
  const keys = new Set(labels?.map(labelKey))
  const hasOtherRows =
    labels && hasRowLabels && !rows.some(({ fields }) => keys.has(labelKey(fields[0])))
  const isOblong = rows.length > columns || (rows.length < columns && isWhole(preview))
  const bipartite =
    options.bipartite || (hasOtherRows ?? false) || (isOblong && !labels && !hasRowLabels)
  if (bipartite && !options.bipartite)
    warn(`The rows and the columns of ${input.name} differ, so it was read as a bipartite graph.`)
  const bad = labels?.find(
    (label, i) => label === '' || (keys.size < columns && labels.indexOf(label) < i),
  )
  if (bad !== undefined) {
    const cause = bad ? `two columns are labelled ${quoted(bad)}` : 'a column has no label'
    throw malformed(input, header?.offset, `${cause}. Give each a label of its own.`)
  }

  const cells = rows.flatMap(({ fields }) => fields.slice(Number(hasRowLabels)))
  const hasCommas = dialect.delimiter !== COMMA && cells.some((cell) => cell.includes(','))
  const decimal = options.decimal ?? (hasCommas ? 'comma' : 'point')
  const isWeight = (cell: string) =>
    isEdge(cellValue(cell, decimal)) && cellValue(cell, decimal) !== 1
  const weighted = revisions.weighted ?? cells.some(isWeight)
  const ids = labels ?? Array.from({ length: columns }, (_, column) => `${column}`)
  const layout = {
    dialect,
    ids,
    hasColumnLabels: !!labels,
    hasRowLabels,
    bipartite,
    weighted,
    decimal,
  }
  const data = { ...input, start: header?.nextOffset ?? input.start }
  return {
    description: `an adjacency matrix (${labels || hasRowLabels ? 'with labels' : 'vertices numbered from 0'})`,
    weighted,
    bipartite,
    ends: labels,
    parts: [partOf(matrixReader, data, layout)],
  }
}

/** The id of each column, and of each row. Rows' labels are spelled better than those of columns. */
function idsOf(rows: Rows, layout: MatrixLayout): string[] {
  const { ids, hasColumnLabels, hasRowLabels, bipartite } = layout
  if (bipartite || !hasRowLabels) return ids
  const exact = new Map(ids.map((id, column) => [id, column]))
  const loose = new Map(ids.map((id, column) => [labelKey(id), column]))
  const named: string[] = []
  const seen = new Set<string>()
  for (let row = 0; row < ids.length && rows.next(); ) {
    if (rows.marker === 'loose') continue
    const label = rows.text(0)
    const column = hasColumnLabels ? (exact.get(label) ?? loose.get(labelKey(label))) : row
    if (column === undefined || named[column] !== undefined || seen.has(label)) {
      throw rows.fault(
        rows.rowStart,
        say`the row ${quoted(label)} has no column of its own. Correct the labels, or pass ${option('bipartite')} if rows and columns are different vertices.`,
      )
    }
    named[column] = label
    seen.add(label)
    row++
  }
  rows.seek(rows.input.start, rows.input.end)
  return ids.map((id, column) => named[column] ?? id)
}

const matrixReader: Reader<MatrixLayout> = {
  name: 'matrix',
  serial: true,
  read({ thread, input, sink, tally }, layout) {
    const { dialect, hasRowLabels, bipartite, weighted, decimal } = layout
    const rows = new Rows(input, dialect)
    const ids = idsOf(rows, layout)
    const skip = Number(hasRowLabels)
    for (const id of ids) {
      checkId(rows, 0, Buffer.byteLength(id), 'label')
      addTextVertex(sink, id, sink.targetSide)
    }
    let row = 0
    while (rows.next()) {
      if (rows.marker === 'loose' || (rows.marker === 'tight' && !hasRowLabels)) continue
      const { bytes, starts, ends, width, fullWidth } = rows
      if (width > ids.length + skip || fullWidth < ids.length + skip) {
        throw rows.fault(
          rows.rowStart,
          `the row has ${plural(fullWidth - skip, 'cell')}, but the matrix has ${plural(ids.length, 'column')}. Correct the row.`,
        )
      }
      if (hasRowLabels) checkId(rows, starts[0], ends[0], 'label')
      const source = hasRowLabels ? rows.text(0) : bipartite ? `${row}` : ids[row]
      if (++row > ids.length && !bipartite) break
      addTextVertex(sink, source, 0)
      for (let column = skip; column < width; column++) {
        let value =
          decimal === 'point' ? parseNumber(bytes, starts[column], ends[column]) : Number.NaN
        if (Number.isNaN(value)) value = cellValue(rows.text(column), decimal)
        if (!isEdge(value)) continue
        if (Number.isNaN(value))
          throw rows.fault(
            rows.rowStart,
            `the cell ${quoted(rows.text(column))} is not a number. Correct it.`,
          )
        if (value !== 1 && !weighted) throw readAgain(input, rows.offset, { weighted: true })
        addTextEdge(sink, source, ids[column - skip], value)
        tally.entries++
      }
      thread.throwIfStopped()
      thread.progress('reading', rows.offset, input.end)
    }
    if (row === ids.length || bipartite) return
    throw malformedFile(
      input,
      say`the matrix has ${plural(ids.length, 'column')}, but ${row > ids.length ? 'more' : `only ${formatCount(row)}`} rows. Check that it is whole, or pass ${option('bipartite')} if rows and columns are different vertices.`,
    )
  },
}

/** Nearly every table has more lines than any line has fields, and is passed over at once. */
function byShape({ input, filled }: Preview, { suggested, options }: Clues): boolean {
  const line = filled.at(-1)
  if (
    !line ||
    ![undefined, 'csv', 'tsv', 'edge-list', 'matrix', 'adjacency-list'].includes(suggested)
  )
    return false
  const marks = line.tokens.join('').replace(/[^,;|]/g, '').length
  if (filled.length > Math.max(line.width + marks, filled[0].width) + 1) return false
  const preview = chooseDialect(input, { options, warn() {} })
  return isAdjacencyMatrix(matrixShape(preview), isWhole(preview))
}

export const matrix = defineFormat({
  name: 'matrix',
  aliases: ['adjacency-matrix'],
  extensions: [],
  accepts: ['delimiter', 'decimal', 'comments', 'quotes', 'bipartite'],
  recognise: { byShape },
  plan: planMatrix,
  readers: [matrixReader],
})
