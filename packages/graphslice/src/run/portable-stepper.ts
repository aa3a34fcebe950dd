// A portable program as supersteps. `send` is the vertex's part and `along` the edge's, so a hub ships
// one number to each worker that has some of its edges.

import type { Vertex } from '@graphmill/engine'
import { isAmongSources, ModeCounter, type Rules, sumLoop } from '@graphmill/engine/internal'
import { restoreTotals, totalsOf } from '@graphmill/engine/internal/checkpoints'
import { Arena, inSteps, specialise } from '@graphmill/runtime/internal'
import type { RecordReader, RecordWriter } from '@graphmill/shard-format/internal'
import type { Slice } from '../slice/slice.js'
import { separatorLoop } from './message-loops.js'
import { MessageRouter } from './message-router.js'
import { type PortableState, portableLoops } from './portable-loops.js'
import { expectRanks, type RunContext, type Stepper } from './stepper.js'

const VERTICES_PER_STEP = 512
/** Each worker counts so many different messages at a time. */
export const MODE_MESSAGES = 2 ** 16

type Loop = ReturnType<typeof inSteps>

class PortableVertex implements Vertex {
  readonly #state: PortableState
  readonly #sources: Uint32Array

  constructor(state: PortableState, sources: Uint32Array) {
    this.#state = state
    this.#sources = sources
  }

  get rank(): number {
    return this.#state.slice.ranks[this.#state.index]
  }

  get isSource(): boolean {
    return isAmongSources(this.#sources, this.rank)
  }

  get outDegree(): number {
    return this.#state.slice.outDegrees[this.#state.index]
  }

  get inDegree(): number {
    return this.#state.slice.inDegrees[this.#state.index]
  }

  get outWeight(): number {
    const { slice, index } = this.#state
    return slice.outWeights.length > 0 ? slice.outWeights[index] : slice.outDegrees[index]
  }
}

export class PortableStepper implements Stepper {
  readonly rounds: number
  readonly presentation: Stepper['presentation']
  private readonly state: PortableState
  private readonly router: MessageRouter
  private readonly initialise: Loop
  private readonly receive: Loop
  private readonly summers: Loop[]

  constructor(
    { env: { network }, sources, combinesBeforeSending, traffic }: RunContext,
    readonly slice: Slice,
    private readonly rules: Rules,
  ) {
    const { hooks, along, everyRound } = rules
    const { isMode, hasAggregates, skipsSelfLoops } = rules.traits
    const { length } = slice.ranks
    const notANumber = (hook: string) => rules.notANumber(hook)
    this.rounds = rules.rounds
    this.presentation = rules.presentation
    this.router = new MessageRouter(
      network,
      slice,
      {
        combine: isMode ? undefined : rules.combine,
        empty: everyRound ? rules.identity : Number.NaN,
        notANumber,
        combinesBeforeSending,
        hooks,
        separators: (put, box, work) =>
          specialise(separatorLoop, ...hooks)(
            { along, skipsSelfLoops, notANumber },
            put,
            box,
            work,
            slice,
            network.worker,
          ),
      },
      traffic,
    )
    const previous = new Float64Array(hasAggregates ? length : 0)
    const state = {
      slice,
      values: new Float64Array(length),
      previous,
      index: 0,
      due: new Uint32Array(0),
    }
    this.state = state
    const vertex = new PortableVertex(state, sources)
    const counter = isMode
      ? new ModeCounter(
          new Arena(new ArrayBuffer(ModeCounter.bytesFor(MODE_MESSAGES))),
          MODE_MESSAGES,
        )
      : undefined
    const loops = specialise(portableLoops, ...hooks)(rules, state, vertex, this.router, counter)
    this.initialise = inSteps(VERTICES_PER_STEP, loops.initialise)
    this.receive = inSteps(VERTICES_PER_STEP, loops.receive)
    this.summers = rules.aggregates.map(([, term]) =>
      inSteps(VERTICES_PER_STEP, specialise(sumLoop, term)(term, state, vertex)),
    )
  }

  get round(): number {
    return this.rules.run.round
  }

  start(): boolean {
    const active = this.initialise(0, this.slice.ranks.length)
    this.remember()
    return this.endRound(active)
  }

  step(): boolean {
    const { state, rules } = this
    rules.run.round++
    this.remember()
    state.due = this.router.open()
    return this.endRound(this.receive(0, rules.everyRound ? state.values.length : state.due.length))
  }

  save(writer: RecordWriter): void {
    const { run } = this.rules
    writer.json(run.round)
    const arrays = [this.slice.ranks, totalsOf(run.totals), this.state.values]
    for (const array of [...arrays, ...this.router.pending()]) writer.array(array)
  }

  restore(reader: RecordReader): void {
    const { run } = this.rules
    run.round = reader.json()
    expectRanks(this.slice, reader)
    restoreTotals(run.totals, reader)
    reader.into(() => this.state.values)
    this.router.accept(reader.array(Uint32Array), reader.array(Float64Array))
  }

  finish() {
    const { result } = this.rules
    const finished = (value: number) => {
      const number = Number(result?.(value))
      return Number.isNaN(number) ? this.rules.notANumber('result') : number
    }
    return { values: result ? this.state.values.map(finished) : this.state.values, warnings: [] }
  }

  summarise: Stepper['summarise'] = (...results) => this.rules.summarise(...results)

  private remember(): void {
    if (this.rules.traits.hasAggregates) this.state.previous.set(this.state.values)
  }

  /** The sums travel with the messages, so a round is one exchange. */
  private endRound(changes: number): boolean {
    const { rules } = this
    const sums = this.summers.map((sum) => sum(0, this.slice.ranks.length))
    const all = this.router.deliver(Float64Array.of(changes, ...sums))
    const total = (at: number) => all.reduce((sum, numbers) => sum + numbers[at], 0)
    for (const [index, [name]] of rules.aggregates.entries())
      rules.run.totals[name] = total(index + 1)
    return rules.isOver(total(0) > 0)
  }
}
