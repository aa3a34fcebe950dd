import { BLOCK_BYTES, type StoreFile } from '../files/checked-file.js'
import { PagedFile } from '../files/paged-file.js'
import type { EdgeDirection } from '../schema/graph-info.js'
import type { FileName } from '../schema/manifest.js'
import { firstWhere, Insertions } from './insertions.js'
import { type Edits, newVerticesOf, type Patch } from './patch.js'

const CACHE_BYTES = 4 * BLOCK_BYTES

/** Finds arcs of the updated graph in the base's files. Fast when their owners ascend. */
export class BaseLists {
  private readonly offsets: PagedFile
  private readonly targets: PagedFile
  private readonly weights: PagedFile | undefined
  private readonly numbering: Insertions
  private readonly edits: Edits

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
    const { offsets, targets, numbering } = this
    const start = offsets.uint64(numbering.oldOf(owner))
    const end = offsets.uint64(numbering.oldOf(owner + 1))
    const wanted = numbering.oldOf(neighbour)
    return firstWhere(end, (arc) => targets.uint32(arc) >= wanted, start)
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
