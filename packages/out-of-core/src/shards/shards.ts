// Where each edge lies. Shard q holds the edges that end in interval q, sorted by source, so it is
// made of one tile from each interval; tile (p, q) is the window of interval p on shard q. A tile is
// cut into blocks, and a block into runs: edges with one source, which is stored once for them all.

import type { Thread } from '@graphmill/runtime'
import type { Arena } from '@graphmill/runtime/internal'
import { layoutEdges } from '../disk/orientation.js'
import { blockLimit, type LayoutFile, type ShardShape } from './layout-file.js'

/** Consecutive edges of one shard, in whichever of its columns. */
export interface EdgeRange {
  /** Names a shard together with the interval that uses it, for counting the reads. */
  key: number
  start: number
  count: number
}

/** A stretch of one tile: the unit in which edges are read and written. */
export interface Block extends EdgeRange {
  /** Unique within a layout, and below `blockLimit`. */
  id: number
  /** The intervals of its edges' sources and targets. */
  from: number
  to: number
  /** Of its first edge. */
  slot: number
  /** Which copy of the edges it stands for. Copy 0 is in the shard of the targets. */
  copy: number
  firstRun: number
  runs: number
  /** Its sources lie within these, counted from the first of their interval. */
  lowSource: number
  highSource: number
}

type TableShape = Omit<ShardShape, 'runs' | 'unit' | 'columns'>

export const blocksOf = ({ graph, orientation, intervals, blockEdges }: TableShape) =>
  blockLimit(layoutEdges(graph, orientation), intervals, blockEdges)

export const shardTableBytes = (shape: TableShape) =>
  8 * (shape.intervals + 1) * (shape.intervals + 3) + 12 * blocksOf(shape) + 512

const STORED_TABLES = ['firstVertices', 'tileStarts', 'firstRuns', 'firstSources'] as const

export class Shards {
  readonly intervals: number
  readonly blockEdges: number
  /** The first vertex of each interval, and after them the number of vertices. */
  readonly firstVertices: Float64Array
  /** The first edge of each tile, shard by shard, and after them the number of edges. */
  readonly tileStarts: Float64Array
  /** Of each block, by its id. An id that no block has shows the next block's. */
  readonly firstRuns: Float64Array
  /** Of each block, counted from the first vertex of that source's interval. */
  readonly firstSources: Uint32Array
  /** Where each interval's out-edges, and their runs, start among all in order of their intervals. */
  readonly outStarts: Float64Array
  readonly outRunStarts: Float64Array

  /** Collective. `fill` provides the stored tables, at least to the leader. */
  constructor(thread: Thread, shape: TableShape, arena: Arena, fill: (shards: Shards) => void) {
    const { intervals } = shape
    this.intervals = intervals
    this.blockEdges = shape.blockEdges
    this.firstVertices = arena.take(Float64Array, intervals + 1)
    this.tileStarts = arena.take(Float64Array, intervals ** 2 + 1)
    this.firstRuns = arena.take(Float64Array, blocksOf(shape))
    this.firstSources = arena.take(Uint32Array, blocksOf(shape))
    this.outStarts = arena.take(Float64Array, intervals + 1)
    this.outRunStarts = arena.take(Float64Array, intervals + 1)
    fill(this)
    if (thread.isLeader) {
      const { outStarts, outRunStarts } = this
      outStarts[0] = outRunStarts[0] = 0
      for (let from = 0; from < intervals; from++) {
        outStarts[from + 1] = outStarts[from]
        outRunStarts[from + 1] = outRunStarts[from]
        for (let to = 0; to < intervals; to++) {
          outStarts[from + 1] += this.tileEdges(from, to)
          outRunStarts[from + 1] += this.tileRuns(from, to)
        }
      }
    }
    thread.barrier()
  }

  /** Collective. */
  static load(thread: Thread, file: LayoutFile, arena: Arena): Shards {
    return new Shards(thread, file.handle, arena, (shards) => {
      if (thread.isLeader) for (const table of STORED_TABLES) file.read(table, shards[table], 0)
    })
  }

  save(file: LayoutFile): void {
    file.write('header', Float64Array.of(this.intervals, this.runs), 0)
    for (const table of STORED_TABLES) file.write(table, this[table], 0)
  }

  get edges(): number {
    return this.tileStarts[this.intervals ** 2]
  }

  get runs(): number {
    return this.outRunStarts[this.intervals]
  }

  tileStart(from: number, to: number): number {
    return this.tileStarts[to * this.intervals + from]
  }

  tileEdges(from: number, to: number): number {
    return this.tileStart(from + 1, to) - this.tileStart(from, to)
  }

  /** The id of a tile's first block. The others follow it. */
  firstBlock(from: number, to: number): number {
    return Math.floor(this.tileStart(from, to) / this.blockEdges) + to * this.intervals + from
  }

  tileRuns(from: number, to: number): number {
    return this.firstRuns[this.firstBlock(from + 1, to)] - this.firstRuns[this.firstBlock(from, to)]
  }

  vertices(interval: number): number {
    return this.firstVertices[interval + 1] - this.firstVertices[interval]
  }

  inEdges(interval: number): number {
    return this.tileStart(0, interval + 1) - this.tileStart(0, interval)
  }

  inRuns(interval: number): number {
    const { firstRuns } = this
    return firstRuns[this.firstBlock(0, interval + 1)] - firstRuns[this.firstBlock(0, interval)]
  }

  outEdges(interval: number): number {
    return this.outStarts[interval + 1] - this.outStarts[interval]
  }

  /** An interval's shard. In memory it comes first. */
  inBlocks(interval: number): Block[] {
    const blocks: Block[] = []
    for (let from = 0, slot = 0; from < this.intervals; from++)
      slot = this.cutTile(from, interval, interval, slot, blocks)
    return blocks
  }

  /** An interval's windows. In memory they follow its shard. */
  outBlocks(interval: number): Block[] {
    const blocks: Block[] = []
    for (let to = 0, slot = this.inEdges(interval); to < this.intervals; to++)
      slot = this.cutTile(interval, to, interval, slot, blocks)
    return blocks
  }

  /** Adds a tile's blocks to a list, as the interval `user` has them. Returns the next slot. */
  private cutTile(from: number, to: number, user: number, slot: number, into: Block[]): number {
    const { blockEdges, firstRuns, firstSources } = this
    const [first, edges] = [this.tileStart(from, to), this.tileEdges(from, to)]
    for (let done = 0, id = this.firstBlock(from, to); done < edges; done += blockEdges, id++) {
      into.push({
        id,
        from,
        to,
        slot: slot + done,
        copy: 0,
        key: user * this.intervals + to,
        start: first + done,
        count: Math.min(blockEdges, edges - done),
        firstRun: firstRuns[id],
        runs: firstRuns[id + 1] - firstRuns[id],
        lowSource: firstSources[id],
        highSource: done + blockEdges < edges ? firstSources[id + 1] : this.vertices(from) - 1,
      })
    }
    return slot + edges
  }
}
