import { BLOCK_BYTES, type StoreFile } from '../files/checked-file.js'
import { PagedFile } from '../files/paged-file.js'
import type { EdgeDirection } from '../schema/graph-info.js'
import type { FileName } from '../schema/manifest.js'
import { firstWhere, Insertions } from './insertions.js'
import { type Edits, newVerticesOf, type Patch } from './patch.js'

const CACHE_BYTES = 4 * BLOCK_BYTES

/** Finds arcs of the updated graph in the base's files. Fast when they ascend. */
export class BaseLists {
  private readonly offsets: PagedFile
  private readonly targets: PagedFile
  private readonly weights: PagedFile | undefined
  private readonly numbering: Insertions
  private readonly edits: Edits
  /** Of the last search. */
  private readonly last = { start: -1, end: -1, wanted: 0, position: 0 }

  constructor(patch: Patch, direction: EdgeDirection, open: (name: FileName) => StoreFile) {
    const paged = (name: FileName) => new PagedFile(open(name), CACHE_BYTES)
    this.offsets = paged(`${direction}.offsets`)
    this.targets = paged(`${direction}.targets`)
    this.weights = patch.base.weights && paged(`${direction}.weights`)
    this.edits = patch[direction]
    this.numbering = new Insertions(newVerticesOf(patch), patch.base.vertices)
  }

  /** Where the base has an arc, or would have it. */
  positionOf(owner: number, neighbour: number): number {
    const { offsets, targets, numbering, last } = this
    const start = offsets.uint64(numbering.oldOf(owner))
    const end = offsets.uint64(numbering.oldOf(owner + 1))
    const wanted = numbering.oldOf(neighbour)
    let [low, high] = [start, end]
    // A search of a hub's whole list would fetch a block for each step, so it goes on from the last.
    if (start === last.start && end === last.end && wanted >= last.wanted) {
      low = last.position
      for (let step = 1; low + step < high; step *= 2) {
        if (targets.uint32(low + step) >= wanted) high = low + step
        else low += step
      }
    }
    last.start = start
    last.end = end
    last.wanted = wanted
    last.position = firstWhere(high, (arc) => targets.uint32(arc) >= wanted, low)
    return last.position
  }

  /** In the updated graph. */
  readonly degreeOf = (owner: number): number => {
    const { offsets, numbering } = this
    const { owners, shifts } = this.edits
    const first = firstWhere(owners.length, (edit) => owners[edit] >= owner)
    const end = firstWhere(owners.length, (edit) => owners[edit] > owner, first)
    const start = offsets.uint64(numbering.oldOf(owner))
    return offsets.uint64(numbering.oldOf(owner + 1)) - start + shifts[end] - shifts[first]
  }

  /** NaN if the base lacks the arc. */
  weightOf(owner: number, neighbour: number): number {
    const { offsets, targets, numbering } = this
    if (numbering.has(owner) || numbering.has(neighbour)) return Number.NaN
    const arc = this.positionOf(owner, neighbour)
    const isThere =
      arc < offsets.uint64(numbering.oldOf(owner) + 1) &&
      targets.uint32(arc) === numbering.oldOf(neighbour)
    return isThere ? (this.weights?.float64(arc) ?? 1) : Number.NaN
  }
}
