import type { Arena } from '@graphmill/runtime'
import { BLOCK_BYTES, type CheckedFile } from '../checked-file.js'
import type { EdgeDirection } from '../graph-info.js'
import type { StoreReader } from '../store-reader.js'

const WINDOW_ARCS = BLOCK_BYTES / 2

/** A forward-moving window on one direction's lists. */
class ListWindow {
  readonly targets: Uint32Array
  readonly weights: Float64Array | undefined
  readonly start: (vertex: number) => number
  private readonly files: CheckedFile[]
  private base = -Infinity

  constructor(store: StoreReader, direction: EdgeDirection, arena: Arena) {
    const parts = store.graph.weights ? (['targets', 'weights'] as const) : (['targets'] as const)
    this.files = parts.map((part) => store.file(store.edgeFile(direction, part)))
    this.start = store.adjacency(direction).start
    this.targets = arena.take(Uint32Array, WINDOW_ARCS)
    this.weights = store.graph.weights && arena.take(Float64Array, WINDOW_ARCS)
  }

  /** Brings an arc into the window, and returns its index there. */
  indexOf(arc: number): number {
    if (arc < this.base || arc >= this.base + WINDOW_ARCS) {
      const [targets, weights] = this.files
      this.base = arc - (arc % WINDOW_ARCS)
      const length = Math.min(WINDOW_ARCS, targets.bytes / 4 - this.base)
      targets.read(this.targets.subarray(0, length), 4 * this.base)
      if (this.weights) weights.read(this.weights.subarray(0, length), 8 * this.base)
    }
    return (arc - this.base) | 0
  }
}

/** Reads the edges of a range of vertices in order of their sources, a bounded piece at a time. */
export class EdgeStream {
  readonly sources: Uint32Array
  readonly targets: Uint32Array
  readonly weights: Float64Array | undefined
  private readonly windows: ListWindow[]

  constructor(store: StoreReader, lists: EdgeDirection[], pieceEdges: number, arena: Arena) {
    this.windows = lists.map((list) => new ListWindow(store, list, arena))
    this.sources = arena.take(Uint32Array, pieceEdges)
    this.targets = arena.take(Uint32Array, pieceEdges)
    this.weights = store.graph.weights && arena.take(Float64Array, pieceEdges)
  }

  forEachPiece(first: number, end: number, visit: (count: number) => void): void {
    const { windows, sources } = this
    const arcs = Float64Array.from(windows, (window) => window.start(first))
    let count = 0
    for (let vertex = first; vertex < end; vertex++) {
      for (let list = 0; list < windows.length; list++) {
        const window = windows[list]
        for (const last = window.start(vertex + 1); arcs[list] < last; ) {
          const index = window.indexOf(arcs[list])
          const length =
            Math.min(last - arcs[list], WINDOW_ARCS - index, sources.length - count) | 0
          this.copy(window, vertex, index, count, length)
          arcs[list] += length
          count += length
          if (count < sources.length) continue
          visit(count)
          count = 0
        }
      }
    }
    if (count > 0) visit(count)
  }

  private copy(window: ListWindow, source: number, from: number, to: number, length: number): void {
    const { sources, targets, weights } = this
    const { targets: storedTargets, weights: storedWeights } = window
    for (let i = 0; i < length; i++) {
      sources[to + i] = source
      targets[to + i] = storedTargets[from + i]
    }
    if (weights && storedWeights)
      for (let i = 0; i < length; i++) weights[to + i] = storedWeights[from + i]
  }
}
