// The subgraph of one interval in memory. Each of its edges has a slot: first the in-edges, as their
// shard has them, then the out-edges, tile by tile. Arrays of edge values are indexed by slot.

import type { Arena } from '@graphmill/runtime/internal'
import { firstWhere } from '@graphmill/shard-format/internal'
import type { VertexCursor } from '../disk/vertex-cursor.js'
import { VERTEX_LOAD } from '../shards/intervals.js'
import type { Block, EdgeRange } from '../shards/shards.js'
import { batchesOf, inBatches } from './batches.js'
import { runTasks, type SweepContext, type Task } from './context.js'

/** Vertices of an interval, counted from its first. */
export type VertexRange = [from: number, to: number]

/** The in-edges or the out-edges. Those of a vertex are `offsets[i]` up to `offsets[i + 1]`. */
export class Side {
  /** Each edge's slot. */
  slots: Uint32Array = new Uint32Array(0)
  neighbours: Uint32Array = new Uint32Array(0)
  weights: Float64Array | undefined = undefined
  /** Whether `neighbours` and `weights` are indexed by slot, rather than by edge. */
  bySlot = true
  /** Set while `neighbours` is unread. Any thread may call it, for itself. */
  readNeighbours: Task | undefined = undefined

  constructor(
    readonly offsets: Uint32Array,
    readonly edges: number,
    public blocks: Block[],
  ) {}

  /** Returns the tasks that read the neighbours if they are needed, and else keeps them for when they are asked for. */
  neighboursBy(tasks: Task[], areNeeded: boolean): Task[] {
    if (areNeeded) return tasks
    this.readNeighbours = () => {
      for (const task of tasks) task()
    }
    return []
  }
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

function extentOf({ shards }: SweepContext, interval: number, sharesInnerEdges: boolean): Extent {
  const outBlocks = shards.outBlocks(interval)
  return {
    first: shards.firstVertices[interval],
    vertices: shards.vertices(interval),
    inEdges: shards.inEdges(interval),
    outEdges: shards.outEdges(interval),
    inBlocks: shards.inBlocks(interval),
    outBlocks: sharesInnerEdges ? outBlocks.filter(({ to }) => to !== interval) : outBlocks,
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
  chunks: number
  readonly ranks: Uint32Array
  readonly inDegrees: Uint32Array
  readonly outDegrees: Uint32Array
  readonly outWeights: Float64Array | undefined
  /** From an engine that keeps one: the second copies of its blocks of out-edges. */
  outShard: Block[] | undefined
  /** Set if only these are due. */
  private due: VertexRange[] | undefined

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
    this.in.slots = arena.take(Uint32Array, this.isOversized ? 0 : inEdges)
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

  /** The blocks from which the sources of all its out-edges are read. */
  get sendingBlocks(): Block[] {
    return this.outShard ?? [...this.innerBlocks, ...this.out.blocks]
  }

  /** The vertices that are in memory. */
  get ranges(): VertexRange[] {
    return this.due ?? [[0, this.vertices]]
  }

  /** Reads the vertices and the index of their in-edges, unless `narrow` has done so. */
  load(): Task[] {
    if (this.due) return []
    return [
      () => this.loadOffsets('in', 0, this.vertices),
      () => this.loadVertices(0, this.vertices),
      ...inBatches(this.in.blocks, ({ span }) => this.loadIndex(span.slot, span.count)),
    ]
  }

  /** What hooks may ask of some vertices, and where their out-edges lie. */
  loadVertices(from: number, to: number): void {
    this.loadOffsets('out', from, to)
    for (const column of ['ranks', 'inDegrees', 'outDegrees', 'outWeights'] as const) {
      const into = this[column]?.subarray(from, to)
      if (into) this.context.io.layout.read(column, into, this.first + from)
    }
  }

  loadOffsets(side: 'in' | 'out', from: number, to: number): void {
    const { offsets } = this[side]
    const start = Math.max(1, from)
    offsets[0] = 0
    const into = offsets.subarray(start, to + 1)
    this.context.io.layout.read(`${side}Ends`, into, this.first + start - 1)
  }

  /** The slots of so many in-edges, in order of their targets. */
  loadIndex(edge: number, count: number): void {
    const { io, shards } = this.context
    const start = shards.tileStart(0, this.interval) + edge
    const key = this.interval * shards.intervals + this.interval
    io.readEdges('byTarget', { key, start, count }, this.in.slots, edge)
  }

  /** For an out-shard: the out-edges of the vertices in memory, as stretches of them all in order of their sources. */
  outStretches(): Omit<EdgeRange, 'key'>[] {
    const { offsets } = this.out
    return (
      this.due?.map(([from, to]) => ({
        start: offsets[from],
        count: offsets[to] - offsets[from],
      })) ??
      batchesOf(this.sendingBlocks).map(({ span }) => ({
        start: span.slot - this.in.edges,
        count: span.count,
      }))
    )
  }

  /**
   * Collective. Leaves out all vertices but those in some ascending ranges, which it loads, and the
   * blocks that have no edge of a vertex that is due.
   */
  narrow(ranges: VertexRange[], isDue: (index: number) => boolean, arena: Arena): void {
    const { thread } = this.context
    const { blocks, offsets, slots } = this.in
    const isNeeded = arena.take(Uint8Array, blocks.length).fill(0, ...thread.share(blocks.length))
    const blockSlots = Uint32Array.from(blocks, ({ slot }) => slot)
    this.due = ranges
    this.chunks = ranges.length
    thread.barrier()
    runTasks(
      thread,
      this.eachChunk((from, to) => {
        this.loadVertices(from, to)
        this.loadOffsets('in', from, to)
        this.loadIndex(offsets[from], offsets[to] - offsets[from])
        for (let i = from; i < to; i++)
          for (let edge = offsets[i], end = isDue(i) ? offsets[i + 1] : 0; edge < end; edge++)
            isNeeded[lowerBound(blockSlots, 0, blocks.length, slots[edge] + 1) - 1] = 1
      }),
    )
    const hasDueSource = ({ from, lowSource, highSource }: Block) =>
      from === this.interval &&
      ranges[firstWhere(ranges.length, (i) => ranges[i][1] > lowSource)]?.[0] <= highSource
    this.in.blocks = blocks.filter(
      (block, index) => isNeeded[index] === 1 || (this.sharesInnerEdges && hasDueSource(block)),
    )
    this.out.blocks = this.out.blocks.filter(hasDueSource)
  }

  attach(cursor: VertexCursor): void {
    const { first, ranks, inDegrees, outDegrees, outWeights } = this
    Object.assign(cursor, { first, ranks, inDegrees, outDegrees, outWeights })
  }

  /** Once the vertices are loaded: a task for each range of them of about equal load. */
  eachChunk(body: (from: number, to: number, chunk: number) => void): Task[] {
    if (this.due) return this.due.map((range, chunk) => () => body(...range, chunk))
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
