// A portable program as supersteps.

import type { Vertex } from '@graphmill/engine'
import {
  type Cursor,
  isAmongSources,
  newCursor,
  positionOf,
  type Rules,
  restorePosition,
  Schedule,
  VertexSide,
  type View,
} from '@graphmill/engine/internal'
import type { RecordReader, RecordWriter, StoreReader } from '@graphmill/shard-format/internal'
import type { Slice } from '../slice/slice.js'
import { SliceCarrier } from './portable-carrier.js'
import { expectRanks, type RunContext, type Stepper } from './stepper.js'

class PortableVertex implements Vertex {
  readonly #slice: Slice
  readonly #cursor: Cursor
  readonly #sources: Uint32Array

  constructor(slice: Slice, cursor: Cursor, sources: Uint32Array) {
    this.#slice = slice
    this.#cursor = cursor
    this.#sources = sources
  }

  get rank(): number {
    return this.#slice.ranks[this.#cursor.index]
  }

  get isSource(): boolean {
    return isAmongSources(this.#sources, this.rank)
  }

  get outDegree(): number {
    return this.#slice.outDegrees[this.#cursor.index]
  }

  get inDegree(): number {
    return this.#slice.inDegrees[this.#cursor.index]
  }

  get outWeight(): number {
    const { outWeights } = this.#slice
    return outWeights.length > 0 ? outWeights[this.#cursor.index] : this.outDegree
  }
}

export class PortableStepper implements Stepper {
  readonly slice: Slice
  readonly presentation: Stepper['presentation']
  private readonly cursor: Cursor
  private readonly carrier: SliceCarrier
  private readonly schedule: Schedule

  /** The slices of all views have the same vertices, in the same order. */
  constructor(
    context: RunContext,
    sliceOf: (view: View) => Slice,
    private readonly rules: Rules,
    openStore: () => StoreReader,
  ) {
    this.slice = sliceOf(rules.channels[0]?.view ?? 'out')
    const { length } = this.slice.ranks
    const cursor = {
      ...newCursor(),
      values: new Float64Array(length * rules.width),
      flags: new Uint8Array(length),
    }
    const vertex = new PortableVertex(this.slice, cursor, context.sources)
    const side = new VertexSide(rules, cursor, vertex, {
      vertices: context.graph.vertices,
      openStore,
    })
    this.presentation = rules.presentation
    this.cursor = cursor
    this.carrier = new SliceCarrier(context, rules, sliceOf, cursor, side)
    this.schedule = new Schedule(rules, this.carrier)
  }

  get round(): number {
    return this.rules.run.round
  }

  get progress(): Stepper['progress'] {
    return this.schedule.progress
  }

  start(): boolean {
    return this.schedule.start()
  }

  step(isSaved: boolean): boolean {
    this.carrier.isSaved = isSaved
    return this.schedule.step()
  }

  /** What the next round starts from is either the mail that was sent ahead, or the flags. */
  save(writer: RecordWriter): void {
    const { rules, cursor } = this
    writer.json(rules.run.round)
    const next = this.sentAhead()?.pending() ?? [cursor.flags]
    for (const array of [this.slice.ranks, positionOf(rules), cursor.values, ...next])
      writer.array(array)
  }

  restore(reader: RecordReader): void {
    const { rules, cursor } = this
    const round = reader.json<number>()
    expectRanks(this.slice, reader)
    restorePosition(rules, round, reader.array(Float64Array))
    reader.into(() => cursor.values)
    const router = this.sentAhead()
    if (router) router.accept(reader.array(Uint32Array), reader.array(Float64Array))
    else reader.into(() => cursor.flags)
  }

  finish() {
    const { width, columns } = this.rules
    const { values, flags } = this.cursor
    this.schedule.finish()
    const [first, ...further] = columns.map(({ name, kind, slot }) => ({
      name,
      kind,
      values:
        width === 1
          ? values
          : new Float64Array(flags.length).map((_, index) => values[index * width + slot]),
    }))
    return { name: first.name, values: first.values, further, warnings: [] }
  }

  summarise: Stepper['summarise'] = (...results) => this.rules.summarise(...results)

  private sentAhead() {
    return this.schedule.isSendingAhead ? this.carrier.routerOf(this.rules.channels[0]) : undefined
  }
}
