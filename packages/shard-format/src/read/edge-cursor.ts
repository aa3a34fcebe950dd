import type { NumberArray } from '@graphmill/runtime/internal'
import type { CachedFile } from '../files/cached-file.js'
import { BLOCK_BYTES } from '../files/checked-file.js'

/** So many arcs, from a multiple of it, have their targets in one block and their weights in one. */
const STRETCH_ARCS = BLOCK_BYTES / 8
const NOTHING = new Uint32Array(0)

/** One direction's lists. The arcs of `v` are those from `start(v)` up to `start(v + 1)`. */
export class CachedLists {
  constructor(
    private readonly offsets: CachedFile,
    /** Whether the offsets have 32 bits, as an engine loads them. */
    private readonly isNarrow: boolean,
    readonly targets: CachedFile,
    readonly weights: CachedFile | undefined,
  ) {}

  start(vertex: number): number {
    return this.isNarrow ? this.offsets.views.words[vertex] : this.offsets.uint64(vertex)
  }

  degree(vertex: number): number {
    return this.start(vertex + 1) - this.start(vertex)
  }

  /** Undefined if there is no such arc. */
  weightOf(vertex: number, neighbour: number): number | undefined {
    for (let low = this.start(vertex), high = this.start(vertex + 1); low < high; ) {
      const middle = Math.floor((low + high) / 2)
      const target = this.targets.uint32(middle)
      if (target === neighbour) return this.weights?.float64(middle) ?? 1
      if (target < neighbour) low = middle + 1
      else high = middle
    }
    return undefined
  }
}

/**
 * Reads a vertex's lists in stretches that plain loops can run over:
 * `for (let more = edges.open(vertex); more; more = edges.next())`. A stretch lasts until anything
 * else is read from the store.
 */
export class EdgeCursor {
  /** The stretch is `targets[from]` up to `targets[to]`. */
  targets: Uint32Array = NOTHING
  from = 0
  to = 0
  /** If it reads weights, that of `targets[i]` is `weights[i + shift]`. */
  weights: NumberArray = NOTHING
  shift = 0
  private vertex = 0
  private list = 0
  private arc = 0
  private end = 0

  constructor(
    private readonly lists: CachedLists[],
    private readonly readsWeights: boolean,
  ) {}

  degree(vertex: number): number {
    const { lists } = this
    return lists[0].degree(vertex) + (lists.length > 1 ? lists[1].degree(vertex) : 0)
  }

  open(vertex: number): boolean {
    this.vertex = vertex
    this.begin(0)
    return this.next()
  }

  next(): boolean {
    while (this.arc >= this.end) {
      if (this.list + 1 === this.lists.length) return false
      this.begin(this.list + 1)
    }
    const { arc } = this
    const { targets, weights } = this.lists[this.list]
    const count = Math.min(this.end - arc, STRETCH_ARCS - (arc & (STRETCH_ARCS - 1)))
    this.from = targets.placeOfWord(arc)
    if (this.readsWeights && weights !== undefined) {
      const place = weights.placeOfNumber(arc)
      // The weights may have taken the place of the targets.
      this.from = targets.placeOfWord(arc)
      this.shift = place - this.from
      this.weights = weights.views.numbers
    }
    this.to = this.from + count
    this.targets = targets.views.words
    this.arc = arc + count
    return true
  }

  /** Slower, but `visit` may read the store. */
  forEach(vertex: number, visit: (neighbour: number, weight: number) => void): void {
    for (const list of this.lists) {
      const { targets } = list
      const weights = this.readsWeights ? list.weights : undefined
      for (let arc = list.start(vertex), end = list.start(vertex + 1); arc < end; arc++)
        visit(targets.uint32(arc), weights === undefined ? 1 : weights.float64(arc))
    }
  }

  private begin(index: number): void {
    const list = this.lists[index]
    this.list = index
    this.arc = list.start(this.vertex)
    this.end = list.start(this.vertex + 1)
  }
}
