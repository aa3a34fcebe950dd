// A program on GraphSlice's own API as supersteps. Each has a second, small exchange, for whatever
// does not go along an edge: PostSeparators run after the first, and may ask for such things too.

import type { SliceProgram } from '@graphmill/engine'
import { presentationOf, type SliceWorker, summarise } from '@graphmill/engine/internal'
import { restoreTotals, totalsOf } from '@graphmill/engine/internal/checkpoints'
import { ProgramError } from '@graphmill/runtime'
import { plural, specialise } from '@graphmill/runtime/internal'
import type { RecordReader, RecordWriter } from '@graphmill/shard-format/internal'
import { applyChanges, type Changes } from '../slice/changes.js'
import { concatPart, groupBy, Pairs, words } from '../slice/growing.js'
import { type NumberTable, wordTable } from '../slice/number-table.js'
import { gatherLists } from '../slice/reslice.js'
import { readSlice, type Slice, writeSlice } from '../slice/slice.js'
import { askOwners } from '../slice/worker-env.js'
import { apiSeparatorLoop } from './api-loops.js'
import {
  EdgeView,
  numberOf,
  SeparatorView,
  SUBSETS_UNIT,
  VertexView,
  type WorkerState,
} from './api-objects.js'
import { combinerOf, RunState } from './api-run.js'
import { MessageRouter } from './message-router.js'
import { expectRanks, type RunContext, type Stepper } from './stepper.js'

const NOTHING = new Float64Array(0)

export class ApiStepper implements Stepper {
  readonly rounds: number
  readonly presentation: Stepper['presentation']
  private readonly runState: RunState
  private state!: WorkerState
  private indices!: NumberTable
  /** Those that have not voted to halt. */
  private awake = words()
  private spare = words()
  private hasOwnSlice = false
  private undelivered = 0

  constructor(
    private readonly context: RunContext,
    private readonly given: Slice,
    private readonly program: SliceProgram,
  ) {
    this.rounds = program.supersteps ?? Infinity
    this.presentation = presentationOf(program)
    this.runState = new RunState(program, context.graph, context.combinesBeforeSending)
  }

  get slice(): Slice {
    return this.state.slice
  }

  get round(): number {
    return this.runState.superstep
  }

  start(): boolean {
    const { length } = this.given.ranks
    this.enter(this.given, new Float64Array(length), new Uint8Array(length))
    return this.rounds === 0
  }

  step(): boolean {
    const { runState, program } = this
    runState.superstep++
    this.computeVertices()
    program.workerCompute?.(this.workerView(), runState.run)
    this.state.router.deliver(NOTHING)
    const isBusy = this.applyRequests()
    const halts = program.halt ? program.halt(runState.run) : false
    if (typeof halts !== 'boolean') throw new ProgramError('halt must return true or false.')
    return halts || !isBusy || runState.superstep >= this.rounds
  }

  save(writer: RecordWriter): void {
    const { slice, values, isHalted, router, ownsWeights } = this.state
    const hasSlice = this.hasOwnSlice || ownsWeights
    writer.json([this.round, this.undelivered, hasSlice])
    if (hasSlice) writeSlice(writer, slice)
    const arrays = [slice.ranks, totalsOf(this.runState.totals), values, isHalted]
    for (const array of [...arrays, ...router.pending()]) writer.array(array)
  }

  restore(reader: RecordReader): void {
    ;[this.runState.superstep, this.undelivered, this.hasOwnSlice] =
      reader.json<[number, number, boolean]>()
    const slice = this.hasOwnSlice ? readSlice(reader) : this.given
    expectRanks(slice, reader)
    restoreTotals(this.runState.totals, reader)
    this.enter(slice, reader.array(Float64Array), reader.array(Uint8Array))
    this.state.router.accept(reader.array(Uint32Array), reader.array(Float64Array))
  }

  finish() {
    const lost = this.context.env.network.sum(this.undelivered)
    const warnings =
      lost > 0
        ? [
            `${plural(lost, 'message')} went to ranks that had no vertex, and ${lost > 1 ? 'were' : 'was'} dropped.`,
          ]
        : []
    return { values: this.state.values, warnings }
  }

  summarise: Stepper['summarise'] = (vertices, scan, counters) =>
    summarise(
      this.program,
      { round: this.round, totals: this.runState.totals },
      { vertices, scan, counters },
    )

  /** Collective. */
  private enter(slice: Slice, values: Float64Array, isHalted: Uint8Array): void {
    const { program, runState } = this
    const { env, sources, combinesBeforeSending, traffic } = this.context
    const state = {
      slice,
      values,
      isHalted,
      sources,
      lists: {},
      subsets: NOTHING,
      ownsWeights: false,
      hasNewWeights: false,
    } as WorkerState
    const [edge, separator] = [new EdgeView(state), new SeparatorView(state)]
    const views = {
      run: runState.run,
      edgeAt: (number: number, at: number) => EdgeView.at(edge, number, at),
      separatorAt: (number: number) => SeparatorView.at(separator, number),
      numberOf,
    }
    const combine = combinerOf(program)
    const hooks = [program.vertexCompute, program.edgeCompute, program.separate, combine]
    state.router = new MessageRouter(
      env.network,
      slice,
      {
        combine,
        empty: Number.NaN,
        notANumber: () => numberOf(Number.NaN, 'what combine returns') as never,
        combinesBeforeSending,
        hooks,
        separators: (put, box, work) =>
          specialise(apiSeparatorLoop, ...hooks)(program, views, put, box, work, slice),
      },
      traffic,
    )
    this.state = state
    this.indices = wordTable(slice.ranks)
    this.awake.length = 0
    for (let index = 0; index < values.length; index++) if (!isHalted[index]) this.awake.push(index)
    if (program.separate || program.workerCompute) {
      state.subsets = askOwners(env, slice.postRanks, (rank, asker) => {
        const index = this.indices.find(rank)
        const workers = slice.fanWorkers.subarray(
          slice.fanOffsets[index],
          slice.fanOffsets[index + 1],
        )
        return workers.length * SUBSETS_UNIT + workers.indexOf(asker)
      })
    }
    this.gatherLists()
  }

  /** Collective. */
  private gatherLists(): void {
    const { state } = this
    const { lists } = this.program
    for (const side of ['out', 'in'] as const)
      if (lists === side || lists === 'both')
        state.lists[side] = gatherLists(this.context.env, state.slice, side)
    state.hasNewWeights = false
  }

  private computeVertices(): void {
    const { state, awake, spare } = this
    const { router, isHalted } = state
    const { vertexCompute } = this.program
    const { run } = this.runState
    for (const index of router.open()) {
      if (isHalted[index]) awake.push(index)
      isHalted[index] = 0
    }
    const vertex = new VertexView(state)
    for (const index of awake.take()) {
      if (isHalted[index]) continue
      vertexCompute(VertexView.at(vertex, index), router.read(index) ?? NOTHING, run)
      if (!isHalted[index]) spare.push(index)
    }
    this.awake = spare
    this.spare = awake
  }

  private workerView(): SliceWorker {
    const { state } = this
    const { worker, workers } = this.context.env.network
    const { offsets } = state.slice
    return {
      index: worker,
      count: workers,
      forEachVertex: (visit) => {
        const vertex = new VertexView(state)
        for (let index = 0; index < state.values.length; index++)
          visit(VertexView.at(vertex, index))
        const stillAwake = this.awake.take().filter((index) => !state.isHalted[index])
        this.awake.append(stillAwake)
      },
      forEachSeparator(visit) {
        const separator = new SeparatorView(state)
        for (let number = 0; number + 1 < offsets.length; number++)
          if (offsets[number] < offsets[number + 1]) visit(SeparatorView.at(separator, number))
      },
    }
  }

  /** Collective. Returns whether any vertex will compute in the next superstep. */
  private applyRequests(): boolean {
    const { runState } = this
    const { env, traffic } = this.context
    const { network } = env
    const { changes, addressees, messages, toAll, partials } = runState.close()
    const ranks = addressees.keys.view
    const { order, starts } = groupBy(ranks.length, network.workers, (i) => env.ownerOf(ranks[i]))
    const isBusy = this.awake.length + ranks.length + toAll.length > 0 || this.state.router.hasMail
    const flags = Uint32Array.of(
      Number(isBusy),
      Number(changes.count > 0),
      Number(this.state.hasNewWeights),
    )
    const bytesBefore = network.bytesSent
    const batches = network.exchange((peer) => {
      const part = order.subarray(starts[peer], starts[peer + 1])
      if (peer !== network.worker) traffic.messages += part.length + toAll.length
      return [
        flags,
        partials,
        toAll.view,
        part.map((i) => ranks[i]),
        Float64Array.from(part, (i) => messages.array[i]),
      ]
    })
    traffic.bytesSent += network.bytesSent - bytesBefore
    runState.setTotals(batches.map((batch) => batch[1]))
    const [anyBusy, anyChanges, anyWeights] = [0, 1, 2].map((flag) =>
      batches.some(([each]) => each[flag] === 1),
    )
    const forAll = concatPart(Float64Array, batches, 2)
    const addressed = concatPart(Uint32Array, batches, 3)
    const addressedMessages = concatPart(Float64Array, batches, 4)

    if (anyChanges) this.change(changes)
    else if (anyWeights) this.gatherLists()
    const { router, values } = this.state
    for (let at = 0; at < forAll.length; at++)
      for (let index = 0; index < values.length; index++) router.post(index, forAll, at)
    for (const [i, rank] of addressed.entries()) {
      const index = this.indices.find(rank)
      if (index < 0) this.undelivered++
      else router.post(index, addressedMessages, i)
    }
    return anyChanges ? !network.all(this.awake.length === 0 && !router.hasMail) : anyBusy
  }

  /** Collective. Mail for a removed vertex goes with it. */
  private change(changes: Changes): void {
    const old = this.state
    const { slice, kept, values: added } = applyChanges(this.context.env, old.slice, changes)
    const values = new Float64Array(slice.ranks.length)
    const isHalted = new Uint8Array(slice.ranks.length)
    const newIndices = new Int32Array(old.values.length).fill(-1)
    for (const [index, before] of kept.entries()) {
      values[index] = old.values[before]
      isHalted[index] = old.isHalted[before]
      newIndices[before] = index
    }
    values.set(added, kept.length)
    const mail = new Pairs()
    const [indices, messages] = old.router.pending()
    for (const [i, before] of indices.entries())
      if (newIndices[before] >= 0) mail.push(newIndices[before], messages[i])
    this.hasOwnSlice = true
    this.enter(slice, values, isHalted)
    this.state.router.accept(...mail.take())
  }
}
