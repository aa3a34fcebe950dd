// What the triangles have earned so far. A list's own vertex is credited in a column of vertices, and
// the other two corners in one beside the entries, so that a sweep never has to seek.

import type { PivotCounter, Pivots } from '@graphmill/algorithms/internal'
import type { RecordReader, RecordWriter } from '@graphmill/shard-format/internal'
import type { KernelContext } from '../kernel.js'
import type { EarlierLists } from './earlier-lists.js'
import type { Hubs } from './hubs.js'

/** A vertex's credit, and its number of neighbours. */
export const TOTAL_BYTES = 12
const SAVED_VERTICES = 2 ** 14

export class Credits {
  private readonly ofVertices: Float64Array
  private readonly ofEntries: Int32Array
  private readonly verticesAt: number
  private readonly entriesAt: number

  constructor(
    private readonly context: KernelContext,
    private readonly lists: EarlierLists,
    private readonly hubs: Hubs,
  ) {
    const { graph, own, file } = context
    this.ofVertices = own.take(Float64Array, lists.starts.length)
    this.ofEntries = own.take(Int32Array, lists.entries.length)
    this.verticesAt = file.reserve(8 * graph.vertices)
    this.entriesAt = file.reserve(4 * graph.edges)
  }

  /** Of the triangles that have their last vertex in the chunk, and their middle among the pivots. */
  add(chunk: number, counter: PivotCounter, pivots: Pivots): void {
    const { lists, ofVertices, ofEntries } = this
    const { starts, entries } = lists
    const { file } = this.context
    const [vertices, length] = lists.read(chunk)
    if (length === 0) return
    const position = this.verticesAt + 8 * lists.firsts[chunk]
    this.readColumn(ofVertices.subarray(0, vertices), position)
    this.readEntries(chunk, length)
    let earned = 0
    for (let index = 0; index < vertices; index++) {
      const credit = counter.count(entries, starts[index], starts[index + 1], ofEntries, pivots)
      ofVertices[index] += credit
      earned += credit
    }
    if (earned === 0) return
    file.write(ofVertices.subarray(0, vertices), position)
    file.write(ofEntries.subarray(0, length), this.entriesAt + lists.positionOf(chunk))
  }

  /** For one thread. Takes a pass for each stretch of vertices that the free workspace holds. */
  forEachTotal(
    visit: (first: number, totals: Float64Array, neighbours: Uint32Array) => void,
  ): void {
    const { lists, hubs, ofEntries } = this
    const { starts, entries, firsts } = lists
    const { thread, graph, workspace } = this.context
    const most = Math.floor((workspace.freeBytes - 64) / TOTAL_BYTES)
    for (let low = 0; low < graph.vertices; low += most) {
      const count = Math.min(most, graph.vertices - low)
      const arena = workspace.borrow()
      const totals = arena.take(Float64Array, count)
      const neighbours = arena.take(Uint32Array, count).fill(0)
      this.readColumn(totals, this.verticesAt + 8 * low)
      for (let chunk = 0; chunk < lists.chunks; chunk++) {
        thread.throwIfStopped()
        const [vertices, length] = lists.read(chunk)
        const shift = firsts[chunk] - low
        for (let i = Math.max(0, -shift); i < vertices && shift + i < count; i++)
          neighbours[shift + i] += starts[i + 1] - starts[i]
        this.readEntries(chunk, length)
        for (let at = 0; at < length; at++) {
          const index = hubs.vertexAt(entries[at] >>> 1) - low
          if (index < 0 || index >= count) continue
          totals[index] += ofEntries[at]
          neighbours[index]++
        }
      }
      visit(low, totals, neighbours)
    }
  }

  /** For one thread, as is the next. */
  save(writer: RecordWriter): void {
    this.forEachTotal((_, totals) => {
      for (let at = 0; at < totals.length; at += SAVED_VERTICES)
        writer.array(totals.subarray(at, at + SAVED_VERTICES))
    })
  }

  restore(reader: RecordReader): void {
    const piece = new Float64Array(SAVED_VERTICES)
    for (let position = this.verticesAt; !reader.isAtEnd; ) {
      const totals = reader.into((bytes) => piece.subarray(0, bytes / 8))
      this.context.file.write(totals, position)
      position += totals.byteLength
    }
  }

  private readEntries(chunk: number, length: number): void {
    this.readColumn(
      this.ofEntries.subarray(0, length),
      this.entriesAt + this.lists.positionOf(chunk),
    )
  }

  /** What was never written is zero. */
  private readColumn(into: Float64Array | Int32Array, position: number): void {
    into.fill(0, this.context.file.readUpTo(into, position) / into.BYTES_PER_ELEMENT)
  }
}
