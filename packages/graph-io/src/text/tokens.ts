import { formatCount, type Message, quoted } from '@graphmill/runtime/internal'
import {
  CR,
  closingQuote,
  isBlank,
  isByteOrderMark,
  isLineEnd,
  LF,
  QUOTE,
  unescapeQuotes,
} from '../base/bytes.js'
import { type FaultError, malformed } from '../files/faults.js'
import type { Input } from '../files/input.js'
import { parseNumber, wholeNumber } from './numbers.js'
import { Scanner } from './scanner.js'

export interface TokenSyntax {
  /** The characters that start a comment line. */
  comments: string
  /** A byte that separates tokens, as blanks do. */
  separator?: number
  quotes?: boolean
}

/** Reads blank-separated tokens, from lines of any length. */
export class Tokens extends Scanner {
  /** The current token, in `bytes`; valid until the next call. */
  start = 0
  stop = 0
  wasQuoted = false
  /** File offset of the current line. */
  lineOffset = 0
  private inLine = false
  private readonly separator: number

  constructor(
    input: Input,
    private readonly syntax: TokenSyntax,
  ) {
    super(input, 'tokens')
    this.separator = syntax.separator ?? -1
  }

  override seek(start: number, end: number): void {
    super.seek(start, end)
    this.inLine = false
  }

  /** Moves to the next line that is no comment. It may be empty. */
  nextLine(): boolean {
    for (;;) {
      if (this.inLine) this.finishLine()
      if (this.peek() < 0) return false
      this.inLine = true
      this.lineOffset = this.offsetOf(this.at)
      if (isByteOrderMark(this.bytes, this.at)) this.at += 3
      const first = this.skipSeparators()
      if (first < 0 || !this.syntax.comments.includes(String.fromCharCode(first))) return true
    }
  }

  /** Moves to the first token of the next line that has one. */
  nextFilledLine(): boolean {
    while (this.nextLine()) if (this.next()) return true
    return false
  }

  /** Moves to the next token of this line. */
  next(): boolean {
    const first = this.skipSeparators()
    if (first < 0 || isLineEnd(first)) return false
    this.wasQuoted = first === QUOTE && this.syntax.quotes === true
    if (this.wasQuoted) return this.takeQuoted()
    this.start = this.at
    for (let at = this.at; ; ) {
      const { bytes, limit, separator } = this
      for (; at < limit; at++) {
        const byte = bytes[at]
        if ((byte <= 0x20 && (isBlank(byte) || isLineEnd(byte))) || byte === separator) break
      }
      // The window may end at a comma that is part of the token.
      const length = at - this.at
      const ranOut = at === limit && this.refill()
      at = this.at + length
      if (ranOut) continue
      this.start = this.at
      this.stop = this.at = at
      return true
    }
  }

  /** Moves to the next token, on whichever line. */
  nextAnywhere(): boolean {
    return (this.inLine && this.next()) || this.nextFilledLine()
  }

  /** Where the rest of the file starts, after this line. */
  offsetAfterLine(): number {
    this.finishLine()
    return Math.min(this.input.end, this.offsetOf(this.at))
  }

  text(): string {
    return this.bytes.toString('utf8', this.start, this.stop)
  }

  lineFault(message: Message): FaultError {
    return malformed(this.input, this.lineOffset, message)
  }

  /** The current token as a whole number in [min, max]. */
  integer(what: string, min = 0, max = Number.MAX_SAFE_INTEGER): number {
    const value = wholeNumber(this.bytes, this.start, this.stop)
    if (value >= min && value <= max) return value
    const range = `from ${formatCount(min)} to ${formatCount(max)}`
    const expected = max < min ? 'and the header allows none' : `not a whole number ${range}`
    throw this.lineFault(
      `${what} is ${quoted(this.text())}, ${expected}. Correct the line or the header.`,
    )
  }

  number(what: string): number {
    const value = parseNumber(this.bytes, this.start, this.stop)
    if (!Number.isNaN(value)) return value
    throw this.lineFault(`${what} is ${quoted(this.text())}, not a number. Correct the line.`)
  }

  /** Moves to a token that this line must have. */
  expect(what: string): this {
    if (this.next()) return this
    throw this.lineFault(`${what} is missing. Complete the line, or check that the file is whole.`)
  }

  nextInteger(what: string, min?: number, max?: number): number {
    return this.expect(what).integer(what, min, max)
  }

  nextNumber(what: string): number {
    return this.expect(what).number(what)
  }

  expectEndOfLine(): void {
    if (!this.next()) return
    throw this.lineFault(
      `${quoted(this.text())} is one value too many. Correct the line or the header.`,
    )
  }

  private takeQuoted(): true {
    for (;;) {
      const close = closingQuote(this.bytes, this.at, this.limit)
      if (close < this.limit) {
        const after = this.bytes[close + 1]
        if (!isBlank(after) && !isLineEnd(after) && after !== this.separator) {
          throw this.lineFault('text follows a closing quote. Write a quote inside quotes as "".')
        }
        this.start = this.at + 1
        this.stop = unescapeQuotes(this.bytes, this.start, close)
        this.at = close + 1
        return true
      }
      if (!this.refill()) throw this.unclosedQuote(this.at)
    }
  }

  private peek(): number {
    return this.at < this.limit || this.refill() ? this.bytes[this.at] : -1
  }

  private skipSeparators(): number {
    for (; ; this.at++) {
      const byte = this.peek()
      if (byte < 0 || !(isBlank(byte) || byte === this.separator)) return byte
    }
  }

  private finishLine(): void {
    this.inLine = false
    for (let byte = this.peek(); byte >= 0; byte = this.peek()) {
      this.at++
      if (byte === CR && this.peek() === LF) this.at++
      if (isLineEnd(byte)) return
    }
  }
}
