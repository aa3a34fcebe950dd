// Finds where the data of a table starts: below any title, and below the header if there is one.

import { InputError } from '@graphmill/runtime'
import { option, plural, quoted, say } from '@graphmill/runtime/internal'
import type { PlanContext } from '../contract/plan.js'
import { placeOf } from '../files/faults.js'
import { commonest, isInteger, isNumeric } from '../text/numbers.js'
import { namesBothEnds, normalised, pairStem } from './column-names.js'
import { type PreviewRow, type TablePreview, TOP_ROWS } from './dialect.js'
import { BLANKS } from './rows.js'

export interface TableTop {
  header?: PreviewRow
  /** The previewed rows below. */
  data: PreviewRow[]
  dataOffset: number
}

export const columnNumber = (column: string | number) =>
  isInteger(String(column)) ? Number(column) : undefined

export function findTop(preview: TablePreview, context: PlanContext): TableTop {
  const { options, warn } = context
  const { rows, input } = preview
  const wanted = (options.columns ?? [])
    .filter((column) => columnNumber(column) === undefined)
    .map(String)
  const namesWanted = ({ fields }: PreviewRow) =>
    wanted.length > 0
      ? wanted.every((name) => fields.some((field) => normalised(field) === normalised(name)))
      : namesBothEnds(fields)
  const show = (row: PreviewRow) => quoted(row.fields.slice(0, row.width).join(' '))
  const top = (titles: number, header?: PreviewRow): TableTop => {
    if (titles > 0) {
      warn(
        `${placeOf(input, rows[0].offset)}: ${plural(titles, 'line')} above the table, starting ${show(rows[0])}, ${titles > 1 ? 'were' : 'was'} skipped as a title.`,
      )
    }
    const isGuess = options.header === undefined && wanted.length === 0
    const known = isGuess && header?.fields.slice(0, 2).find((id) => options.isKnownId?.(id))
    if (header && known)
      throw new InputError(
        say`${placeOf(input, header.offset)}: ${show(header)} looks like a header, but ${quoted(known)} is a vertex. Pass ${option('header', true)} or ${option('header', false)}.`,
      )
    const above = header ?? rows[titles - 1]
    const dataOffset = above?.nextOffset ?? input.start
    return { header, dataOffset, data: rows.filter((row) => row.offset >= dataOffset) }
  }

  const titles = countTitles(rows)
  if (options.header === false) return top(titles)

  const named = rows.slice(0, TOP_ROWS).findIndex(namesWanted)
  if (named >= 0 && rows.slice(0, named).every((row) => couldBeTitle(row, rows.slice(named)))) {
    const isSure =
      wanted.length > 0 || options.header || !recursBelow(rows[named], rows.slice(named + 1))
    if (!isSure)
      warn(
        say`${show(rows[named])} was taken as the header, though these are also ids. Pass ${option('header', false)} if it is an edge.`,
      )
    return top(named, rows[named])
  }
  // As NumPy writes it: `#source,target`.
  const commented = preview.tightRows.find(
    (row) => row.offset < (rows[0]?.offset ?? Infinity) && namesWanted(row),
  )
  if (commented && (rows.length === 0 || commented.fields.length === rows[0].fields.length))
    return top(0, commented)

  const [first, ...below] = rows.slice(titles)
  if (!first) return top(0)
  if (options.header || wanted.length > 0) return top(titles, first)

  const used =
    options.columns?.map((column) => Number(column) - 1) ??
    [0, 1, 2].slice(0, Math.max(2, first.width))
  if (
    !recursBelow(first, below) &&
    (headsNumbers(first, below, used) || isNamedPair(first, below))
  ) {
    const hasWords = first.fields.slice(0, 2).every((field) => normalised(field).length > 2)
    if (!hasWords || below.length < 2)
      warn(
        say`${show(first)} was taken as the header. Pass ${option('header', false)} if it is an edge.`,
      )
    return top(titles, first)
  }
  const isWords = used.slice(0, 2).every((column) => /^\D{3,}$/.test(first.fields[column] ?? ''))
  if (
    preview.dialect.delimiter !== BLANKS &&
    isWords &&
    below.length > 0 &&
    !recursBelow(first, below, used)
  ) {
    warn(
      say`The first row, ${show(first)}, was taken as an edge. Pass ${option('header', true)} if it names the columns.`,
    )
  }
  return top(titles)
}

/** Rows of words, of another width than the table's, above a header or above numbers. */
function countTitles(rows: PreviewRow[]): number {
  const usual = commonest(rows.map((row) => row.width).reverse())
  const fits = (row: PreviewRow) =>
    row.width === usual || (row.fields.length === usual && row.width >= 2)
  const titles = rows.findIndex(fits)
  if (usual < 2 || titles <= 0 || titles >= TOP_ROWS) return 0
  const [first, ...below] = rows.slice(titles)
  const isNumbers = (row: PreviewRow) => row.fields.slice(0, 2).every(isNumeric)
  const tableFollows =
    isNumbers(first) ||
    headsNumbers(first, below, [0, 1, 2].slice(0, usual)) ||
    isNamedPair(first, below)
  return tableFollows && rows.slice(0, titles).every((row) => couldBeTitle(row, rows.slice(titles)))
    ? titles
    : 0
}

function couldBeTitle(row: PreviewRow, below: PreviewRow[]): boolean {
  const startsWithNumbers = row.fields
    .slice(0, 2)
    .every((field) => isNumeric(field) || field === '')
  return !startsWithNumbers && (row.width < 2 || !recursBelow(row, below))
}

function recursBelow(row: PreviewRow, below: PreviewRow[], columns = [0, 1]): boolean {
  const ends = columns.slice(0, 2)
  const names = ends.map((column) => row.fields[column]).filter((name) => name)
  const isCopy = (other: PreviewRow) => other.fields.join() === row.fields.join()
  return below.some(
    (other) => !isCopy(other) && ends.some((column) => names.includes(other.fields[column])),
  )
}

/** Words above a column of numbers. */
function headsNumbers(row: PreviewRow, below: PreviewRow[], columns: number[]): boolean {
  const isNumbers = (column: number) =>
    below.length > 0 &&
    below.filter((other) => isNumeric(other.fields[column] ?? '')).length > 0.9 * below.length
  const isWord = (column: number) => !isNumeric(row.fields[column] ?? '')
  const isUnnamedIndex = row.fields[0] === '' && row.width > 2
  return (
    isUnnamedIndex ||
    (columns.every(isWord) && columns.some((column) => isNumbers(column) && row.fields[column]))
  )
}

function isNamedPair({ fields }: PreviewRow, below: PreviewRow[]): boolean {
  const stem = fields.length >= 2 ? pairStem(fields[0], fields[1]) : undefined
  if (stem === undefined || below.length === 0) return false
  return !below.some((row) => row.fields.slice(0, 2).some((id) => normalised(id).startsWith(stem)))
}
