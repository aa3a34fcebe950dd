// The first rows of parts in text, and what they show of whether the parts belong together.

import { plural, quoted } from '@graphmill/runtime/internal'
import type { ReadOptions } from '../../contract/read-options.js'
import { FaultError } from '../../files/faults.js'
import { TOP_ROWS } from '../../table/dialect.js'
import { BLANKS, type Dialect, Rows } from '../../table/rows.js'
import { commonest, isNumeric } from '../../text/numbers.js'
import { disagreement, theColumns } from './agreement.js'
import { namesBothEnds } from './column-roles.js'
import { joinTexts, mapParts, type PartText } from './joined-text.js'

/** Enough to see a header above its data. */
const LEAST_TOP_ROWS = 4
const KEPT_CHARACTERS = 1000

export interface TopRow {
  /** The start of its fields, with zero bytes between them. Thousands are kept. */
  text: string
  width: number
  /** Where the next row starts in the part's file. */
  end: number
}

export interface PartTop {
  text: PartText
  rows: TopRow[]
}

const fieldsOf = ({ text }: TopRow) => text.split('\0')
export const show = (row: TopRow) => quoted(fieldsOf(row).join(' '))
export const isSameRow = (a: TopRow, b?: TopRow) => a.text.toLowerCase() === b?.text.toLowerCase()

/** Refuses parts that cannot be of one table. */
export function readTops(
  texts: PartText[],
  dialect: Dialect,
  options: ReadOptions,
): Promise<PartTop[]> {
  const whole = joinTexts(texts)
  const reader = new Rows(whole, dialect)
  const starts = new Map(whole.segments?.map(({ name, at }) => [name, at]))
  let first: PartTop | undefined
  return mapParts(texts, (text) => {
    const part: PartTop = { text, rows: [] }
    const at = starts.get(text.name) ?? 0
    reader.seek(at, at + text.end - text.start)
    // A later part is followed further if it may have the first one's title.
    const mayHaveTitle = () => !first || first.rows[0].width !== first.rows.at(-1)?.width
    while (part.rows.length < (mayHaveTitle() ? TOP_ROWS : LEAST_TOP_ROWS) && hasRow(reader)) {
      const { marker, width } = reader
      const fields = reader.texts()
      if (marker === 'loose' || (marker === 'tight' && !namesBothEnds(fields))) continue
      part.rows.push({
        text: fields.slice(0, width).join('\0').slice(0, KEPT_CHARACTERS),
        width: fields.length,
        end: Math.min(text.end, text.start + reader.offsetOf(reader.at) - at),
      })
    }
    if (part.rows.length === 0) return part
    first ??= part
    checkAgreement(first, part, dialect, options)
    return part
  })
}

/** Stops quietly at a malformed row, which the reading proper reports. */
function hasRow(reader: Rows): boolean {
  try {
    return reader.next()
  } catch (error) {
    if (!(error instanceof FaultError) || error.fault.revisions?.notUtf8) throw error
    return false
  }
}

function checkAgreement(first: PartTop, part: PartTop, dialect: Dialect, options: ReadOptions) {
  const [own, ...below] = part.rows
  const header = first.rows.find((row) => namesBothEnds(fieldsOf(row)))
  const sharesTop = header
    ? part.rows.some((row) => isSameRow(row, header))
    : isSameRow(own, first.rows[0])
  if (sharesTop) return
  const top = `the first row ${show(first.rows[0])}`
  const data = below.length > 0 ? below : first.rows.slice(1)
  if (options.header !== false && (namesBothEnds(fieldsOf(own)) || headsNumbers(own, data)))
    throw disagreement(
      [first.text.name, header ? theColumns(fieldsOf(header)) : top],
      [part.text.name, theColumns(fieldsOf(own))],
    )

  // R writes no name above its row names, so the rows' widths count before the header's.
  const widthOf = ({ rows }: PartTop) => commonest(rows.map(({ width }) => width).reverse())
  const [expected, width] = [widthOf(first), widthOf(part)]
  const mayDiffer = dialect.braces || (dialect.delimiter === BLANKS && options.columns && width > 1)
  if (width !== expected && !mayDiffer)
    throw disagreement(
      [first.text.name, `${plural(expected, 'column')} and ${top}`],
      [part.text.name, `${width} and ${show(own)}`],
    )
}

/** Words at the top of a column of numbers, and no number beside them. */
function headsNumbers(row: TopRow, data: TopRow[]): boolean {
  const [fields, below] = [fieldsOf(row), data.map(fieldsOf)]
  return (
    below.length > 0 &&
    !fields.some((field) => /^\d/.test(field) || isNumeric(field)) &&
    fields.some((field, i) => field !== '' && below.every((other) => isNumeric(other[i] ?? '')))
  )
}

/**
 * For a part that lacks the first one's header. Its first row is another header, and no edge, if it
 * has some of the same names, or if it is words where further parts have the header.
 */
export function refuseOtherHeader(
  first: PartTop,
  header: TopRow,
  { text, rows: [own] }: PartTop,
  othersHaveIt: boolean,
): void {
  const wordsOf = (row: TopRow) =>
    fieldsOf(row).flatMap((field) => (field && !isNumeric(field) ? field.toLowerCase() : []))
  const sharesNames = wordsOf(own).some((word) => wordsOf(header).includes(word))
  if (sharesNames || (othersHaveIt && !fieldsOf(own).some(isNumeric)))
    throw disagreement(
      [first.text.name, theColumns(fieldsOf(header))],
      [text.name, `the first row ${show(own)}`],
    )
}
