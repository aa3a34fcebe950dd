// The `run` that a GraphSlice program's hooks get. It collects what must wait for the superstep's end.

import type { SliceProgram, SliceRun } from '@graphmill/engine'
import { COMBINERS, type Reduction } from '@graphmill/engine/internal'
import { ProgramError } from '@graphmill/runtime'
import { quoted } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { MAX_VERTICES } from '@graphmill/shard-format/internal'
import { Changes } from '../slice/changes.js'
import { doubles } from '../slice/growing.js'
import { wordTable } from '../slice/number-table.js'
import { numberOf } from './api-objects.js'

type Combine = (a: number, b: number) => number

export const combinerOf = ({ combine }: SliceProgram): Combine | undefined =>
  typeof combine === 'string' ? COMBINERS[combine].combine : combine

function rankOf(value: number): number {
  if (Number.isInteger(value) && value >= 0 && value < MAX_VERTICES) return value
  throw new ProgramError(
    `a vertex is named by its rank, a whole number, and not by ${quoted(String(value))}.`,
  )
}

/** What one worker's hooks asked for in one superstep. */
export class Requests {
  readonly changes = new Changes()
  /** With a combiner, each rank comes once. */
  readonly addressees = wordTable()
  readonly messages = doubles()
  readonly toAll = doubles()
  readonly partials: Float64Array

  constructor(reductions: Reduction[]) {
    this.partials = Float64Array.from(reductions, (name) => COMBINERS[name].identity)
  }
}

export class RunState {
  readonly totals: Record<string, number>
  superstep = 0
  requests: Requests
  readonly run: SliceRun
  private readonly reductions: Reduction[]

  constructor(program: SliceProgram, graph: GraphInfo, combinesBeforeSending: boolean) {
    const names = Object.keys(program.aggregators ?? {})
    this.reductions = Object.values(program.aggregators ?? {})
    this.requests = new Requests(this.reductions)
    this.totals = Object.fromEntries(
      names.map((name, index) => [name, this.requests.partials[index]]),
    )
    const combine = combinesBeforeSending ? combinerOf(program) : undefined
    const combined = (a: number, b: number) => numberOf(combine?.(a, b), 'what combine returns')
    const arc = (
      list: 'addedArcs' | 'removedArcs',
      source: number,
      target: number,
      value?: number,
    ) => {
      const arcs = this.requests.changes[list]
      arcs.push(rankOf(source), rankOf(target), value)
      if (!graph.directed && source !== target) arcs.push(target, source, value)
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
        numberOf(message, 'a message')
        if (!combine) addressees.keys.push(rankOf(rank))
        const at = combine ? addressees.intern(rankOf(rank)) : messages.length
        if (at === messages.length) messages.push(message)
        else messages.array[at] = combined(messages.array[at], message)
      },
      sendToAll: (message) => {
        const { toAll } = this.requests
        numberOf(message, 'a message')
        if (combine && toAll.length > 0) toAll.array[0] = combined(toAll.array[0], message)
        else toAll.push(message)
      },
      addVertex: (rank, value = 0) =>
        this.requests.changes.addedVertices.push(rankOf(rank), numberOf(value, "a vertex's value")),
      removeVertex: (rank) => this.requests.changes.removedVertices.push(rankOf(rank)),
      addEdge: (source, target, value = 1) =>
        arc('addedArcs', source, target, numberOf(value, "an edge's value")),
      removeEdge: (source, target) => arc('removedArcs', source, target),
    } satisfies SliceRun)
  }

  /** Returns the superstep's requests, and starts the next one's. */
  close(): Requests {
    const { requests } = this
    this.requests = new Requests(this.reductions)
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
