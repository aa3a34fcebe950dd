// Streams a partition's source table, and the edges of its active mirrors. While a thread works on
// one piece of edges, the next piece and the next cell are being read.

import { copyBytes, type ReadBatch } from '@graphmill/runtime/internal'
import { PAGE_BYTES } from '@graphmill/shard-format/internal'
import { ENDS_WITH_LOOPS } from '../layout/shape.js'
import { type RouteContext, type Sizes, skippedLoopsOf, takeOwn } from './context.js'
import type { ActiveCell, MirrorSet } from './mirrors.js'
import { PAGE_WORDS, pageCeiling, pageFloor } from './run-io.js'

/** Reading through a gap of so many edges costs less than another read. */
const BRIDGED_EDGES = 2 * PAGE_WORDS
/** In edges: what a mirror costs, and what a piece costs however little of it is active. */
const [MIRROR_COST, PIECE_COST] = [4, 2000]
/** The estimates are rough, so a thread's share is made of at least so many parts. */
const TURNS_PER_THREAD = 32

/** Room for two pieces. Source i sends `messages[i]` along the edges from `starts[i]` up to `ends[i]`. */
export interface EdgeBuffer {
  starts: Int32Array
  ends: Int32Array
  messages: Float64Array
  /** Numbered from the partition's first vertex. */
  targets: Uint32Array
  weights: Float64Array | undefined
}

/** Sources of the buffer, whose edges have been read. */
export interface Piece {
  from: number
  to: number
}

/** For `inSteps`. */
export const SOURCES_PER_STEP = 64

/** The edges that a cell has in one aligned stretch of the column. */
interface Stretch {
  cell: ActiveCell
  base: number
}

interface CellBuffer {
  batch: ReadBatch
  words: Uint32Array
  messages: Float64Array
  positions: Uint16Array
}

type PieceBuffer = Piece & { batch: ReadBatch; firstSlot: number }

export class SourceStream {
  static bytesFor({ tuning, threads, hasWeights }: Sizes): number {
    const cellBytes = 14 * tuning.blockVertices + 2 * PAGE_BYTES
    const pieceBytes = 16 * tuning.blockVertices + (hasWeights ? 12 : 4) * tuning.pieceEdges
    return threads * (2 * cellBytes + 2 * pieceBytes + 8 * (tuning.blockVertices + 1))
  }

  readonly edges: EdgeBuffer
  private readonly cellBuffers: CellBuffer[]
  private readonly pieces: PieceBuffer[]
  /** Where the edges of each mirror of the current cell start. */
  private readonly offsets: Float64Array
  private readonly skippedLoops: number

  constructor(private readonly context: RouteContext) {
    const { io, hasWeights } = context
    const { blockVertices, pieceEdges } = context.tuning
    this.cellBuffers = [0, 1].map((half) => ({
      batch: io.batches[half],
      words: takeOwn(context, Uint32Array, blockVertices + 2 * PAGE_WORDS),
      messages: takeOwn(context, Float64Array, blockVertices),
      positions: takeOwn(context, Uint16Array, blockVertices),
    }))
    this.edges = {
      starts: takeOwn(context, Int32Array, 2 * blockVertices),
      ends: takeOwn(context, Int32Array, 2 * blockVertices),
      messages: takeOwn(context, Float64Array, 2 * blockVertices),
      targets: takeOwn(context, Uint32Array, 2 * pieceEdges),
      weights: hasWeights ? takeOwn(context, Float64Array, 2 * pieceEdges) : undefined,
    }
    this.pieces = [0, 1].map((half) => ({
      from: half * blockVertices,
      to: half * blockVertices,
      firstSlot: half * pieceEdges,
      batch: io.batches[2 + half],
    }))
    this.offsets = takeOwn(context, Float64Array, blockVertices + 1)
    this.skippedLoops = skippedLoopsOf(context)
  }

  /** Visits this thread's share of the pieces. */
  forEachPiece(
    cells: ActiveCell[],
    from: MirrorSet,
    visit: (piece: Piece, shareDone: number) => void,
  ): void {
    const { io, thread } = this.context
    const stretches = this.shareOf(cells)
    const myCells = [...new Set(stretches.map(({ cell }) => cell))]
    const buffer = (index: number) => this.cellBuffers[index % 2]
    if (myCells.length > 0) this.request(myCells[0], from, buffer(0))
    for (let next = 0, current = -1; next <= stretches.length; next++) {
      const stretch = stretches[next]
      if (stretch && stretch.cell !== myCells[current]) {
        io.complete(buffer(++current).batch)
        if (current + 1 < myCells.length)
          this.request(myCells[current + 1], from, buffer(current + 1))
        this.locateEdges(stretch.cell, buffer(current))
      }
      if (stretch) this.select(stretch, buffer(current), this.pieces[next % 2])
      const piece = this.pieces[(next + 1) % 2]
      if (next === 0 || piece.from === piece.to) continue
      io.complete(piece.batch)
      thread.throwIfStopped()
      visit(piece, (next - 1) / stretches.length)
    }
  }

  /**
   * Dealt out by estimated cost rather than claimed, so that sums repeat to the last bit. A thread
   * keeps a cell for as long as is fair, since each that has a part of it must read its mirrors.
   */
  private shareOf(cells: ActiveCell[]): Stretch[] {
    const { thread, tuning } = this.context
    const { pieceEdges } = tuning
    const costOf = ({ edges, active, mirrors }: ActiveCell) =>
      (edges * active) / mirrors + MIRROR_COST * active
    const fairCost =
      cells.reduce((sum, cell) => sum + costOf(cell), 0) / (TURNS_PER_THREAD * thread.count)
    const loads = new Float64Array(thread.count)
    const mine: Stretch[] = []
    for (const cell of cells) {
      const { firstEdge, edges } = cell
      let owner = 0
      let ownerLimit = -1
      for (
        let base = firstEdge - (firstEdge % pieceEdges);
        base < firstEdge + edges;
        base += pieceEdges
      ) {
        if (loads[owner] > ownerLimit) {
          for (let t = 0; t < loads.length; t++) if (loads[t] < loads[owner]) owner = t
          ownerLimit = loads[owner] + fairCost
        }
        const length = Math.min(base + pieceEdges, firstEdge + edges) - Math.max(base, firstEdge)
        loads[owner] += PIECE_COST + (costOf(cell) * length) / edges
        if (owner === thread.index) mine.push({ cell, base })
      }
    }
    return mine
  }

  private request(cell: ActiveCell, from: MirrorSet, buffer: CellBuffer): void {
    const { io } = this.context
    const { firstMirror, mirrors, active } = cell
    const { batch, words, messages, positions } = buffer
    const first = pageFloor(firstMirror)
    io.startColumn(
      batch,
      'mirrors',
      words.subarray(0, pageCeiling(firstMirror + mirrors) - first),
      first,
    )
    io.startScratch(batch, messages.subarray(0, active), from.messagesAt + 8 * firstMirror)
    if (active < mirrors)
      io.startScratch(batch, positions.subarray(0, active), from.positionsAt + 2 * firstMirror)
  }

  private locateEdges(cell: ActiveCell, { words, positions }: CellBuffer): void {
    const { offsets } = this
    const skip = (cell.firstMirror % PAGE_WORDS) | 0
    const needed = cell.active < cell.mirrors ? positions[cell.active - 1] + 1 : cell.active
    offsets[0] = cell.firstEdge
    for (let i = 0, edge = cell.firstEdge; i < needed; i++) {
      edge += words[skip + i] & (ENDS_WITH_LOOPS - 1)
      offsets[i + 1] = edge
    }
  }

  /** Fills a piece with the active mirrors that have edges in a stretch, and starts reading those. */
  private select({ cell, base }: Stretch, buffer: CellBuffer, piece: PieceBuffer): void {
    const { offsets, skippedLoops } = this
    const { pieceEdges } = this.context.tuning
    const { words, positions, messages } = buffer
    const { starts, ends } = this.edges
    const { from: firstSource, firstSlot } = piece
    const { active } = cell
    const isDense = active === cell.mirrors
    const skip = (cell.firstMirror % PAGE_WORDS) | 0
    let first = 0
    for (let high = active; first < high; ) {
      const middle = (first + high) >> 1
      if (offsets[(isDense ? middle : positions[middle]) + 1] <= base) first = middle + 1
      else high = middle
    }

    let count = 0
    let readFrom = 0
    let readTo = 0
    for (; first + count < active; count++) {
      const mirror = isDense ? first + count : positions[first + count]
      const from = offsets[mirror] - base
      if (from >= pieceEdges) break
      let to = offsets[mirror + 1] - base
      if (skippedLoops > 0 && words[skip + mirror] >= ENDS_WITH_LOOPS) to -= skippedLoops
      const start = from > 0 ? from | 0 : 0
      if (count === 0 || start > readTo + BRIDGED_EDGES) {
        this.startEdges(piece, base, readFrom, readTo)
        readFrom = start
      }
      readTo = to < pieceEdges ? to | 0 : pieceEdges
      starts[firstSource + count] = firstSlot + start
      ends[firstSource + count] = firstSlot + readTo
    }
    this.startEdges(piece, base, readFrom, readTo)
    const { buffer: memory, byteOffset } = this.edges.messages
    copyBytes(
      memory,
      byteOffset + 8 * firstSource,
      memory,
      messages.byteOffset + 8 * first,
      8 * count,
    )
    piece.to = firstSource + count
  }

  private startEdges(
    { batch, firstSlot }: PieceBuffer,
    base: number,
    from: number,
    to: number,
  ): void {
    if (from < to) this.context.io.startEdges(batch, this.edges, firstSlot, base, from, to)
  }
}
