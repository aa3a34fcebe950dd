import type { Arena } from '@graphmill/runtime/internal'
import { BLOCK_BYTES, type StoreFile } from '../files/checked-file.js'
import type { StoreReader } from '../read/store-reader.js'
import type { EdgeDirection, GraphInfo } from '../schema/graph-info.js'

const BLOCK_ARCS = BLOCK_BYTES / 4
const WINDOW_ARCS = 2 * BLOCK_ARCS
const WINDOW_VERTICES = BLOCK_BYTES / 8

/** Gets a stretch of a list. The arrays are reused. */
export type StretchVisitor = (
  targets: Uint32Array,
  from: number,
  to: number,
  weights: Float64Array | undefined,
) => void

/** A store, or lists in files like a store's. */
export interface ScannedLists extends Pick<StoreReader, 'file' | 'edgeFile'> {
  graph: Pick<GraphInfo, 'weights'>
}

/** Reads one direction's lists through a bounded window. Fast when the vertices ascend. */
export class ListScanner {
  static readonly BYTES = 12 * WINDOW_ARCS + 8 * WINDOW_VERTICES

  /** The window. */
  readonly targets: Uint32Array
  readonly weights: Float64Array | undefined
  private readonly offsets: Uint32Array
  private readonly files: StoreFile[]
  /** Whoever looks only at the weights may turn this off. */
  readsTargets = true
  private firstVertex = -Infinity
  private firstArc = -Infinity
  private endArc = -Infinity

  constructor(store: ScannedLists, direction: EdgeDirection, arena: Arena, wantsWeights = true) {
    const isWeighted = wantsWeights && store.graph.weights !== undefined
    const parts = ['offsets', 'targets', ...(isWeighted ? (['weights'] as const) : [])] as const
    this.files = parts.map((part) => store.file(store.edgeFile(direction, part)))
    this.offsets = arena.take(Uint32Array, 2 * WINDOW_VERTICES)
    this.targets = arena.take(Uint32Array, WINDOW_ARCS)
    this.weights = isWeighted ? arena.take(Float64Array, WINDOW_ARCS) : undefined
  }

  /** The first arc of a vertex. */
  start(vertex: number): number {
    const { offsets } = this
    if (vertex < this.firstVertex || vertex >= this.firstVertex + WINDOW_VERTICES) {
      const [file] = this.files
      this.firstVertex = vertex - (vertex % WINDOW_VERTICES)
      const position = 8 * this.firstVertex
      file.read(offsets.subarray(0, (file.bytes - position) / 4), position)
    }
    const at = (vertex - this.firstVertex) << 1
    return offsets[at] + offsets[at + 1] * 2 ** 32
  }

  degree(vertex: number): number {
    return -this.start(vertex) + this.start(vertex + 1)
  }

  scan(vertex: number, visit: StretchVisitor): void {
    for (let arc = this.start(vertex), end = this.start(vertex + 1); arc < end; ) {
      const from = this.seek(arc)
      const to = this.placeUpTo(end)
      visit(this.targets, from, to, this.weights)
      arc += to - from
    }
  }

  /** Moves the window over an arc, and returns its place there. */
  seek(arc: number): number {
    if (arc < this.firstArc || arc >= this.endArc) this.moveTo(arc)
    return (arc - this.firstArc) | 0
  }

  /** The place of a later arc, or the window's end if it lies beyond. */
  placeUpTo(arc: number): number {
    return (Math.min(arc, this.endArc) - this.firstArc) | 0
  }

  private moveTo(arc: number): void {
    const [, targets, weights] = this.files
    this.firstArc = arc - (arc % BLOCK_ARCS)
    // After a jump, the next block may not be wanted.
    const wanted = this.firstArc === this.endArc ? WINDOW_ARCS : BLOCK_ARCS
    const length = Math.min(wanted, targets.bytes / 4 - this.firstArc)
    this.endArc = this.firstArc + length
    if (this.readsTargets) targets.read(this.targets.subarray(0, length), 4 * this.firstArc)
    if (this.weights) weights.read(this.weights.subarray(0, length), 8 * this.firstArc)
  }
}
