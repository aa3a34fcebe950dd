// Intersects a list with those of the pivots on it, in one of three ways:
//
// - The busiest hubs have most of the triangles, and long lists. Their lists are also rows of a matrix
//   of bits, in which the shorter list is looked up.
// - For any other pivot the list's hubs are marked, and the pivot's hubs look for marks.
// - What is left of both has no hubs, is short, and is merged.

import type { GraphInfo } from '@graphmill/shard-format'
import type { Pivots } from './pivots.js'

/** A mark's lowest bits say that its hub is on the list, and whether both ways. The rest is its credit. */
const [MARKED, MUTUAL, CREDIT_SHIFT] = [1, 2, 2]
const MOST_MATRIX_BYTES = 2 ** 26

/** A larger matrix would be too sparse to pay. */
export const usefulMatrixBytes = ({ edges }: GraphInfo) => Math.min(MOST_MATRIX_BYTES, edges)

/** The cells before a place's row, which has one for each earlier place. */
const rowStart = (place: number) => (place * (place - 1)) >> 1

/** One thread's. It credits a triangle's corner with 1, or with the arcs on the opposite side. */
export class PivotCounter {
  /** The places that have a row. */
  private readonly rows: number
  /** The credit of the vertex whose list is at hand. */
  private own = 0

  /**
   * Both arrays start as zeros. `marks` has one for each hub's place. Threads may share `matrix`, whose
   * cells are one bit, and with `countsArcs` a second for an edge that goes both ways.
   */
  constructor(
    private readonly marks: Int32Array,
    private readonly matrix: Int32Array,
    private readonly countsArcs: boolean,
  ) {
    const cells = (countsArcs ? 16 : 32) * matrix.length
    this.rows = Math.min(marks.length, Math.floor(Math.sqrt(2 * cells)))
  }

  /** Writes the pivots' rows. One thread does so before any counts with them. */
  tabulate(pivots: Pivots): void {
    const { matrix, countsArcs } = this
    const { starts, entries } = pivots
    for (let place = 1; place < this.rows; place++) {
      const pivot = pivots.indexOf(place)
      if (pivot < 0) continue
      for (let at = starts[pivot]; at < starts[pivot + 1]; at++) {
        const cell = rowStart(place) + (entries[at] >>> 1)
        if (countsArcs) matrix[cell >> 4] |= (MARKED + MUTUAL * (entries[at] & 1)) << (2 * cell)
        else matrix[cell >> 5] |= MARKED << cell
      }
    }
  }

  /** Adds each entry's credit to `credits`, at the same index, and returns that of the list's own vertex. */
  count(list: Uint32Array, from: number, to: number, credits: Int32Array, pivots: Pivots): number {
    const { marks, rows, countsArcs } = this
    const { starts, entries } = pivots
    let marked = from
    this.own = 0
    for (let middle = from + 1; middle < to; middle++) {
      const place = list[middle] >>> 1
      const pivot = pivots.indexOf(place)
      if (pivot < 0) continue
      if (place < rows) {
        if (countsArcs) this.arcsInRow(list, from, middle, credits)
        else this.trianglesInRow(list, from, middle, credits)
        continue
      }
      for (; marked < middle && list[marked] >>> 1 < marks.length; marked++)
        marks[list[marked] >>> 1] = MARKED + MUTUAL * (list[marked] & 1)
      const start = starts[pivot] | 0
      const end = starts[pivot + 1] | 0
      let hubsEnd = end
      while (hubsEnd > start && entries[hubsEnd - 1] >>> 1 >= marks.length) hubsEnd--
      if (marked > from)
        credits[middle] += countsArcs
          ? this.arcsAmongMarks(entries, start, hubsEnd, list[middle])
          : this.trianglesAmongMarks(entries, start, hubsEnd)
      if (hubsEnd < end) this.merge(list, marked, middle, credits, entries, hubsEnd, end)
    }
    for (let at = from; at < marked; at++) {
      credits[at] += marks[list[at] >>> 1] >>> CREDIT_SHIFT
      marks[list[at] >>> 1] = 0
    }
    return this.own
  }

  /** Like the next four it has no branch, since none could be predicted. */
  private trianglesInRow(
    list: Uint32Array,
    from: number,
    middle: number,
    credits: Int32Array,
  ): void {
    const { matrix } = this
    const row = rowStart(list[middle] >>> 1)
    let found = 0
    for (let at = from; at < middle; at++) {
      const cell = (row + (list[at] >>> 1)) | 0
      const isThere = (matrix[cell >> 5] >> cell) & MARKED
      credits[at] = (credits[at] + isThere) | 0
      found = (found + isThere) | 0
    }
    credits[middle] += found
    this.own += found
  }

  private arcsInRow(list: Uint32Array, from: number, middle: number, credits: Int32Array): void {
    const { matrix } = this
    const row = rowStart(list[middle] >>> 1)
    const shift = list[middle] & 1
    let ofPivot = 0
    let own = 0
    for (let at = from; at < middle; at++) {
      const entry = list[at]
      const cell = (row + (entry >>> 1)) | 0
      const bits = matrix[cell >> 4] >> (cell << 1)
      credits[at] = (credits[at] + ((bits & MARKED) << shift)) | 0
      ofPivot = (ofPivot + ((bits & MARKED) << (entry & 1))) | 0
      own = (own + (bits & MARKED) + ((bits & MUTUAL) >> 1)) | 0
    }
    credits[middle] += ofPivot
    this.own += own
  }

  /** Returns the pivot's credit. */
  private trianglesAmongMarks(entries: Uint32Array, start: number, end: number): number {
    const { marks } = this
    let found = 0
    for (let at = start; at < end; at++) {
      const first = entries[at] >>> 1
      const mark = marks[first]
      marks[first] = (mark + ((mark & MARKED) << CREDIT_SHIFT)) | 0
      found = (found + (mark & MARKED)) | 0
    }
    this.own += found
    return found
  }

  private arcsAmongMarks(entries: Uint32Array, start: number, end: number, pivot: number): number {
    const { marks } = this
    const shift = CREDIT_SHIFT + (pivot & 1)
    let found = 0
    let mutualWithPivot = 0
    let mutualWithOwn = 0
    for (let at = start; at < end; at++) {
      const entry = entries[at]
      const mark = marks[entry >>> 1]
      marks[entry >>> 1] = (mark + ((mark & MARKED) << shift)) | 0
      found = (found + (mark & MARKED)) | 0
      mutualWithPivot = (mutualWithPivot + (mark & entry & 1)) | 0
      mutualWithOwn = (mutualWithOwn + (mark & MUTUAL)) | 0
    }
    this.own += found + mutualWithPivot
    return found + mutualWithOwn / MUTUAL
  }

  private merge(
    list: Uint32Array,
    from: number,
    middle: number,
    credits: Int32Array,
    entries: Uint32Array,
    start: number,
    end: number,
  ): void {
    const second = Number(this.countsArcs)
    for (let i = from, j = start; i < middle && j < end; ) {
      const ours = list[i] >>> 1
      const theirs = entries[j] >>> 1
      if (ours === theirs) {
        credits[i] += 1 + (list[middle] & second)
        credits[middle] += 1 + (list[i] & second)
        this.own += 1 + (entries[j] & second)
      }
      i += Number(ours <= theirs)
      j += Number(theirs <= ours)
    }
  }
}
