import type { Arena } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import { ListScanner, type StretchVisitor } from '@graphmill/shard-format/internal'
import { edgeScanners, listsOf, type Scanner } from '../disk/orientation.js'
import type { ShardShape } from './layout-file.js'

/** Reads the edges of a range of vertices in order of their sources, a bounded piece at a time. */
export class EdgeStream {
  readonly sources: Uint32Array
  readonly targets: Uint32Array
  readonly weights: Float64Array | undefined
  private readonly scanners: Scanner[]

  constructor(
    store: StoreReader,
    { orientation, columns }: Pick<ShardShape, 'orientation' | 'columns'>,
    pieceEdges: number,
    arena: Arena,
  ) {
    const hasWeights = columns.weights.bytes > 0
    const lists = listsOf(orientation, 'out').map(
      (list) => new ListScanner(store, list, arena, hasWeights),
    )
    this.scanners = edgeScanners(orientation, lists)
    this.sources = arena.take(Uint32Array, pieceEdges)
    this.targets = arena.take(Uint32Array, pieceEdges)
    this.weights = hasWeights ? arena.take(Float64Array, pieceEdges) : undefined
  }

  forEachPiece(first: number, end: number, visit: (count: number) => void): void {
    const { scanners, sources, targets, weights } = this
    let source = first
    let count = 0
    const copy: StretchVisitor = (stored, from, to, storedWeights) => {
      for (let at = from; at < to; ) {
        const vertex = source
        const start = count
        const length = Math.min(to - at, sources.length - start)
        for (let i = 0; i < length; i++) {
          sources[start + i] = vertex
          targets[start + i] = stored[at + i]
        }
        if (weights && storedWeights)
          for (let i = 0; i < length; i++) weights[start + i] = storedWeights[at + i]
        at += length
        count += length
        if (count < sources.length) continue
        visit(count)
        count = 0
      }
    }
    for (; source < end; source++)
      for (let list = 0; list < scanners.length; list++) scanners[list].scan(source, copy)
    if (count > 0) visit(count)
  }
}
