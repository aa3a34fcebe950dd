// Counting triangles where only some lists are at hand, as on disk or on one worker of many.
//
// Each vertex has a place in a line, with the hubs first, and its list holds its neighbours at earlier
// places, ascending. So no list is long. An entry is twice the place, plus 1 if the edge goes both
// ways. A triangle is found where its last vertex's list meets that of its middle one, the pivot.

import type { Summary } from '@graphmill/engine/internal'
import type { GraphInfo } from '@graphmill/shard-format'

/** Lists this short need no better order, and no better way of sorting. */
export const SHORT_LIST = 32
export const MAX_PLACES = 2 ** 31
/** Of a count that can be resumed: each is a chance for a checkpoint. */
export const PIVOT_ROUNDS = 32

/** Few enough for any memory, and so many that the other vertices have few neighbours. */
export const hubPlaces = ({ vertices, edges }: GraphInfo) =>
  Math.min(vertices, Math.ceil(16 * Math.sqrt(2 * edges)))

/** At most √(2m) vertices have a higher degree, so the order among those does not matter. */
export const ampleDegree = ({ edges }: GraphInfo) => SHORT_LIST + Math.ceil(Math.sqrt(2 * edges))

/** The lists that are at hand. */
export interface Pivots {
  /** Where each starts, and the last one ends. */
  starts: Uint32Array
  entries: Uint32Array
  /** Negative if that place's list is not among them. */
  indexOf(place: number): number
}

/** Sorts a list, and makes one entry of an edge that it has twice. Returns the list's new end. */
export function tidyList(entries: Uint32Array, start: number, end: number): number {
  if (end - start > SHORT_LIST) entries.subarray(start, end).sort()
  else {
    for (let next = start + 1; next < end; next++) {
      const entry = entries[next]
      let at = next
      for (; at > start && entries[at - 1] > entry; at--) entries[at] = entries[at - 1]
      entries[at] = entry
    }
  }
  let kept = start
  for (let at = start; at < end; at++) {
    if (kept > start && entries[kept - 1] === entries[at]) entries[kept - 1]++
    else entries[kept++] = entries[at]
  }
  return kept
}

/** A mark's lowest bits say that its hub is on the list, and whether both ways. The rest is its credit. */
const [MARKED, MUTUAL, CREDIT_SHIFT] = [1, 2, 2]

/** One thread's. It credits a triangle's corner with 1, or with the arcs on the opposite side. */
export class PivotCounter {
  /** The credit of the vertex whose list is at hand. */
  private own = 0

  /** `marks` has a zero for each hub's place. */
  constructor(
    private readonly marks: Int32Array,
    private readonly countsArcs: boolean,
  ) {}

  /** Adds each entry's credit to `credits`, at the same index, and returns that of the list's own vertex. */
  count(list: Uint32Array, from: number, to: number, credits: Uint32Array, pivots: Pivots): number {
    const { marks } = this
    const { starts, entries } = pivots
    let last = to - 1
    while (last > from && pivots.indexOf(list[last] >>> 1) < 0) last--
    if (last <= from) return 0

    let others = from
    for (; others < last && list[others] >>> 1 < marks.length; others++)
      marks[list[others] >>> 1] = MARKED + MUTUAL * (list[others] & 1)
    this.own = 0
    for (let middle = from + 1; middle <= last; middle++) {
      const pivot = pivots.indexOf(list[middle] >>> 1)
      if (pivot < 0) continue
      const end = starts[pivot + 1]
      let hubsEnd = end
      while (hubsEnd > starts[pivot] && entries[hubsEnd - 1] >>> 1 >= marks.length) hubsEnd--
      credits[middle] += this.countsArcs
        ? this.arcsAmongHubs(entries, starts[pivot], hubsEnd, list[middle])
        : this.trianglesAmongHubs(entries, starts[pivot], hubsEnd)
      if (hubsEnd < end) this.merge(list, others, middle, credits, entries, hubsEnd, end)
    }
    for (let at = from; at < others; at++) {
      credits[at] += marks[list[at] >>> 1] >>> CREDIT_SHIFT
      marks[list[at] >>> 1] = 0
    }
    return this.own
  }

  /** Returns the pivot's credit. It has no branch, since none could be predicted. */
  private trianglesAmongHubs(entries: Uint32Array, start: number, end: number): number {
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

  private arcsAmongHubs(entries: Uint32Array, start: number, end: number, pivot: number): number {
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

  /** For the triangles without a hub, whose lists are short. */
  private merge(
    list: Uint32Array,
    from: number,
    middle: number,
    credits: Uint32Array,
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

/** How `triangles` and `lcc` differ. */
export function cornerRules(algorithm: string, { directed, vertices }: GraphInfo) {
  const isCoefficient = algorithm === 'lcc'
  return {
    isCoefficient,
    countsArcs: isCoefficient && directed,
    kind: isCoefficient ? ('real' as const) : ('integer' as const),
    /** An undirected edge is two arcs. */
    coefficient: (credit: number, neighbours: number) =>
      credit && ((directed ? 1 : 2) * credit) / (neighbours * (neighbours - 1)),
    summary: (sum: number): Summary =>
      isCoefficient ? { average: sum / Math.max(1, vertices) } : { triangles: sum / 3 },
  }
}
