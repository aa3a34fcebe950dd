// A portable program's vertices on disk, in the engine's own order.

import type { Cursor, Pass } from '@graphmill/engine/internal'
import { fillShared } from '@graphmill/runtime/internal'
import type { ValueFile } from './disk-task.js'
import type { ValueSource } from './results.js'

/** So many numbers are copied at a time. */
const PIECE_NUMBERS = 2 ** 14

/** An engine's reading and writing of its run's file, and of its layout's ranks. */
export interface VertexIo extends Pick<ValueSource, 'vertices' | 'ranks'> {
  file: ValueFile
  read(into: ArrayBufferView, position: number): void
  write(from: ArrayBufferView, position: number): void
}

type Vertices = Pick<Cursor, 'values' | 'flags'>

export class VertexFile {
  static bytesFor(vertices: number, width: number): number {
    return (8 * width + 1) * vertices
  }

  /** How many vertices make a piece of bounded size. */
  readonly pieceVertices: number
  readonly valuesAt: number
  readonly flagsAt: number

  constructor(
    readonly io: VertexIo,
    readonly width: number,
  ) {
    this.pieceVertices = Math.ceil(PIECE_NUMBERS / width)
    this.valuesAt = io.file.reserve(8 * width * io.vertices)
    this.flagsAt = io.file.reserve(io.vertices)
  }

  /** What a pass needs of the vertices from `first` on. The arrays are as long as those. */
  load(pass: Pass, { values, flags }: Vertices, first: number): void {
    if (!pass.initialises) this.io.read(values, this.valuesAt + 8 * this.width * first)
    if (pass.readsFlags) this.io.read(flags, this.flagsAt + first)
    else fillShared(flags, 0)
  }

  /** `mayHaveChanged` is false if no vertex got a flag. */
  save(pass: Pass, { values, flags }: Vertices, first: number, mayHaveChanged = true): void {
    if (pass.initialises || pass.finishes || (pass.receives && mayHaveChanged))
      this.io.write(values, this.valuesAt + 8 * this.width * first)
    if (pass.keepsFlags) this.io.write(flags, this.flagsAt + first)
  }

  /** Values and flags both, outside any pass. What was never written is left as it is. */
  readWhole({ values, flags }: Vertices, first: number): void {
    this.io.file.readUpTo(values, this.valuesAt + 8 * this.width * first)
    this.io.file.readUpTo(flags, this.flagsAt + first)
  }

  writeWhole({ values, flags }: Vertices, first: number): void {
    this.io.file.write(values, this.valuesAt + 8 * this.width * first)
    this.io.file.write(flags, this.flagsAt + first)
  }

  /** One of each vertex's numbers. */
  column(slot: number): ValueSource {
    const { io, width, pieceVertices, valuesAt } = this
    const rows = new Float64Array(width === 1 ? 0 : pieceVertices * width)
    return {
      vertices: io.vertices,
      ranks: io.ranks,
      values(into, first) {
        if (width === 1) return io.read(into, valuesAt + 8 * first)
        for (let done = 0; done < into.length; done += pieceVertices) {
          const count = Math.min(pieceVertices, into.length - done)
          io.read(rows.subarray(0, count * width), valuesAt + 8 * width * (first + done))
          for (let i = 0; i < count; i++) into[done + i] = rows[i * width + slot]
        }
      },
    }
  }
}
