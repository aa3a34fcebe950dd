// A stretch of a store's lists, read a wave at a time. A list may go on from one wave to the next.

import { Arena } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import { type EdgeDirection, ListScanner, type StoreFile } from '@graphmill/shard-format/internal'
import type { SeparatorBatches } from './separator-batches.js'

export const scannerOf = (store: StoreReader, side: EdgeDirection) =>
  new ListScanner(store, side, new Arena(new ArrayBuffer(ListScanner.BYTES)))

/** It is summed in the list's order, so that the separators do not show in it. */
export function outWeightOf(lists: ListScanner, vertex: number): number {
  let sum = 0
  lists.readsTargets = false
  lists.scan(vertex, (_, from, to, weights) => {
    for (let arc = from; weights && arc < to; arc++) sum += weights[arc]
  })
  return sum
}

export class ListWindow {
  readonly lists: ListScanner
  private readonly otherLists: ListScanner | undefined
  private readonly targetFile: StoreFile
  private readonly weightFile: StoreFile | undefined
  private readonly targets: Uint32Array
  private readonly weights: Float64Array
  /** By list: its vertex, and twice its end, plus one for a hub. */
  private readonly sources: Uint32Array
  private readonly marks: Uint32Array
  private listCount = 0
  private arcCount = 0
  private vertex = 0
  private arc = 0
  private endArc = 0

  /** The lists of the `other` side count towards the threshold too. */
  constructor(
    store: StoreReader,
    side: EdgeDirection,
    other: EdgeDirection | undefined,
    private readonly room: number,
    private readonly threshold: number,
  ) {
    this.lists = scannerOf(store, side)
    this.otherLists = other && scannerOf(store, other)
    this.targetFile = store.file(store.edgeFile(side, 'targets'))
    this.weightFile = store.graph.weights && store.file(store.edgeFile(side, 'weights'))
    this.targets = new Uint32Array(room)
    this.weights = new Float64Array(this.weightFile ? room : 0)
    this.sources = new Uint32Array(room)
    this.marks = new Uint32Array(room)
  }

  /** The wave's sources and its targets, which are to become places before they are added. */
  get vertices(): Uint32Array[] {
    return [this.sources.subarray(0, this.listCount), this.targets.subarray(0, this.arcCount)]
  }

  /** Returns the number of waves. Any after those are empty. */
  open(first: number, end: number): number {
    this.endArc = this.lists.start(end)
    this.arc = this.lists.start(first)
    this.vertex = first
    return Math.ceil(this.endArc / this.room) - Math.floor(this.arc / this.room)
  }

  advance(): void {
    const { lists, otherLists, sources, marks, threshold, arc: first } = this
    // Waves that end with the files' blocks read none twice.
    const count = Math.min(this.room - (first % this.room), this.endArc - first)
    if (count > 0) this.targetFile.read(this.targets.subarray(0, count), 4 * first)
    if (count > 0) this.weightFile?.read(this.weights.subarray(0, count), 8 * first)
    let { vertex } = this
    let listCount = 0
    for (let done = 0, start = lists.start(vertex); done < count; ) {
      const end = lists.start(vertex + 1)
      if (end > start) {
        const degree = end - start + (otherLists === undefined ? 0 : otherLists.degree(vertex))
        done = Math.min(count, end - first)
        sources[listCount] = vertex
        marks[listCount++] = 2 * done + (degree > threshold ? 1 : 0)
      }
      if (end - first <= count) vertex++
      start = end
    }
    this.vertex = vertex
    this.arc += count
    this.arcCount = count
    this.listCount = listCount
  }

  addTo(batches: SeparatorBatches): void {
    const { sources, marks, targets, weights } = this
    for (let list = 0, from = 0; list < this.listCount; list++) {
      const to = marks[list] >>> 1
      if ((marks[list] & 1) === 1) batches.addHubList(sources[list], targets, weights, from, to)
      else batches.addList(sources[list], targets, weights, from, to)
      from = to
    }
  }
}
