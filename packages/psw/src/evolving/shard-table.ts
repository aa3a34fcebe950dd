// The leader's account of an evolving graph's shards, which live in the run's own file. A shard has
// the edges that end in its interval, by source and then by target.

import { type SweepContext, VERTEX_LOAD } from '@graphmill/out-of-core/internal/intervals'
import { Arena } from '@graphmill/runtime/internal'
import { firstWhere } from '@graphmill/shard-format/internal'
import { type EdgeBuffer, PIECE_ROWS } from './edge-buffer.js'
import {
  type Place,
  REMOVED,
  type RowFile,
  type Rows,
  SOURCES,
  TARGETS,
  takeRows,
  WEIGHTS,
} from './rows.js'

const PAGE_ROWS = 2 ** 9
const CACHED_PAGES = 2 ** 9
const CUT_BINS = 1024

/** Plain data. */
export interface Shard extends Place {
  /** Its interval. */
  first: number
  end: number
  count: number
  /** Whether any of its rows is marked as removed. */
  hasRemoved: boolean
  /** Its rows in the buffer. */
  buffered: number[]
}

export class ShardTable {
  shards: Shard[] = []
  splits = 0
  /** Places that merges have left, by their room. */
  private readonly free = new Map<number, number[]>()
  /** For searches, by position. */
  private readonly pages = new Map<number, Uint32Array>()
  private readonly piece: Rows
  private readonly output: Rows

  constructor(
    private readonly context: SweepContext,
    private readonly file: RowFile,
    private readonly buffer: EdgeBuffer,
  ) {
    this.piece = buffer.rows.map((column) => column.subarray(buffer.capacity)) as Rows
    this.output = takeRows(
      file.types,
      PIECE_ROWS,
      new Arena(new ArrayBuffer(file.rowBytes * PIECE_ROWS)),
    )
  }

  /** Copies the layout's shards, so that no change reaches the store. */
  copyLayout(): void {
    const { shards, io, thread } = this.context
    const sources = new Uint32Array(shards.blockEdges)
    const targets = new Uint32Array(shards.blockEdges)
    const weights = new Float64Array(shards.blockEdges).fill(1)
    const columns = [
      [SOURCES, sources],
      [TARGETS, targets],
      [WEIGHTS, weights],
    ] as const
    for (let index = 0; index < shards.intervals; index++) {
      const [first, end] = shards.firstVertices.subarray(index)
      const shard = this.newShard(first, end, shards.inEdges(index))
      shard.count = shards.inEdges(index)
      for (const block of shards.inBlocks(index)) {
        thread.throwIfStopped()
        io.readSources(block, sources, 0, shards.firstVertices[block.from])
        io.readEdges('targets', block, targets, 0, first)
        if (io.layout.handle.graph.weights) io.readEdges('weights', block, weights, 0)
        for (const [column, values] of columns)
          this.file.write(shard, column, block.slot, values.subarray(0, block.count))
      }
      this.shards.push(shard)
    }
    if (this.shards.length === 0) this.shards.push(this.newShard(0, 0, 0))
  }

  shardOf(vertex: number): Shard {
    const { shards } = this
    return shards[firstWhere(shards.length - 1, (index) => shards[index].end > vertex)]
  }

  /** The first row that does not come before an edge. */
  lowerBound(shard: Shard, source: number, target: number): number {
    return firstWhere(shard.count, (row) => {
      const order = this.endOf(shard, SOURCES, row) - source
      return order === 0 ? target === 0 || this.endOf(shard, TARGETS, row) >= target : order > 0
    })
  }

  /** The edge's row, or -1. */
  find(shard: Shard, source: number, target: number): number {
    const row = this.lowerBound(shard, source, target)
    const isThere =
      row < shard.count &&
      this.endOf(shard, SOURCES, row) === source &&
      this.endOf(shard, TARGETS, row) === target
    return isThere ? row : -1
  }

  /** Visits a shard's rows from `start` to `end`, a piece at a time, with so many of their columns. */
  scan(
    shard: Shard,
    columns: number,
    visit: (piece: Rows, count: number) => void,
    start = 0,
    end = shard.count,
  ): void {
    for (let row = start; row < end; row += PIECE_ROWS) {
      this.context.thread.throwIfStopped()
      const count = Math.min(PIECE_ROWS, end - row)
      for (let column = 0; column < columns; column++)
        this.file.read(shard, column, row, this.piece[column].subarray(0, count))
      visit(this.piece, count)
    }
  }

  /** Moves the buffered rows into their shards, and drops the removed ones. */
  merge(): void {
    for (const [index, shard] of this.shards.entries()) {
      if (!shard.hasRemoved && shard.buffered.length === 0) continue
      this.shards[index] = this.rewrite(shard, shard.first, shard.end)
      this.release(shard)
    }
    if (this.buffer.count > 0) this.buffer.clear()
  }

  /** After a merge. Cuts an interval of several vertices in two of about equal load. */
  split(index: number): void {
    const shard = this.shards[index]
    const { first, end } = shard
    const width = Math.ceil((end - first) / CUT_BINS)
    const loads = new Float64Array(Math.ceil((end - first) / width)).fill(VERTEX_LOAD * width)
    const counting = (column: number) => (piece: Rows, count: number) => {
      for (let i = 0; i < count; i++) loads[Math.floor((piece[column][i] - first) / width)]++
    }
    this.scan(shard, TARGETS + 1, counting(TARGETS))
    for (const other of this.shards)
      this.scan(
        other,
        SOURCES + 1,
        counting(SOURCES),
        this.lowerBound(other, first, 0),
        this.lowerBound(other, end, 0),
      )
    const half = loads.reduce((sum, load) => sum + load) / 2
    let bins = 1
    for (let load = loads[0]; bins < loads.length - 1 && load + loads[bins] <= half; )
      load += loads[bins++]
    const cut = first + bins * width
    this.shards.splice(index, 1, this.rewrite(shard, first, cut), this.rewrite(shard, cut, end))
    this.release(shard)
    this.splits++
  }

  /** A new shard with the rows of an old one, buffered ones included, that end in an interval. */
  private rewrite(old: Shard, first: number, end: number): Shard {
    const { rows, capacity } = this.buffer
    const [sources, targets, , states] = rows
    const shard = this.newShard(first, end, old.count + old.buffered.length)
    const chosen = new Uint32Array(PIECE_ROWS)
    let count = 0
    const flush = () => {
      for (const [column, from] of rows.entries()) {
        const to = this.output[column].subarray(0, count)
        for (let i = 0; i < count; i++) to[i] = from[chosen[i]]
        this.file.write(shard, column, shard.count, to)
      }
      shard.count += count
      count = 0
    }
    const choose = (row: number) => {
      if (states[row] === REMOVED || targets[row] < first || targets[row] >= end) return
      chosen[count++] = row
      if (count === PIECE_ROWS) flush()
    }
    const compare = (a: number, b: number) => sources[a] - sources[b] || targets[a] - targets[b]
    const waiting = old.buffered.sort(compare)
    let next = 0
    this.scan(old, rows.length, (_, length) => {
      for (let row = capacity; row < capacity + length; row++) {
        while (next < waiting.length && compare(waiting[next], row) < 0) choose(waiting[next++])
        choose(row)
      }
      flush()
    })
    while (next < waiting.length) choose(waiting[next++])
    flush()
    return shard
  }

  /** Rooms are powers of two, so that places can be used again. */
  private newShard(first: number, end: number, rows: number): Shard {
    const room = 2 ** Math.ceil(Math.log2(Math.max(8, rows)))
    const position = this.free.get(room)?.pop() ?? this.context.io.append(room * this.file.rowBytes)
    return { position, room, first, end, count: 0, hasRemoved: false, buffered: [] }
  }

  private release({ position, room }: Place): void {
    this.free.set(room, [...(this.free.get(room) ?? []), position])
    this.pages.clear()
  }

  private endOf(shard: Shard, column: number, row: number): number {
    const start = row - (row % PAGE_ROWS)
    const position = this.file.positionOf(shard, column, start)
    let page = this.pages.get(position)
    if (page) this.pages.delete(position)
    else {
      const [oldest] = this.pages.size < CACHED_PAGES ? [] : this.pages
      if (oldest) this.pages.delete(oldest[0])
      page = oldest?.[1] ?? new Uint32Array(PAGE_ROWS)
      this.file.read(shard, column, start, page.subarray(0, shard.count - start))
    }
    this.pages.set(position, page)
    return page[row - start]
  }
}
