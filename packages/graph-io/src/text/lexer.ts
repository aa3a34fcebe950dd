// What the lexers of free-form notations share. A token stays in the window while it is read, which
// holds it to the scanner's limit; blanks and comments do not, and may be of any length.

import { type Message, quoted } from '@graphmill/runtime/internal'
import { CR, isLineEnd, SPACE, TAB } from '../base/bytes.js'
import { type FaultError, malformed } from '../files/faults.js'
import type { Input } from '../files/input.js'
import { Scanner } from './scanner.js'

export const END = -1
/** Up to here, joining characters is quicker than a call to the decoder. */
const SHORT_TEXT = 10

export const isSpace = (byte: number) => byte === SPACE || (byte >= TAB && byte <= CR)

/** A table of the bytes whose Latin-1 characters match. */
export function byteClass(pattern: RegExp): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => +pattern.test(String.fromCharCode(byte)))
}

export function textOf(bytes: Buffer, start: number, end: number): string {
  let text = ''
  for (let at = start; at < end; at++) {
    if (bytes[at] > 0x7f || end - start > SHORT_TEXT) return bytes.toString('utf8', start, end)
    text += String.fromCharCode(bytes[at])
  }
  return text
}

/** Takes all up to the line's end, without the blanks round it. */
export function restOfLine(scanner: Scanner): string {
  for (let length = 0; ; ) {
    const { bytes, at, limit } = scanner
    while (at + length < limit && !isLineEnd(bytes[at + length])) length++
    if (at + length === limit && scanner.refill()) continue
    scanner.at += length
    return textOf(scanner.bytes, scanner.at - length, scanner.at).trim()
  }
}

export class Lexer extends Scanner {
  /** Where the current token starts in the file. */
  offset: number
  /** What it says, without quotes or escapes. */
  text = ''

  constructor(input: Input) {
    super(input, 'tokens')
    this.offset = input.start
  }

  tokenFault(message: Message, offset = this.offset): FaultError {
    return malformed(this.input, Math.min(offset, this.input.end - 1), message)
  }

  /** For a token that has no place here. */
  unexpected(expected: string): FaultError {
    return this.tokenFault(
      this.offset < this.input.end
        ? `expected ${expected}, but found ${quoted(this.text)}. Correct the line.`
        : `expected ${expected}, but the file ends. Check that it is whole.`,
    )
  }

  /** The byte so far after `at`, or `END`. */
  protected peek(ahead = 0): number {
    while (this.at + ahead >= this.limit) if (!this.refill()) return END
    return this.bytes[this.at + ahead]
  }

  /** How far after `at` the run of bytes of a class ends, which starts `from` after it. */
  protected span(members: Uint8Array, from = 0): number {
    for (let length = from; ; ) {
      const { bytes, at, limit } = this
      while (at + length < limit && members[bytes[at + length]]) length++
      if (at + length < limit || !this.refill()) return length
    }
  }

  /** Makes a token of the next bytes, without `margin` of them at either end. */
  protected take(length: number, margin = 0): void {
    this.text = textOf(this.bytes, this.at + margin, this.at + length - margin)
    this.at += length
  }

  /** In text from a web page, a space that is none would join the word and make it another. */
  protected takeWord(members: Uint8Array): void {
    this.take(this.span(members))
    if (this.text.includes('\u00a0'))
      throw this.tokenFault('there is a no-break space outside quotes. Put a plain space for it.')
  }

  /** Returns the first other byte, where the next token starts. */
  protected skipSpaces(): number {
    let byte = this.peek()
    for (; isSpace(byte); byte = this.peek()) this.at++
    this.offset = this.offsetOf(this.at)
    return byte
  }

  protected skipLine(): void {
    for (let byte = this.peek(); byte !== END && !isLineEnd(byte); byte = this.peek()) this.at++
  }

  protected neverClosed(what: string): FaultError {
    return this.tokenFault(
      `${what} opens here and never closes. Close it, or check that the file is whole.`,
    )
  }
}
