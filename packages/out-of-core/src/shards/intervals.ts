// Cuts the vertices into intervals of about equal load: their in-edges, out-edges and themselves.

import type { GraphInfo, StoreReader } from '@graphmill/shard-format'
import { firstWhere } from '@graphmill/shard-format/internal'
import { copiesOf, layoutEdges, type Orientation } from '../disk/orientation.js'

/** Exactly so many intervals, or as many as it takes to keep each within a load. */
export type Partitioning = { partitions: number } | { capacity: number }

/** A vertex takes about as much memory as this many edges. */
export const VERTEX_LOAD = 4
const BALANCE_PRECISION = 1.01

export function totalLoad(graph: GraphInfo, orientation: Orientation): number {
  return 2 * layoutEdges(graph, orientation) + VERTEX_LOAD * graph.vertices
}

/** No vertex has more. */
export function heaviestLoad({ degrees }: GraphInfo, orientation: Orientation): number {
  return copiesOf(orientation) * (degrees.out.max + degrees.in.max) + VERTEX_LOAD
}

/** Only an interval of a single vertex can have more load than this. */
export function capacityOf(
  graph: GraphInfo,
  orientation: Orientation,
  partitioning: Partitioning,
): number {
  const total = totalLoad(graph, orientation)
  if ('capacity' in partitioning) return Math.min(total, partitioning.capacity)
  const even = Math.ceil(total / partitioning.partitions)
  return Math.min(total, even + Math.min(even, heaviestLoad(graph, orientation)))
}

/** There are no more intervals than this: any two neighbours together exceed the capacity. */
export function mostIntervals(
  graph: GraphInfo,
  orientation: Orientation,
  partitioning: Partitioning,
): number {
  const most =
    'partitions' in partitioning
      ? partitioning.partitions
      : Math.ceil((2 * totalLoad(graph, orientation)) / partitioning.capacity)
  return Math.min(graph.vertices, most)
}

/** Cuts a store's vertices into intervals. Returns the first of each, and then their number. */
export function cutIntervals(
  store: StoreReader,
  orientation: Orientation,
  partitioning: Partitioning,
): number[] {
  const { graph } = store
  const [out, inward] = [store.adjacency('out'), store.adjacency('in')]
  const loadBefore = (vertex: number) =>
    copiesOf(orientation) * (out.start(vertex) + inward.start(vertex)) + VERTEX_LOAD * vertex

  /** The furthest end, up to `last`, that keeps an interval within a load and not empty. */
  function reach(start: number, load: number, last: number): number {
    const limit = loadBefore(start) + load
    return firstWhere(last, (end) => loadBefore(end + 1) > limit, start + 1)
  }

  function fill(capacity: number): number[] {
    const starts = [0]
    for (let start = 0; start < graph.vertices; starts.push(start))
      start = reach(start, capacity, graph.vertices)
    return starts
  }

  let enough = capacityOf(graph, orientation, partitioning)
  if ('capacity' in partitioning) return fill(enough)
  const wanted = mostIntervals(graph, orientation, partitioning)
  let tooLow = totalLoad(graph, orientation) / partitioning.partitions
  if (fill(tooLow).length - 1 <= wanted) enough = tooLow
  while (enough > tooLow * BALANCE_PRECISION) {
    const middle = (tooLow + enough) / 2
    if (fill(middle).length - 1 <= wanted) enough = middle
    else tooLow = middle
  }

  // Hubs can leave fewer intervals than were asked for; the heaviest are then halved.
  const starts = fill(enough)
  const loads = starts.map(loadBefore)
  const divisible = (i: number) => (starts[i + 1] - starts[i] > 1 ? loads[i + 1] - loads[i] : 0)
  while (starts.length - 1 < wanted) {
    let heaviest = 0
    for (let i = 1; i < starts.length - 1; i++) if (divisible(i) > divisible(heaviest)) heaviest = i
    const cut = reach(starts[heaviest], divisible(heaviest) / 2, starts[heaviest + 1] - 1)
    starts.splice(heaviest + 1, 0, cut)
    loads.splice(heaviest + 1, 0, loadBefore(cut))
  }
  return starts
}
