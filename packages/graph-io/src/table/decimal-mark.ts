import { option, quoted, say } from '@graphmill/runtime/internal'
import { SEMICOLON } from '../base/bytes.js'
import type { PlanContext } from '../contract/plan.js'
import { malformed, placeOf } from '../files/faults.js'
import type { Input } from '../files/input.js'
import {
  type DecimalMark,
  parseLocalNumber,
  parseNumber,
  parseNumberText,
} from '../text/numbers.js'
import { type Dialect, Rows } from './rows.js'

/**
 * Reads on until a weight shows which mark the file uses: `1,5` and `1.5` do, `1,500` does not.
 * If none does, only semicolons settle it, since spreadsheets use them where commas are decimal.
 */
export function findDecimalMark(
  input: Input,
  dialect: Dialect,
  column: number,
  { warn }: PlanContext,
): DecimalMark {
  const rows = new Rows(input, dialect)
  let doubtful: { text: string; offset: number } | undefined
  while (rows.next()) {
    if (rows.marker !== 'none' || rows.width <= column) continue
    const plain = parseNumber(rows.bytes, rows.starts[column], rows.ends[column])
    if (Number.isInteger(plain) && rows.ends[column] - rows.starts[column] < 4) continue
    const text = rows.text(column)
    const [withPoint, withComma] = [
      parseLocalNumber(text, 'point'),
      parseLocalNumber(text, 'comma'),
    ]
    if (Number.isNaN(withPoint) !== Number.isNaN(withComma))
      return Number.isNaN(withPoint) ? 'comma' : 'point'
    if (!Object.is(withPoint, withComma))
      doubtful ??= { text, offset: rows.offsetOf(rows.rowStart) }
  }
  if (!doubtful) return 'point'
  const { text, offset } = doubtful
  const readings = (['point', 'comma'] as const).map((mark) => parseLocalNumber(text, mark))
  if (dialect.delimiter === SEMICOLON) {
    warn(
      say`${placeOf(input, offset)}: ${quoted(text)} was read as ${readings[1]}. Pass ${option('decimal', 'point')} if it means ${readings[0]}.`,
    )
    return 'comma'
  }
  throw malformed(
    input,
    offset,
    say`the weight ${quoted(text)} could mean ${readings.join(' or ')}. Pass ${option('decimal', 'point')} for the first, or ${option('decimal', 'comma')} for the second.`,
  )
}

/** Spreadsheets that separate with semicolons also group thousands with points. */
export function warnOfDoubtfulPoints(
  subject: string,
  rows: { fields: string[] }[],
  column: number,
  { delimiter }: Dialect,
  { warn }: PlanContext,
): void {
  if (delimiter !== SEMICOLON) return
  const values = rows.map((row) => row.fields[column] ?? '')
  const pointed = values.filter((text) => text.includes('.'))
  const asGrouped = pointed.map((text) => parseLocalNumber(text, 'comma'))
  if (pointed.length === 0 || asGrouped.some(Number.isNaN)) return
  if (
    pointed.some((text) => Number.isNaN(parseNumberText(text))) ||
    values.some((text) => text.includes(','))
  )
    return
  warn(
    say`${subject} "${pointed[0]}" was read with a decimal point. Pass ${option('decimal', 'comma')} if it means ${asGrouped[0]}.`,
  )
}
