// The changes that a program asks for in one superstep, and how to make them all by slicing anew:
// first edges are removed, then vertices, then vertices are added, and last edges.

import type { NumberArray } from '@graphmill/runtime/internal'
import { ArcBatches, type ArcSink, inWaves } from './arc-router.js'
import { Arcs, atSources, compareRows } from './arcs.js'
import { withDegrees } from './degrees.js'
import { redeem, ticketOf, valueOfEdge } from './edge-fields.js'
import { groupBy, Pairs, rowsAt, words } from './growing.js'
import { wordTable } from './number-table.js'
import { askAboutEnds, forEachArc } from './reslice.js'
import { addressOf } from './separator-batches.js'
import { type Slice, targetOf } from './slice.js'
import { SliceBuilder } from './slice-builder.js'
import { indexOfEnd } from './slice-editor.js'
import { askOwners, tellOwners, type WorkerEnv } from './worker-env.js'

/** In place of an address. */
const GONE = -1

export class Changes {
  readonly addedVertices: Pairs
  readonly removedVertices = words()
  readonly arcs: Arcs

  constructor(vertexWidth: number, edgeWidth: number) {
    this.addedVertices = new Pairs(vertexWidth)
    this.arcs = new Arcs(edgeWidth)
  }

  get hasVertices(): boolean {
    return this.addedVertices.keys.length + this.removedVertices.length > 0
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

function additionsOf(arcs: Arcs): Arcs {
  const added = new Arcs(arcs.width)
  for (const [arc, source] of arcs.sources.view.entries())
    if (arcs.isAdded(arc))
      added.push(source, arcs.targets.array[arc], arcs.values.array, arc * arcs.width)
  return added
}

/** Collective. */
export function applyChanges(
  env: WorkerEnv,
  slice: Slice,
  edgeColumns: NumberArray[],
  changes: Changes,
  threshold: number,
): Changed {
  const { addedVertices } = changes
  const hasFields = edgeColumns.length > 0
  // Tickets could not be merged as weights are.
  const addedArcs = additionsOf(hasFields ? atSources(env, changes.arcs, true) : changes.arcs)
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
  askOwners(env, addedArcs.sources.view, (rank) => degrees[indexOfEnd(vertices, rank)]++)
  const isWeighted = !env.network.all(
    !hasFields && slice.weights.length === 0 && addedArcs.values.view.every((value) => value === 1),
  )
  const isDropped = droppedArcs(env, slice, changes.arcs)
  const builder = new SliceBuilder(env, vertices.keys.view, isWeighted)
  const addressAt = (index: number) =>
    addressOf(builder.places.first + index, degrees[index] > threshold)
  const [addedSources, addedTargets] = [addedArcs.sources, addedArcs.targets].map(({ view }) =>
    askOwners(env, view, (rank) => addressAt(indexOfEnd(vertices, rank))),
  )
  const old = askAboutEnds(env, slice, (rank) =>
    removed.find(rank) < 0 ? addressAt(vertices.find(rank)) : GONE,
  )
  const edges = slice.slots.length
  builder.collect(edges, (batches, flush) => {
    forEachArc(slice, (separator, slot, weight, edge) => {
      const [source, target] = [old.sources[separator], old.targets[slot]]
      if (isDropped[edge] || source === GONE || target === GONE) return
      batches.addBetween(source, target, hasFields ? ticketOf(env, edge) : weight)
      flush()
    })
    for (let i = 0; i < addedSources.length; i++) {
      const value = hasFields ? ticketOf(env, edges + i) : addedArcs.values.array[i]
      batches.addBetween(addedSources[i], addedTargets[i], value)
      flush()
    }
  })
  const changed = {
    // This API never asks for the sums of weights.
    slice: withDegrees(env.network, builder.finish(Math.min), false),
    kept,
    added: rowsAt(offered.numbers, width, winners.view),
  }
  if (!hasFields) return { ...changed, edgeColumns }
  const valueAt = (position: number, part: number) =>
    position < edges
      ? valueOfEdge(slice, edgeColumns, position, part)
      : addedArcs.values.array[(position - edges) * addedArcs.width + part]
  return { ...changed, edgeColumns: redeem(env, changed.slice.weights, edgeColumns, valueAt) }
}

/** Collective. Marks the slice's edges that are among some arcs. An added edge replaces an old one. */
function droppedArcs(env: WorkerEnv, slice: Slice, arcs: Arcs): Uint8Array {
  const { offsets, ends: separatorEnds, slots, ranks } = slice
  const [vertices, hubs] = [ranks, slice.postRanks].map((keys) => wordTable(keys))
  const separators = words()
  const targets = words()
  const accept: ArcSink = (ends) => {
    for (let i = 0; i < ends.length; i += 2) {
      const [own, post] = [vertices.find(ends[i]), hubs.find(ends[i])]
      if (own >= 0) separators.push(own)
      if (post >= 0) separators.push(ranks.length + post)
      while (targets.length < separators.length) targets.push(ends[i + 1])
    }
  }
  const batches = new ArcBatches(env, false, accept)
  inWaves(env, batches, undefined, (flush) => {
    for (const [i, source] of arcs.sources.view.entries()) {
      const target = arcs.targets.array[i]
      // It is in one of two places.
      for (const end of [source, target]) batches.add(env.ownerOf(end), source, target)
      flush()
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
    for (let edge = offsets[separator]; edge < separatorEnds[separator]; edge++)
      isDropped[edge] = Number(named.find(targetOf(slice, slots[edge])) >= 0)
  }
  return isDropped
}
