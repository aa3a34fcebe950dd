// Writes what a layout says of each vertex.

import type { Arena } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import { ListScanner } from '@graphmill/shard-format/internal'
import { edgeScanners, listsOf } from '../disk/orientation.js'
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

  /** How many edges the vertices from the first up to one have. It is asked of each in turn. */
  function endsOf(side: 'in' | 'out'): (vertex: number) => number {
    const { orientation } = file.handle
    const own = arena.borrow()
    const lists = listsOf(orientation, side).map((list) => new ListScanner(store, list, own, false))
    const scanners = edgeScanners(orientation, lists)
    let edges = 0
    return (vertex) => {
      for (const scanner of scanners) edges += scanner.degree(vertex)
      return edges
    }
  }

  for (const side of ['in', 'out'] as const) {
    const { start } = store.adjacency(side)
    write(`${side}Ends`, endsOf(side))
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
