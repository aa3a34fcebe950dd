// Reads JSON as bytes, a token at a time. Numbers stay as they are spelled, so none is rounded, and
// only what the caller asks for is held.

import { formatBytes, KIB, quoted } from '@graphmill/runtime/internal'
import {
  COLON,
  COMMA,
  CR,
  isByteOrderMark,
  LF,
  MINUS,
  OPEN_BRACE,
  PLUS,
  POINT,
  QUOTE,
  SPACE,
  TAB,
  ZERO,
} from '../../base/bytes.js'
import { MAX_LINE_BYTES, MAX_NESTING } from '../../base/limits.js'
import { type FaultError, malformed, readAgain } from '../../files/faults.js'
import type { Input } from '../../files/input.js'
import { Scanner } from '../../text/scanner.js'
import { JSON_INFINITY } from './json.js'

export const END = -1
export const OPEN_BRACKET = 0x5b
export const CLOSE_BRACKET = 0x5d
export const CLOSE_BRACE = 0x7d
const BACKSLASH = 0x5c
const LETTER_E = 0x65
const LOWER_CASE = 0x20

const MAX_WORD_BYTES = 4 * KIB
/** The last three are Python's. */
const LITERALS = ['null', 'true', 'false', 'NaN', 'Infinity', '-Infinity'].map((word) =>
  Buffer.from(word),
)
const OVERFLOW = Buffer.from(JSON_INFINITY)
const ESCAPE = /^\\(ud[89ab][\da-f]{2}\\ud[c-f][\da-f]{2}|u[\da-f]{4}|["\\/bfnrt])/i
const LONGEST_ESCAPE = 12
const IS_IN_WORD = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(/[\w.+-]/.test(String.fromCharCode(byte))),
)

export class JsonTokens extends Scanner {
  /** What was taken, in `held[0, length)`. The caller lowers `length` to let go of it. */
  held = Buffer.allocUnsafeSlow(16 * KIB)
  length = 0
  /** A string that was taken had a zero or half a character. Either is held as a zero byte. */
  hasZero = false
  /** Called before more of the file is read. */
  onRefill?: () => void
  private depth = 0
  private rangeEnd?: number

  constructor(input: Input) {
    super(input, 'characters')
  }

  get offset(): number {
    return this.offsetOf(this.at)
  }

  override seek(start: number, end = this.input.end): void {
    super.seek(start, end)
    this.rangeEnd = end
    this.depth = 0
  }

  override refill(): boolean {
    this.onRefill?.()
    return super.refill()
  }

  /** The first byte of the next token, or `END`. */
  peek(): number {
    for (; this.at < this.limit || this.refill(); this.at++) {
      const byte = this.bytes[this.at]
      if (byte === 0xef && this.depth === 0 && isByteOrderMark(this.bytes, this.at)) this.at += 2
      else if (byte > SPACE || (byte !== SPACE && byte !== LF && byte !== CR && byte !== TAB))
        return byte
    }
    return END
  }

  /** Steps into the object or array that `peek` showed. Returns false, and leaves it, if it is empty. */
  enter(close: number): boolean {
    if (++this.depth > MAX_NESTING)
      throw this.fault(this.at, `values are nested deeper than the limit of ${MAX_NESTING}.`)
    this.at++
    return this.peek() !== close || this.next(close)
  }

  /** After a member or an item: whether another follows. */
  next(close: number): boolean {
    const byte = this.peek()
    if (byte !== COMMA && byte !== close)
      throw this.unexpected(`a comma or ${String.fromCharCode(close)}`)
    this.at++
    if (byte === close) this.depth--
    return byte === COMMA
  }

  /** A member's name, cut off after `room` bytes. */
  key(room: number): string {
    const start = this.length
    this.takeKey(room)
    const key = this.held.toString('utf8', start, this.length)
    this.length = start
    return key
  }

  /** Passes the member's name if it is spelled just so, quotes included. Call `peek` first. */
  passKey(spelled: Uint8Array): boolean {
    const { bytes, at } = this
    if (at + spelled.length > this.limit) return false
    for (let i = 0; i < spelled.length; i++) if (bytes[at + i] !== spelled[i]) return false
    this.at += spelled.length
    this.passColon()
    return true
  }

  /** A scalar as text, cut off after `room` bytes. Null is empty. */
  text(room: number): string {
    const start = this.length
    this.take(room)
    const text = this.held.toString('utf8', start, this.length)
    this.length = start
    return text
  }

  skip(): void {
    this.takeJson(0)
  }

  /**
   * Holds about `room` bytes of the next value: a string's text, nothing for null, and any other
   * value as JSON in one spelling, without blanks.
   */
  take(room: number): void {
    const first = this.peek()
    const start = this.length
    if (first === QUOTE) this.takeString(start + room, false)
    else this.takeJson(start + room)
    if (first === LITERALS[0][0]) this.length = start
  }

  unexpected(wanted: string): FaultError {
    if (this.peek() === END) return this.cutShort()
    const found = this.bytes.toString('utf8', this.at, Math.min(this.limit, this.at + 20))
    return this.fault(
      this.at,
      `the JSON has ${quoted(found.split(/[\r\n]/)[0])} where ${wanted} belongs. Correct it.`,
    )
  }

  private cutShort(): FaultError {
    const { input, rangeEnd = input.end } = this
    const offset = Math.max(0, rangeEnd - 1)
    if (rangeEnd < input.end) return readAgain(input, offset, { serial: true })
    return malformed(input, offset, 'the JSON ends too soon. Check that the file is whole.')
  }

  /** Holds nothing that starts at or beyond `end`. */
  private takeJson(end: number): void {
    const first = this.peek()
    const isHeld = this.length < end
    if (first === OPEN_BRACE || first === OPEN_BRACKET) {
      const close = first === OPEN_BRACE ? CLOSE_BRACE : CLOSE_BRACKET
      if (isHeld) this.hold(first)
      for (let more = this.enter(close); more; ) {
        if (first === OPEN_BRACE) {
          if (this.peek() !== QUOTE) throw this.unexpected('a name in double quotes')
          this.takeJson(end)
          this.passColon()
          if (this.length < end) this.hold(COLON)
        }
        this.takeJson(end)
        more = this.next(close)
        if (more && this.length < end) this.hold(COMMA)
      }
      if (isHeld) this.hold(close)
    } else if (first === QUOTE) {
      if (isHeld) this.hold(QUOTE)
      this.takeString(end, true)
      if (isHeld) this.hold(QUOTE)
    } else this.takeWord(isHeld)
  }

  private takeKey(room: number): void {
    if (this.peek() !== QUOTE) throw this.unexpected('a name in double quotes')
    this.takeString(this.length + room, false)
    this.passColon()
  }

  private passColon(): void {
    if (this.peek() !== COLON) throw this.unexpected('a colon')
    this.at++
  }

  private takeString(end: number, staysJson: boolean): void {
    for (this.at++; ; ) {
      const { bytes, limit, at: start } = this
      let at = start
      let byte = END
      for (; at < limit; at++) {
        byte = bytes[at]
        if (byte === QUOTE || byte === BACKSLASH || byte === LF || byte === CR) break
      }
      if (this.length < end) this.holdAll(bytes, start, Math.min(at, start + end - this.length))
      this.at = at
      if (at === limit) {
        if (!this.refill()) throw this.cutShort()
      } else if (byte === BACKSLASH) this.takeEscape(this.length < end, staysJson)
      else if (byte === QUOTE) break
      else throw this.fault(at, 'a string does not end on its line. Check that the file is whole.')
    }
    this.at++
  }

  private takeEscape(isHeld: boolean, staysJson: boolean): void {
    while (this.limit - this.at < LONGEST_ESCAPE && this.refill());
    const ahead = this.bytes.toString(
      'latin1',
      this.at,
      Math.min(this.limit, this.at + LONGEST_ESCAPE),
    )
    const spelled = ESCAPE.exec(ahead)?.[0]
    if (!spelled || /\\[A-Z]/.test(spelled)) throw this.unexpected('an escape such as \\\\ or \\n')
    this.at += spelled.length
    if (!isHeld) return
    let text: string = JSON.parse(`"${spelled}"`)
    if (staysJson) text = JSON.stringify(text).slice(1, -1)
    else if (/[\0\p{Surrogate}]/u.test(text)) [text, this.hasZero] = ['\0', true]
    this.reserve(LONGEST_ESCAPE)
    this.length += this.held.write(text, this.length)
  }

  /** A number or a literal. */
  private takeWord(isHeld: boolean): void {
    let length = 0
    do {
      const { bytes, at, limit } = this
      while (at + length < limit && IS_IN_WORD[bytes[at + length]]) length++
    } while (this.at + length === this.limit && length < MAX_WORD_BYTES && this.refill())
    const { bytes, at } = this
    const end = at + length
    if (length >= MAX_WORD_BYTES || !(isNumber(bytes, at, end) || isLiteral(bytes, at, end)))
      throw this.unexpected('a value')
    this.at = end
    if (!isHeld) return
    const unsigned = bytes[at] === MINUS ? at + 1 : at
    if (spells(OVERFLOW, bytes, unsigned, end)) {
      this.holdAll(bytes, at, unsigned)
      this.holdAll(LITERALS[4], 0, LITERALS[4].length)
    } else this.holdAll(bytes, at, end)
  }

  private hold(byte: number): void {
    this.reserve(1)
    this.held[this.length++] = byte
  }

  holdAll(bytes: Uint8Array, start: number, end: number): void {
    this.reserve(end - start)
    const { held } = this
    let { length } = this
    for (let at = start; at < end; at++) held[length++] = bytes[at]
    this.length = length
  }

  private reserve(bytes: number): void {
    if (this.length + bytes <= this.held.length) return
    if (this.length + bytes > MAX_LINE_BYTES) {
      throw this.fault(
        this.at,
        `the values of a record are longer than the limit of ${formatBytes(MAX_LINE_BYTES)}.`,
      )
    }
    const larger = Buffer.allocUnsafeSlow(MAX_LINE_BYTES)
    this.held.copy(larger, 0, 0, this.length)
    this.held = larger
  }
}

function spells(word: Uint8Array, bytes: Uint8Array, start: number, end: number): boolean {
  if (end - start !== word.length) return false
  for (let i = 0; i < word.length; i++) if (bytes[start + i] !== word[i]) return false
  return true
}

function isLiteral(bytes: Uint8Array, start: number, end: number): boolean {
  for (const word of LITERALS) if (spells(word, bytes, start, end)) return true
  return false
}

/** Where a run of digits ends, or `end + 1` if there is none. */
function afterDigits(bytes: Uint8Array, start: number, end: number): number {
  let at = start
  while (at < end && (bytes[at] - ZERO) >>> 0 <= 9) at++
  return at > start ? at : end + 1
}

function isNumber(bytes: Uint8Array, start: number, end: number): boolean {
  let at = afterDigits(bytes, bytes[start] === MINUS ? start + 1 : start, end)
  if (at < end && bytes[at] === POINT) at = afterDigits(bytes, at + 1, end)
  if (at < end && (bytes[at] | LOWER_CASE) === LETTER_E) {
    const isSigned = bytes[at + 1] === MINUS || bytes[at + 1] === PLUS
    at = afterDigits(bytes, at + (isSigned ? 2 : 1), end)
  }
  return at === end
}
