// The subgraph of one interval in memory. Each of its edges has a slot: first the in-edges, as their
// shard has them, then the out-edges, tile by tile. Arrays of edge values are indexed by slot.

import type { Arena } from '@graphmill/runtime/internal'
import { firstWhere } from '@graphmill/shard-format/internal'
import type { VertexCursor } from '../disk/vertex-cursor.js'
import { VERTEX_LOAD } from '../shards/intervals.js'
import type { SweepContext, Task } from './context.js'
import type { EdgeRange } from './shard-io.js'

/** A stretch of one tile: the unit in which edges are read and written. */
export interface Block extends EdgeRange {
  /** Unique within a layout, and below `blockLimit`. */
  id: number
  /** The intervals of its edges' sources and targets. */
  from: number
  to: number
  /** Of its first edge. */
  slot: number
  /** Which copy of the values it stands for. Copy 0 is in the shard of the targets. */
  copy: number
}

export const blockLimit = (edges: number, intervals: number, blockEdges: number) =>
  Math.floor(edges / blockEdges) + intervals ** 2 + 1

/** The in-edges or the out-edges. Those of a vertex are `offsets[i]` up to `offsets[i + 1]`. */
export class Side {
  /** Each edge's slot. */
  slots: Uint32Array = new Uint32Array(0)
  neighbours: Uint32Array = new Uint32Array(0)
  weights: Float64Array | undefined = undefined
  /** Whether `neighbours` and `weights` are indexed by slot, rather than by edge. */
  bySlot = true

  constructor(
    readonly offsets: Uint32Array,
    readonly edges: number,
    readonly blocks: Block[],
  ) {}
}

/** What an interval has. */
export interface Extent {
  first: number
  vertices: number
  inEdges: number
  outEdges: number
  inBlocks: Block[]
  outBlocks: Block[]
}

function extentOf(
  { shards, tuning }: SweepContext,
  interval: number,
  sharesInnerEdges: boolean,
): Extent {
  const { blockEdges } = tuning
  const inEdges = shards.inEdges(interval)
  const [inBlocks, outBlocks]: Block[][] = [[], []]
  function cutTile(from: number, to: number, firstSlot: number, into: Block[]): void {
    const [first, edges] = [shards.tileStart(from, to), shards.tileEdges(from, to)]
    const key = interval * shards.intervals + to
    let id = Math.floor(first / blockEdges) + to * shards.intervals + from
    for (let done = 0; done < edges; done += blockEdges, id++) {
      const count = Math.min(blockEdges, edges - done)
      into.push({ id, from, to, slot: firstSlot + done, copy: 0, key, start: first + done, count })
    }
  }
  for (let other = 0, inSlot = 0, outSlot = inEdges; other < shards.intervals; other++) {
    cutTile(other, interval, inSlot, inBlocks)
    if (other !== interval || !sharesInnerEdges) cutTile(interval, other, outSlot, outBlocks)
    inSlot += shards.tileEdges(other, interval)
    outSlot += shards.tileEdges(interval, other)
  }
  return {
    first: shards.firstVertices[interval],
    vertices: shards.vertices(interval),
    inEdges,
    outEdges: shards.outEdges(interval),
    inBlocks,
    outBlocks,
  }
}

/** What a subgraph itself holds for each vertex. */
export const SUBGRAPH_VERTEX_BYTES = 28

export class Subgraph {
  readonly first: number
  readonly vertices: number
  readonly in: Side
  readonly out: Side
  readonly slots: number
  /** A single vertex whose edges do not fit in memory. */
  readonly isOversized: boolean
  readonly chunks: number
  readonly ranks: Uint32Array
  readonly inDegrees: Uint32Array
  readonly outDegrees: Uint32Array
  readonly outWeights: Float64Array | undefined

  /** With `sharesInnerEdges`, an edge within the interval has one slot for both its ends. */
  constructor(
    private readonly context: SweepContext,
    readonly interval: number,
    arena: Arena,
    readonly sharesInnerEdges: boolean,
    extent = extentOf(context, interval, sharesInnerEdges),
  ) {
    const { tuning, graph } = context
    const { vertices, inEdges, outEdges, inBlocks, outBlocks } = extent
    const load = inEdges + outEdges + VERTEX_LOAD * vertices
    this.first = extent.first
    this.vertices = vertices
    this.in = new Side(arena.take(Uint32Array, vertices + 1), inEdges, inBlocks)
    this.out = new Side(arena.take(Uint32Array, vertices + 1), outEdges, outBlocks)
    this.isOversized = load > context.capacity
    this.slots = this.isOversized ? 0 : inEdges + outEdges
    this.chunks = this.isOversized ? 1 : Math.ceil(load / tuning.chunkLoad)
    this.ranks = arena.take(Uint32Array, vertices)
    this.inDegrees = arena.take(Uint32Array, vertices)
    this.outDegrees = arena.take(Uint32Array, vertices)
    this.outWeights = graph.weights && arena.take(Float64Array, vertices)
  }

  /** Those of the in-edges that start in this interval too. */
  get innerBlocks(): Block[] {
    return this.in.blocks.filter((block) => block.from === this.interval)
  }

  get blockCount(): number {
    return this.in.blocks.length + this.out.blocks.length
  }

  loadVertices(): Task[] {
    const { layout } = this.context.io
    const columns: [string, Uint32Array | Float64Array | undefined][] = [
      ['inEnds', this.in.offsets.subarray(1)],
      ['outEnds', this.out.offsets.subarray(1)],
      ['ranks', this.ranks],
      ['inDegrees', this.inDegrees],
      ['outDegrees', this.outDegrees],
      ['outWeights', this.outWeights],
    ]
    return columns.map(([column, into]) => () => {
      this.in.offsets[0] = this.out.offsets[0] = 0
      if (into) layout.read(column, into, this.first)
    })
  }

  attach(cursor: VertexCursor): void {
    const { first, ranks, inDegrees, outDegrees, outWeights } = this
    Object.assign(cursor, { first, ranks, inDegrees, outDegrees, outWeights })
  }

  /** Once the vertices are loaded: a task for each range of them of about equal load. */
  eachChunk(body: (from: number, to: number, chunk: number) => void): Task[] {
    return Array.from(
      { length: this.chunks },
      (_, chunk) => () => body(this.chunkStart(chunk), this.chunkStart(chunk + 1), chunk),
    )
  }

  private chunkStart(chunk: number): number {
    if (chunk === this.chunks) return this.vertices
    const load = chunk * this.context.tuning.chunkLoad
    const loadBefore = (i: number) => this.in.offsets[i] + this.out.offsets[i] + VERTEX_LOAD * i
    return firstWhere(this.vertices, (i) => loadBefore(i) >= load)
  }
}

/** The first position in a sorted stretch whose value is not below `value`. */
export function lowerBound(sorted: Uint32Array, start: number, end: number, value: number): number {
  let low = start
  for (let high = end; low < high; ) {
    const middle = low + ((high - low) >>> 1)
    if (sorted[middle] < value) low = middle + 1
    else high = middle
  }
  return low
}
