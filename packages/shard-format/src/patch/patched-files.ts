// A store's files as they would be with its updates merged. No reader can tell the difference, so
// every engine sees the updated graph, and merging is a plain copy.

import { StoreError } from '@graphmill/runtime'
import { BLOCK_BYTES, StoreFile } from '../files/checked-file.js'
import { PagedFile } from '../files/paged-file.js'
import { arcCount, type EdgeDirection, type GraphInfo } from '../schema/graph-info.js'
import type { FileName } from '../schema/manifest.js'
import { BaseLists } from './base-lists.js'
import { firstWhere, Insertions } from './insertions.js'
import { type Edits, newVerticesOf, type Patch } from './patch.js'

/** The places at which a file differs from the base's, in order. All in bytes. */
interface Splices {
  count: number
  /** Where one starts in the base. */
  at(index: number): number
  /** How much longer the file has become before it. Also for `count`. */
  growth(index: number): number
  inserted(index: number): Uint8Array
}

const NOTHING = new Uint8Array(0)

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView) =>
  new Uint8Array(buffer, byteOffset, byteLength)
const wordsOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView) =>
  new Uint32Array(buffer, byteOffset, byteLength / 4)

function checkRange({ bytes }: StoreFile, into: ArrayBufferView, position: number): void {
  if (!(position >= 0 && position + into.byteLength <= bytes))
    throw new StoreError('The store is damaged: it points beyond the end of one of its files.')
}

class SplicedFile extends StoreFile {
  readonly bytes: number

  /** `numbering` is applied to the base's words. */
  constructor(
    private readonly base: Pick<StoreFile, 'bytes' | 'read'>,
    private readonly splices: Splices,
    private readonly numbering?: Insertions,
  ) {
    super()
    this.bytes = base.bytes + splices.growth(splices.count)
  }

  read(view: ArrayBufferView, position: number): void {
    checkRange(this, view, position)
    const { count, at, growth, inserted } = this.splices
    const into = bytesOf(view)
    const end = position + into.length
    const startOf = (index: number) => (index < count ? at(index) + growth(index) : this.bytes)
    let next = firstWhere(count, (index) => startOf(index) + inserted(index).length > position)
    for (let done = position; done < end; next++) {
      const start = startOf(next)
      if (start > done) {
        const piece = into.subarray(done - position, start - position)
        this.base.read(piece, done - growth(next))
        this.numbering?.renumber(wordsOf(piece))
        done += piece.length
      }
      if (done === end) return
      const own = inserted(next).subarray(done - start, end - start)
      into.set(own, done - position)
      done += own.length
    }
  }
}

/** Offsets that grow by what is added before them. A new item's lists in the base are empty. */
class OffsetsFile extends StoreFile {
  readonly bytes: number

  /** `owners` ascend, and `growth` has the sum before each and after the last. */
  constructor(
    private readonly base: StoreFile,
    private readonly insertions: Insertions,
    private readonly owners: Uint32Array,
    private readonly growth: ArrayLike<number>,
  ) {
    super()
    this.bytes = base.bytes + 8 * insertions.taken.length
  }

  read(view: ArrayBufferView, position: number): void {
    checkRange(this, view, position)
    const { insertions, owners, growth } = this
    const { taken } = insertions
    const words = wordsOf(view)
    const [first, count] = [position / 8, words.length / 2]
    if (count === 0) return
    const oldFirst = insertions.oldOf(first)
    const oldCount = insertions.oldOf(first + count - 1) + 1 - oldFirst
    // At the end, so that spreading them out from the start overwrites none too early.
    let from = 2 * (count - oldCount)
    this.base.read(words.subarray(from), 8 * oldFirst)
    let nextNew = first - oldFirst
    let edit = firstWhere(owners.length, (index) => owners[index] >= first)
    for (let i = 0; i < count; i++) {
      while (edit < owners.length && owners[edit] < first + i) edit++
      const offset = words[from] + words[from + 1] * 2 ** 32 + growth[edit]
      if (nextNew < taken.length && taken[nextNew] === first + i) nextNew++
      else from += 2
      words[2 * i] = offset
      words[2 * i + 1] = offset / 2 ** 32
    }
  }
}

/** Finding the arcs is left to readers, who read those blocks anyway. Threads that race write the same. */
function arcSplices(edits: Edits, values: Uint32Array | Float64Array, base: BaseLists): Splices {
  const { owners, neighbours, positions, shifts } = edits
  const width = values.BYTES_PER_ELEMENT
  const bytes = bytesOf(values)
  return {
    count: positions.length,
    at(index) {
      positions[index] ||= 1 + base.positionOf(owners[index], neighbours[index])
      return width * (positions[index] - 1)
    },
    growth: (index) => width * shifts[index],
    inserted: (index) =>
      shifts[index + 1] < shifts[index]
        ? NOTHING
        : bytes.subarray(width * index, width * (index + 1)),
  }
}

/** Puts each of `values` in at the index that `places` has for it. */
function wordSplices(places: Uint32Array, values: Uint32Array): Splices {
  return {
    count: places.length,
    at: (index) => 4 * (places[index] - index),
    growth: (index) => 4 * index,
    inserted: (index) => bytesOf(values.subarray(index, index + 1)),
  }
}

function idSplices({ ranks, ids, idStarts }: Patch, offsetOf: (rank: number) => number): Splices {
  return {
    count: ranks.length,
    at: (index) => offsetOf(ranks[index] - index),
    growth: (index) => idStarts[index],
    inserted: (index) => ids.subarray(idStarts[index], idStarts[index + 1]),
  }
}

/** The weights of a base that has none. */
const ones = (graph: GraphInfo) => ({
  bytes: 8 * arcCount(graph),
  read: ({ buffer, byteOffset, byteLength }: ArrayBufferView) =>
    void new Float64Array(buffer, byteOffset, byteLength / 8).fill(1),
})

/** Reads of it must take whole numbers, into memory that is aligned for them. */
export function patchedFile(
  name: FileName,
  patch: Patch,
  open: (name: FileName) => StoreFile,
): StoreFile {
  const { base, ranks } = patch
  const newVertices = newVerticesOf(patch)
  const [byRank, byVertex] = [ranks, newVertices].map((each) => new Insertions(each, base.vertices))
  const spliced = (splices: Splices, numbering?: Insertions) =>
    new SplicedFile(open(name), splices, numbering)
  if (name === 'ids.integers') return spliced(idSplices(patch, (rank) => 8 * rank))
  if (name === 'ids.offsets') return new OffsetsFile(open(name), byRank, ranks, patch.idStarts)
  if (name === 'ids.text') {
    const offsets = new PagedFile(open('ids.offsets'), 16 * BLOCK_BYTES)
    return spliced(idSplices(patch, (rank) => offsets.uint64(rank)))
  }
  if (name === 'order.ranks') return spliced(wordSplices(newVertices, ranks), byRank)
  if (name === 'order.vertices') return spliced(wordSplices(ranks, newVertices))

  const [direction, part] = name.split('.')
  const edits = patch[direction as EdgeDirection]
  if (part === 'offsets') return new OffsetsFile(open(name), byVertex, edits.owners, edits.shifts)
  const lists = new BaseLists(patch, direction as EdgeDirection, open)
  if (part === 'targets') return spliced(arcSplices(edits, edits.neighbours, lists), byVertex)
  const weights = base.weights ? open(name) : ones(base)
  return new SplicedFile(weights, arcSplices(edits, edits.weights, lists))
}
