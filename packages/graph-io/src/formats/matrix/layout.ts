// Where the labels and the cells of an adjacency matrix lie, and whether a table is one.

import { normalised } from '../../table/column-names.js'
import type { PreviewRow, TablePreview } from '../../table/dialect.js'
import { isMissingMark } from '../../text/missing.js'
import { isNumeric } from '../../text/numbers.js'

/** A smaller square of numbers is as likely to be a few edges. */
const [LEAST_SIZE, SURE_SIZE] = [4, 8]

export interface MatrixShape {
  /** The row that labels the columns. */
  header?: PreviewRow
  /** Without the corner. */
  labels?: string[]
  hasRowLabels: boolean
  rows: PreviewRow[]
  columns: number
}

export const isEmptyCell = (text: string) => text === '' || text === '-' || isMissingMark(text)
const isCell = (text: string) =>
  isEmptyCell(text) || isNumeric(text) || /^(true|false)$/i.test(text)
const countsUp = (texts: string[]) =>
  ['0', '1'].includes(texts[0]) && texts.every((text, i) => Number(text) === Number(texts[0]) + i)

/** R turns the label `1` into `X1` above a column, and `East Asia` into `East.Asia`. */
export const labelKey = (label: string) => normalised(label.replace(/^[XV](?=\d)/, ''))

export function matrixShape({ rows: all }: TablePreview): MatrixShape {
  const [first, ...below] = all
  if (!first) return { hasRowLabels: false, rows: [], columns: 0 }
  // A delimiter may end every line.
  const excess = Number(all.every(({ fields }) => fields.at(-1) === ''))
  const widthOf = ({ fields }: PreviewRow) => fields.length - excess
  const names = first.fields.slice(0, widthOf(first))
  const isShort = below.length > 0 && names.length === widthOf(below[0]) - 1
  const hasCorner = !isShort && names[0] === '' && below.every(({ fields }) => fields[0] !== '')
  const hasHeader =
    isShort ||
    hasCorner ||
    !names.slice(1).every(isCell) ||
    (names.length > 3 && (countsUp(names) || (!isCell(names[0]) && countsUp(names.slice(1)))))
  const rows = hasHeader ? below : all
  const hasRowLabels =
    isShort ||
    hasCorner ||
    rows.some(({ fields }) => !isCell(fields[0])) ||
    (hasHeader && rows.length > 0 && rows.every(({ fields }, i) => fields[0] === names[i + 1]))
  const labels = hasHeader ? names.slice(Number(hasRowLabels && !isShort)) : undefined
  const columns = labels?.length ?? names.length - Number(hasRowLabels)
  return { header: hasHeader ? first : undefined, labels, hasRowLabels, rows, columns }
}

/** `isWhole` if the preview has all the rows. */
export function isAdjacencyMatrix(shape: MatrixShape, isWhole: boolean): boolean {
  const { labels, hasRowLabels, rows, columns } = shape
  const skip = Number(hasRowLabels)
  const fits = ({ fields, width }: PreviewRow) =>
    width <= columns + skip &&
    fields.length >= columns + skip &&
    fields.slice(skip, 100).every(isCell)
  const isShort = isWhole && rows.length < columns
  if (columns < 2 || rows.length > columns) return false
  if (rows.length === 0 || !rows.every(fits)) return false
  if (labels && hasRowLabels) {
    const keys = new Set(labels.map(labelKey))
    const isLabel = ({ fields }: PreviewRow) => keys.has(labelKey(fields[0]))
    // One that lacks rows is then refused as a matrix that is cut short.
    return rows.every(isLabel) && (!isShort || (columns >= SURE_SIZE && rows.length > 1))
  }
  if (isShort) return false
  const isLabelled = hasRowLabels || labels !== undefined
  if (columns < (isLabelled ? LEAST_SIZE - 1 : LEAST_SIZE)) return false
  const cell = (row: number, column: number) => rows[row].fields[column + skip]
  const corner = [...rows.keys()]
  const isZero = (text: string) => isEmptyCell(text) || Number(text) === 0
  const everyCell = (test: (row: number, column: number) => boolean) =>
    corner.every((row) => corner.every((column) => test(row, column)))
  return (
    corner.every((i) => isZero(cell(i, i))) ||
    everyCell((row, column) => cell(row, column) === cell(column, row)) ||
    everyCell((row, column) => isZero(cell(row, column)) || Number(cell(row, column)) === 1) ||
    (columns >= SURE_SIZE && corner.filter((i) => isZero(cell(i, 1))).length > rows.length / 4)
  )
}
