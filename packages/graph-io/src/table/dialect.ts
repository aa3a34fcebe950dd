// Works out what separates the fields of a table.

import { UsageError } from '@graphmill/runtime'
import { limitGarbage, option, quoted, say } from '@graphmill/runtime/internal'
import { MAX_ID_BYTES } from '@graphmill/shard-format/internal'
import { COMMA, PIPE, SEMICOLON, SPACE, TAB } from '../base/bytes.js'
import type { PlanContext } from '../contract/plan.js'
import { commentMarks } from '../contract/read-options.js'
import { FaultError } from '../files/faults.js'
import { extensionOf, type Input, readHead } from '../files/input.js'
import { commonest, isInteger, isNumeric } from '../text/numbers.js'
import { skipLines } from '../text/pieces.js'
import { namesBothEnds } from './named-pairs.js'
import { BLANKS, type Dialect, type Marker, Rows } from './rows.js'
import { SAMPLE_ROWS } from './sample.js'

const PREVIEW_BYTES = 2 ** 18
/** A text that is split at the wrong delimiter may have very many cells, each a string. */
const [MOST_HELD_BYTES, CELL_BYTES] = [2 ** 21, 32]
const LONG_ROW_BYTES = 2 ** 14
/** A title, and then a header, lie within this many rows. */
export const TOP_ROWS = 10

/** A preview of long rows ends early, and one of huge rows once it has a header and two more. */
export const isPreviewFull = (rows: number, bytes: number, cells = 0) =>
  (rows > TOP_ROWS && bytes > PREVIEW_BYTES) ||
  (rows > 2 && bytes > PREVIEW_BYTES && bytes + CELL_BYTES * cells > MOST_HELD_BYTES)

const NAMED: Record<string, number> = {
  tab: TAB,
  comma: COMMA,
  semicolon: SEMICOLON,
  pipe: PIPE,
  space: BLANKS,
}

export interface PreviewRow {
  fields: string[]
  /** Without empty fields at the end. */
  width: number
  marker: Marker
  /** 1 for each field that is in quotes. */
  isQuoted: Uint8Array
  offset: number
  nextOffset: number
}

export interface TablePreview {
  input: Input
  dialect: Dialect
  /** Rows that are surely no comment. */
  rows: PreviewRow[]
  /** Rows like `#a,b`. */
  tightRows: PreviewRow[]
  /** The last row like `# a,b` above the others. */
  lastComment?: PreviewRow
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
      say`${option('delimiter')} takes one ASCII character other than a digit or a quote, or one of ${Object.keys(NAMED).join(', ')}.`,
    )
  }
  return text.charCodeAt(0) === SPACE ? BLANKS : text.charCodeAt(0)
}

/** Stops quietly at a malformed row: the reading proper reports it, or another dialect fits. */
export function previewTable(input: Input, dialect: Dialect): TablePreview {
  const reader = new Rows(input, dialect)
  const preview: TablePreview = { input, dialect, rows: [], tightRows: [] }
  const { rows, tightRows } = preview
  // A longer field is no id and no attribute, so its start says enough.
  const mostBytes = dialect.braces ? Infinity : MAX_ID_BYTES + 1
  let cells = 0
  try {
    while (rows.length < SAMPLE_ROWS && reader.next()) {
      const { width, marker } = reader
      const offset = reader.offsetOf(reader.rowStart)
      if (isPreviewFull(rows.length, offset - rows[0]?.offset, cells)) break
      if (marker === 'loose' && rows.length > 0) continue
      if (marker === 'tight' && tightRows.length === SAMPLE_ROWS) break
      const nextOffset = Math.min(input.end, reader.offsetOf(reader.at))
      const isQuoted = reader.isQuoted.slice(0, reader.fullWidth)
      const row = { fields: reader.texts(mostBytes), width, marker, isQuoted, offset, nextOffset }
      if (marker === 'loose') preview.lastComment = row
      else (marker === 'none' ? rows : tightRows).push(row)
      cells += row.fields.length
      if (nextOffset - offset > LONG_ROW_BYTES) limitGarbage()
    }
  } catch (error) {
    if (!(error instanceof FaultError) || error.fault.revisions) throw error
  }
  return preview
}

const evidence = ({ rows, tightRows }: TablePreview) =>
  rows.length > 1 ? rows : [...rows, ...tightRows].slice(0, rows.length > 0 ? 1 : undefined)

function share(preview: TablePreview, test: (row: PreviewRow) => boolean): number {
  const rows = evidence(preview)
  return rows.filter(test).length / Math.max(1, rows.length)
}

const hasIntegerIds = (preview: TablePreview) =>
  share(
    preview,
    ({ fields, width }) => width >= 2 && isInteger(fields[0]) && isInteger(fields[1]),
  ) >= 0.5

/** The fields of the last comment above the rows, without its mark. */
export function commentFields({ lastComment }: TablePreview): string[] {
  const [first = '', ...others] = lastComment?.fields ?? []
  const bare = first.replace(/^(.)\1*\s*/, '')
  return bare ? [bare, ...others] : others
}

/** The comment with which our own edge lists name their columns. */
export const hasOwnHeader = (preview: TablePreview) =>
  /^source target( weight)?$/.test(commentFields(preview).join(' '))

const hasKnownHeader = ({ rows }: TablePreview) =>
  rows.slice(0, TOP_ROWS).some((row) => namesBothEnds(row.fields))

function evenness(preview: TablePreview): number {
  const usual = commonest(evidence(preview).map((row) => row.fields.length))
  return share(preview, (row) => row.fields.length === usual)
}

/** Commas in `1,5` or `Doe, J.` are text when something else can separate the fields. */
function commasLookLikeText(preview: TablePreview): boolean {
  const isText = (field: string) => isNumeric(field) || !/,\S/.test(field)
  return share(preview, (row) => row.fields.every(isText)) > 0.9
}

function beats(a: number[], b: number[]): boolean {
  const differing = a.findIndex((value, i) => value !== b[i])
  return differing >= 0 && a[differing] > b[differing]
}

export function chooseDialect(
  whole: Input,
  context: Pick<PlanContext, 'options' | 'warn'>,
  hint?: number,
): TablePreview {
  const { options, warn } = context
  const comments = commentMarks(options)
  const withDelimiter = (delimiter: number, input = whole) =>
    previewTable(input, { delimiter, comments, quotes: options.quotes })
  const byBlanks = withDelimiter(BLANKS)

  // Excel reads and writes this first line.
  const stated = /^sep=(.?)$/i.exec(byBlanks.rows[0]?.fields[0] ?? '')
  if (stated && byBlanks.rows[0].offset === whole.start) {
    return withDelimiter(
      parseDelimiter(options.delimiter ?? (stated[1] || 'tab')),
      skipLines(whole, 1),
    )
  }
  const asked = options.delimiter === undefined ? undefined : parseDelimiter(options.delimiter)
  if (byBlanks.rows.some(({ fields }) => fields.some((field) => field.includes('{')))) {
    for (const delimiter of asked === undefined ? [TAB, COMMA, SEMICOLON, PIPE, BLANKS] : [asked]) {
      const preview = previewTable(whole, { ...byBlanks.dialect, delimiter, braces: true })
      const isDict = ({ fields }: PreviewRow) =>
        fields.length === 3 && /^\{(['"].*)?\}$/.test(fields[2])
      const { rows } = preview
      if (rows.some(isDict) && rows.filter(isDict).length >= 0.9 * (rows.length - 1)) return preview
    }
  }
  if (asked !== undefined) return withDelimiter(asked)
  const fitsComment = ({ width }: PreviewRow) => width === commentFields(byBlanks).length
  if (hasOwnHeader(byBlanks) && byBlanks.rows.every(fitsComment)) return byBlanks
  const preferred = hint ?? { csv: COMMA, tsv: TAB }[extensionOf(whole.name)]
  // One that is nowhere in the rows that were previewed would split none of them.
  const previewedEnd = byBlanks.rows.at(-1)?.nextOffset ?? Infinity
  const head =
    previewedEnd - whole.start <= PREVIEW_BYTES ? readHead(whole, 2 * PREVIEW_BYTES) : undefined
  const candidates = [TAB, SEMICOLON, COMMA, PIPE]
    .filter((delimiter) => head?.includes(delimiter) ?? true)
    .map((delimiter) => withDelimiter(delimiter))
    .filter((preview) => hasKnownHeader(preview) || share(preview, (row) => row.width >= 2) >= 0.5)
  const scoreOf = (preview: TablePreview) => {
    const { delimiter } = preview.dialect
    const yieldsToComma = delimiter === SEMICOLON && !commasLookLikeText(preview)
    const precedence = yieldsToComma
      ? 1
      : ({ [TAB]: 4, [SEMICOLON]: 3, [COMMA]: 2 }[delimiter] ?? 0)
    return [
      +hasKnownHeader(preview),
      +hasIntegerIds(preview),
      Math.round(evenness(preview) * 10),
      precedence,
    ]
  }
  const best = candidates.reduce<TablePreview | undefined>(
    (leader, preview) => (!leader || beats(scoreOf(preview), scoreOf(leader)) ? preview : leader),
    undefined,
  )
  if (!best) {
    const hasPairs = share(byBlanks, (row) => row.width >= 2) > 0
    const hasQuotes = share(byBlanks, ({ isQuoted }) => isQuoted.includes(1)) > 0.9
    const fitsBlanks =
      hasPairs && (hasIntegerIds(byBlanks) || hasKnownHeader(byBlanks) || hasQuotes)
    return hint === undefined || fitsBlanks ? byBlanks : withDelimiter(hint)
  }
  if (
    hasKnownHeader(best) &&
    !(hasKnownHeader(byBlanks) && blanksFitBetter(byBlanks, best, preferred))
  )
    return best
  if (hasKnownHeader(byBlanks) || blanksFitBetter(byBlanks, best, preferred)) return byBlanks

  const rival = candidates.find((other) => other !== best && evenness(other) === 1)
  if (rival && !hasIntegerIds(best)) {
    const [taken, other] = [best, rival].map((preview) => delimiterName(preview.dialect.delimiter))
    warn(
      say`Fields were split at each ${taken}, but every row also has a ${other}. Pass ${option('delimiter', other)} to split there.`,
    )
  }
  return best
}

/** As in `1 2 0,5`, `a b 0,5`, or columns lined up with several tabs. */
function blanksFitBetter(byBlanks: TablePreview, other: TablePreview, preferred?: number): boolean {
  if (hasIntegerIds(other)) return false
  if (hasIntegerIds(byBlanks) && share(byBlanks, (row) => row.fields.every(isNumeric)) >= 0.5)
    return true
  const { delimiter } = other.dialect
  if (delimiter === TAB) {
    const hasGap = ({ fields }: PreviewRow) => fields[0] === '' || fields[1] === ''
    return evenness(byBlanks) === 1 && share(other, hasGap) >= 0.5
  }
  const endsInDecimal = ({ fields }: PreviewRow) =>
    fields.length === 3 && isNumeric(fields[2]) && !(fields[0] + fields[1]).includes(',')
  return delimiter === COMMA && preferred !== COMMA && share(byBlanks, endsInDecimal) >= 0.5
}
