// Finds where the data of a table starts: below any title, and below the header if there is one.

import { InputError } from '@graphmill/runtime'
import { option, plural, quoted, say } from '@graphmill/runtime/internal'
import type { PlanContext } from '../contract/plan.js'
import { placeOf } from '../files/faults.js'
import { commonest, isInteger, isNumeric } from '../text/numbers.js'
import { normalised } from './column-names.js'
import { columnNumber } from './columns.js'
import {
  commentFields,
  hasOwnHeader,
  type PreviewRow,
  type TablePreview,
  TOP_ROWS,
} from './dialect.js'
import { headerEvidence, recursBelow } from './header-evidence.js'
import { namedPairs, namesBothEnds } from './named-pairs.js'
import { BLANKS } from './rows.js'

export interface TableTop {
  header?: PreviewRow
  /** The header's fields, lined up with the data. */
  names?: string[]
  /** The previewed rows below. */
  data: PreviewRow[]
  dataOffset: number
}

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
    const known =
      isGuess &&
      header?.marker === 'none' &&
      header.fields.slice(0, 2).find((id) => options.isKnownId?.(id))
    if (header && known)
      throw new InputError(
        say`${placeOf(input, header.offset)}: ${show(header)} looks like a header, but ${quoted(known)} is a vertex. Pass ${option('header', true)} or ${option('header', false)}.`,
      )
    const above = header?.marker === 'loose' ? undefined : (header ?? rows[titles - 1])
    const dataOffset = above?.nextOffset ?? input.start
    const data = rows.filter((row) => row.offset >= dataOffset)
    const names = header && hasRowNames(header, data) ? ['', ...header.fields] : header?.fields
    return { header, names, dataOffset, data }
  }

  const titles = countTitles(rows)
  if (options.header === false) return top(titles)
  const comment = commentedHeader(preview)
  const [opening, ...rest] = rows
  const isOurs = comment?.marker === 'loose' && hasOwnHeader(preview)
  if (isOurs && !options.header && !(opening && headsIntegers(opening, rest)))
    return top(0, comment)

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
  const fitsComment = comment && (wanted.length > 0 ? namesWanted(comment) : !options.header)
  if (fitsComment && !(opening && headerEvidence(opening, rest) === 'strong'))
    return top(0, comment)

  const [first, ...below] = rows.slice(titles)
  if (!first) return top(0)
  if (options.header || wanted.length > 0) return top(titles, first)

  const used = options.columns?.map((column) => Number(column) - 1)
  const evidence = headerEvidence(first, below, used)
  if (evidence) {
    if (evidence === 'weak')
      warn(
        say`${show(first)} was taken as the header. Pass ${option('header', false)} if it is an edge.`,
      )
    return top(titles, first)
  }
  const isWords = (used ?? [0, 1])
    .slice(0, 2)
    .every((column) => /^\D{3,}$/.test(first.fields[column] ?? ''))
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
  if (hasRowNames(rows[titles - 1], rows.slice(titles))) return titles - 1
  const [first, ...below] = rows.slice(titles)
  const isNumbers = (row: PreviewRow) => row.fields.slice(0, 2).every(isNumeric)
  const tableFollows = isNumbers(first) || headerEvidence(first, below) !== undefined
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

const headsIntegers = (row: PreviewRow, below: PreviewRow[]) =>
  !isInteger(row.fields[0]) && below.length > 0 && below.every(({ fields }) => isInteger(fields[0]))

/** R writes the names of its rows without a header above them. */
export function hasRowNames(header: PreviewRow, data: PreviewRow[]): boolean {
  const isLonger = ({ width }: PreviewRow) => width === header.fields.length + 1
  const firsts = new Set(data.map(({ fields }) => fields[0]))
  if (header.width < 2 || header.fields.some(isNumeric) || header.marker !== 'none') return false
  if (data.length === 0 || !data.every(isLonger) || firsts.size < data.length) return false
  const isQuotedNumber = (row: PreviewRow) => row.isQuoted[0] === 1 && isInteger(row.fields[0])
  const countsNames = ({ fields }: PreviewRow, i: number) =>
    fields[0] === `${i + 1}` && !isNumeric(fields[1]) && namedPairs(header.fields).length > 0
  return data.every(isQuotedNumber) || data.every(countsNames)
}

/** As NumPy, SNAP and STRING write it: `#source,target`, or `# FromNodeId ToNodeId`. */
function commentedHeader(preview: TablePreview): PreviewRow | undefined {
  const { rows, tightRows, lastComment } = preview
  const above = tightRows.filter((row) => row.offset < (rows[0]?.offset ?? Infinity))
  const fits = ({ fields }: PreviewRow) =>
    fields.length === (rows[0]?.fields.length ?? fields.length)
  if (lastComment && above.every(({ offset }) => offset < lastComment.offset)) {
    const row = { ...lastComment, fields: commentFields(preview) }
    if (fits(row) && namesBothEnds(row.fields)) return row
  }
  return above.find((row) => {
    const bare = { ...row, fields: row.fields.with(0, row.fields[0].slice(1)) }
    const isPair = namedPairs(row.fields).length > 0 && rows.length > 0
    return fits(row) && (namesBothEnds(row.fields) || (isPair && headerEvidence(bare, rows)))
  })
}
