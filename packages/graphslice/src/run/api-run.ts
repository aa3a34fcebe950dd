// The `run` that a GraphSlice program's hooks get. It collects what must wait for the superstep's end.

import type { SliceRun } from '@graphmill/engine'
import { type AnySliceProgram, COMBINERS, type Reduction } from '@graphmill/engine/internal'
import { ProgramError } from '@graphmill/runtime'
import { quoted } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { MAX_VERTICES } from '@graphmill/shard-format/internal'
import { Changes } from '../slice/changes.js'
import { doubles } from '../slice/growing.js'
import { wordTable } from '../slice/number-table.js'
import { edgeFormOf, type Form, foldOf, formOf, numberOf } from './api-values.js'

function rankOf(value: number): number {
  if (Number.isInteger(value) && value >= 0 && value < MAX_VERTICES) return value
  throw new ProgramError(
    `a vertex is named by its rank, a whole number, and not by ${quoted(String(value))}.`,
  )
}

/** Gives the row of a value, whose fields may be left out if there are `defaults`. It lasts until the next call. */
function rowMaker({ width, read, write }: Form, defaults?: number[]) {
  const row = new Float64Array(width)
  const whole =
    defaults &&
    read(
      new Float64Array(width).map((_, i) => defaults[i] ?? 0),
      0,
    )
  return (value: unknown = whole) => {
    const isPartial = typeof whole === 'object' && typeof value === 'object' && value !== null
    write(isPartial ? completed(value, whole as object) : value, row, 0)
    return row
  }
}

/** A vertex or an edge may stand for its fields, which are not its own properties. */
function completed(given: object, whole: object): object {
  const fields = Object.entries(whole).map(([name, value]) => [
    name,
    name in given ? Reflect.get(given, name) : value,
  ])
  return { ...given, ...Object.fromEntries(fields) }
}

/** What one worker's hooks asked for in one superstep. */
export class Requests {
  /** With a combiner, each rank comes once. */
  readonly addressees = wordTable()
  /** Like `toAll`, rows end to end. */
  readonly messages = doubles()
  readonly toAll = doubles()
  readonly partials: Float64Array

  constructor(
    reductions: Reduction[],
    readonly changes: Changes,
  ) {
    this.partials = Float64Array.from(reductions, (name) => COMBINERS[name].identity)
  }
}

export class RunState {
  readonly totals: Record<string, number>
  superstep = 0
  requests: Requests
  readonly run: SliceRun
  private readonly reductions: Reduction[]
  private readonly newRequests: () => Requests

  constructor(program: AnySliceProgram, graph: GraphInfo, combinesBeforeSending: boolean) {
    const names = Object.keys(program.aggregators ?? {})
    const vertexForm = formOf(program.vertexFields, "a vertex's value")
    const edgeForm = edgeFormOf(program, "an edge's value")
    const messageForm = formOf(program.messageFields, 'a message')
    this.reductions = Object.values(program.aggregators ?? {})
    this.newRequests = () =>
      new Requests(this.reductions, new Changes(vertexForm.width, edgeForm.width))
    this.requests = this.newRequests()
    this.totals = Object.fromEntries(
      names.map((name, index) => [name, this.requests.partials[index]]),
    )
    const [vertexRow, edgeRow, messageRow] = [
      rowMaker(vertexForm, []),
      rowMaker(edgeForm, [1]),
      rowMaker(messageForm),
    ]
    const { width } = messageForm
    const fold = combinesBeforeSending ? foldOf(program) : undefined
    const arc = (source: number, target: number, row?: Float64Array) => {
      const { arcs } = this.requests.changes
      arcs.push(rankOf(source), rankOf(target), row)
      if (!graph.directed && source !== target) arcs.push(target, source, row)
    }
    const runState = this

    this.run = Object.freeze({
      get superstep() {
        return runState.superstep
      },
      totals: this.totals,
      aggregate: (name, value) => {
        const index = names.indexOf(name)
        if (index < 0)
          throw new ProgramError(
            `there is no aggregator ${quoted(String(name))}. Declare it under aggregators.`,
          )
        const { partials } = this.requests
        partials[index] = COMBINERS[this.reductions[index]].combine(
          partials[index],
          numberOf(value, 'what is aggregated'),
        )
      },
      sendTo: (rank, message) => {
        const { addressees, messages } = this.requests
        const row = messageRow(message)
        if (!fold) addressees.keys.push(rankOf(rank))
        const at = fold ? width * addressees.intern(rankOf(rank)) : messages.length
        if (fold && at < messages.length) fold(messages.array, at, row, 0)
        else messages.copy(row, 0, width)
      },
      sendToAll: (message) => {
        const { toAll } = this.requests
        if (fold && toAll.length > 0) fold(toAll.array, 0, messageRow(message), 0)
        else toAll.copy(messageRow(message), 0, width)
      },
      addVertex: (rank, value) =>
        this.requests.changes.addedVertices.copy(rankOf(rank), vertexRow(value), 0),
      removeVertex: (rank) => this.requests.changes.removedVertices.push(rankOf(rank)),
      addEdge: (source, target, value) => arc(source, target, edgeRow(value)),
      removeEdge: (source, target) => arc(source, target),
    } satisfies SliceRun)
  }

  /** Returns the superstep's requests, and starts the next one's. */
  close(): Requests {
    const { requests } = this
    this.requests = this.newRequests()
    return requests
  }

  /** From every worker's partial results. */
  setTotals(partials: Float64Array[]): void {
    for (const [index, name] of Object.keys(this.totals).entries()) {
      const { combine } = COMBINERS[this.reductions[index]]
      this.totals[name] = partials.map((each) => each[index]).reduce((a, b) => combine(a, b))
    }
  }
}
