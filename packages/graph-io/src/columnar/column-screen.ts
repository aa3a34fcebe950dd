// Applies a condition to typed columns, a run of entries at a time. It means what it means on the
// same rows as text, since whatever the doubles do not settle is spelled out for `RowTester`.

import type { Message } from '@graphmill/runtime/internal'
import { COLUMN, FAILS, type Filter, HOLDS, NOTHING, type Test } from '../condition/filter.js'
import { DROPPED, KEPT, RowTester } from '../condition/row-tester.js'
import { EQUAL, NULL } from '../condition/syntax.js'
import { RUN_ENTRIES } from './cursor.js'
import type { ReadColumn } from './layout.js'
import { Gauge, type Scale, scaleOf, UNSURE } from './scales.js'
import { isNumber, isSpelledAsIs, spellBriefly } from './spelling.js'
import type { ValueType } from './table.js'
import type { Workspace } from './workspace.js'

/** One of the condition's columns. */
interface Operand {
  /** Among the columns that are read. */
  place: number
  type: ValueType
  scale: Scale | undefined
  /** The current entries on that scale. */
  values: Float64Array
}

const MOST_REMEMBERED_BYTES = 32

/** One test by itself. It gives `KEPT`, `DROPPED`, or 0 if it cannot be made. */
class Check {
  readonly tester: RowTester
  private readonly gauge: Gauge | undefined
  private readonly slots: number[]
  private readonly isInPlace: boolean
  private readonly fields: Int32Array
  /** The last value that was spelled. One that ties with the test's own tends to come again. */
  private readonly last = { bytes: new Uint8Array(MOST_REMEMBERED_BYTES), length: -1, verdict: 0 }

  constructor(
    private readonly test: Test,
    filter: Filter,
    private readonly operands: Operand[],
    private readonly memory: Buffer,
  ) {
    const { slot, kind, number } = test
    const { scale } = operands[slot]
    this.tester = new RowTester({ ...filter, tests: [{ ...test, onTrue: HOLDS, onFalse: FAILS }] })
    this.slots = kind === COLUMN ? [slot, number] : [slot]
    this.gauge =
      kind === COLUMN ? Gauge.between(scale, operands[number].scale) : Gauge.forValue(scale, kind)
    this.isInPlace = this.slots.every((each) => isSpelledAsIs(operands[each].type))
    this.fields = new Int32Array(3 * operands.length)
    for (const each of this.slots)
      this.fields[3 * each + 2] = Number(!isNumber(operands[each].type))
  }

  /** Moves on those entries whose `next` test is this one. Returns the first that fails, or `count`. */
  apply(index: number, next: Int32Array, columns: Uint32Array[], count: number): number {
    const { gauge } = this
    const { slot, kind, number, accepts, onTrue, onFalse } = this.test
    const { place, values, scale } = this.operands[slot]
    const spans = columns[place]
    const others = kind === COLUMN ? this.operands[number].values : undefined
    for (let entry = 0; entry < count; entry++) {
      if (next[entry] !== index) continue
      let outcome = UNSURE
      if (spans[2 * entry] === spans[2 * entry + 1]) outcome = NULL
      else if (gauge) outcome = gauge.order(values[entry], others ? others[entry] : number)
      else if (kind === NOTHING && scale && !Number.isNaN(values[entry])) outcome = EQUAL
      if (outcome !== UNSURE) {
        next[entry] = (outcome & accepts) !== 0 ? onTrue : onFalse
        continue
      }
      const verdict = this.isInPlace ? this.inPlace(columns, entry) : this.recalled(columns, entry)
      if (verdict >= 0) return entry
      next[entry] = verdict === KEPT ? onTrue : onFalse
    }
    return count
  }

  private inPlace(columns: Uint32Array[], entry: number): number {
    const { fields, slots } = this
    for (let i = 0; i < slots.length; i++) {
      const spans = columns[this.operands[slots[i]].place]
      fields[3 * slots[i]] = spans[2 * entry]
      fields[3 * slots[i] + 1] = spans[2 * entry + 1]
    }
    return this.tester.test(this.memory, fields, 0)
  }

  private recalled(columns: Uint32Array[], entry: number): number {
    const { last, memory } = this
    const spans = columns[this.operands[this.test.slot].place]
    const start = spans[2 * entry]
    const length = spans[2 * entry + 1] - start
    if (this.slots.length > 1 || length > MOST_REMEMBERED_BYTES) return this.spelled(columns, entry)
    let isSame = length === last.length && last.verdict < 0
    for (let i = 0; i < length; i++) {
      isSame &&= last.bytes[i] === memory[start + i]
      last.bytes[i] = memory[start + i]
    }
    last.length = length
    if (!isSame) last.verdict = this.spelled(columns, entry)
    return last.verdict
  }

  private spelled(columns: Uint32Array[], entry: number): number {
    let used = 0
    const texts = this.slots.map((slot) => {
      const { place, type } = this.operands[slot]
      const value = this.memory.subarray(columns[place][2 * entry], columns[place][2 * entry + 1])
      const text =
        isSpelledAsIs(type) || value.length === 0 ? value : Buffer.from(spellBriefly(type, value))
      this.fields[3 * slot] = used
      this.fields[3 * slot + 1] = used += text.length
      return text
    })
    return this.tester.test(Buffer.concat(texts), this.fields, 0)
  }
}

export class ColumnScreen {
  /** For each entry that was picked, the place that it had. */
  readonly origins = new Int32Array(RUN_ENTRIES)
  /** The first entry on which the condition could not be tested. None from it on is picked. */
  failure: { entry: number; message: Message } | undefined
  private readonly operands: Operand[]
  private readonly checks: Check[]
  private readonly next = new Int32Array(RUN_ENTRIES)
  private readonly wanted: number

  constructor(
    filter: Filter,
    columns: ReadColumn[],
    private readonly workspace: Workspace,
    wantsDropped = false,
  ) {
    this.operands = filter.columns.map((column) => {
      const place = columns.findIndex(({ index }) => index === column.index)
      const { type } = columns[place]
      return { place, type, scale: scaleOf(type, column), values: new Float64Array(RUN_ENTRIES) }
    })
    this.checks = filter.tests.map(
      (test) => new Check(test, filter, this.operands, workspace.bytes),
    )
    this.wanted = wantsDropped ? DROPPED : KEPT
  }

  /** Moves the spans of the wanted entries to the front, and returns their number. */
  pick(columns: Uint32Array[], count: number): number {
    const { next, checks, origins, wanted } = this
    for (const operand of this.operands) this.measure(operand, columns[operand.place], count)
    next.fill(checks.length - 1)
    let end = count
    // A test leads only to earlier ones.
    for (let index = checks.length - 1; index >= 0; index--) {
      const reached = checks[index].apply(index, next, columns, end)
      if (reached < end) this.failure = { entry: reached, message: checks[index].tester.problem(0) }
      end = reached
    }
    let picked = 0
    for (let entry = 0; entry < end; entry++) {
      origins[picked] = entry
      picked += Number(next[entry] === wanted)
    }
    if (picked < end) for (const spans of columns) gather(spans, origins, picked)
    return picked
  }

  private measure({ scale, values }: Operand, spans: Uint32Array, count: number): void {
    if (!scale) return
    const { view } = this.workspace
    const { read } = scale
    for (let entry = 0; entry < count; entry++) {
      const start = spans[2 * entry]
      const length = spans[2 * entry + 1] - start
      values[entry] = length > 0 ? read(view, start, length) : Number.NaN
    }
  }
}

function gather(spans: Uint32Array, origins: Int32Array, count: number): void {
  for (let entry = 0; entry < count; entry++) {
    spans[2 * entry] = spans[2 * origins[entry]]
    spans[2 * entry + 1] = spans[2 * origins[entry] + 1]
  }
}
