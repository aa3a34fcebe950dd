// Passes over one side's ratings, with the factors at their other ends in memory. If those do not fit,
// they are taken a block at a time, and the ratings are read once for each block.

import { equationLength, type FactorSolver, isHeldOut, Mean } from '@graphmill/algorithms/internal'
import { ListScanner, type StretchVisitor } from '@graphmill/shard-format/internal'
import { type Batch, type ChunkSize, cutBatches, cutChunks } from '../chunks.js'
import type { KernelContext } from '../kernel.js'
import { ITEMS, type ModelFile, USERS } from './model-file.js'

/** What reading a rating again costs, in bytes of factors: it has a checksum, and must be sifted. */
const RATING_COST = 36

/** `own` is where the vertex's row starts in the model's piece, and `other` that of the other end in `block`. */
type RatingVisitor = (rating: number, own: number, block: Float64Array, other: number) => void

/** Rows of the other side, of which `rows` has room for the most. */
interface Blocks {
  rows: Float64Array
  ranges: [first: number, end: number][]
}

export class Ratings {
  private readonly firsts: Uint32Array
  private readonly chunks: number
  /** By side. */
  private readonly scanners: ListScanner[]
  /** The most that any pass has had. */
  blocks = 1

  /** Collective. */
  constructor(
    private readonly context: KernelContext,
    private readonly model: ModelFile,
    private readonly parameters: Parameters<typeof isHeldOut>[0] & { factors: number },
    size: ChunkSize,
  ) {
    const { store, own } = context
    this.scanners = (['out', 'in'] as const).map((list) => new ListScanner(store, list, own))
    this.firsts = cutChunks(context, size, (vertex) =>
      this.scanners[model.sideOf(vertex)].degree(vertex),
    )
    this.chunks = this.firsts.length - 1
  }

  /** Collective. The mean of a term over the ratings that are held out, or over the others. */
  meanOf(
    held: boolean,
    term: (...rated: Parameters<RatingVisitor>) => number,
  ): { mean: number; count: number } {
    const { model } = this
    const { thread, workspace } = this.context
    const side = this.rowsOf(ITEMS) <= this.rowsOf(USERS) ? USERS : ITEMS
    const { rows, ranges } = this.blocksFor(side, workspace.freeBytes)
    const terms = new Mean()
    const add: RatingVisitor = (rating, own, block, other) =>
      terms.add(term(rating, own, block, other))
    for (const range of ranges) {
      model.readTogether(rows, ...range)
      thread.forEachChunk(this.chunks, (chunk) => this.scan(side, chunk, held, rows, range, add))
    }
    return terms.over(thread)
  }

  /** Collective. With several blocks, the equations of a batch of vertices wait in memory between them. */
  fit(side: number, solver: FactorSolver, report: (share: number) => void): void {
    const { model, firsts } = this
    const { thread, workspace, graph } = this.context
    const length = equationLength(this.parameters.factors)
    const room = workspace.freeBytes - 128
    // Larger blocks mean fewer readings of the ratings, and larger batches fewer of the factors.
    const share =
      1 / (1 + Math.sqrt((8 * length * this.rowsOf(side)) / (RATING_COST * graph.edges + 1)))
    const fitsWhole =
      this.context.partitions === 1 && 8 * model.stride * this.rowsOf(1 - side) <= room
    const { rows, ranges } = this.blocksFor(
      side,
      fitsWhole ? room : room * Math.min(0.75, Math.max(0.25, share)),
    )
    const arena = workspace.borrow()
    arena.take(Float64Array, rows.length)
    const rowAt = (chunk: number) => model.rowOf(side, firsts[chunk])
    const batches: Batch[] =
      ranges.length === 1
        ? [[0, this.chunks]]
        : cutBatches(this.chunks, (chunk) => 8 * length * rowAt(chunk), arena.freeBytes)
    const add: RatingVisitor = (rating, _, block, other) => solver.add(rating, block, other)

    for (const [low, high] of batches) {
      const waiting = ranges.length === 1 ? 0 : rowAt(high) - rowAt(low)
      const equations = arena.borrow().take(Float64Array, length * waiting)
      for (const [index, range] of ranges.entries()) {
        const isLast = index === ranges.length - 1
        model.readTogether(rows, ...range)
        thread.forEachChunk(high - low, (offset) => {
          const chunk = low + offset
          report((low + (index * (high - low) + offset) / ranges.length) / this.chunks)
          const placeOf = (nth: number) => length * (rowAt(chunk) - rowAt(low) + nth)
          this.scan(side, chunk, false, rows, range, add, {
            before: (nth) => index > 0 && solver.resume(equations, placeOf(nth)),
            after: (nth) =>
              isLast
                ? solver.solve(model.piece, model.stride * nth)
                : solver.suspend(equations, placeOf(nth)),
          })
          if (isLast) model.write(rowAt(chunk), rowAt(chunk + 1))
        })
      }
    }
  }

  private rowsOf(side: number): number {
    return this.model.sideStarts[side + 1] - this.model.sideStarts[side]
  }

  /** At the start of the free workspace. */
  private blocksFor(side: number, roomBytes: number): Blocks {
    const { stride, sideStarts } = this.model
    const total = this.rowsOf(1 - side)
    const needed = Math.ceil(total / Math.floor(roomBytes / 8 / stride))
    const count = Math.max(1, needed, Math.min(total, this.context.partitions))
    const cut = (index: number) => sideStarts[1 - side] + Math.floor((total * index) / count)
    this.blocks = Math.max(this.blocks, count)
    return {
      rows: this.context.workspace.borrow().take(Float64Array, stride * Math.ceil(total / count)),
      ranges: Array.from({ length: count }, (_, index) => [cut(index), cut(index + 1)]),
    }
  }

  /** Reads a chunk's rows into the model's piece, and visits those of its ratings that end in the block. */
  private scan(
    side: number,
    chunk: number,
    held: boolean,
    block: Float64Array,
    [low, high]: Blocks['ranges'][number],
    visit: RatingVisitor,
    hooks?: Record<'before' | 'after', (nth: number) => unknown>,
  ): void {
    const { model, parameters } = this
    const { piece, stride } = model
    const [first, end] = [this.firsts[chunk], this.firsts[chunk + 1]]
    model.read(piece, model.rowOf(side, first), model.rowOf(side, end))
    let nth = 0
    const sift: StretchVisitor = (targets, from, to, ratings) => {
      const own = stride * nth
      const rank = piece[own + stride - 1] >>> 0
      for (let at = from; at < to; at++) {
        const row = model.rowOf(1 - side, targets[at])
        if (row < low) continue
        if (row >= high) break
        const other = stride * (row - low)
        if (isHeldOut(parameters, rank, block[other + stride - 1] >>> 0) === held)
          visit((ratings as Float64Array)[at], own, block, other)
      }
    }
    for (let vertex = first; vertex < end; vertex++) {
      if (model.sideOf(vertex) !== side) continue
      hooks?.before(nth)
      this.scanners[side].scan(vertex, sift)
      hooks?.after(nth)
      nth++
    }
  }
}
