// Checkpoints of a portable program on a disk engine: each vertex's rank, its values, and whether it
// is active. Hooks are pure, so resuming can make the pending messages again, and a checkpoint does
// not depend on the threads, the memory or the partitions.

import { positionOf, type Rules, restorePosition } from '@graphmill/engine/internal'
import { type CheckpointLocation, Checkpoints } from '@graphmill/engine/internal/checkpoints'
import type { Thread } from '@graphmill/runtime'
import type { Arena } from '@graphmill/runtime/internal'
import type { RecordReader } from '@graphmill/shard-format/internal'
import type { VertexFile } from './vertex-file.js'

interface Piece {
  ranks: Uint32Array
  values: Float64Array
  flags: Uint8Array
}

export class RoundCheckpoints {
  private readonly checkpoints: Checkpoints
  private readonly buffers: Piece

  constructor(
    private readonly thread: Thread,
    site: CheckpointLocation,
    private readonly rules: Rules,
    private readonly file: VertexFile,
  ) {
    const { pieceVertices, width } = file
    this.checkpoints = new Checkpoints(site)
    this.buffers = {
      ranks: new Uint32Array(pieceVertices),
      values: new Float64Array(pieceVertices * width),
      flags: new Uint8Array(pieceVertices),
    }
  }

  isDue(round: number): boolean {
    return this.checkpoints.isDue(round)
  }

  /** Collective. After a round that left every vertex's flags. */
  save(): void {
    const { rules, file } = this
    this.checkpoints.saveOnLeader(this.thread, rules.run.round, (writer) => {
      writer.array(positionOf(rules))
      this.forEachPiece((piece, first) => {
        file.readWhole(piece, first)
        for (const array of [piece.ranks, piece.values, piece.flags]) writer.array(array)
      })
    })
  }

  /** Collective. Resumes if the site asks for it, using all of `workspace` meanwhile. */
  resume(workspace: Arena): { resumedFrom: number; warnings: string[] } {
    const { thread, rules } = this
    let position: number[] = []
    const resumption = this.checkpoints.resumeOnLeader(thread, (reader) => {
      position = [...reader.array(Float64Array)]
      this.restore(reader, workspace.borrow())
    })
    if (resumption.resumedFrom > 0)
      restorePosition(
        rules,
        resumption.resumedFrom,
        Float64Array.from(thread.broadcast(() => position)),
      )
    return resumption
  }

  /** Takes a pass for each stretch of ranks that the workspace holds. */
  private restore(reader: RecordReader, workspace: Arena): void {
    const { file } = this
    const { width } = file
    const { vertices } = file.io
    const length = Math.min(vertices, Math.floor((workspace.freeBytes - 128) / (8 * width + 1)))
    const window = {
      values: workspace.take(Float64Array, length * width),
      flags: workspace.take(Uint8Array, length),
    }
    type Vertices = Omit<Piece, 'ranks'>
    function copy(from: Vertices, index: number, to: Vertices, place: number): void {
      for (let k = 0; k < width; k++) to.values[place * width + k] = from.values[index * width + k]
      to.flags[place] = from.flags[index]
    }

    const start = reader.position
    for (let low = 0; low < vertices; low += length) {
      const isWithin = (rank: number) => rank >= low && rank < low + length
      for (reader.position = start; !reader.isAtEnd; ) {
        const { length: count } = reader.into((bytes) => this.buffers.ranks.subarray(0, bytes / 4))
        const piece = this.pieceOf(count)
        reader.into(() => piece.values)
        reader.into(() => piece.flags)
        for (let i = 0; i < count; i++)
          if (isWithin(piece.ranks[i])) copy(piece, i, window, piece.ranks[i] - low)
      }
      this.forEachPiece((piece, first) => {
        const { ranks } = piece
        file.readWhole(piece, first)
        for (let i = 0; i < ranks.length; i++)
          if (isWithin(ranks[i])) copy(window, ranks[i] - low, piece, i)
        file.writeWhole(piece, first)
      })
    }
  }

  private pieceOf(count: number): Piece {
    const { ranks, values, flags } = this.buffers
    return {
      ranks: ranks.subarray(0, count),
      values: values.subarray(0, count * this.file.width),
      flags: flags.subarray(0, count),
    }
  }

  /** Each comes with its ranks. */
  private forEachPiece(visit: (piece: Piece, first: number) => void): void {
    const { io, pieceVertices } = this.file
    for (let first = 0; first < io.vertices; first += pieceVertices) {
      this.thread.throwIfStopped()
      const piece = this.pieceOf(Math.min(pieceVertices, io.vertices - first))
      io.ranks(piece.ranks, first)
      visit(piece, first)
    }
  }
}
