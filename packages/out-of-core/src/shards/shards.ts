// Where each edge lies. Shard q holds the edges that end in interval q, sorted by source, so it is
// made of one tile from each interval; tile (p, q) is the window of interval p on shard q.

import type { Thread } from '@graphmill/runtime'
import type { Arena } from '@graphmill/runtime/internal'
import type { LayoutFile } from './layout-file.js'

export const shardTableBytes = (intervals: number) => 8 * (intervals + 1) * (intervals + 2) + 256

export class Shards {
  readonly intervals: number
  /** The first vertex of each interval, and after them the number of vertices. */
  readonly firstVertices: Float64Array
  /** The first edge of each tile, shard by shard, and after them the number of edges. */
  readonly tileStarts: Float64Array
  /** Where each interval's out-edges start among all edges in order of their sources. */
  readonly outStarts: Float64Array

  /** Collective. `fill` provides the first two tables, at least to the leader. */
  constructor(thread: Thread, intervals: number, arena: Arena, fill: (shards: Shards) => void) {
    this.intervals = intervals
    this.firstVertices = arena.take(Float64Array, intervals + 1)
    this.tileStarts = arena.take(Float64Array, intervals ** 2 + 1)
    this.outStarts = arena.take(Float64Array, intervals + 1)
    fill(this)
    if (thread.isLeader) {
      this.outStarts[0] = 0
      for (let from = 0; from < intervals; from++) {
        this.outStarts[from + 1] = this.outStarts[from]
        for (let to = 0; to < intervals; to++) this.outStarts[from + 1] += this.tileEdges(from, to)
      }
    }
    thread.barrier()
  }

  /** Collective. */
  static load(thread: Thread, file: LayoutFile, arena: Arena): Shards {
    return new Shards(thread, file.handle.intervals, arena, (shards) => {
      if (!thread.isLeader) return
      file.read('firstVertices', shards.firstVertices, 0)
      file.read('tileStarts', shards.tileStarts, 0)
    })
  }

  get edges(): number {
    return this.tileStarts[this.intervals ** 2]
  }

  tileStart(from: number, to: number): number {
    return this.tileStarts[to * this.intervals + from]
  }

  tileEdges(from: number, to: number): number {
    return this.tileStart(from + 1, to) - this.tileStart(from, to)
  }

  vertices(interval: number): number {
    return this.firstVertices[interval + 1] - this.firstVertices[interval]
  }

  inEdges(interval: number): number {
    return this.tileStart(0, interval + 1) - this.tileStart(0, interval)
  }

  outEdges(interval: number): number {
    return this.outStarts[interval + 1] - this.outStarts[interval]
  }
}
