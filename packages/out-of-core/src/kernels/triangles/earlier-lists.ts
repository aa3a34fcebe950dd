// Each vertex's list of earlier neighbours, in scratch space, chunk by chunk.

import { ampleDegree, tidyList } from '@graphmill/algorithms/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import type { ListScanner, StretchVisitor } from '@graphmill/shard-format/internal'
import type { ChunkSize } from '../chunks.js'
import type { KernelContext } from '../kernel.js'
import type { Hubs } from './hubs.js'

/** Until a list is tidied, it has an edge that goes both ways twice. */
export const mostEntries = (graph: GraphInfo, size: ChunkSize) => size.arcs + 2 * ampleDegree(graph)

export class EarlierLists {
  readonly chunks: number
  /** Of the chunk that this thread read last: where each list starts and the last ends, and the entries. */
  readonly starts: Uint32Array
  readonly entries: Uint32Array
  /** For each chunk, and for the end: the entries of the chunks before it. */
  readonly entriesBefore: Float64Array
  /** Threads append the chunks as they finish them. */
  private readonly positions: Float64Array
  private readonly endsAt: number
  private readonly entriesAt: number

  /** Collective. */
  constructor(
    private readonly context: KernelContext,
    readonly firsts: Uint32Array,
    size: ChunkSize,
    scanners: ListScanner[],
    hubs: Hubs,
  ) {
    const { thread, graph, workspace, own, file } = context
    this.chunks = firsts.length - 1
    this.starts = own.take(Uint32Array, size.vertices + 1).fill(0)
    this.entries = own.take(Uint32Array, mostEntries(graph, size))
    this.entriesBefore = workspace.take(Float64Array, this.chunks + 1)
    this.positions = workspace.take(Float64Array, this.chunks)
    this.endsAt = file.reserve(4 * graph.vertices)
    this.entriesAt = file.reserve(4 * graph.edges)
    const written = thread.allocate(BigInt64Array, 1)

    const { starts, entries, entriesBefore } = this
    let [place, length] = [0, 0]
    const keepEarlier: StretchVisitor = (targets, from, to) => {
      let kept = length
      for (let at = from; at < to; at++) {
        const other = hubs.placeOf(targets[at])
        if (other < place) entries[kept++] = 2 * other
      }
      length = kept
    }
    thread.forEachChunk(this.chunks, (chunk) => {
      thread.progress('lists ordered', firsts[chunk], graph.vertices)
      const [first, vertices] = [firsts[chunk], firsts[chunk + 1] - firsts[chunk]]
      length = 0
      for (let index = 0; index < vertices; index++) {
        place = hubs.placeOf(first + index)
        for (let list = 0; list < scanners.length; list++)
          scanners[list].scan(first + index, keepEarlier)
        length = starts[index + 1] = tidyList(entries, starts[index], length)
      }
      entriesBefore[chunk + 1] = length
      this.positions[chunk] = 4 * Number(Atomics.add(written, 0, BigInt(length)))
      file.write(starts.subarray(1, vertices + 1), this.endsAt + 4 * first)
      file.write(entries.subarray(0, length), this.entriesAt + this.positions[chunk])
    })
    if (thread.isLeader) {
      entriesBefore[0] = 0
      for (let chunk = 0; chunk < this.chunks; chunk++)
        entriesBefore[chunk + 1] += entriesBefore[chunk]
    }
    thread.barrier()
  }

  /** In bytes, within any column that has a word for each entry. */
  positionOf(chunk: number): number {
    return this.positions[chunk]
  }

  /** Returns its numbers of vertices and of entries. */
  read(chunk: number): [vertices: number, length: number] {
    const { file } = this.context
    const vertices = this.firsts[chunk + 1] - this.firsts[chunk]
    file.read(this.starts.subarray(1, vertices + 1), this.endsAt + 4 * this.firsts[chunk])
    const length = this.starts[vertices]
    file.read(this.entries.subarray(0, length), this.entriesAt + this.positions[chunk])
    return [vertices, length]
  }
}
