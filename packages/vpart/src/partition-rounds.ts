// A portable program as V-Part runs it. In each round the partitions take their turns: the active
// mirrors of one send along their edges, its vertices apply what they got, and their own mirrors
// are updated.

import { isAmongSources, sumLoop } from '@graphmill/engine/internal'
import type { CheckpointLocation } from '@graphmill/engine/internal/checkpoints'
import {
  CursorVertex,
  RoundCheckpoints,
  type RoundPasses,
  type ValueSource,
  vertexLoops,
} from '@graphmill/out-of-core/internal'
import { inSteps, specialise } from '@graphmill/runtime/internal'
import type { Block } from './layout/shape.js'
import type { RunContext, Sizes } from './run/context.js'
import { Mirrors } from './run/mirrors.js'
import { sendLoop } from './run/send-loop.js'
import { SourceStream } from './run/source-stream.js'
import { VertexBlock } from './run/vertex-block.js'
import type { UpdateMethod, Updates } from './updates/updates.js'

const VERTICES_PER_STEP = 512

type Loop = ReturnType<typeof inSteps>

export class PartitionRounds implements RoundPasses {
  static bytesFor(sizes: Sizes): number {
    return Mirrors.bytesFor(sizes) + SourceStream.bytesFor(sizes) + VertexBlock.bytesFor(sizes)
  }

  readonly checkpoints: RoundCheckpoints
  private readonly mirrors: Mirrors
  private readonly stream: SourceStream
  private readonly updates: Updates
  private readonly block: VertexBlock
  private readonly loops: Record<'initialise' | 'receive' | 'sendAll', Loop>
  private readonly summers: Loop[]
  /** Each aggregate's sum over each block. Adding them up in order keeps the threads from showing. */
  private readonly sums: Float64Array
  private readonly valuesAt: number
  /** On this thread, in this round. */
  private changes = 0

  /** Collective. `sources` are ranks. */
  constructor(
    private readonly context: RunContext,
    Method: UpdateMethod,
    sources: Uint32Array,
    site: CheckpointLocation | undefined,
  ) {
    const { thread, rules, geometry, io } = context
    this.valuesAt = io.scratch.reserve(8 * geometry.vertices)
    const columns = { ...this.values, file: io.scratch, valuesAt: this.valuesAt }
    this.checkpoints = new RoundCheckpoints(
      thread,
      site,
      rules,
      columns,
      context.workspace.borrow(),
    )
    this.mirrors = new Mirrors(context)
    this.stream = new SourceStream(context)
    this.updates = new Method(context, this.stream.edges)
    this.block = new VertexBlock(context)
    const { block } = this
    const vertex = new CursorVertex(block, this.numbersOf(sources))
    const inParts = (loop: Parameters<typeof inSteps>[1]) => inSteps(VERTICES_PER_STEP, loop)
    const { initialise, receive } = specialise(vertexLoops, ...rules.hooks)(rules, block, vertex)
    const sendAll = specialise(sendLoop, ...rules.hooks)(rules, block, vertex, this.mirrors.buffers)
    this.loops = {
      initialise: inParts(initialise),
      receive: inParts(receive),
      sendAll: inParts(sendAll),
    }
    this.summers = rules.aggregates.map(([, term]) =>
      inParts(specialise(sumLoop, term)(term, block, vertex)),
    )
    this.sums = thread.allocate(Float64Array, geometry.blocks * this.summers.length)
  }

  get values(): ValueSource {
    const { io, geometry } = this.context
    return {
      vertices: geometry.vertices,
      ranks: (into, first) => io.readColumn('ranks', into, first),
      values: (into, first) => io.read(into, this.valuesAt + 8 * first),
    }
  }

  pass(totals: Record<string, number>): number {
    const { rules, geometry } = this.context
    this.changes = 0
    for (let partition = 0; partition < geometry.partitions; partition++)
      this.runPartition(partition)
    for (const [index, [name]] of rules.aggregates.entries()) {
      const row = this.sums.subarray(index * geometry.blocks, (index + 1) * geometry.blocks)
      totals[name] = row.reduce((total, sum) => total + sum, 0)
    }
    return this.changes
  }

  isQuiet(): boolean {
    return this.mirrors.areQuiet
  }

  swapMessages(): void {
    this.mirrors.endRound()
  }

  private runPartition(partition: number): void {
    const { mirrors, updates } = this
    const { thread, rules, geometry } = this.context
    const isFirst = this.checkpoints.isFirstPass
    const visitsAll = isFirst || rules.everyRound || rules.traits.hasAggregates
    const cells = mirrors.take(partition)
    if (cells.length === 0 && !visitsAll) return
    const edges = cells.reduce((sum, cell) => sum + (cell.edges * cell.active) / cell.mirrors, 0)
    updates.begin(edges)
    this.stream.forEachPiece(cells, mirrors.inbox, (piece) => updates.push(piece))
    updates.end()
    const hasMail = (index: number) =>
      rules.everyRound ? !isFirst : cells.length > 0 && updates.hasMail(index)
    const due: number[] = []
    for (let index = 0; index < geometry.blocksPerPartition; index++)
      if (visitsAll || hasMail(index)) due.push(index)
    thread.forEachChunk(due.length, (chunk) => {
      const block = geometry.block(partition, due[chunk])
      if (block.count > 0)
        this.update(block, hasMail(due[chunk]) ? updates.mailOf(due[chunk]) : undefined)
    })
  }

  private update(place: Block, mail: Float64Array | undefined): void {
    const { block, loops, checkpoints } = this
    const { rules, io, geometry } = this.context
    const { run, everyRound } = rules
    const values = block.values.subarray(0, place.count)
    const position = this.valuesAt + 8 * place.first
    block.moveTo(place)
    let active = 0
    if (run.round === 0) active = loops.initialise(0, place.count)
    else io.read(values, position)
    const isActive = block.isActive.subarray(0, place.count)
    if (checkpoints.isResuming) active = checkpoints.loadActive(isActive, place.first)
    if (rules.traits.hasAggregates) block.previous.set(values)
    if (mail) {
      block.mail = mail
      active += loops.receive(0, place.count)
    }
    if (run.round === 0 || active > 0) io.write(values, position)
    checkpoints.noteActive(isActive, place.first)
    for (const [index, sum] of checkpoints.isResuming ? [] : this.summers.entries())
      this.sums[index * geometry.blocks + place.id] = sum(0, place.count)
    this.changes += active
    if ((everyRound || active > 0) && run.round < rules.rounds)
      io.timed('mirrors', () => this.mirrors.update(place, () => loops.sendAll(0, place.count)))
  }

  /** Collective. In the layout's order, ascending. */
  private numbersOf(sources: Uint32Array): Uint32Array {
    if (sources.length === 0) return sources
    const { thread, geometry, io } = this.context
    const { ranks } = this.block
    const numbers = thread.allocate(Uint32Array, sources.length)
    const found = thread.allocate(Uint32Array, 1)
    thread.forEachRange(geometry.vertices, ranks.length, (first, end) => {
      const piece = ranks.subarray(0, end - first)
      io.readColumn('ranks', piece, first)
      for (let i = 0; i < piece.length; i++)
        if (isAmongSources(sources, piece[i])) numbers[Atomics.add(found, 0, 1)] = first + i
    })
    thread.barrier()
    if (thread.isLeader) numbers.sort()
    thread.barrier()
    return numbers
  }
}
