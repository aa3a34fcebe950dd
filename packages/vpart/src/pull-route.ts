// For combiners that need all of a vertex's messages, which cannot be folded into a destination value.
// The layout is reversed, so a mirror lists the senders that its vertex has in a partition, and it is
// their messages that the partition holds in memory.
//
// With one partition, a vertex tallies its list as it is read. With more, each partition first writes
// the message of each of its edges, in order, and a vertex then reads a stretch from each.

import {
  type Channel,
  type ChannelTraits,
  type Lane,
  lazily,
  type Pass,
  type Steps,
  type Tally,
  tallyBytes,
  tallyFor,
  VERTICES_PER_STEP,
  type VertexSide,
} from '@graphmill/engine/internal'
import { layoutEdges } from '@graphmill/out-of-core/internal'
import { Arena, inSteps, specialise } from '@graphmill/runtime/internal'
import { type Block, ENDS_WITH_LOOPS } from './layout/shape.js'
import { Cells } from './run/cells.js'
import { type RouteContext, type Sizes, skippedLoopsOf, takeOwn } from './run/context.js'
import type { Route } from './run/route.js'
import { PAGE_WORDS, pageFloor } from './run/run-io.js'
import { SettledIndexes } from './run/settled-indexes.js'
import type { VertexBlock } from './run/vertex-block.js'
import { Window } from './run/window.js'

/** Edges that are turned into messages together stay in the cache. */
const MOST_PIECE_EDGES = 2 ** 15
const MIRRORS_PER_READ = 2 ** 10
const EDGES_PER_STEP = 2 ** 12

function dimensionsOf({ geometry, tuning }: Sizes) {
  const piece = Math.min(MOST_PIECE_EDGES, tuning.pieceEdges)
  return { piece, window: Math.max(MIRRORS_PER_READ, Math.ceil(piece / geometry.partitions)) }
}

interface Piece {
  sent: Float64Array
  /** The edges' senders and weights, in whole pages, of which so many edges come before the piece. */
  targets: Uint32Array
  weights: Float64Array | undefined
  skipped: number
  messages: Float64Array
}

/** Copied by `specialise`. */
function messageLoop(channel: Channel, piece: Piece) {
  const { along = null, notANumber } = channel
  return (from: number, to: number) => {
    const { sent, targets, weights, messages } = piece
    const skipped = piece.skipped | 0
    for (let edge = from; edge < to; edge++) {
      messages[edge] = sent[targets[skipped + edge] | 0]
      if (along === null || Number.isNaN(messages[edge])) continue
      messages[edge] = along(messages[edge], weights === undefined ? 1 : weights[skipped + edge])
      if (Number.isNaN(messages[edge])) notANumber('along or combine')
    }
  }
}

/** Copied by `specialise`. */
function sendLoop({ send }: Steps, block: VertexBlock, into: Float64Array, { view }: Channel) {
  const [followsOut, followsIn] = [view !== 'in', view !== 'out']
  return (from: number, to: number) => {
    const { outDegrees, inDegrees } = block
    for (let i = from; i < to; i++)
      into[i] =
        (followsOut && outDegrees[i] > 0) || (followsIn && inDegrees[i] > 0) ? send(i) : Number.NaN
  }
}

export class PullRoute implements Route {
  static bytesFor(sizes: Sizes, channel: ChannelTraits): number {
    const { geometry, tuning, threads } = sizes
    const { piece, window } = dimensionsOf(sizes)
    const threadBytes =
      tallyBytes(channel) +
      20 * (piece + PAGE_WORDS) +
      (8 + 2 * geometry.groups) * tuning.blockVertices +
      geometry.partitions * (4 * MIRRORS_PER_READ + 8 * window + 256)
    return (
      Cells.bytesFor(sizes) +
      SettledIndexes.bytesFor(sizes) +
      8 * geometry.capacity +
      threads * threadBytes
    )
  }

  static scratchBytesFor({ geometry: { vertices, partitions, shape } }: Sizes): number {
    return 8 * (2 * vertices + (partitions > 1 ? layoutEdges(shape.graph, shape.orientation) : 0))
  }

  private readonly cells: Cells
  private readonly piece: Piece
  private readonly mail: Float64Array
  /** By group: which of its partitions mirror each of the block's vertices. */
  private readonly bits: Uint16Array[]
  /** By partition: its mirrors' words, and the messages on their edges. */
  private readonly words: Window<Uint32Array>[]
  private readonly messages: Window<Float64Array>[]
  private readonly tallyMemory: Uint8Array
  private tally!: Tally
  private readonly settled: SettledIndexes | undefined
  private readonly sentAt: number
  private readonly messagesAt: number
  private readonly lookUp: ReturnType<typeof inSteps>
  private readonly sendingOf: (lane: Lane) => ReturnType<typeof inSteps>

  /** Collective. */
  constructor(
    private readonly context: RouteContext,
    private readonly block: VertexBlock,
    side: VertexSide,
  ) {
    const { workspace, geometry, tuning, io, channel, hasWeights } = context
    const { piece, window } = dimensionsOf(context)
    const { vertices, partitions, groups, cells } = geometry
    this.cells = new Cells(context)
    this.sentAt = io.scratch.reserve(8 * vertices)
    this.messagesAt = io.scratch.reserve(partitions > 1 ? 8 * this.cells.firstEdges[cells] : 0)
    this.piece = {
      sent: workspace.take(Float64Array, geometry.capacity),
      targets: takeOwn(context, Uint32Array, piece + PAGE_WORDS),
      weights: hasWeights ? takeOwn(context, Float64Array, piece + PAGE_WORDS) : undefined,
      skipped: 0,
      messages: takeOwn(context, Float64Array, piece),
    }
    this.mail = takeOwn(context, Float64Array, tuning.blockVertices)
    if (channel.tally === 'h-index' && !channel.along)
      this.settled = new SettledIndexes(context, this.sentAt)
    this.tallyMemory = takeOwn(context, Uint8Array, tallyBytes(channel))
    const several = <T>(length: number, make: () => T) => Array.from({ length }, make)
    this.bits = several(groups, () => takeOwn(context, Uint16Array, tuning.blockVertices))
    this.words = several(
      partitions,
      () =>
        new Window<Uint32Array>(takeOwn(context, Uint32Array, MIRRORS_PER_READ), (into, first) =>
          io.readColumn('mirrors', into, first),
        ),
    )
    this.messages = several(partitions, () =>
      partitions === 1
        ? new Window<Float64Array>(this.piece.messages, (into, first) =>
            this.readMessages(first, into.length),
          )
        : new Window<Float64Array>(takeOwn(context, Float64Array, window), (into, first) =>
            io.read(into, this.messagesAt + 8 * first),
          ),
    )
    this.lookUp = inSteps(
      EDGES_PER_STEP,
      specialise(messageLoop, ...channel.hooks)(channel, this.piece),
    )
    this.sendingOf = lazily((lane) => {
      const make = specialise(sendLoop, ...lane.hooks)
      return inSteps(VERTICES_PER_STEP, make(side.stepsOf(lane), block, this.mail, channel))
    })
  }

  enter(): void {
    const { buffer, byteOffset, length } = this.tallyMemory
    this.tally = tallyFor(this.context.channel, new Arena(buffer, byteOffset, byteOffset + length))
    this.settled?.forget()
    this.cells.load()
  }

  hear(partition: number): boolean {
    const { geometry } = this.context
    if (partition > 0) return true
    this.settled?.beginTurn()
    for (let each = 0; each < geometry.partitions; each++) {
      this.loadSent(each)
      if (geometry.partitions > 1) this.writeMessages(each)
    }
    return true
  }

  hasMail(): boolean {
    return true
  }

  mailOf(_: number, place: Block): Float64Array {
    const { geometry, io, thread } = this.context
    const { firstMirrors, firstEdges } = this.cells
    for (const [group, bits] of this.bits.entries())
      io.readColumn(
        'mirrorBits',
        bits.subarray(0, place.count),
        group * geometry.vertices + place.first,
      )
    for (let partition = 0; partition < geometry.partitions; partition++) {
      const cell = geometry.cell(partition, place.id)
      this.words[partition].open(firstMirrors[cell], firstMirrors[cell + 1])
      this.messages[partition].open(firstEdges[cell], firstEdges[cell + 1])
    }
    this.settled?.recall(this.mail, place)
    for (let first = 0; first < place.count; first += VERTICES_PER_STEP) {
      thread.throwIfStopped()
      this.tallyMail(first, Math.min(place.count, first + VERTICES_PER_STEP))
    }
    this.settled?.remember(this.mail, place)
    return this.mail
  }

  send({ lane }: Pass, place: Block): void {
    const { first, count } = place
    this.block.read('outDegrees')
    this.block.read('inDegrees')
    this.sendingOf(lane)(0, count)
    this.settled?.compare(this.mail, place)
    this.context.io.write(this.mail.subarray(0, count), this.sentAt + 8 * first)
  }

  post(): void {}

  isQuiet(): boolean {
    return false
  }

  /** Collective. */
  private loadSent(partition: number): void {
    const { thread, geometry, io } = this.context
    const [from, to] = thread.share(geometry.size(partition))
    io.read(
      this.piece.sent.subarray(from, to),
      this.sentAt + 8 * (geometry.firstVertex(partition) + from),
    )
    thread.barrier()
  }

  /** Fills the piece with the messages on some edges of the partition that is in memory. */
  private readMessages(firstEdge: number, count: number): void {
    const { io } = this.context
    const { piece } = this
    const [batch] = io.batches
    piece.skipped = firstEdge % PAGE_WORDS
    io.startEdges(batch, piece, 0, pageFloor(firstEdge), 0, piece.skipped + count)
    io.complete(batch)
    this.lookUp(0, count)
  }

  /** Collective. */
  private writeMessages(partition: number): void {
    const { thread, geometry, io } = this.context
    const { messages } = this.piece
    const [first, end] = [partition, partition + 1].map(
      (each) => this.cells.firstEdges[geometry.cell(each, 0)],
    )
    thread.forEachRange(end - first, messages.length, (from, to) => {
      this.readMessages(first + from, to - from)
      io.write(messages.subarray(0, to - from), this.messagesAt + 8 * (first + from))
    })
  }

  private tallyMail(from: number, to: number): void {
    const { bits, words, messages, tally, mail, settled } = this
    const { groupSize } = this.context.geometry.shape
    const skippedLoops = skippedLoopsOf(this.context)
    // A vertex's list in each partition that has one: the partition, and where the list starts and ends.
    const lists = new Float64Array(3 * words.length)
    for (let i = from; i < to; i++) {
      let used = 0
      let edges = 0
      for (let group = 0; group < bits.length; group++) {
        for (let set = bits[group][i]; set !== 0; set &= set - 1) {
          const partition = group * groupSize + 31 - Math.clz32(set & -set)
          const mirrors = words[partition]
          const word = mirrors.array[mirrors.seek(mirrors.next++)]
          const degree = word & (ENDS_WITH_LOOPS - 1)
          const start = messages[partition].next
          messages[partition].next = start + degree
          lists[used++] = partition
          lists[used++] = start
          lists[used++] = start + degree - (word >= ENDS_WITH_LOOPS ? skippedLoops : 0)
          edges += degree
        }
      }
      if (settled && !Number.isNaN(mail[i])) continue
      for (tally.begin(edges); tally.nextPass(); ) {
        for (let at = 0; at < used; at += 3) {
          const window = messages[lists[at] | 0]
          for (let edge = lists[at + 1], end = lists[at + 2]; edge < end; edge = window.end) {
            const place = window.seek(edge)
            tally.addAll(window.array, place, (Math.min(end, window.end) - window.first) | 0)
          }
        }
      }
      mail[i] = tally.result
    }
  }
}
