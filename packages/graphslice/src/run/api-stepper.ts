// A program on GraphSlice's own API as supersteps. Each has a second, small exchange, for whatever
// does not go along an edge: PostSeparators run after the first, and may ask for such things too.

import {
  type AnySliceProgram,
  type Fields,
  presentationOf,
  summarise,
} from '@graphmill/engine/internal'
import { restoreTotals, totalsOf } from '@graphmill/engine/internal/checkpoints'
import { ProgramError } from '@graphmill/runtime'
import { type NumberArray, plural, specialise } from '@graphmill/runtime/internal'
import { arcCount, type RecordReader, type RecordWriter } from '@graphmill/shard-format/internal'
import { applyChanges, type Changes } from '../slice/changes.js'
import { columnLike, gatherListsWithFields, newColumn } from '../slice/edge-fields.js'
import { concatPart, groupBy, Pairs, rowsAt, words } from '../slice/growing.js'
import { type NumberTable, wordTable } from '../slice/number-table.js'
import { readSlice, type Slice, writeSlice } from '../slice/slice.js'
import { areFew } from '../slice/slice-editor.js'
import { EdgeEdits } from './api-edits.js'
import { apiSeparatorLoop, recordSeparatorLoop } from './api-loops.js'
import {
  EdgeView,
  SeparatorView,
  type Shape,
  shapeOf,
  VertexView,
  vertexFieldsOf,
  type WorkerState,
} from './api-objects.js'
import { RunState } from './api-run.js'
import { combinersOf, foldOf, formOf, isFloat, numberOf } from './api-values.js'
import { MessageRouter, type RouterOptions } from './message-router.js'
import { expectRanks, type RunContext, type Stepper } from './stepper.js'
import { numberSubsets } from './subsets.js'

const NOTHING = new Float64Array(0)

const kindOf = (Type: Fields[string]) => (isFloat(Type) ? 'real' : 'integer')

type Stored = Pick<WorkerState, 'slice' | 'vertexColumns' | 'isHalted' | 'edgeColumns'>

export class ApiStepper implements Stepper {
  readonly rounds: number
  readonly presentation: Stepper['presentation']
  private readonly runState: RunState
  private readonly shape: Shape
  private readonly vertexTypes: Fields[string][]
  private readonly edgeTypes: Fields[string][]
  private state!: WorkerState
  private indices!: NumberTable
  /** Those that have not voted to halt. */
  private awake = words()
  private spare = words()
  private hasOwnSlice = false
  private undelivered = 0
  /** Since the last slicing: the arcs that all workers have changed, and this one's way to do so. */
  private editCount = 0
  private edits: EdgeEdits | undefined
  readonly statistics = { reslicings: 0 }

  constructor(
    private readonly context: RunContext,
    private readonly given: Slice,
    private readonly program: AnySliceProgram,
  ) {
    this.rounds = program.supersteps ?? Infinity
    this.shape = shapeOf(program)
    this.vertexTypes = Object.values(vertexFieldsOf(program))
    this.edgeTypes = Object.values(program.edgeFields ?? {})
    const { kind = kindOf(this.vertexTypes[0]), top } = presentationOf(program)
    this.presentation = { kind, top }
    this.runState = new RunState(program, context.graph, context.combinesBeforeSending)
  }

  get slice(): Slice {
    return this.state.slice
  }

  get round(): number {
    return this.runState.superstep
  }

  get progress(): Stepper['progress'] {
    return [this.round, this.rounds < Infinity ? this.rounds : undefined]
  }

  start(): boolean {
    const { ranks, slots } = this.given
    this.enter({
      slice: this.given,
      vertexColumns: this.vertexTypes.map((Type) => newColumn(Type, ranks.length)),
      isHalted: new Uint8Array(ranks.length),
      edgeColumns: this.edgeTypes.map((Type) => newColumn(Type, slots.length)),
    })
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
    const { slice, vertexColumns, isHalted, edgeColumns, router, ownsWeights } = this.state
    // Edges' values go by their order, which another slicing need not repeat.
    const hasSlice = this.hasOwnSlice || ownsWeights || edgeColumns.length > 0
    writer.json([this.round, this.undelivered, hasSlice, hasSlice])
    if (hasSlice) {
      writeSlice(writer, slice)
      writer.array(slice.ends)
    }
    const arrays = [slice.ranks, totalsOf(this.runState.totals), ...vertexColumns, isHalted]
    for (const array of [...arrays, ...edgeColumns, ...router.pending()]) writer.array(array)
  }

  restore(reader: RecordReader): void {
    // An older checkpoint has a slice without its ends.
    const [round, undelivered, hasSlice, hasEnds] =
      reader.json<[number, number, boolean, boolean?]>()
    this.runState.superstep = round
    this.undelivered = undelivered
    this.hasOwnSlice = hasSlice
    const slice = hasSlice ? readSlice(reader) : this.given
    if (hasEnds) slice.ends = reader.array(Uint32Array)
    expectRanks(slice, reader)
    restoreTotals(this.runState.totals, reader)
    this.enter({
      slice,
      vertexColumns: this.vertexTypes.map((Type) => reader.array(Type)),
      isHalted: reader.array(Uint8Array),
      edgeColumns: this.edgeTypes.map((Type) => reader.array(Type)),
    })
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
    const [{ values }, ...further] = Object.entries(vertexFieldsOf(this.program)).map(
      ([name, Type], column) =>
        ({ name, kind: kindOf(Type), values: this.state.vertexColumns[column] }) as const,
    )
    return { values, further, warnings }
  }

  summarise: Stepper['summarise'] = (vertices, scan, counters) =>
    summarise(
      this.program,
      { round: this.round, totals: this.runState.totals },
      { vertices, scan, counters },
    )

  /** Collective. */
  private enter(stored: Stored): void {
    const { shape } = this
    const { env, sources, traffic } = this.context
    const { isHalted } = stored
    const slice = { ...stored.slice }
    const state = {
      ...stored,
      slice,
      shape,
      sources,
      lists: {},
      subsets: new Uint32Array(0),
      ownsWeights: false,
      hasNewEdgeValues: false,
    } as WorkerState
    state.router = new MessageRouter(env, slice, this.routingFor(state), traffic)
    this.state = state
    this.edits = undefined
    this.editCount = 0
    this.indices = wordTable(slice.ranks)
    this.awake.length = 0
    for (let index = 0; index < isHalted.length; index++)
      if (!isHalted[index]) this.awake.push(index)
    this.numberSubsets()
    this.gatherLists()
  }

  /** Collective. */
  private numberSubsets(): void {
    const { program, state } = this
    if (program.separate || program.workerCompute)
      state.subsets = numberSubsets(this.context.env.network, state.slice)
  }

  private routingFor(state: WorkerState): RouterOptions {
    const { program, shape } = this
    const { slice } = state
    const [edge, separator] = [new shape.Edge(state), new SeparatorView(state)]
    const views = {
      run: this.runState.run,
      edgeAt: (number: number, at: number) => EdgeView.at(edge, number, at),
      separatorAt: (number: number) => SeparatorView.at(separator, number),
      numberOf,
    }
    const combiners = combinersOf(program)
    const hooks = [program.vertexCompute, program.edgeCompute, program.separate, ...combiners]
    const routing = {
      hooks,
      gainsGhosts: true,
      combinesBeforeSending: this.context.combinesBeforeSending,
    }
    if (!program.messageFields && !program.separationFields)
      return {
        ...routing,
        combine: combiners[0],
        empty: Number.NaN,
        notANumber: () => numberOf(Number.NaN, 'what combine returns') as never,
        separators: (put, box, work) =>
          specialise(apiSeparatorLoop, ...hooks)(program, views, put, box, work, slice),
      }
    const { message, separation } = shape
    const returned = formOf(program.messageFields, 'what edgeCompute returns')
    return {
      ...routing,
      width: message.width,
      separationWidth: separation.width,
      fold: foldOf(program),
      recordSeparators: (put, box, work) =>
        specialise(recordSeparatorLoop, ...hooks)(
          program,
          { ...views, separation, returned },
          put,
          box,
          work,
          slice,
        ),
    }
  }

  /** Collective. */
  private gatherLists(): void {
    const { state } = this
    const { lists } = this.program
    state.lists = {}
    for (const side of ['out', 'in'] as const)
      if (lists === side || lists === 'both')
        state.lists[side] = gatherListsWithFields(
          this.context.env,
          state.slice,
          side,
          state.edgeColumns,
        )
    state.hasNewEdgeValues = false
  }

  private computeVertices(): void {
    const { state, awake, spare } = this
    const { router, isHalted } = state
    const { vertexCompute, messageFields } = this.program
    const { run } = this.runState
    for (const index of router.open()) {
      if (isHalted[index]) awake.push(index)
      isHalted[index] = 0
    }
    const vertex = new state.shape.Vertex(state)
    for (const index of awake.take()) {
      if (isHalted[index]) continue
      const messages = router.read(index) ?? NOTHING
      vertexCompute(
        VertexView.at(vertex, index),
        messageFields ? this.recordsOf(messages) : messages,
        run,
      )
      if (!isHalted[index]) spare.push(index)
    }
    this.awake = spare
    this.spare = awake
  }

  /** New objects, which a program may keep or change. */
  private recordsOf(rows: Float64Array): unknown[] {
    const { width, read } = this.shape.message
    const records = []
    for (let at = 0; at < rows.length; at += width) records.push(read(rows, at))
    return records
  }

  private workerView() {
    const { state } = this
    const { worker, workers } = this.context.env.network
    const { offsets, ends } = state.slice
    return {
      index: worker,
      count: workers,
      forEachVertex: (visit: (vertex: VertexView) => void) => {
        const vertex = new state.shape.Vertex(state)
        for (let index = 0; index < state.isHalted.length; index++)
          visit(VertexView.at(vertex, index))
        const stillAwake = this.awake.take().filter((index) => !state.isHalted[index])
        this.awake.append(stillAwake)
      },
      forEachSeparator(visit: (separator: SeparatorView) => void) {
        const separator = new SeparatorView(state)
        for (let number = 0; number < ends.length; number++)
          if (offsets[number] < ends[number]) visit(SeparatorView.at(separator, number))
      },
    }
  }

  /** Collective. Returns whether any vertex will compute in the next superstep. */
  private applyRequests(): boolean {
    const { runState } = this
    const { env, traffic } = this.context
    const { network } = env
    const { width } = this.shape.message
    const { changes, addressees, messages, toAll, partials } = runState.close()
    const ranks = addressees.keys.view
    const { order, starts } = groupBy(ranks.length, network.workers, (i) => env.ownerOf(ranks[i]))
    const isBusy = this.awake.length + ranks.length + toAll.length > 0 || this.state.router.hasMail
    const flags = Uint32Array.of(
      Number(isBusy),
      Number(changes.hasVertices),
      Number(this.state.hasNewEdgeValues),
      changes.arcs.length,
    )
    const bytesBefore = network.bytesSent
    const batches = network.exchange((peer) => {
      const part = order.subarray(starts[peer], starts[peer + 1])
      if (peer !== network.worker) traffic.messages += part.length + toAll.length / width
      return [
        flags,
        partials,
        toAll.view,
        part.map((i) => ranks[i]),
        rowsAt(messages.array, width, part),
      ]
    })
    traffic.bytesSent += network.bytesSent - bytesBefore
    runState.setTotals(batches.map((batch) => batch[1]))
    const [anyBusy, anyVertices, anyEdgeValues] = [0, 1, 2].map((flag) =>
      batches.some(([each]) => each[flag] === 1),
    )
    const edits = batches.reduce((sum, [each]) => sum + each[3], 0)
    const forAll = concatPart(Float64Array, batches, 2)
    const addressed = concatPart(Uint32Array, batches, 3)
    const addressedMessages = concatPart(Float64Array, batches, 4)

    this.editCount += edits
    const isResliced = anyVertices || !areFew(this.editCount, arcCount(this.context.graph))
    if (isResliced) this.reslice(changes)
    else if (edits > 0) this.edit(changes)
    if (anyEdgeValues && !isResliced) this.gatherLists()
    const { router, isHalted } = this.state
    for (let at = 0; at < forAll.length; at += width)
      for (let index = 0; index < isHalted.length; index++) router.post(index, forAll, at)
    for (const [i, rank] of addressed.entries()) {
      const index = this.indices.find(rank)
      if (index < 0) this.undelivered++
      else router.post(index, addressedMessages, i * width)
    }
    return isResliced ? !network.all(this.awake.length === 0 && !router.hasMail) : anyBusy
  }

  /** Collective. */
  private edit({ arcs }: Changes): void {
    this.edits ??= new EdgeEdits(this.context.env, this.state, this.indices)
    this.edits.apply(arcs)
    this.hasOwnSlice = true
    this.numberSubsets()
  }

  /** Collective. Mail for a removed vertex goes with it. */
  private reslice(changes: Changes): void {
    this.statistics.reslicings++
    const old = this.state
    const { slice, kept, added, edgeColumns } = applyChanges(
      this.context.env,
      old.slice,
      old.edgeColumns,
      changes,
      this.context.threshold,
    )
    const { length } = slice.ranks
    function keep<Column extends NumberArray>(before: Column): Column {
      const after = columnLike(before, length)
      for (let index = 0; index < kept.length; index++) after[index] = before[kept[index]]
      return after
    }
    const vertexColumns = old.vertexColumns.map(keep)
    for (const [column, values] of vertexColumns.entries())
      for (let i = 0; kept.length + i < length; i++)
        values[kept.length + i] = added[i * vertexColumns.length + column]
    const newIndices = new Int32Array(old.isHalted.length).fill(-1)
    for (const [index, before] of kept.entries()) newIndices[before] = index
    const mail = new Pairs(old.router.width)
    const [indices, messages] = old.router.pending()
    for (const [i, before] of indices.entries())
      if (newIndices[before] >= 0) mail.copy(newIndices[before], messages, i * mail.width)
    this.hasOwnSlice = true
    this.enter({ slice, vertexColumns, isHalted: keep(old.isHalted), edgeColumns })
    this.state.router.accept(...mail.take())
  }
}
