// Works out what separates the fields of a table.

import { quoted, UsageError } from '@graphmill/runtime/internal'
import { extensionOf, type Input, readHead } from '../input/input.js'
import { SnagError } from '../input/snags.js'
import type { PlanContext } from '../plan.js'
import { commentMarks } from '../read-options.js'
import { COMMA, PIPE, SEMICOLON, SPACE, TAB } from '../text/bytes.js'
import { isInteger, isNumeric } from '../text/numbers.js'
import { skipLines } from '../text/pieces.js'
import { namesBothEnds } from './column-names.js'
import { BLANKS, type Dialect, type Marker, Rows } from './rows.js'

const SAMPLE_ROWS = 500
const SAMPLE_BYTES = 2 ** 18
/** A title, and then a header, lie within this many rows. */
export const TOP_ROWS = 10

const NAMED: Record<string, number> = {
  tab: TAB,
  comma: COMMA,
  semicolon: SEMICOLON,
  pipe: PIPE,
  space: BLANKS,
}

export interface SampleRow {
  fields: string[]
  /** Without empty fields at the end. */
  width: number
  marker: Marker
  firstIsQuoted: boolean
  offset: number
  nextOffset: number
}

export interface TableSample {
  input: Input
  dialect: Dialect
  /** Rows that are surely no comment. */
  rows: SampleRow[]
  /** Rows like `#a,b`. */
  tightRows: SampleRow[]
}

export function delimiterName(delimiter: number): string {
  return (
    Object.keys(NAMED).find((name) => NAMED[name] === delimiter) ??
    quoted(String.fromCharCode(delimiter))
  )
}

export function parseDelimiter(text: string): number {
  const named = NAMED[{ '\\t': 'tab', whitespace: 'space' }[text] ?? text.toLowerCase()]
  if (typeof named === 'number') return named
  if (!/^[\t -!#-/:-~]$/.test(text)) {
    throw new UsageError(
      `--delimiter takes one ASCII character other than a digit or a quote, or one of ${Object.keys(NAMED).join(', ')}.`,
    )
  }
  return text.charCodeAt(0) === SPACE ? BLANKS : text.charCodeAt(0)
}

/** Stops quietly at a malformed row: the reading proper reports it, or another dialect fits. */
export function sampleTable(input: Input, dialect: Dialect): TableSample {
  const reader = new Rows(input, dialect)
  const sample: TableSample = { input, dialect, rows: [], tightRows: [] }
  const { rows, tightRows } = sample
  try {
    while (rows.length < SAMPLE_ROWS && reader.next()) {
      const { width, marker } = reader
      const offset = reader.offsetOf(reader.rowStart)
      if (rows.length > TOP_ROWS && offset - rows[0].offset > SAMPLE_BYTES) break
      if (marker === 'loose') continue
      if (marker === 'tight' && tightRows.length === SAMPLE_ROWS) break
      const nextOffset = Math.min(input.end, reader.offsetOf(reader.at))
      const firstIsQuoted = reader.isQuoted[0] === 1
      const list = marker === 'none' ? rows : tightRows
      list.push({ fields: reader.texts(), width, marker, firstIsQuoted, offset, nextOffset })
    }
  } catch (error) {
    if (!(error instanceof SnagError) || error.snag.revisions) throw error
  }
  return sample
}

/** The most frequent value; the earliest of equals. */
export function commonest(values: number[]): number {
  const counts = new Map<number, number>()
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1)
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best), [0, 0])[0]
}

const evidence = ({ rows, tightRows }: TableSample) =>
  rows.length > 1 ? rows : [...rows, ...tightRows].slice(0, rows.length > 0 ? 1 : undefined)

function share(sample: TableSample, test: (row: SampleRow) => boolean): number {
  const rows = evidence(sample)
  return rows.filter(test).length / Math.max(1, rows.length)
}

const hasIntegerIds = (sample: TableSample) =>
  share(
    sample,
    ({ fields, width }) => width >= 2 && isInteger(fields[0]) && isInteger(fields[1]),
  ) >= 0.5

const hasKnownHeader = ({ rows }: TableSample) =>
  rows.slice(0, TOP_ROWS).some((row) => namesBothEnds(row.fields))

function evenness(sample: TableSample): number {
  const usual = commonest(evidence(sample).map((row) => row.fields.length))
  return share(sample, (row) => row.fields.length === usual)
}

/** Commas in `1,5` or `Doe, J.` are text when something else can separate the fields. */
function commasLookLikeText(sample: TableSample): boolean {
  const isText = (field: string) => isNumeric(field) || !/,\S/.test(field)
  return share(sample, (row) => row.fields.every(isText)) > 0.9
}

function beats(a: number[], b: number[]): boolean {
  const differing = a.findIndex((value, i) => value !== b[i])
  return differing >= 0 && a[differing] > b[differing]
}

export function chooseDialect(whole: Input, context: PlanContext, hint?: number): TableSample {
  const { options, note } = context
  const comments = commentMarks(options)
  const withDelimiter = (delimiter: number, input = whole) =>
    sampleTable(input, { delimiter, comments })
  const byBlanks = withDelimiter(BLANKS)

  // Excel reads and writes this first line.
  const stated = /^sep=(.?)$/i.exec(byBlanks.rows[0]?.fields[0] ?? '')
  if (stated && byBlanks.rows[0].offset === whole.start) {
    return withDelimiter(
      parseDelimiter(options.delimiter ?? (stated[1] || 'tab')),
      skipLines(whole, 1),
    )
  }
  if (options.delimiter !== undefined) return withDelimiter(parseDelimiter(options.delimiter))

  if (share(byBlanks, ({ fields }) => /^\{('|\}$)/.test(fields[2] ?? '')) > 0.9) {
    return sampleTable(whole, { delimiter: BLANKS, comments, braces: true })
  }
  const preferred = hint ?? { csv: COMMA, tsv: TAB }[extensionOf(whole.name)]
  // One that is nowhere in the rows that were sampled would split none of them.
  const sampledEnd = byBlanks.rows.at(-1)?.nextOffset ?? Infinity
  const head =
    sampledEnd - whole.start <= SAMPLE_BYTES ? readHead(whole, 2 * SAMPLE_BYTES) : undefined
  const candidates = [TAB, SEMICOLON, COMMA, PIPE]
    .filter((delimiter) => head?.includes(delimiter) ?? true)
    .map((delimiter) => withDelimiter(delimiter))
    .filter((sample) => hasKnownHeader(sample) || share(sample, (row) => row.width >= 2) >= 0.5)
  const rankOf = (sample: TableSample) => {
    const { delimiter } = sample.dialect
    const yieldsToComma = delimiter === SEMICOLON && !commasLookLikeText(sample)
    const precedence =
      delimiter === TAB
        ? 4
        : delimiter === PIPE
          ? 0
          : delimiter === COMMA
            ? 2
            : yieldsToComma
              ? 1
              : 3
    return [
      +hasKnownHeader(sample),
      +hasIntegerIds(sample),
      Math.round(evenness(sample) * 10),
      precedence,
    ]
  }
  const best = candidates.reduce<TableSample | undefined>(
    (leader, sample) => (!leader || beats(rankOf(sample), rankOf(leader)) ? sample : leader),
    undefined,
  )
  if (!best)
    return hint === undefined ||
      (share(byBlanks, (row) => row.width >= 2) > 0 && hasIntegerIds(byBlanks))
      ? byBlanks
      : withDelimiter(hint)
  if (
    hasKnownHeader(best) &&
    !(hasKnownHeader(byBlanks) && blanksFitBetter(byBlanks, best, preferred))
  )
    return best
  if (hasKnownHeader(byBlanks) || blanksFitBetter(byBlanks, best, preferred)) return byBlanks

  const rival = candidates.find((other) => other !== best && evenness(other) === 1)
  if (rival && !hasIntegerIds(best)) {
    const [taken, other] = [best, rival].map((sample) => delimiterName(sample.dialect.delimiter))
    note(
      `Fields were split at each ${taken}, but every row also has a ${other}. Pass --delimiter ${other} to split there.`,
    )
  }
  return best
}

/** As in `1 2 0,5`, `a b 0,5`, or columns lined up with several tabs. */
function blanksFitBetter(byBlanks: TableSample, other: TableSample, preferred?: number): boolean {
  if (hasIntegerIds(other)) return false
  if (hasIntegerIds(byBlanks) && share(byBlanks, (row) => row.fields.every(isNumeric)) >= 0.5)
    return true
  const { delimiter } = other.dialect
  if (delimiter === TAB) {
    const hasGap = ({ fields }: SampleRow) => fields[0] === '' || fields[1] === ''
    return evenness(byBlanks) === 1 && share(other, hasGap) >= 0.5
  }
  const endsInDecimal = ({ fields }: SampleRow) =>
    fields.length === 3 && isNumeric(fields[2]) && !(fields[0] + fields[1]).includes(',')
  return delimiter === COMMA && preferred !== COMMA && share(byBlanks, endsInDecimal) >= 0.5
}
