// The paper's greedy rule. A destination goes where its source already has a mirror, to the one of
// those partitions with the fewest edges; failing that, to the one with the fewest edges of all.
//
// Edges come source by source, so only the current source's mirrors are remembered. What is left is
// two bytes for each destination, and where even that is too much, a group at a time.

import type { Scanner } from '@graphmill/out-of-core/internal'
import type { Thread } from '@graphmill/runtime'
import type { Arena } from '@graphmill/runtime/internal'
import type { StretchVisitor } from '@graphmill/shard-format/internal'
import { type Geometry, type Group, MAX_GROUP_SIZE } from './shape.js'

/** A place is a partition of the group, and an index among that partition's vertices in a span. */
export const SPAN_BITS = 12
export const SPAN_MASK = 2 ** SPAN_BITS - 1
const UNPLACED = MAX_GROUP_SIZE
const POLL_MASK = 2 ** 14 - 1

/** The new numbers of one group's vertices. The leader writes them; a barrier publishes them. */
export class Numbering {
  static bytesFor({ shape, capacity }: Geometry): number {
    const vertices = shape.groupSize > 1 ? shape.groupSize * capacity : 0
    return 2 * vertices + 4 * MAX_GROUP_SIZE * Math.ceil(vertices / 2 ** SPAN_BITS) + 128
  }

  /** By position in the group. Empty if groups have one partition, which keeps its order. */
  readonly places: Uint16Array
  /** At 16 × span + partition: how many vertices that partition has in earlier spans. */
  readonly spanStarts: Uint32Array

  constructor({ shape, capacity }: Geometry, arena: Arena) {
    const vertices = shape.groupSize > 1 ? shape.groupSize * capacity : 0
    this.places = arena.take(Uint16Array, vertices)
    this.spanStarts = arena.take(Uint32Array, MAX_GROUP_SIZE * Math.ceil(vertices / 2 ** SPAN_BITS))
  }

  /** Turns bare partitions into places. It also restores the spans of places that were read back. */
  index(count: number, partitionOf: (entry: number) => number): void {
    const { places, spanStarts } = this
    const sizes = new Uint32Array(MAX_GROUP_SIZE)
    for (let first = 0, row = 0; first < count; first += 2 ** SPAN_BITS, row += MAX_GROUP_SIZE) {
      spanStarts.set(sizes, row)
      for (let i = first, end = Math.min(count, first + 2 ** SPAN_BITS); i < end; i++) {
        const partition = partitionOf(places[i])
        places[i] = (partition << SPAN_BITS) | (sizes[partition]++ - spanStarts[row + partition])
      }
    }
  }
}

/** For one thread. Leaves the group's places in `numbering`. */
export function partitionGroup(
  thread: Thread,
  geometry: Geometry,
  group: Group,
  lists: Scanner[],
  numbering: Numbering,
): void {
  const { first, partitions } = group
  const count = group.end - first
  const owners = numbering.places.fill(UNPLACED, 0, count)
  const edges = new Float64Array(partitions)
  const room = edges.map((_, k) => geometry.size(group.firstPartition + k))
  /** Sets of partitions, as bits. */
  let withRoom = 2 ** partitions - 1
  let mirrors = 0

  function place(among: number): number {
    let best = -1
    for (let k = 0, set = among & withRoom || withRoom; set !== 0; k++, set >>>= 1)
      if (set & 1 && (best < 0 || edges[k] < edges[best])) best = k
    if (--room[best] === 0) withRoom ^= 1 << best
    return best
  }

  // Edges to placed vertices go first: they bring mirrors about that the others can share.
  const follow: StretchVisitor = (targets, from, to) => {
    let unplaced = 0
    let set = mirrors
    for (let edge = from; edge < to; edge++) {
      const i = targets[edge] - first
      if (i < 0 || i >= count) continue
      const owner = owners[i]
      if (owner === UNPLACED) unplaced++
      else {
        set |= 1 << owner
        edges[owner]++
      }
    }
    for (let edge = from; unplaced > 0; edge++) {
      const i = targets[edge] - first
      if (i < 0 || i >= count || owners[i] !== UNPLACED) continue
      owners[i] = place(set)
      set |= 1 << owners[i]
      edges[owners[i]]++
      unplaced--
    }
    mirrors = set
  }

  for (let source = 0; source < geometry.vertices; source++) {
    if ((source & POLL_MASK) === 0) {
      thread.throwIfStopped()
      thread.progress(
        'partitioning',
        group.index * geometry.vertices + source,
        geometry.groups * geometry.vertices,
      )
    }
    const i = source - first
    mirrors = i >= 0 && i < count && owners[i] !== UNPLACED ? 1 << owners[i] : 0
    for (let list = 0; list < lists.length; list++) lists[list].scan(source, follow)
  }
  // What no edge leads to fills the room that is left.
  numbering.index(count, (owner) => (owner === UNPLACED ? place(0) : owner))
}
