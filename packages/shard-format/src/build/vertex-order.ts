// The order in which vertices are numbered inside a store.
//
// Most edges of a skewed graph touch few vertices. Putting those side by side keeps their values
// in cache. Vertices are grouped by degree class, busiest first, and stay in id order within a
// class, which preserves what locality the file had.

import type { Arena } from '@graphmill/runtime/internal'
import type { VertexOrder } from '../schema/graph-info.js'
import type { Columns } from './columns.js'
import type { BuildLoops } from './loops.js'

export type OrderChoice = 'auto' | VertexOrder
/** Those that a build can give before it has any lists. */
export type BuildOrder = Exclude<OrderChoice, 'locality'>

/** Four classes for each doubling of a 31-bit degree. */
const DEGREE_CLASSES = 128
/** An edge is local if its ends lie within this fraction of the vertices from each other. */
export const LOCAL_SPAN = 1 / 256
/** Skewed: vertices of over twice the mean degree hold this share of the edge ends. */
const SKEWED_SHARE = 0.25
/** Already well ordered, like a road map or a web crawl: this share of the edges is local. */
const LOCAL_SHARE = 0.5

/** The most ranks that are placed at a time. */
export const RANKS_PER_STEP = 2 ** 14

export function degreeClass(degree: number): number {
  if (degree < 4) return degree
  const exponent = 31 - Math.clz32(degree)
  return 4 * (exponent - 1) + ((degree >>> (exponent - 2)) & 3)
}

/** For each class its vertices, and then for each its edge ends. */
export const emptyHistogram = (arena: Arena) => arena.take(Float64Array, 2 * DEGREE_CLASSES).fill(0)

export function countInHistogram(histogram: Float64Array, degree: number): void {
  histogram[degreeClass(degree)]++
  histogram[DEGREE_CLASSES + degreeClass(degree)] += degree
}

const total = (counts: Float64Array) => counts.reduce((sum, count) => sum + count, 0)

/** `localShare` may cost a pass over the edges, so it is only asked for when it decides. */
export function chooseOrder(
  choice: BuildOrder,
  histogram: Float64Array,
  localShare: () => number,
): 'degree' | 'input' {
  if (choice !== 'auto') return choice
  const [vertices, edgeEnds] = [
    histogram.subarray(0, DEGREE_CLASSES),
    histogram.subarray(DEGREE_CLASSES),
  ]
  const mean = total(edgeEnds) / Math.max(1, total(vertices.subarray(1)))
  const atHubs = total(edgeEnds.subarray(degreeClass(Math.ceil(2 * mean)) + 1))
  return atHubs > SKEWED_SHARE * total(edgeEnds) && localShare() < LOCAL_SHARE ? 'degree' : 'input'
}

/** The first vertex of each class. */
export function classStarts(histogram: Float64Array, arena: Arena): Uint32Array {
  const starts = arena.take(Uint32Array, DEGREE_CLASSES)
  for (let group = DEGREE_CLASSES - 1, start = 0; group >= 0; start += histogram[group--])
    starts[group] = start
  return starts
}

/** Writes both directions of the degree order, a step of ranks at a time. */
export class DegreeOrderWriter {
  /** To be filled with the classes of the next ranks. */
  readonly classes: Uint8Array
  /** Their vertices, once they are placed. */
  readonly vertices: Uint32Array
  private readonly ranks: Uint32Array
  private readonly next: Uint32Array
  private readonly ends: Uint32Array
  private rank = 0

  constructor(
    private readonly context: { loops: BuildLoops; columns: Columns },
    histogram: Float64Array,
    arena: Arena,
  ) {
    this.classes = arena.take(Uint8Array, RANKS_PER_STEP)
    this.vertices = arena.take(Uint32Array, RANKS_PER_STEP)
    this.ranks = arena.take(Uint32Array, RANKS_PER_STEP)
    this.next = classStarts(histogram, arena)
    this.ends = arena.take(Uint32Array, DEGREE_CLASSES)
    context.columns.createOrder()
  }

  place(count: number): void {
    const { classes, vertices, ranks, next, ends } = this
    const { loops, columns } = this.context
    loops.placeByClass(
      classes.byteOffset,
      count,
      this.rank,
      next.byteOffset,
      vertices.byteOffset,
      ranks.byteOffset,
      ends.byteOffset,
    )
    columns.write('order.vertices', vertices.subarray(0, count), 4 * this.rank)
    for (let group = 0, start = 0; group < DEGREE_CLASSES; start = ends[group++]) {
      const size = ends[group] - start
      if (size > 0)
        columns.write('order.ranks', ranks.subarray(start, start + size), 4 * (next[group] - size))
    }
    this.rank += count
  }
}
