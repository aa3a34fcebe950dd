// The factors of all vertices, in scratch space. A vertex's row ends with its rank. The users' rows come
// first and then the items', each side in the store's order, so that a side can be read by itself.

import { type FactorSolver, initialFactor } from '@graphmill/algorithms/internal'
import type { RecordReader, RecordWriter } from '@graphmill/shard-format/internal'
import type { KernelContext } from '../kernel.js'

export const [USERS, ITEMS] = [0, 1]
const WORDS_PER_STEP = 2 ** 9
const ROWS_PER_READ = 2 ** 12

export const rowLength = (factors: number) => factors + 2

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555)
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333)
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24
}

export class ModelFile {
  readonly stride: number
  /** The first row of each side, and after them the number of rows. Ranks are divided likewise. */
  readonly sideStarts: number[]
  /** This thread's, for the rows of one chunk. */
  readonly piece: Float64Array
  /** For each 32 vertices: which of them are items, and how many items come before. */
  private readonly items: Uint32Array
  private readonly position: number

  /** Collective. */
  constructor(
    private readonly context: KernelContext,
    private readonly factors: number,
    private readonly pieceRows: number,
  ) {
    const { thread, graph, store, workspace, own, file } = context
    const users = graph.ids.sides[USERS].count
    this.stride = rowLength(factors)
    this.sideStarts = [0, users, graph.vertices]
    this.piece = own.take(Float64Array, pieceRows * this.stride)
    this.position = file.reserve(8 * this.stride * graph.vertices)
    const words = Math.floor(graph.vertices / 32) + 1
    const items = workspace.take(Uint32Array, 2 * words)
    this.items = items
    thread.forEachRange(words, WORDS_PER_STEP, (from, to) => {
      items.fill(0, 2 * from, 2 * to)
      for (let vertex = 32 * from; vertex < Math.min(graph.vertices, 32 * to); vertex++)
        if (store.rankOfVertex(vertex) >= users) items[2 * (vertex >>> 5)] |= 1 << vertex
    })
    if (thread.isLeader)
      for (let at = 2; at < items.length; at += 2)
        items[at + 1] = items[at - 1] + bitCount(items[at - 2])
    thread.barrier()
  }

  sideOf(vertex: number): number {
    return (this.items[2 * (vertex >>> 5)] >>> vertex) & 1
  }

  /** Of the side's first vertex from this one on. */
  rowOf(side: number, vertex: number): number {
    const at = 2 * (vertex >>> 5)
    const before = this.items[at + 1] + bitCount(this.items[at] & ~(-1 << vertex))
    return side === ITEMS ? this.sideStarts[ITEMS] + before : vertex - before
  }

  read(into: Float64Array, firstRow: number, endRow: number): void {
    const { stride } = this
    this.context.file.read(
      into.subarray(0, stride * (endRow - firstRow)),
      this.position + 8 * stride * firstRow,
    )
  }

  /** Collective. */
  readTogether(into: Float64Array, firstRow: number, endRow: number): void {
    this.context.thread.forEachRange(endRow - firstRow, ROWS_PER_READ, (from, to) =>
      this.read(into.subarray(this.stride * from), firstRow + from, firstRow + to),
    )
  }

  /** From `piece`. */
  write(firstRow: number, endRow: number): void {
    const { stride } = this
    this.context.file.write(
      this.piece.subarray(0, stride * (endRow - firstRow)),
      this.position + 8 * stride * firstRow,
    )
  }

  /** Collective. */
  initialise(seed: number): void {
    const { factors, stride, piece } = this
    const { thread, graph, store } = this.context
    thread.forEachRange(graph.vertices, this.pieceRows, (first, end) => {
      for (const side of [USERS, ITEMS]) {
        for (let vertex = first, at = 0; vertex < end; vertex++) {
          if (this.sideOf(vertex) !== side) continue
          const rank = store.rankOfVertex(vertex)
          for (let a = 0; a < factors; a++) piece[at + a] = initialFactor(seed, a, rank)
          piece[at + factors] = 0
          piece[at + factors + 1] = rank
          at += stride
        }
        this.write(this.rowOf(side, first), this.rowOf(side, end))
      }
    })
  }

  /** For one thread, as is the next. */
  save(writer: RecordWriter): void {
    const { thread, graph } = this.context
    for (let first = 0; first < graph.vertices; first += this.pieceRows) {
      thread.throwIfStopped()
      const end = Math.min(graph.vertices, first + this.pieceRows)
      this.read(this.piece, first, end)
      writer.array(this.piece.subarray(0, this.stride * (end - first)))
    }
  }

  restore(reader: RecordReader): void {
    const { thread, workspace, file } = this.context
    for (let position = this.position; !reader.isAtEnd; ) {
      thread.throwIfStopped()
      const rows = reader.into((bytes) => workspace.borrow().take(Uint8Array, bytes))
      file.write(rows, position)
      position += rows.length
    }
  }

  /** Collective. Takes a pass over a side for each stretch of its ranks that the free workspace holds. */
  writeResult(solver: FactorSolver): void {
    const { stride, piece, sideStarts } = this
    const { thread, graph, workspace, result } = this.context
    const width = this.factors + 1
    const most = Math.min(graph.vertices, Math.floor(workspace.freeBytes / 8 / width))
    const window = workspace.borrow().take(Float64Array, most * width)
    const units = Float64Array.from({ length: width }, (_, column) => solver.unitOf(column))
    for (const side of [USERS, ITEMS]) {
      const [start, end] = sideStarts.slice(side)
      for (let low = start; low < end; low += most) {
        const count = Math.min(most, end - low)
        thread.forEachRange(end - start, this.pieceRows, (from, to) => {
          this.read(piece, start + from, start + to)
          for (let at = 0; at < stride * (to - from); at += stride) {
            const index = piece[at + width] - low
            if (index < 0 || index >= count) continue
            for (let a = 0; a < width; a++) window[a * count + index] = piece[at + a] * units[a]
          }
        })
        thread.forEachChunk(width, (a) =>
          result.write(window.subarray(a * count, (a + 1) * count), 8 * (a * graph.vertices + low)),
        )
      }
    }
  }
}
