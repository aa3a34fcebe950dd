import { quoted } from '@graphmill/runtime/internal'
import {
  COLON,
  HASH,
  isBlank,
  isByteOrderMark,
  isLineEnd,
  POINT,
  QUOTE,
  SPACE,
} from '../../base/bytes.js'
import type { Filter } from '../../condition/filter.js'
import type { Reader } from '../../contract/plan.js'
import type { FaultError } from '../../files/faults.js'
import { undoEscapes } from '../../text/escapes.js'
import { checkId } from '../../text/ids.js'
import { restOfLine } from '../../text/lexer.js'
import { Scanner } from '../../text/scanner.js'
import { Statements } from '../common/statements.js'

const [LESS, GREATER, BACKSLASH, UNDERSCORE, AT, CARET] = Buffer.from('<>\\_@^')
const ESCAPE = /\\(?:u([\da-fA-F]{4})|U(00(?:0[\da-fA-F]|10)[\da-fA-F]{4}))?/g

/** The terms of a line, which stays in the window as a whole. */
class Terms extends Scanner {
  /** The id of the last IRI or blank node. */
  start = 0
  stop = 0

  /** The first byte that is no blank. */
  peek(): number {
    while (isBlank(this.bytes[this.at])) this.at++
    return this.bytes[this.at]
  }

  /** Moves to the line's end if only a comment is left. */
  isAtLineEnd(): boolean {
    if (this.peek() === HASH) restOfLine(this)
    return isLineEnd(this.bytes[this.at])
  }

  takeResource(role: string): void {
    if (this.peek() === UNDERSCORE && this.bytes[this.at + 1] === COLON) this.takeBlankNode()
    else this.takeIri(role)
  }

  takeIri(role: string): void {
    const { bytes } = this
    if (this.peek() !== LESS) throw this.unexpected(role)
    const start = this.at + 1
    if (bytes[start] === LESS)
      throw this.fault(
        start,
        'graphmill does not read triples within triples (<< >>). Remove such lines.',
      )
    let at = start
    let hasEscapes = false
    for (let byte = bytes[at]; byte !== GREATER; byte = bytes[++at]) {
      if (byte === BACKSLASH) hasEscapes = true
      else if (byte === LESS || byte < SPACE)
        throw this.fault(start, 'an IRI lacks its ">". Close it, or check that the file is whole.')
    }
    this.start = start
    this.stop = hasEscapes ? this.decodeIri(start, at) : at
    this.at = at + 1
  }

  /** With its language or its type. */
  skipLiteral(): void {
    const { bytes } = this
    let at = this.at + 1
    for (; bytes[at] !== QUOTE; at++) {
      if (bytes[at] === BACKSLASH) at++
      if (isLineEnd(bytes[at]))
        throw this.fault(
          this.at,
          "a literal's quote never closes. Close it, or check that the file is whole.",
        )
    }
    this.at = at + 1
    if (this.peek() === AT) this.at = this.wordEnd()
    else if (bytes[this.at] === CARET && bytes[this.at + 1] === CARET) {
      this.at += 2
      this.takeIri('the type of the literal')
    }
  }

  /** The name of a graph may come before the dot. */
  finishStatement(): void {
    if (this.peek() !== POINT) this.takeResource('the final "."')
    if (this.peek() !== POINT) throw this.unexpected('the final "."')
    this.at++
    if (!this.isAtLineEnd()) throw this.unexpected('the end of the line')
  }

  private takeBlankNode(): void {
    this.start = this.at
    this.stop = this.at = this.wordEnd()
  }

  /** A word may have dots, but not at its end. */
  private wordEnd(): number {
    const { bytes } = this
    let { at } = this
    while (bytes[at] > SPACE && bytes[at] !== LESS && bytes[at] !== HASH) at++
    while (bytes[at - 1] === POINT) at--
    return at
  }

  /** In place, as no character is longer than its escape. Returns the new end. */
  private decodeIri(start: number, end: number): number {
    const text = undoEscapes(this.bytes.toString('utf8', start, end), ESCAPE, (_, short, long) =>
      String.fromCodePoint(Number.parseInt(short ?? long ?? '5c', 16)),
    )
    if (/[\0\p{Surrogate}]/u.test(text))
      throw this.fault(start, 'an escape stands for a zero or half a character. Correct it.')
    return start + this.bytes.write(text, start)
  }

  private unexpected(expected: string): FaultError {
    const { at } = this
    const rest = restOfLine(this)
    return this.fault(
      at,
      rest === ''
        ? `${expected} is missing. Complete the line, or check that the file is whole.`
        : `expected ${expected}, but found ${quoted(rest)}. Correct the line or, if this is Turtle, convert the file to N-Triples.`,
    )
  }
}

export const tripleReader: Reader<{ filter?: Filter }> = {
  name: 'n-triples',
  read(context, { filter }) {
    const { input, tally, forEachPiece } = context
    const terms = new Terms(input, 'lines')
    const statements = new Statements(context, terms, filter)

    function readStatement(): void {
      terms.takeResource('the subject')
      const { start, stop } = terms
      checkId(terms, start, stop, 'subject')
      terms.takeIri('the predicate')
      statements.relate(terms.start, terms.stop)
      if (terms.peek() === QUOTE) {
        terms.skipLiteral()
        tally.firstSeen.literal ??= terms.offsetOf(start)
        statements.addVertex(start, stop)
      } else {
        terms.takeResource('the object')
        checkId(terms, terms.start, terms.stop, 'object')
        statements.addEdge(start, stop, terms.start, terms.stop)
      }
      terms.finishStatement()
    }

    forEachPiece(terms, () => {
      for (; terms.at < terms.limit || terms.refill(); terms.at++) {
        if (isByteOrderMark(terms.bytes, terms.at)) terms.at += 3
        if (!terms.isAtLineEnd()) readStatement()
      }
    })
  },
}
