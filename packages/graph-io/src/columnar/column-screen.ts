// Applies a condition to typed columns, a run of entries at a time. It means what it means on the
// same rows as text, since whatever the doubles do not settle is spelled out for `RowTester`.

import type { Message } from '@graphmill/runtime/internal'
import { COLUMN, FAILS, type Filter, HOLDS, NOTHING, TEXT, type Test } from '../condition/filter.js'
import { DROPPED, KEPT, RowTester } from '../condition/row-tester.js'
import { EQUAL, GREATER, LESS, NULL } from '../condition/syntax.js'
import { RUN_ENTRIES } from './cursor.js'
import { placeOf, type ReadColumn } from './layout.js'
import { Gauge, measure, type Scale, scaleOf, UNSURE } from './scales.js'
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

/** The entries that a test is being applied to, and the outcome for each. */
const waiting = new Int32Array(RUN_ENTRIES)
const outcomes = new Uint8Array(RUN_ENTRIES)

/** Lists those whose `next` is this, with no branch, since none could be foreseen. Returns their number. */
function entriesAt(step: number, next: Int32Array, count: number, entries: Int32Array): number {
  let found = 0
  for (let entry = 0; entry < count; entry++) {
    entries[found] = entry
    found += +(next[entry] === step)
  }
  return found
}

/** By where its text starts: a span, and its outcome. The entries of a dictionary come again and again. */
const KNOWN_TEXTS = 512
const known = new Uint32Array(3 * KNOWN_TEXTS)

function orderTexts(memory: Buffer, spans: Uint32Array, literal: Buffer, count: number): void {
  known.fill(2 ** 32 - 1)
  for (let i = 0; i < count; i++) {
    const start = spans[2 * waiting[i]]
    const end = spans[2 * waiting[i] + 1]
    const at = 3 * (start & (KNOWN_TEXTS - 1))
    if (known[at] !== start || known[at + 1] !== end) {
      known[at] = start
      known[at + 1] = end
      known[at + 2] = start === end ? NULL : orderText(memory, start, end - start, literal)
    }
    outcomes[i] = known[at + 2]
  }
}

function orderText(memory: Buffer, start: number, length: number, literal: Buffer): number {
  const shared = Math.min(length, literal.length)
  let same = 0
  while (same < shared && memory[start + same] === literal[same]) same++
  const lead = same < shared ? memory[start + same] - literal[same] : length - literal.length
  return LESS * +(lead < 0) + EQUAL * +(lead === 0) + GREATER * +(lead > 0)
}

/** One test by itself. */
class Check {
  readonly tester: RowTester
  private readonly gauge: Gauge | undefined
  /** Where text is compared with text. */
  private readonly literal: Buffer | undefined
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
    this.literal = kind === TEXT && this.isInPlace ? Buffer.from(test.text) : undefined
    this.fields = new Int32Array(3 * operands.length)
    for (const each of this.slots)
      this.fields[3 * each + 2] = Number(!isNumber(operands[each].type))
  }

  /** Moves on those entries whose `next` test is this one. Returns the first that fails, or `count`. */
  apply(index: number, next: Int32Array, columns: Uint32Array[], count: number): number {
    const { gauge, literal } = this
    const { slot, kind, number, accepts, onTrue, onFalse } = this.test
    const { place, values } = this.operands[slot]
    const some = entriesAt(index, next, count, waiting)
    if (gauge && kind !== COLUMN) gauge.orderAll(values, number, waiting, some, outcomes)
    else if (literal) orderTexts(this.memory, columns[place], literal, some)
    else outcomes.fill(UNSURE)
    for (let i = 0; i < some; i++) {
      const entry = waiting[i]
      const outcome = outcomes[i]
      const holds = outcome === UNSURE ? this.settle(columns, entry) : +((outcome & accepts) !== 0)
      if (holds < 0) return entry
      next[entry] = onFalse + holds * (onTrue - onFalse)
    }
    return count
  }

  /** Returns 1 if the test holds, 0 if not, and -1 if it cannot be made. */
  private settle(columns: Uint32Array[], entry: number): number {
    const { gauge, operands } = this
    const { slot, kind, number, accepts } = this.test
    const { place, values, scale } = operands[slot]
    let outcome = UNSURE
    if (columns[place][2 * entry] === columns[place][2 * entry + 1]) outcome = NULL
    else if (gauge)
      outcome = gauge.order(
        values[entry],
        kind === COLUMN ? operands[number].values[entry] : number,
      )
    else if (kind === NOTHING && scale && !Number.isNaN(values[entry])) outcome = EQUAL
    if (outcome !== UNSURE) return +((outcome & accepts) !== 0)
    const verdict = this.isInPlace ? this.inPlace(columns, entry) : this.recalled(columns, entry)
    return verdict >= 0 ? -1 : +(verdict === KEPT)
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
      const place = placeOf(column.index, columns)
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
    for (const { scale, place, values } of this.operands)
      if (scale) measure(scale, this.workspace.view, columns[place], count, values)
    next.fill(checks.length - 1)
    let end = count
    // A test leads only to earlier ones.
    for (let index = checks.length - 1; index >= 0; index--) {
      const reached = checks[index].apply(index, next, columns, end)
      if (reached < end) this.failure = { entry: reached, message: checks[index].tester.problem(0) }
      end = reached
    }
    const picked = entriesAt(wanted, next, end, origins)
    if (picked < end) for (const spans of columns) gather(spans, origins, picked)
    return picked
  }
}

function gather(spans: Uint32Array, origins: Int32Array, count: number): void {
  for (let entry = 0; entry < count; entry++) {
    spans[2 * entry] = spans[2 * origins[entry]]
    spans[2 * entry + 1] = spans[2 * origins[entry] + 1]
  }
}
