// Applies a filter to the fields of a row, on their bytes.

import { type Message, option, quoted, say } from '@graphmill/runtime/internal'
import { parseInstant } from '../text/dates.js'
import { isMissingMark } from '../text/missing.js'
import { parseLocalNumber, parseNumber } from '../text/numbers.js'
import {
  COLUMN,
  DATE,
  type Filter,
  HOLDS,
  NOTHING,
  NUMBER,
  TEXT,
  type Test,
  TRUTH,
} from './filter.js'
import { EQUAL, GREATER, isOrdering, LESS, NULL, UNLIKE } from './syntax.js'

/** `test` gives one of these, or the index of the test that could not be made. */
export const [KEPT, DROPPED] = [-1, -2]

const TRUTHS = new Map([
  ...['true', 't', 'yes', 'y'].map((word) => [word, 1] as const),
  ...['false', 'f', 'no', 'n'].map((word) => [word, 0] as const),
])
/** The year 5138. A larger number is in a finer unit. */
const MOST_SECONDS = 1e11

export const orderOf = (a: number | bigint, b: number | bigint) =>
  a < b ? LESS : a > b ? GREATER : EQUAL

function orderOfBytes(
  a: Uint8Array,
  start: number,
  end: number,
  b: Uint8Array,
  from: number,
  to: number,
) {
  const length = Math.min(end - start, to - from)
  for (let i = 0; i < length; i++)
    if (a[start + i] !== b[from + i]) return a[start + i] < b[from + i] ? LESS : GREATER
  return orderOf(end - start, to - from)
}

export class RowTester {
  private readonly literals: Buffer[]
  /** For each slot and first byte, whether a null may start so. */
  private readonly startsNull: Uint8Array
  private bytes: Buffer = Buffer.alloc(0)
  private spans: Int32Array = new Int32Array(0)
  private base = 0

  constructor(readonly filter: Filter) {
    this.literals = filter.tests.map(({ text }) => Buffer.from(text))
    this.startsNull = new Uint8Array(256 * filter.columns.length)
    for (const [slot, { nulls = [] }] of filter.columns.entries())
      for (const text of nulls) this.startsNull[256 * slot + Buffer.from(text)[0]] = 1
  }

  /** From `base` on, `spans` has the start and the end of each slot's field, and 1 if it is in quotes. */
  test(bytes: Buffer, spans: Int32Array, base: number): number {
    this.bytes = bytes
    this.spans = spans
    this.base = base
    const { tests } = this.filter
    let next = tests.length - 1
    while (next >= 0) {
      const test = tests[next]
      const outcome = this.outcomeOf(test, next)
      if (outcome === UNLIKE && isOrdering(test.accepts)) return next
      next = (outcome & test.accepts) !== 0 ? test.onTrue : test.onFalse
    }
    return next === HOLDS ? KEPT : DROPPED
  }

  /** Why a test could not be made on the last row. */
  problem(index: number): Message {
    const { optionName, tests, columns } = this.filter
    const { slot, kind, number, text } = tests[index]
    const field = `${quoted(columns[slot].name)} is ${quoted(this.text(slot))}`
    const other =
      kind === COLUMN ? quoted(this.text(number)) : kind === DATE ? `the date ${text}` : text
    const isDate = !Number.isNaN(this.instant(slot))
    const hint =
      kind === DATE
        ? 'It must be an ISO date or time, or Unix seconds.'
        : isDate
          ? "Write a date like '2024-03-01'."
          : 'Correct the value or the condition.'
    return say`${field}, which ${option(optionName)} cannot compare with ${other}. ${hint}`
  }

  private outcomeOf({ slot, kind, number, text }: Test, index: number): number {
    if (this.isNull(slot)) return NULL
    if (kind === NOTHING) return EQUAL
    if (kind === COLUMN) return this.isNull(number) ? NULL : this.betweenColumns(slot, number)
    if (kind === TEXT) {
      const at = this.base + 3 * slot
      const literal = this.literals[index]
      return orderOfBytes(
        this.bytes,
        this.spans[at],
        this.spans[at + 1],
        literal,
        0,
        literal.length,
      )
    }
    let value = kind === DATE ? this.instant(slot) : Number.NaN
    if (Number.isNaN(value)) value = this.number(slot)
    if (Number.isNaN(value)) {
      const field = this.text(slot)
      if (isMissingMark(field)) return NULL
      const truth = kind === TRUTH || field.length > 3 ? TRUTHS.get(field.toLowerCase()) : undefined
      return truth === undefined || kind === DATE ? UNLIKE : orderOf(truth, number)
    }
    if (kind === DATE && Math.abs(value) > MOST_SECONDS && Number.isNaN(this.instant(slot)))
      return UNLIKE
    if (value === number && kind === NUMBER)
      return orderOfLong(value, this.textIfLong(slot, value), text)
    return orderOf(value, number)
  }

  private betweenColumns(a: number, b: number): number {
    const [x, y] = [this.number(a), this.number(b)]
    if (x === y) return orderOfLong(x, this.textIfLong(a, x), this.textIfLong(b, y))
    if (!Number.isNaN(x) && !Number.isNaN(y)) return orderOf(x, y)
    const [from, to] = [this.instant(a), this.instant(b)]
    if (!Number.isNaN(from) && !Number.isNaN(to)) return orderOf(from, to)
    if (!(Number.isNaN(x) && Number.isNaN(y)))
      return isMissingMark(this.text(Number.isNaN(x) ? a : b)) ? NULL : UNLIKE
    const { bytes, spans, base } = this
    const [i, j] = [base + 3 * a, base + 3 * b]
    return orderOfBytes(bytes, spans[i], spans[i + 1], bytes, spans[j], spans[j + 1])
  }

  private isNull(slot: number): boolean {
    const { spans } = this
    const at = this.base + 3 * slot
    if (spans[at] === spans[at + 1]) return true
    if (spans[at + 2] === 1 || this.startsNull[256 * slot + this.bytes[spans[at]]] === 0)
      return false
    return this.filter.columns[slot].nulls?.includes(this.text(slot)) ?? false
  }

  private number(slot: number): number {
    const { bytes, spans } = this
    const at = this.base + 3 * slot
    // Only these start a number or `inf`.
    const first = bytes[spans[at]]
    if (first > 0x39 && (first | 0x20) !== 0x69 && first !== 0xe2) return Number.NaN
    const { decimal } = this.filter.columns[slot]
    const plain = decimal === 'comma' ? Number.NaN : parseNumber(bytes, spans[at], spans[at + 1])
    return Number.isNaN(plain) && decimal ? parseLocalNumber(this.text(slot), decimal) : plain
  }

  private instant(slot: number): number {
    const at = this.base + 3 * slot
    return parseInstant(this.bytes, this.spans[at], this.spans[at + 1])
  }

  private text(slot: number): string {
    const at = this.base + 3 * slot
    return this.bytes.toString('utf8', this.spans[at], this.spans[at + 1])
  }

  private textIfLong(slot: number, value: number): string {
    return Math.abs(value) > Number.MAX_SAFE_INTEGER ? this.text(slot) : ''
  }
}

/** Of two numbers that are the same as doubles. Long ids differ in digits that a double lacks. */
function orderOfLong(value: number, a: string, b: string): number {
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return EQUAL
  return /^-?\d+$/.test(a) && /^-?\d+$/.test(b) ? orderOf(BigInt(a), BigInt(b)) : EQUAL
}

/** For values that are not yet bytes. */
export class TextTester extends RowTester {
  private buffer = Buffer.allocUnsafeSlow(1024)
  private readonly fields = new Int32Array(3 * this.filter.columns.length)

  /** `texts` has each slot's value. */
  testTexts(texts: string[]): number {
    const room = texts.reduce((sum, text) => sum + 3 * text.length, 0)
    if (room > this.buffer.length) this.buffer = Buffer.allocUnsafeSlow(2 * room)
    for (let slot = 0, at = 0; slot < texts.length; slot++) {
      this.fields[3 * slot] = at
      at += this.buffer.write(texts[slot], at)
      this.fields[3 * slot + 1] = at
    }
    return this.test(this.buffer, this.fields, 0)
  }
}
