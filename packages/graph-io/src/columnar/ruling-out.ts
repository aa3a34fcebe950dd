// Whether a group's statistics prove that a condition drops each of its rows, and fails on none.

import { type Filter, HOLDS, NOTHING, TEXT, type Test } from '../condition/filter.js'
import { EQUAL, GREATER, isOrdering, LESS, NULL, UNLIKE } from '../condition/syntax.js'
import { placeOf, type ReadColumn } from './layout.js'
import { Gauge, measure, type Scale, scaleOf, UNSURE } from './scales.js'
import { isSpelledAsIs } from './spelling.js'
import type { Statistics, ValueType } from './table.js'

const ORDERED = LESS | EQUAL | GREATER

/** `statistics` has those of each of the filter's columns. */
export function isRuledOut(
  filter: Filter,
  columns: ReadColumn[],
  rows: number,
  statistics: Statistics[],
): boolean {
  const { tests } = filter
  const reached = new Set([tests.length - 1])
  for (const index of reached) {
    if (index === HOLDS) return false
    if (index < 0) continue
    const test = tests[index]
    const [column, known] = [filter.columns[test.slot], statistics[test.slot]]
    const { type } = columns[placeOf(column.index, columns)]
    const outcomes =
      known.nulls === rows ? NULL : possibleOutcomes(test, type, scaleOf(type, column), known)
    if (outcomes & UNLIKE && isOrdering(test.accepts)) return false
    if (outcomes & test.accepts) reached.add(test.onTrue)
    if (outcomes & ~test.accepts) reached.add(test.onFalse)
  }
  return true
}

function possibleOutcomes(
  test: Test,
  type: ValueType,
  scale: Scale | undefined,
  { nulls, range }: Statistics,
): number {
  const isText = isSpelledAsIs(type)
  // NaN and empty text are null here, but not to the statistics.
  const areAllThere = isText ? range && range.min.length > 0 : scale && type.kind !== 'float'
  const missing = nulls === 0 && areAllThere ? 0 : NULL
  if (test.kind === NOTHING) return missing | EQUAL
  if (test.kind === TEXT) return missing | (isText && range ? ofText(test.text, range) : ORDERED)
  const gauge = Gauge.forValue(scale, test.kind)
  if (!scale || !gauge) return NULL | ORDERED | UNLIKE
  const [min, max] = [range?.min, range?.max].map((bound) => measured(scale, bound))
  // Values that are beyond the gauge may have no order at all.
  if (!(min <= max && gauge.covers(min) && gauge.covers(max)))
    return missing | ORDERED | (gauge.covers(Infinity) ? 0 : UNLIKE)
  const [low, high] = [gauge.order(min, test.number), gauge.order(max, test.number)]
  return missing | between(low === UNSURE ? LESS : low, high === UNSURE ? GREATER : high)
}

function measured(scale: Scale, bound: Buffer = Buffer.of()): number {
  const value = new Float64Array(1)
  const view = new DataView(bound.buffer, bound.byteOffset, bound.length)
  measure(scale, view, Uint32Array.of(0, bound.length), 1, value)
  return value[0]
}

function ofText(text: string, { min, max, isMaxExact }: NonNullable<Statistics['range']>): number {
  if (min.compare(max) > 0) return ORDERED
  const literal = Buffer.from(text)
  const order = (bound: Buffer) => [LESS, EQUAL, GREATER][bound.compare(literal) + 1]
  // A maximum that was cut short stands for anything that starts so.
  const mayGoOn = !isMaxExact && max.equals(literal.subarray(0, max.length))
  return between(order(min), mayGoOn ? GREATER : order(max))
}

/** The outcomes from one to the other. */
const between = (low: number, high: number) => 2 * high - low
