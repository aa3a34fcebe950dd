import { formatBytes } from '@graphmill/runtime/internal'
import { HASH, MINUS, PLUS, POINT, QUOTE } from '../../base/bytes.js'
import { MAX_LINE_BYTES } from '../../base/limits.js'
import { undoEscapes } from '../../text/escapes.js'
import { byteClass, END, Lexer } from '../../text/lexer.js'

const KEYWORDS = ['strict', 'graph', 'digraph', 'subgraph', 'node', 'edge'] as const
const MARKS = ['{', '}', '[', ']', '=', ';', ',', ':'] as const

export type Token =
  (typeof KEYWORDS)[number] | (typeof MARKS)[number] | ('id' | '->' | '--' | 'stray' | 'end')

const [SLASH, STAR, LESS, GREATER, BACKSLASH] = Buffer.from('/*<>\\')
const MARK_OF_BYTE = Array.from({ length: 256 }, (_, byte) =>
  MARKS.find((mark) => mark.charCodeAt(0) === byte),
)
const KEYWORD = new RegExp(`^(${KEYWORDS.join('|')})$`, 'i')
/** Only the backslash before a quote or a line end goes. A pair stays a pair, and escapes nothing. */
const ESCAPE = /(\\\\)|\\(?:\r\n?|\n|(?="))/g
const DIGIT = byteClass(/\d/)
const IN_NAME = byteClass(/[\w\x80-\xff]/)
const IN_STRING = byteClass(/[^"\\]/)
const IN_TAG = byteClass(/[^<>]/)

export class DotLexer extends Lexer {
  token: Token = 'end'
  /** Whether the token is a string rather than a bare name or number. */
  isQuoted = false
  /** Where a number first ran into what follows it, as in `2b`, which Graphviz splits in two. */
  splitAt: number | undefined

  /** Moves to the next token, and returns the text of the one that it leaves. */
  advance(): string {
    const { text } = this
    this.token = this.read()
    return text
  }

  is(token: Token): boolean {
    return this.token === token
  }

  skip(token: Token): boolean {
    if (this.token !== token) return false
    this.advance()
    return true
  }

  expect(token: Token, what = `"${token}"`): string {
    if (this.token !== token) throw this.unexpected(what)
    return this.advance()
  }

  private read(): Token {
    const byte = this.skipComments()
    this.isQuoted = byte === QUOTE || byte === LESS
    if (byte === END) return 'end'
    const mark = MARK_OF_BYTE[byte]
    if (mark) {
      this.at++
      this.text = mark
      return mark
    }
    if (this.isQuoted) return this.takeStrings()
    if (IN_NAME[byte] && !DIGIT[byte]) {
      this.takeWord(IN_NAME)
      return KEYWORD.test(this.text) ? (this.text.toLowerCase() as Token) : 'id'
    }
    const second = this.peek(1)
    if (byte !== MINUS || (second !== MINUS && second !== GREATER)) return this.takeNumber()
    this.at += 2
    this.text = second === MINUS ? '--' : '->'
    return this.text as Token
  }

  private skipComments(): number {
    for (;;) {
      const byte = this.skipSpaces()
      if (byte === HASH || (byte === SLASH && this.peek(1) === SLASH)) this.skipLine()
      else if (byte === SLASH && this.peek(1) === STAR) {
        for (this.at += 2; this.peek() !== STAR || this.peek(1) !== SLASH; this.at++)
          if (this.peek() === END) throw this.neverClosed('a comment')
        this.at += 2
      } else return byte
    }
  }

  private takeNumber(): Token {
    const sign = this.peek() === MINUS ? 1 : 0
    let length = this.span(DIGIT, sign)
    const point = this.peek(length) === POINT ? 1 : 0
    if (point) length = this.span(DIGIT, length + 1)
    if (length === sign + point) {
      this.take(1)
      return 'stray'
    }
    if (this.token === '=') length = this.afterExponent(length)
    const next = this.peek(length)
    if (IN_NAME[next] || next === POINT) this.splitAt ??= this.offset
    this.take(length)
    return 'id'
  }

  /** DOT has no exponents, but a script that prints a weight may not know that. */
  private afterExponent(length: number): number {
    if ((this.peek(length) | 0x20) !== 'e'.charCodeAt(0)) return length
    const sign = this.peek(length + 1)
    const digits = length + (sign === PLUS || sign === MINUS ? 2 : 1)
    return DIGIT[this.peek(digits)] ? this.span(DIGIT, digits) : length
  }

  /** One string, or several with `+` between them. */
  private takeStrings(): Token {
    const { offset } = this
    let text = this.takeString()
    while (this.skipComments() === PLUS) {
      this.at++
      const byte = this.skipComments()
      if (byte !== QUOTE && byte !== LESS)
        throw this.tokenFault('a quoted string must follow "+". Correct the line.')
      text += this.takeString()
      if (this.offset - offset > MAX_LINE_BYTES) {
        throw this.tokenFault(
          `joined strings are longer than the limit of ${formatBytes(MAX_LINE_BYTES)}. Shorten them.`,
        )
      }
    }
    this.offset = offset
    this.text = text
    return 'id'
  }

  private takeString(): string {
    if (this.peek() === LESS) return this.takeHtml()
    let close = this.span(IN_STRING, 1)
    const first = close
    while (this.peek(close) === BACKSLASH) close = this.span(IN_STRING, close + 2)
    if (this.peek(close) === END) throw this.neverClosed('a string')
    this.take(close + 1, 1)
    return close === first ? this.text : undoEscapes(this.text, ESCAPE, (_, pair = '') => pair)
  }

  private takeHtml(): string {
    let length = 1
    for (let depth = 1; depth > 0; length++) {
      length = this.span(IN_TAG, length)
      if (this.peek(length) === END) throw this.neverClosed('an HTML string')
      depth += this.peek(length) === LESS ? 1 : -1
    }
    this.take(length, 1)
    return this.text
  }
}
