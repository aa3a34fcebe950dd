// Writes what a layout says of each vertex.

import type { Arena } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import { listsOf } from '../disk/orientation.js'
import type { LayoutFile } from './layout-file.js'

const PIECE_VERTICES = 2 ** 14

export function writeVertexColumns(
  store: StoreReader,
  file: LayoutFile,
  [first, end]: [number, number],
  arena: Arena,
): void {
  const words = arena.take(Uint32Array, PIECE_VERTICES)
  function write(
    column: string,
    valueAt: (vertex: number) => number,
    piece: Uint32Array | Float64Array = words,
  ) {
    for (let start = first; start < end; start += piece.length) {
      const length = Math.min(piece.length, end - start)
      for (let i = 0; i < length; i++) piece[i] = valueAt(start + i)
      file.write(column, piece.subarray(0, length), start)
    }
  }

  for (const side of ['in', 'out'] as const) {
    const { start } = store.adjacency(side)
    const [one, other] = listsOf(file.handle.orientation, side).map((list) => store.adjacency(list))
    const edgesBefore = (vertex: number) => one.start(vertex) + (other ? other.start(vertex) : 0)
    const base = edgesBefore(first)
    write(`${side}Ends`, (vertex) => edgesBefore(vertex + 1) - base)
    write(`${side}Degrees`, (vertex) => start(vertex + 1) - start(vertex))
  }
  write('ranks', (vertex) => store.rankOfVertex(vertex))
  if (!store.graph.weights) return
  const { start, weight } = store.adjacency('out')
  const outWeight = (vertex: number) => {
    let sum = 0
    for (let arc = start(vertex), last = start(vertex + 1); arc < last; arc++) sum += weight(arc)
    return sum
  }
  write('outWeights', outWeight, arena.take(Float64Array, PIECE_VERTICES))
}
