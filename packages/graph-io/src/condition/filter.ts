// A condition with its columns found and its values typed. Plain data, for the threads.

import { didYouMean, quoted } from '@graphmill/runtime/internal'
import { parseInstantText } from '../text/dates.js'
import { type DecimalMark, isNumeric, parseNumberText } from '../text/numbers.js'
import {
  type Comparison,
  type Condition,
  type Expression,
  faultAt,
  isOrdering,
  type Operand,
} from './syntax.js'

/** Where a test leads if it settles the whole condition. */
export const [HOLDS, FAILS] = [-1, -2]
export const [NUMBER, DATE, TRUTH, TEXT, COLUMN, NOTHING] = [0, 1, 2, 3, 4, 5]

export interface Test {
  /** Index into the filter's `columns`. */
  slot: number
  /** What the column is compared with. */
  kind: number
  /** A number, a date in seconds, 0 or 1, or another column's slot. */
  number: number
  text: string
  accepts: number
  /** The next test, `HOLDS` or `FAILS`. */
  onTrue: number
  onFalse: number
}

export interface FilterColumn {
  index: number
  name: string
  /** Outside quotes, these are null, as an empty field is. */
  nulls?: string[]
  decimal?: DecimalMark
}

export interface Filter {
  optionName: string
  columns: FilterColumn[]
  /** The last one is the first to make. */
  tests: Test[]
}

/** What a condition may name. */
export interface Scope {
  /** For messages, such as "the file of edges". */
  owner: string
  names: string[]
  /** `sample` has some of its values, without the missing ones. */
  find(name: string): (FilterColumn & { sample?: string[] }) | undefined
}

const LISTED_NAMES = 60

/** The first of `names` that is spelled so, in this letter case if any is; or -1. */
export function indexOfName(names: string[], name: string): number {
  const exact = names.indexOf(name)
  return exact >= 0 ? exact : names.findIndex((each) => each.toLowerCase() === name.toLowerCase())
}

export function bindCondition(condition: Condition, scope: Scope): Filter {
  const columns: FilterColumn[] = []
  const tests: Test[] = []
  const fault = ({ at }: Operand, message: string) => faultAt(condition, at, message)

  function columnOf(operand: Operand, isValue = false) {
    const found = scope.find(operand.text)
    if (!found) {
      const known = scope.names.slice(0, LISTED_NAMES).map(quoted).join(', ')
      const hint = isValue ? ` Text goes in single quotes.` : ''
      const choice = known ? `It has ${known}.` : 'It has none that a condition could see.'
      throw fault(
        operand,
        `${scope.owner} has no ${quoted(operand.text)}.${didYouMean(operand.text, scope.names)}${hint} ${choice}`,
      )
    }
    const { sample = [], ...column } = found
    const known = columns.findIndex(({ index }) => index === column.index)
    return { slot: known >= 0 ? known : columns.push(column) - 1, sample }
  }

  function typedValue({ column, other, accepts }: Comparison, sample: string[]): [number, number] {
    const { kind, text } = other
    if (kind === 'column') return [COLUMN, columnOf(other, true).slot]
    if (kind === 'null') return [NOTHING, 0]
    if (kind === 'truth') return [TRUTH, Number(text.toLowerCase() === 'true')]
    if (kind === 'number') return [NUMBER, Number(text)]
    const isOrdered = isOrdering(accepts)
    const instant = parseInstantText(isOrdered && /^\d{4}-\d\d$/.test(text) ? `${text}-01` : text)
    const holdsNumbers = sample.length > 0 && sample.every(isNumeric)
    if (!Number.isNaN(instant)) {
      const unit = holdsNumbers ? otherUnit(sample) : undefined
      if (!unit) return [DATE, instant]
      throw fault(
        other,
        `${quoted(column.text)} holds ${unit} such as ${sample[0]}, not Unix seconds. Compare it with a number.`,
      )
    }
    if (!isOrdered) return [TEXT, 0]
    if (/^\d+[-/.]\d+[-/.]\d+/.test(text))
      throw fault(
        other,
        "this is no ISO date. Write it like '2024-03-01' or '2024-03-01 12:30:00'.",
      )
    // As text, 10 would come before 9.
    if (holdsNumbers && !Number.isNaN(parseNumberText(text))) return [NUMBER, parseNumberText(text)]
    if (!holdsNumbers) return [TEXT, 0]
    throw fault(
      other,
      `${quoted(column.text)} holds numbers, and this is neither one nor an ISO date.`,
    )
  }

  /** Returns the index of its first test. Tests are laid out from the last to the first. */
  function compile(expression: Expression, onTrue: number, onFalse: number): number {
    if ('all' in expression)
      return expression.all.reduceRight((next, each) => compile(each, next, onFalse), onTrue)
    if ('any' in expression)
      return expression.any.reduceRight((next, each) => compile(each, onTrue, next), onFalse)
    const { slot, sample } = columnOf(expression.column)
    const [kind, number] = typedValue(expression, sample)
    const { accepts, other } = expression
    return tests.push({ slot, kind, number, text: other.text, accepts, onTrue, onFalse }) - 1
  }

  compile(condition.expression, HOLDS, FAILS)
  return { optionName: condition.optionName, columns, tests }
}

/** Times that would pass for seconds, and be wrong. */
function otherUnit(sample: string[]): string | undefined {
  const all = (pattern: RegExp) => sample.every((value) => pattern.test(value))
  if (all(/^(1[5-9]|20)\d\d(\.0)?$/)) return 'years'
  if (all(/^(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d$/)) return 'dates'
  return all(/^\d{12,}(\.\d*)?$/) ? 'fractions of seconds' : undefined
}
