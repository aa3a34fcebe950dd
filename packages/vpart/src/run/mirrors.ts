// The mirrors' values: what each active vertex sends, kept on disk in each partition's source table.
// A cell holds only its active mirrors, with their positions unless all are, so a sparse round moves
// little.

import type { PortableTraits } from '@graphmill/engine/internal'
import type { Block } from '../layout/shape.js'
import { Cells } from './cells.js'
import { type RunContext, type Sizes, takeOwn } from './context.js'
import type { MirrorBuffers } from './send-loop.js'

/** A message, and its mirror's position in the cell. */
const MIRROR_BYTES = 8 + 2

export interface MirrorSet {
  /** Active mirrors by cell. Whoever updates a block writes its cells; the partition's turn clears them. */
  counts: Uint32Array
  messagesAt: number
  positionsAt: number
}

/** A cell with active mirrors. */
export interface ActiveCell {
  active: number
  firstMirror: number
  mirrors: number
  firstEdge: number
  edges: number
}

/** Rounds that send in the pass that applies take turns with two sets. With one, later partitions hear earlier ones at once. */
const setsFor = ({ isAsynchronous, hasRecords }: PortableTraits) =>
  isAsynchronous || hasRecords ? 1 : 2

export class Mirrors {
  static bytesFor(sizes: Sizes): number {
    const { cells, shape } = sizes.geometry
    const threadBytes = shape.blockVertices * (2 + MIRROR_BYTES * shape.groupSize)
    return Cells.bytesFor(sizes) + 8 * cells + sizes.threads * threadBytes
  }

  static scratchBytesFor(mirrors: number, traits: PortableTraits): number {
    return setsFor(traits) * MIRROR_BYTES * mirrors
  }

  inbox: MirrorSet
  private outbox: MirrorSet
  private readonly cells: Cells
  readonly buffers: MirrorBuffers

  /** Collective. */
  constructor(private readonly context: RunContext) {
    const { workspace, io, rules } = context
    const { cells, shape } = context.geometry
    this.cells = new Cells(context)
    const mirrors = this.cells.firstMirrors[cells]
    const makeSet = () => ({
      counts: workspace.take(Uint32Array, cells),
      messagesAt: io.scratch.reserve(8 * mirrors),
      positionsAt: io.scratch.reserve(2 * mirrors),
    })
    this.inbox = makeSet()
    this.outbox = setsFor(rules.traits) === 1 ? this.inbox : makeSet()
    const { groupSize, blockVertices } = shape
    this.buffers = {
      stride: blockVertices,
      bits: takeOwn(context, Uint16Array, blockVertices),
      messages: takeOwn(context, Float64Array, groupSize * blockVertices),
      positions: takeOwn(context, Uint16Array, groupSize * blockVertices),
      seen: new Int32Array(groupSize),
      counts: new Int32Array(groupSize),
      isEveryoneActive: false,
    }
  }

  /** Collective. */
  reset(): void {
    const { thread } = this.context
    for (const { counts } of [this.inbox, this.outbox])
      counts.fill(0, ...thread.share(counts.length))
    this.cells.load()
  }

  /** Collective. */
  get areQuiet(): boolean {
    return this.context.thread.sum(Number(this.inbox.counts.some((count) => count > 0))) === 0
  }

  swap(): void {
    ;[this.inbox, this.outbox] = [this.outbox, this.inbox]
  }

  /** Collective. The cells that have something for a partition, which then count as read. */
  take(partition: number): ActiveCell[] {
    const { firstMirrors, firstEdges } = this.cells
    const { geometry, thread } = this.context
    const { counts } = this.inbox
    const [first, end] = [geometry.cell(partition, 0), geometry.cell(partition + 1, 0)]
    const cells: ActiveCell[] = []
    for (let cell = first; cell < end; cell++) {
      if (counts[cell] === 0) continue
      cells.push({
        active: counts[cell],
        firstMirror: firstMirrors[cell],
        mirrors: firstMirrors[cell + 1] - firstMirrors[cell],
        firstEdge: firstEdges[cell],
        edges: firstEdges[cell + 1] - firstEdges[cell],
      })
    }
    thread.barrier()
    if (thread.isLeader && cells.length > 0) counts.fill(0, first, end)
    return cells
  }

  /** `sendAll` sorts the messages of a block's active vertices into the buffers, by their bits. */
  update(block: Block, sendAll: () => void): void {
    const { geometry, io } = this.context
    const { buffers, outbox } = this
    const { stride, counts, seen } = buffers
    for (let index = 0; index < geometry.groups; index++) {
      const { firstPartition, partitions } = geometry.group(index)
      const bits = buffers.bits.subarray(0, block.count)
      io.readColumn('mirrorBits', bits, index * geometry.vertices + block.first)
      counts.fill(0)
      seen.fill(0)
      sendAll()
      for (let k = 0; k < partitions; k++) {
        if (counts[k] === 0) continue
        const cell = geometry.cell(firstPartition + k, block.id)
        const [from, to, at] = [k * stride, k * stride + counts[k], this.cells.firstMirrors[cell]]
        outbox.counts[cell] = counts[k]
        io.write(buffers.messages.subarray(from, to), outbox.messagesAt + 8 * at)
        if (counts[k] < seen[k])
          io.write(buffers.positions.subarray(from, to), outbox.positionsAt + 2 * at)
      }
    }
  }
}
