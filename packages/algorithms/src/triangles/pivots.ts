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
