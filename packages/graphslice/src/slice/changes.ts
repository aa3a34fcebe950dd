// The changes that a program asks for in one superstep. They are made together, by slicing anew:
// first edges are removed, then vertices, then vertices are added, and last edges.

import { ProgramError } from '@graphmill/runtime'
import type { NumberArray } from '@graphmill/runtime/internal'
import { ArcBatches, type ArcSink, inWaves } from './arc-router.js'
import { redeem, ticketOf, valueOfEdge } from './edge-fields.js'
import { doubles, groupBy, Pairs, rowsAt, words } from './growing.js'
import { wordTable } from './number-table.js'
import { askAboutEnds, forEachArc } from './reslice.js'
import { type Slice, sourceOf, targetOf } from './slice.js'
import { SliceBuilder } from './slice-builder.js'
import { askOwners, tellOwners, type WorkerEnv } from './worker-env.js'

/** In place of a degree. */
const GONE = -1

class Arcs {
  readonly sources = words()
  readonly targets = words()
  /** Rows of `width` numbers: the weight, and then any fields. */
  readonly values = doubles()

  constructor(readonly width: number) {}

  push(source: number, target: number, row?: Float64Array, at = 0): void {
    this.sources.push(source)
    this.targets.push(target)
    if (row) this.values.copy(row, at, this.width)
  }
}

export class Changes {
  readonly addedVertices: Pairs
  readonly removedVertices = words()
  readonly addedArcs: Arcs
  readonly removedArcs = new Arcs(0)

  constructor(vertexWidth: number, edgeWidth: number) {
    this.addedVertices = new Pairs(vertexWidth)
    this.addedArcs = new Arcs(edgeWidth)
  }

  get count(): number {
    const { addedVertices, removedVertices, addedArcs, removedArcs } = this
    return (
      addedVertices.keys.length +
      removedVertices.length +
      addedArcs.sources.length +
      removedArcs.sources.length
    )
  }
}

export interface Changed {
  slice: Slice
  /** The vertices that stay come first, in their order: each one's old index. */
  kept: Uint32Array
  /** The rows of the new vertices, which follow. */
  added: Float64Array
  edgeColumns: NumberArray[]
}

/** Of several that add one vertex or edge, the least wins, so that the workers' order does not show. */
function compareRows(rows: Float64Array, width: number, a: number, b: number): number {
  for (let part = 0; part < width; part++) {
    const [first, second] = [rows[a * width + part], rows[b * width + part]]
    if (first !== second) return first < second ? -1 : 1
  }
  return 0
}

/** Collective. Each arc once, at its source's owner. Tickets could not be merged as weights are. */
function withoutRepeats(env: WorkerEnv, { sources, targets, values, width }: Arcs): Arcs {
  const { ranks, numbers } = tellOwners(env, sources.view, values.view, width)
  const ends = tellOwners(env, sources.view, Float64Array.from(targets.view), 1).numbers
  const order = new Uint32Array(ranks.length)
    .map((_, i) => i)
    .sort((a, b) => ranks[a] - ranks[b] || ends[a] - ends[b] || compareRows(numbers, width, a, b))
  const arcs = new Arcs(width)
  for (const [at, i] of order.entries())
    if (at === 0 || ranks[i] !== ranks[order[at - 1]] || ends[i] !== ends[order[at - 1]])
      arcs.push(ranks[i], ends[i], numbers, i * width)
  return arcs
}

/** Collective. */
export function applyChanges(
  env: WorkerEnv,
  slice: Slice,
  edgeColumns: NumberArray[],
  changes: Changes,
): Changed {
  const { addedVertices, removedArcs } = changes
  const hasFields = edgeColumns.length > 0
  const addedArcs = hasFields ? withoutRepeats(env, changes.addedArcs) : changes.addedArcs
  const removed = wordTable()
  for (const rank of tellOwners(env, changes.removedVertices.view).ranks) removed.intern(rank)
  const kept = new Uint32Array(slice.ranks.length)
    .map((_, i) => i)
    .filter((i) => removed.find(slice.ranks[i]) < 0)
  const vertices = wordTable(kept.map((i) => slice.ranks[i]))
  const { width } = addedVertices
  const offered = tellOwners(env, ...addedVertices.take(), width)
  const winners = words()
  for (const [i, rank] of offered.ranks.entries()) {
    const index = vertices.intern(rank) - kept.length
    if (index === winners.length) winners.push(i)
    else if (index >= 0 && compareRows(offered.numbers, width, i, winners.array[index]) < 0)
      winners.array[index] = i
  }

  // Near enough to choose the separators: removals are not taken off.
  const degrees = new Float64Array(vertices.keys.length).map((_, i) =>
    i < kept.length ? slice.outDegrees[kept[i]] : 0,
  )
  const indexOfEnd = (rank: number) => {
    if (vertices.find(rank) >= 0) return vertices.find(rank)
    throw new ProgramError(
      `an edge was added at the rank ${rank}, which is no vertex. Add the vertex too.`,
    )
  }
  askOwners(env, addedArcs.targets.view, indexOfEnd)
  askOwners(env, addedArcs.sources.view, (rank) => degrees[indexOfEnd(rank)]++)
  const addedDegrees = askOwners(
    env,
    addedArcs.sources.view,
    (rank) => degrees[vertices.find(rank)],
  )
  const old = askAboutEnds(env, slice, (rank) =>
    removed.find(rank) < 0 ? degrees[vertices.find(rank)] : GONE,
  )

  const isWeighted = !env.network.all(
    !hasFields && slice.weights.length === 0 && addedArcs.values.view.every((value) => value === 1),
  )
  const isDropped = droppedArcs(env, slice, [removedArcs, addedArcs])
  const builder = new SliceBuilder(env, vertices.keys.view, isWeighted)
  const edges = slice.slots.length
  const batches = new ArcBatches(env, isWeighted, edges)
  inWaves(env, batches, builder.accept, (flush) => {
    let edge = -1
    forEachArc(slice, (separator, slot, weight) => {
      if (isDropped[++edge] || old.sources[separator] === GONE || old.targets[slot] === GONE) return
      batches.route(
        old.sources[separator] > env.threshold,
        sourceOf(slice, separator),
        targetOf(slice, slot),
        hasFields ? ticketOf(env, edge) : weight,
      )
      flush()
    })
    for (let i = 0; i < addedArcs.sources.length; i++) {
      batches.route(
        addedDegrees[i] > env.threshold,
        addedArcs.sources.array[i],
        addedArcs.targets.array[i],
        hasFields ? ticketOf(env, edges + i) : addedArcs.values.array[i],
      )
      flush()
    }
  })
  const changed = {
    slice: builder.finish(Math.min),
    kept,
    added: rowsAt(offered.numbers, width, winners.view),
  }
  if (!hasFields) return { ...changed, edgeColumns }
  const valueAt = (position: number, part: number) =>
    position < edges
      ? valueOfEdge(slice, edgeColumns, position, part)
      : addedArcs.values.array[(position - edges) * addedArcs.width + part]
  // The sums of tickets mean nothing, and this API never asks for them.
  changed.slice.outWeights = new Float64Array(0)
  return { ...changed, edgeColumns: redeem(env, changed.slice.weights, edgeColumns, valueAt) }
}

/** Collective. Marks the slice's edges that are among some arcs. An added edge replaces an old one. */
function droppedArcs(env: WorkerEnv, slice: Slice, lists: Arcs[]): Uint8Array {
  const { offsets, slots, ranks } = slice
  const [vertices, hubs] = [ranks, slice.postRanks].map((keys) => wordTable(keys))
  const separators = words()
  const targets = words()
  const accept: ArcSink = (isHub, ends) => {
    for (let i = 0; i < ends.length; i += 2) {
      const number = (isHub ? hubs : vertices).find(ends[i])
      if (number < 0) continue
      separators.push(isHub ? ranks.length + number : number)
      targets.push(ends[i + 1])
    }
  }
  const batches = new ArcBatches(env, false)
  inWaves(env, batches, accept, (flush) => {
    for (const { sources, targets: ends } of lists) {
      for (const [i, source] of sources.view.entries()) {
        // It is in one of two places.
        for (const isHub of [false, true]) batches.route(isHub, source, ends.array[i], 1)
        flush()
      }
    }
  })

  const isDropped = new Uint8Array(slots.length)
  const { order, starts } = groupBy(
    separators.length,
    offsets.length - 1,
    (i) => separators.array[i],
  )
  for (let separator = 0; separator + 1 < offsets.length; separator++) {
    if (starts[separator] === starts[separator + 1]) continue
    const named = wordTable()
    for (const i of order.subarray(starts[separator], starts[separator + 1]))
      named.intern(targets.array[i])
    for (let edge = offsets[separator]; edge < offsets[separator + 1]; edge++)
      isDropped[edge] = Number(named.find(targetOf(slice, slots[edge])) >= 0)
  }
  return isDropped
}
