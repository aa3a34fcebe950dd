// A result on disk: each column as doubles in id order, so that it is written out in one pass.

import type { ResultColumn } from '@graphmill/graph-io/internal'
import { File } from '@graphmill/runtime/internal'

const PIECE_VALUES = 2 ** 13

/** Of each column. The more columns, the fewer. */
const cachedPieces = (columns: number) => Math.max(2, Math.min(16, Math.floor(64 / columns)))

/** What the readers of all columns but the first hold. */
export const resultReaderBytes = (columns: number, vertices: number) =>
  8 * (columns - 1) * Math.min(cachedPieces(columns) * PIECE_VALUES, vertices + PIECE_VALUES)

/** Visits the first column a piece at a time. */
export function scanResult(
  file: File,
  vertices: number,
  visit: (values: Float64Array) => void,
): void {
  const piece = new Float64Array(PIECE_VALUES)
  for (let start = 0; start < vertices; start += PIECE_VALUES) {
    const values = piece.subarray(0, vertices - start)
    file.read(values, 8 * start)
    visit(values)
  }
}

/** It opens its file for each piece, so that any number of results can be kept. */
export function resultReader(
  path: string,
  index: number,
  vertices: number,
  columns = 1,
): ResultColumn['at'] {
  const pieces: Float64Array[] = []
  const pieceInSlot = new Float64Array(cachedPieces(columns)).fill(-1)
  return (rank) => {
    const piece = Math.floor(rank / PIECE_VALUES)
    const slot = piece % pieceInSlot.length
    if (pieceInSlot[slot] !== piece) {
      const start = piece * PIECE_VALUES
      pieces[slot] ??= new Float64Array(Math.min(PIECE_VALUES, vertices))
      File.with(path, 'read', (file) =>
        file.read(pieces[slot].subarray(0, vertices - start), 8 * (index * vertices + start)),
      )
      pieceInSlot[slot] = piece
    }
    return pieces[slot][rank % PIECE_VALUES]
  }
}
