import { HASH, isLineEnd, QUOTE } from '../../base/bytes.js'
import { undoEscapes } from '../../text/escapes.js'
import { byteClass, END, isSpace, Lexer } from '../../text/lexer.js'

export type Token = '[' | ']' | 'word' | 'string' | 'end'

const [OPEN, BACKSLASH, CLOSE] = Buffer.from('[\\]')
const IN_WORD = byteClass(/[^ \t-\r"[\]]/)
const IN_STRING = byteClass(/[^"]/)
const IN_STRING_ON_LINE = byteClass(/[^"\r\n]/)

export class GmlLexer extends Lexer {
  /** A string keeps its entities, since most strings are never used. */
  next(): Token {
    let byte = this.skipSpaces()
    for (; byte === HASH; byte = this.skipSpaces()) this.skipLine()
    if (byte === END) return 'end'
    if (byte === QUOTE) return this.takeString()
    if (byte === OPEN || byte === CLOSE) {
      this.take(1)
      return byte === OPEN ? '[' : ']'
    }
    this.takeWord(IN_WORD)
    return 'word'
  }

  private takeString(): Token {
    let close = this.span(IN_STRING, 1)
    const first = close
    while (this.peek(close) === QUOTE && this.isEscaped(close))
      close = this.span(IN_STRING, close + 1)
    if (this.peek(close) === END) throw this.neverClosed('a string')
    this.take(close + 1, 1)
    if (close > first) this.text = undoEscapes(this.text, /\\"/g, () => '"')
    return 'string'
  }

  /**
   * GML has no escapes, so a string may end in a backslash. Some tools write \" all the same, which
   * shows in that the line's next quote does not open a string.
   */
  private isEscaped(quote: number): boolean {
    if (this.peek(quote - 1) !== BACKSLASH) return false
    const next = this.span(IN_STRING_ON_LINE, quote + 1)
    if (this.peek(next) !== QUOTE) return false
    return !isSpace(this.peek(next - 1)) || isLineEnd(this.peek(next + 1))
  }
}
