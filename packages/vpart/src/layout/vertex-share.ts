// One thread's share of the store's vertices while a layout is built.

import { edgeScanners, listsOf, type Scanner } from '@graphmill/out-of-core/internal'
import type { Thread } from '@graphmill/runtime'
import { type Arena, type ArrayType, KIB, type NumberArray } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import { firstWhere, ListScanner } from '@graphmill/shard-format/internal'
import { ColumnWriter } from './column-writer.js'
import { SPAN_BITS } from './partitioner.js'
import type { Column, Geometry, Group, LayoutFile } from './shape.js'

const PIECE_VERTICES = 2 ** 14
/** Elements that a writer holds. */
const [LEAST_BUFFERED, MOST_BUFFERED] = [2 ** 9, 2 ** 14]
/** A target, its weight and a mirror, for each pair of partitions; and a vertex's columns. */
const bytesPerBuffered = (groupSize: number) => 16 * groupSize ** 2 + 24 * groupSize
const FIXED_BYTES = 2 * ListScanner.BYTES + 2 * PIECE_VERTICES + 64 * KIB

export const shareBytes = (groupSize: number) =>
  FIXED_BYTES + LEAST_BUFFERED * bytesPerBuffered(groupSize)

/** What a pass does with the vertices of a share. */
export interface SharePass {
  /** Before the first vertex of each group. */
  enter(group: Group): void
  /** `partition` counts within the group. */
  visit(vertex: number, partition: number): void
}

export class VertexShare {
  /** The store's lists that make up a source's edges, and what reads those edges. */
  readonly stored: ListScanner[]
  readonly lists: Scanner[]
  private readonly range: [first: number, end: number]
  private readonly places: Uint16Array
  private readonly buffered: number

  constructor(
    readonly thread: Thread,
    readonly store: StoreReader,
    readonly geometry: Geometry,
    readonly file: LayoutFile,
    readonly arena: Arena,
  ) {
    const { orientation, groupSize } = geometry.shape
    const fitting = (arena.freeBytes - FIXED_BYTES) / bytesPerBuffered(groupSize)
    this.buffered = Math.min(MOST_BUFFERED, 2 ** Math.floor(Math.log2(fitting)))
    this.stored = listsOf(orientation, 'out').map((list) => new ListScanner(store, list, arena))
    this.lists = edgeScanners(orientation, this.stored)
    this.places = arena.take(Uint16Array, PIECE_VERTICES).fill(0)
    this.range = [this.cut(thread.index), this.cut(thread.index + 1)]
  }

  writers(
    column: Column,
    Type: ArrayType<NumberArray>,
    count: number,
    arena: Arena,
  ): ColumnWriter[] {
    const writer = () => new ColumnWriter(this.file, column, arena.take(Type, this.buffered))
    return Array.from({ length: count }, writer)
  }

  walk(phase: string, pass: SharePass): void {
    const { geometry, places, range, thread } = this
    for (let index = 0; index < geometry.groups; index++) {
      const group = geometry.group(index)
      const [first, end] = [Math.max(range[0], group.first), Math.min(range[1], group.end)]
      if (first < end) pass.enter(group)
      for (let start = first; start < end; start += PIECE_VERTICES) {
        const count = Math.min(PIECE_VERTICES, end - start)
        if (geometry.shape.groupSize > 1)
          this.file.readBack('places', places.subarray(0, count), start)
        for (let i = 0; i < count; i++) pass.visit(start + i, places[i] >>> SPAN_BITS)
        thread.throwIfStopped()
        thread.progress(phase, start - range[0], range[1] - range[0])
      }
    }
  }

  /** Shares are even in edges and vertices together. */
  private cut(index: number): number {
    const loadBefore = (vertex: number) =>
      this.stored.reduce((sum, list) => sum + list.start(vertex), 4 * vertex)
    const wanted = (loadBefore(this.geometry.vertices) * index) / this.thread.count
    return firstWhere(this.geometry.vertices, (vertex) => loadBefore(vertex) >= wanted)
  }
}
