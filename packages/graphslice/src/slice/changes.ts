// The changes that a program asks for in one superstep. They are made together, by slicing anew:
// first edges are removed, then vertices, then vertices are added, and last edges.

import { ProgramError } from '@graphmill/runtime'
import { ArcBatches, type ArcSink, inWaves } from './arc-router.js'
import { doubles, groupBy, Pairs, words } from './growing.js'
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
  readonly values = doubles()

  push(source: number, target: number, value = 0): void {
    this.sources.push(source)
    this.targets.push(target)
    this.values.push(value)
  }
}

export class Changes {
  readonly addedVertices = new Pairs()
  readonly removedVertices = words()
  readonly addedArcs = new Arcs()
  readonly removedArcs = new Arcs()

  get count(): number {
    const { addedVertices, removedVertices, addedArcs, removedArcs } = this
    return (
      addedVertices.keys.length +
      removedVertices.length +
      addedArcs.values.length +
      removedArcs.values.length
    )
  }
}

export interface Changed {
  slice: Slice
  /** The vertices that stay come first, in their order: each one's old index. */
  kept: Uint32Array
  /** Of the new vertices, which follow. */
  values: Float64Array
}

/** Collective. */
export function applyChanges(env: WorkerEnv, slice: Slice, changes: Changes): Changed {
  const { addedArcs, removedArcs } = changes
  const removed = wordTable()
  for (const rank of tellOwners(env, changes.removedVertices.view).ranks) removed.intern(rank)
  const kept = new Uint32Array(slice.ranks.length)
    .map((_, i) => i)
    .filter((i) => removed.find(slice.ranks[i]) < 0)
  const vertices = wordTable(kept.map((i) => slice.ranks[i]))
  // Of several that add one vertex, the least value wins, so that the workers' order does not show.
  const values = doubles()
  const added = tellOwners(env, ...changes.addedVertices.take())
  for (const [i, rank] of added.ranks.entries()) {
    const index = vertices.intern(rank) - kept.length
    if (index === values.length) values.push(added.numbers[i])
    else if (index >= 0) values.array[index] = Math.min(values.array[index], added.numbers[i])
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
    slice.weights.length === 0 && addedArcs.values.view.every((value) => value === 1),
  )
  const isDropped = droppedArcs(env, slice, [removedArcs, addedArcs])
  const builder = new SliceBuilder(env, vertices.keys.view, isWeighted)
  const batches = new ArcBatches(env, isWeighted)
  inWaves(env, batches, builder.accept, (flush) => {
    let edge = 0
    forEachArc(slice, (separator, slot, weight) => {
      if (isDropped[edge++] || old.sources[separator] === GONE || old.targets[slot] === GONE) return
      batches.route(
        old.sources[separator] > env.threshold,
        sourceOf(slice, separator),
        targetOf(slice, slot),
        weight,
      )
      flush()
    })
    for (const [i, value] of addedArcs.values.view.entries()) {
      batches.route(
        addedDegrees[i] > env.threshold,
        addedArcs.sources.array[i],
        addedArcs.targets.array[i],
        value,
      )
      flush()
    }
  })
  return { slice: builder.finish(Math.min), kept, values: values.view }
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
