// The vertices' part of a round, which is the same on every engine.

import { ProgramError } from '@graphmill/runtime'
import { inSteps, type RangeLoop, specialise } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import { attributeReader } from '../programs/attributes.js'
import { checkResult } from '../programs/checks.js'
import { describeValue, fieldsOf, type RecordCursor, recordAt } from '../programs/fields.js'
import { countBits, identityOf, type Lane, type Rules } from '../programs/rules.js'
import type { Vertex } from '../programs/vertex-program.js'
import type { Pass } from './pass.js'
import { type Cursor, type RecordSetting, recordSteps, type Steps, scalarSteps } from './steps.js'
import { Totals } from './totals.js'
import { aggregateLoop, type Receivers, vertexLoops } from './vertex-loops.js'

/** So many vertices go through all the loops of a pass together, and stay in the cache meanwhile. */
export const VERTICES_PER_STEP = 512

type Loop = ReturnType<typeof inSteps>
type Loops = Record<keyof ReturnType<typeof vertexLoops>, Loop>

/** For an engine to add its own fields to. */
export const newCursor = (): Cursor => ({
  index: 0,
  isChanged: false,
  values: new Float64Array(0),
  flags: new Uint8Array(0),
  mail: new Float64Array(0),
  empty: Number.NaN,
})

/** Makes each key's value once. */
export function lazily<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new Map<Key, Value>()
  return (key) => {
    if (!made.has(key)) made.set(key, make(key))
    return made.get(key) as Value
  }
}

const stepped = (loop: RangeLoop) => inSteps(VERTICES_PER_STEP, loop)

/** One thread's. */
export class VertexSide {
  readonly stepsOf = lazily((lane: Lane) => this.makeSteps(lane))
  private readonly loopsOf = lazily((lane: Lane): Loops => {
    const make = specialise(vertexLoops, ...lane.hooks)
    const { init, start, receive, finish } = make(this.stepsOf(lane), this.cursor, this.receivers)
    return {
      init: stepped(init),
      start: stepped(start),
      receive: stepped(receive),
      finish: stepped(finish),
    }
  })
  private readonly receivers: Receivers = { hasMail: false, isEveryone: false, heedsFlags: false }
  private readonly attributesOf: RecordSetting['attributesOf']
  private readonly before: RecordCursor
  private readonly aggregateLoops: Loop[]
  private readonly totals: Totals

  /** `vertex` tells of whichever vertex the cursor is at. */
  constructor(
    private readonly rules: Rules,
    private readonly cursor: Cursor,
    private readonly vertex: Vertex,
    private readonly graph: { vertices: number; openStore(): StoreReader },
  ) {
    const { aggregates, width, run } = rules
    this.attributesOf = attributeReader(rules.records?.attributes, graph.openStore)
    const values = new Float64Array(aggregates.length > 0 ? VERTICES_PER_STEP * width : 0)
    const before = { values, index: 0, isChanged: false }
    this.before = before
    const records: [object, object, object] | null = rules.records
      ? [
          recordAt('readable', rules, cursor, vertex),
          recordAt('previous', rules, before, vertex),
          run,
        ]
      : null
    this.aggregateLoops = aggregates.map((each, index) => {
      const make = specialise(aggregateLoop, each.term, Object(`${each.reduction} ${index}`))
      return stepped(make(each, identityOf(each), { cursor, before, vertex, records }))
    })
    this.totals = new Totals(rules)
  }

  /** Does a pass's work on a range of the cursor's vertices. Returns their row, which lasts until the next call. */
  visit(pass: Pass, from: number, to: number, hasMail = pass.hears !== undefined): Float64Array {
    const { totals, receivers, aggregateLoops, rules } = this
    const { init, start, receive, finish } = this.loopsOf(pass.lane)
    const takesTotals = pass.takesTotals && aggregateLoops.length > 0
    receivers.hasMail = hasMail
    receivers.isEveryone = pass.isEveryoneActive === true
    receivers.heedsFlags = rules.records !== undefined
    totals.clear()
    for (let first = from; first < to; first += VERTICES_PER_STEP) {
      const end = Math.min(to, first + VERTICES_PER_STEP)
      if (pass.initialises) init(first, end)
      if (pass.starts) totals.add(0, start(first, end))
      if (takesTotals)
        this.before.values.set(this.cursor.values.subarray(first * rules.width, end * rules.width))
      if (pass.receives) totals.add(0, receive(first, end))
      for (let k = 0; takesTotals && k < aggregateLoops.length; k++)
        totals.add(k + 1, aggregateLoops[k](first, end))
      if (!pass.finishes) continue
      finish(first, end)
      this.settleColumns(first, end)
    }
    return totals.row
  }

  /** A set's column is its size, and that of a vertex must name one. */
  private settleColumns(from: number, to: number): void {
    const { width, fields } = this.rules
    const { values } = this.cursor
    for (const { slot } of this.rules.columns) {
      const kind = fields.find((field) => field.slot === slot)?.kind
      if (kind !== 'set' && kind !== 'vertex') continue
      for (let at = from * width + slot; at < to * width; at += width) {
        if (kind === 'set') values[at] = countBits(values[at] | 0) + countBits(values[at + 1] | 0)
        else checkResult(values[at], kind, this.graph.vertices)
      }
    }
  }

  private makeSteps(lane: Lane): Steps {
    const { rules, cursor, vertex, attributesOf } = this
    const setting = { rules, lane, cursor, vertex }
    if (!rules.records) return specialise(scalarSteps, ...lane.hooks)(setting)
    const { fields, slots } = fieldsOf(
      lane.phase.parts.map(({ name = '', combiner }) => [
        name,
        combiner === 'union' ? 'set' : 'real',
      ]),
    )
    const inbox = { values: new Float64Array(slots), index: 0, isChanged: false }
    const hasParts = lane.part !== undefined
    return specialise(
      recordSteps,
      ...lane.hooks,
    )({
      ...setting,
      attributesOf,
      writable: recordAt('writable', rules, cursor, vertex),
      readable: recordAt('readable', rules, cursor, vertex),
      inbox: inbox.values,
      parts: hasParts ? recordAt('message', { fields, width: slots }, inbox) : null,
      refuse(sent) {
        const expected = lane.word === undefined ? 'a number' : 'a set of 64 bits, as a bigint'
        throw new ProgramError(
          `send returned ${describeValue(sent)}${hasParts ? ` as the part ${lane.part}` : ''}${rules.moment}. It must be ${expected}, or null for nothing.`,
        )
      },
    })
  }
}
