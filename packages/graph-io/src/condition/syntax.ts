// A condition as it is written, in a small part of SQL. It is parsed, and never run as code.

import { UsageError } from '@graphmill/runtime'
import { type Message, option, printable, quoted, say } from '@graphmill/runtime/internal'
import { MAX_NESTING } from '../base/limits.js'

/** How one value stands to another, as bits. `UNLIKE` values have no order, as a word and a number. */
export const [LESS, EQUAL, GREATER, UNLIKE, NULL] = [1, 2, 4, 8, 16]

export interface Operand {
  kind: 'column' | 'number' | 'text' | 'truth' | 'null'
  text: string
  /** Where it is in the condition. */
  at: number
}

export interface Comparison {
  column: Operand
  other: Operand
  /** The outcomes for which it holds. */
  accepts: number
}

/** Every `not` has been moved into the comparisons, so that a null simply fails them. */
export type Expression = Comparison | { all: Expression[] } | { any: Expression[] }

export interface Condition {
  /** The option that gave it. */
  optionName: string
  text: string
  expression: Expression
}

const OPERATORS: Record<string, number> = {
  '=': EQUAL,
  '==': EQUAL,
  '!=': LESS | GREATER | UNLIKE,
  '<>': LESS | GREATER | UNLIKE,
  '<': LESS,
  '<=': LESS | EQUAL,
  '>': GREATER,
  '>=': GREATER | EQUAL,
}
const KEYWORDS = /^(and|or|not|in|between|is|null|true|false|like)$/i
const TOKEN =
  /\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?(?![\p{L}\p{N}_.:/-])|[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.]*|'(?:[^']|'')*'|"(?:[^"]|"")*"|`[^`]*`|[<>!=]=|<>|\S)/iuy
const SHOWN_CHARACTERS = 40

/** Whether a comparison needs its values to have an order. */
export const isOrdering = (accepts: number) =>
  ((accepts & LESS) === 0) !== ((accepts & GREATER) === 0)

/** An error that points at a place in the condition. */
export function faultAt(
  { optionName, text }: Omit<Condition, 'expression'>,
  at: number,
  message: Message,
) {
  const start = Math.max(0, at - SHOWN_CHARACTERS)
  const before = printable(`${start > 0 ? '…' : ''}${text.slice(start, at)}`)
  const lines = [
    before + printable(text.slice(at, at + SHOWN_CHARACTERS)),
    `${' '.repeat(before.length)}^`,
  ]
  return new UsageError(say`${option(optionName)}, character ${at + 1}: ${message}${{ lines }}`)
}

export function parseCondition(text: string, optionName: string): Condition {
  if (typeof text !== 'string')
    throw new UsageError(
      say`${option(optionName)} takes a condition as text, such as "weight > 0".`,
    )
  return { optionName, text, expression: new Parser(text, optionName).whole() }
}

export function comparisonsIn(expression: Expression): Comparison[] {
  if ('column' in expression) return [expression]
  return ('all' in expression ? expression.all : expression.any).flatMap(comparisonsIn)
}

export const columnsIn = ({ expression }: Condition): Operand[] =>
  comparisonsIn(expression).flatMap(({ column, other }) =>
    other.kind === 'column' ? [column, other] : [column],
  )

function negated(expression: Expression): Expression {
  if ('all' in expression) return { any: expression.all.map(negated) }
  if ('any' in expression) return { all: expression.any.map(negated) }
  const { accepts, other } = expression
  const outcomes =
    LESS | EQUAL | GREATER | (isOrdering(accepts) ? 0 : UNLIKE) | (other.kind === 'null' ? NULL : 0)
  return { ...expression, accepts: outcomes & ~accepts }
}

class Parser {
  private token = ''
  private at = 0
  private end = 0

  constructor(
    private readonly text: string,
    private readonly optionName: string,
  ) {
    this.advance()
  }

  whole(): Expression {
    const expression = this.either(0)
    if (this.token !== '') throw this.expected('"and", "or" or the end')
    return expression
  }

  private either(depth: number): Expression {
    const any = [this.both(depth)]
    while (this.take('or')) any.push(this.both(depth))
    return any.length > 1 ? { any } : any[0]
  }

  private both(depth: number): Expression {
    const all = [this.term(depth)]
    while (this.take('and')) all.push(this.term(depth))
    return all.length > 1 ? { all } : all[0]
  }

  private term(depth: number): Expression {
    if (depth > MAX_NESTING)
      throw this.fault(this.at, `brackets go deeper than the limit of ${MAX_NESTING}.`)
    if (this.take('not')) return negated(this.term(depth + 1))
    if (!this.take('(')) return this.test(this.operand('a column'))
    const inner = this.either(depth + 1)
    if (!this.take(')')) throw this.expected('")"')
    return inner
  }

  private test(left: Operand): Expression {
    const { token, at } = this
    if (Object.hasOwn(OPERATORS, token)) {
      this.advance()
      return this.comparison(left, OPERATORS[token], this.operand('a value'))
    }
    if (this.take('is')) {
      const isNegated = this.take('not')
      if (!this.take('null')) throw this.expected('"null"')
      const isNull = {
        column: this.column(left),
        other: { kind: 'null' as const, text: '', at },
        accepts: NULL,
      }
      return isNegated ? negated(isNull) : isNull
    }
    if (this.take('not')) return negated(this.range(left))
    // A column by itself holds where it is true.
    if (/^(and|or|\)|)$/i.test(token) && left.kind === 'column')
      return this.comparison(left, EQUAL, { kind: 'truth', text: 'true', at: left.at })
    return this.range(left)
  }

  private range(left: Operand): Expression {
    if (this.take('between')) {
      const from = this.comparison(left, GREATER | EQUAL, this.operand('a value'))
      if (!this.take('and')) throw this.expected('"and"')
      return { all: [from, this.comparison(left, LESS | EQUAL, this.operand('a value'))] }
    }
    if (!this.take('in')) throw this.expected('=, !=, <, <=, >, >=, "in", "between" or "is null"')
    if (!this.take('(')) throw this.expected('"("')
    const any: Expression[] = []
    do any.push(this.comparison(left, EQUAL, this.operand('a value')))
    while (this.take(','))
    if (!this.take(')')) throw this.expected('"," or ")"')
    return { any }
  }

  private comparison(left: Operand, accepts: number, right: Operand): Comparison {
    const nothing = [left, right].find(({ kind }) => kind === 'null')
    if (nothing)
      throw this.fault(
        nothing.at,
        'a comparison with null never holds. Write "is null" or "is not null".',
      )
    if (left.kind === 'column') return { column: left, other: right, accepts }
    const mirrored = isOrdering(accepts) ? accepts ^ (LESS | GREATER) : accepts
    return { column: this.column(right), other: left, accepts: mirrored }
  }

  private column(operand: Operand): Operand {
    if (operand.kind === 'column') return operand
    throw this.fault(
      operand.at,
      'a column is needed here. A name with spaces goes in double quotes.',
    )
  }

  private operand(what: string): Operand {
    const { token, at } = this
    const [first] = token
    const inner = token.slice(1, -1).replaceAll(`${first}${first}`, first)
    const isQuoted = /^['"`]/.test(token)
    if (isQuoted && token.length < 2) throw this.fault(at, 'this quote is never closed.')
    if (/^\d+[-/:]\d/.test(this.text.slice(at)))
      throw this.fault(at, "a date or a time goes in single quotes, as in '2024-03-01'.")
    const isWord = /^[\p{L}\p{N}_]/u.test(token)
    const kind: Operand['kind'] | undefined =
      first === "'"
        ? 'text'
        : /^(true|false)$/i.test(token)
          ? 'truth'
          : /^null$/i.test(token)
            ? 'null'
            : /^[+-]?[\d.]*\d\.?(e[+-]?\d+)?$/i.test(token) && !Number.isNaN(Number(token))
              ? 'number'
              : isQuoted || (isWord && !KEYWORDS.test(token))
                ? 'column'
                : undefined
    if (!kind) throw this.expected(what)
    this.advance()
    // SQL may put the type before a date.
    if (/^(date|timestamp)$/i.test(token) && this.token.startsWith("'")) return this.operand(what)
    return { kind, text: isQuoted ? inner : token, at }
  }

  private take(word: string): boolean {
    if (this.token.toLowerCase() !== word) return false
    this.advance()
    return true
  }

  private advance(): void {
    TOKEN.lastIndex = this.end
    this.token = TOKEN.exec(this.text)?.[1] ?? ''
    this.end = this.token ? TOKEN.lastIndex : this.text.length
    this.at = this.end - this.token.length
  }

  private expected(what: string): UsageError {
    const found = this.token ? `${quoted(this.token)} stands` : 'the condition ends'
    return this.fault(this.at, `${found} where ${what} should be.`)
  }

  private fault(at: number, message: Message): UsageError {
    return faultAt({ optionName: this.optionName, text: this.text }, at, message)
  }
}
