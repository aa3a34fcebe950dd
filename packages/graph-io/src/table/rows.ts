import { formatCount, option, say } from '@graphmill/runtime/internal'
import {
  COMMA,
  closingQuote,
  HASH,
  isBlank,
  isByteOrderMark,
  isLineEnd,
  isNoBreakSpace,
  OPEN_BRACE,
  QUOTE,
  SEMICOLON,
  TAB,
  unescapeQuotes,
} from '../base/bytes.js'
import { MAX_COLUMNS } from '../base/limits.js'
import type { Tally } from '../contract/plan.js'
import type { Input } from '../files/input.js'
import { isInteger } from '../text/numbers.js'
import { Scanner } from '../text/scanner.js'

/** As a delimiter: any run of spaces and tabs. */
export const BLANKS = -1
/** As a delimiter: none, so that each line is one field. */
export const WHOLE_LINE = -2

export interface Dialect {
  /** A byte, `BLANKS` or `WHOLE_LINE`. */
  delimiter: number
  /** The characters that may start a comment. */
  comments: string
  /** A third field in braces, as NetworkX writes attributes, runs to the end of the line. */
  braces?: boolean
  /** As the reading option. */
  quotes?: boolean
}

/** `tight` is `#a,b`, which may well be data; `loose` is `# a,b`. */
export type Marker = 'none' | 'tight' | 'loose'

const NEEDS_MORE = -1
/** A spreadsheet's error in the first column is no comment. */
const SHEET_ERROR = /^#(N\/A\b|(DIV\/0|REF|VALUE|NUM|NULL)!|NAME\?)/

/** Splits rows into fields, trimmed and unquoted. Lines that start like a comment are split too. */
export class Rows extends Scanner {
  /** The current row's fields, in `bytes`; valid until the next call. */
  readonly starts = new Int32Array(MAX_COLUMNS)
  readonly ends = new Int32Array(MAX_COLUMNS)
  readonly isQuoted = new Uint8Array(MAX_COLUMNS)
  /** Fields up to the last that is not empty. */
  width = 0
  /** Fields, empty ones included. */
  fullWidth = 0
  marker: Marker = 'none'
  rowStart = 0
  /** A field whose opening quote is followed by lines that look like rows, or -1. */
  private strayQuote = -1

  constructor(
    input: Input,
    private readonly dialect: Dialect,
    bytes?: Buffer,
  ) {
    super(input, 'lines', bytes)
  }

  get offset(): number {
    return this.offsetOf(this.rowStart)
  }

  /** Moves to the next row that is not empty. */
  next(): boolean {
    while (this.at < this.limit || this.refill()) if (this.takeRow()) return true
    return false
  }

  /** Splits the row at `at`, which must be within the window. Returns whether it has content. */
  takeRow(delimiter = this.dialect.delimiter): boolean {
    let end = this.split(delimiter)
    while (end === NEEDS_MORE) {
      if (!this.refill()) throw this.unclosedQuote(this.at)
      end = this.split(delimiter)
    }
    const { starts, ends, isQuoted } = this
    this.rowStart = this.at
    this.at = end + 1
    this.width = 0
    for (let field = 0; field < this.fullWidth; field++) {
      if (isQuoted[field]) ends[field] = unescapeQuotes(this.bytes, starts[field], ends[field])
      if (ends[field] > starts[field]) this.width = field + 1
    }
    return this.width > 0
  }

  text(field: number, mostBytes = Infinity): string {
    if (field >= this.width) return ''
    const start = this.starts[field]
    return this.bytes.toString('utf8', start, Math.min(this.ends[field], start + mostBytes))
  }

  texts(mostBytes?: number): string[] {
    return Array.from({ length: this.fullWidth }, (_, field) => this.text(field, mostBytes))
  }

  /** Rows within an id are an error. Those within other fields are noted, as are quotes kept as text. */
  refuseSwallowedRows(idColumns: number[], { firstSeen }: Tally): void {
    const { strayQuote, isQuoted } = this
    if (strayQuote < 0) return
    if (isQuoted[strayQuote] && idColumns.includes(strayQuote)) {
      throw this.fault(
        this.rowStart,
        say`a quote opens here and takes the next line into one id, though that looks like a row. Pass ${option('quotes', false)} if quotes are part of the text, or ${option('quotes', true)} if this is one id.`,
      )
    }
    firstSeen[isQuoted[strayQuote] ? 'rowsInQuotes' : 'strayQuote'] ??= this.offset
  }

  /** Returns the index of the row's line end. */
  private split(delimiter: number): number {
    const { bytes, starts, ends, isQuoted } = this
    const byBlanks = delimiter === BLANKS
    let at = this.skipPadding(isByteOrderMark(bytes, this.at) ? this.at + 3 : this.at, delimiter)
    this.marker = this.markerAt(at)
    this.strayQuote = -1
    for (let field = 0; ; field++) {
      this.fullWidth = field
      if (
        byBlanks &&
        (isLineEnd(bytes[at]) || (field >= 2 && bytes[at] === HASH && this.hashEndsRow))
      ) {
        while (!isLineEnd(bytes[at])) at++
        return at
      }
      if (field === MAX_COLUMNS) {
        throw this.fault(
          at,
          say`a row has more than the limit of ${formatCount(MAX_COLUMNS)} fields. If this is an adjacency list, pass ${option('format', 'adjacency-list')}.`,
        )
      }
      const next =
        bytes[at] === QUOTE && this.dialect.quotes !== false
          ? this.takeQuoted(field, at, delimiter)
          : 0
      if (next === NEEDS_MORE) return NEEDS_MORE
      if (next > 0) at = next
      else {
        const toLineEnd = field === 2 && bytes[at] === OPEN_BRACE && this.dialect.braces
        starts[field] = at
        at = this.findDelimiter(at, toLineEnd ? WHOLE_LINE : delimiter)
        ends[field] = this.trimEnd(starts[field], at)
        isQuoted[field] = 0
      }
      this.fullWidth = field + 1
      if (isLineEnd(bytes[at])) return at
      at = this.skipPadding(byBlanks ? at : at + 1, delimiter)
    }
  }

  /** Whether ` # remark` may follow the ids; not where the ids themselves may start with `#`. */
  private get hashEndsRow(): boolean {
    return this.dialect.comments.includes('#')
  }

  /** Returns where the field's delimiter is, or 0 if the quotes are only part of its text. */
  private takeQuoted(field: number, open: number, delimiter: number): number {
    const { bytes, limit } = this
    const close = closingQuote(bytes, open, limit)
    let lineEnd = open
    while (lineEnd < close && !isLineEnd(bytes[lineEnd])) lineEnd++
    if (lineEnd < close) {
      // A stray quote in a comment must not swallow the lines below it.
      if (this.marker !== 'none') return 0
      if (this.dialect.quotes === undefined && this.isFollowedByRow(field, lineEnd, delimiter)) {
        this.strayQuote = field
        // Only CSV's rules say that a quote is never just a character.
        if (delimiter !== COMMA && delimiter !== SEMICOLON) return 0
      }
      if (close === limit) return NEEDS_MORE
    }
    const next = delimiter === BLANKS ? close + 1 : this.skipPadding(close + 1, delimiter)
    const byte = bytes[next]
    if (isLineEnd(byte) || (delimiter === BLANKS ? isBlank(byte) : byte === delimiter)) {
      this.starts[field] = open + 1
      this.ends[field] = close
      this.isQuoted[field] = 1
      return next
    }
    if (lineEnd === close) return 0
    throw this.fault(
      open,
      say`a quote opens here and does not close at the end of a field. Close it, or pass ${option('quotes', false)} if quotes are part of the text.`,
    )
  }

  /** Whether this line and the next are rows of one kind, if the quote that opens `field` is only text. */
  private isFollowedByRow(field: number, lineEnd: number, delimiter: number): boolean {
    const { bytes, limit } = this
    const separator = delimiter === BLANKS ? /[ \t]+/ : String.fromCharCode(delimiter)
    const fieldsOf = (start: number, end: number) =>
      bytes
        .toString('latin1', start, end)
        .replace(/^ +| +$/g, '')
        .split(separator)
    let next = lineEnd
    while (next < limit && isLineEnd(bytes[next])) next++
    const own = fieldsOf(this.at, lineEnd)
    if (own.length < 2 || delimiter === WHOLE_LINE) return false
    if (next === limit) return this.isAtEnd && delimiter === TAB
    const other = fieldsOf(next, this.findDelimiter(next, WHOLE_LINE))
    const isLike = (text: string, column: number) =>
      text.startsWith(' ') === own[column].startsWith(' ') &&
      (column >= field || isInteger(text) === isInteger(own[column]))
    return other.length === own.length && other.every(isLike)
  }

  private markerAt(at: number): Marker {
    const { bytes } = this
    const first = bytes[at]
    if (first >>> 4 === 3 || !this.dialect.comments.includes(String.fromCharCode(first)))
      return 'none'
    const second = bytes[at + 1]
    if (second >= 0x44 && second <= 0x56 && SHEET_ERROR.test(bytes.toString('latin1', at, at + 8)))
      return 'none'
    return isBlank(second) || isLineEnd(second) || second === first ? 'loose' : 'tight'
  }

  private findDelimiter(from: number, delimiter: number): number {
    const { bytes } = this
    let at = from
    if (delimiter === BLANKS)
      while (bytes[at] > 0x20 || !(isBlank(bytes[at]) || isLineEnd(bytes[at]))) at++
    else while (bytes[at] !== delimiter && (bytes[at] > 0x20 || !isLineEnd(bytes[at]))) at++
    return at
  }

  private skipPadding(from: number, delimiter: number): number {
    const { bytes } = this
    for (let at = from; ; at++) {
      if (isNoBreakSpace(bytes, at)) at++
      else if (!isBlank(bytes[at]) || (bytes[at] === TAB && delimiter === TAB)) return at
    }
  }

  private trimEnd(start: number, from: number): number {
    const { bytes } = this
    let end = from
    while (end > start) {
      if (isBlank(bytes[end - 1])) end--
      else if (end - start >= 2 && isNoBreakSpace(bytes, end - 2)) end -= 2
      else break
    }
    return end
  }
}
