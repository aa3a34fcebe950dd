// A result on disk: each column as doubles in id order, so that it is written out in one pass.

import type { ResultColumn } from '@graphmill/graph-io'
import { File } from '@graphmill/runtime'
import type { VertexColumn } from './run-state.js'
import type { SweepContext } from './sweep.js'

const PIECE_VALUES = 2 ** 13
const CACHED_PIECES = 16

/** Collective. Takes one pass over the column for each stretch of ranks that the workspace holds. */
export function writeInIdOrder(
  context: SweepContext,
  column: VertexColumn,
  to: { file: File; index: number },
  finish?: (value: number) => number,
): void {
  const { thread, graph, io, workspace } = context
  const { vertices } = graph
  const window = workspace
    .borrow()
    .take(Float64Array, Math.min(vertices, Math.floor(workspace.freeBytes / 8)))
  const ranks = new Uint32Array(PIECE_VALUES)
  const values = new column.Type(new ArrayBuffer(8 * PIECE_VALUES), 0, PIECE_VALUES)
  for (let low = 0; low < vertices; low += window.length) {
    const high = Math.min(vertices, low + window.length)
    const [first, end] = graph.order === 'input' ? [low, high] : [0, vertices]
    thread.barrier()
    thread.forEachRange(end - first, PIECE_VALUES, (from, upTo) => {
      const count = upTo - from
      io.layout.read('ranks', ranks.subarray(0, count), first + from)
      column.load(values.subarray(0, count), first + from)
      for (let i = 0; i < count; i++) {
        if (ranks[i] >= low && ranks[i] < high)
          window[ranks[i] - low] = finish ? finish(values[i]) : values[i]
      }
    })
    if (thread.isLeader)
      to.file.write(window.subarray(0, high - low), 8 * (to.index * vertices + low))
  }
  thread.barrier()
}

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
export function resultReader(path: string, index: number, vertices: number): ResultColumn['at'] {
  const pieces: Float64Array[] = []
  const pieceInSlot = new Float64Array(CACHED_PIECES).fill(-1)
  return (rank) => {
    const piece = Math.floor(rank / PIECE_VALUES)
    const slot = piece % CACHED_PIECES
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
