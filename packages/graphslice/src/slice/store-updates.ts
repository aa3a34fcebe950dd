// Brings the slice of a store's files, its base, up to date with the updates that wait in its buffer.

import type { View } from '@graphmill/engine/internal'
import type { StoreReader } from '@graphmill/shard-format'
import {
  type EdgeDirection,
  type Edits,
  firstWhere,
  Insertions,
  type Patch,
} from '@graphmill/shard-format/internal'
import { sidesOf } from '../views.js'
import { Arcs, atSources } from './arcs.js'
import { doubles, extended, sharedWords, sortedOrder, words } from './growing.js'
import { outWeightOf, scannerOf } from './list-window.js'
import { type NumberTable, wordTable } from './number-table.js'
import type { Slice } from './slice.js'
import { SliceEditor } from './slice-editor.js'
import { tellOwners, type WorkerEnv } from './worker-env.js'

/** Collective. It changes the slice in place. */
export function applyUpdates(env: WorkerEnv, slice: Slice, store: StoreReader, view: View): void {
  const patch = store.handle.patch as Patch
  env.tick({ phase: 'updating slices', done: 0 })
  if (patch.ranks.length > 0) addVertices(env, slice, patch, store.graph.weights !== undefined)
  const vertices = wordTable(slice.ranks)
  new SliceEditor(env, slice, vertices).edit(atSources(env, changesOf(env, store, patch, view)))
  updateDegrees(env, slice, vertices, store, patch)
  env.checkMemory()
}

/** New vertices move the ranks after them, and come last on their workers. */
function addVertices(
  { network, ownerOf }: WorkerEnv,
  slice: Slice,
  patch: Patch,
  isWeighted: boolean,
): void {
  const ranking = new Insertions(patch.ranks, patch.base.vertices)
  for (const ranks of [slice.ranks, slice.ghostRanks, slice.postRanks]) ranking.renumber(ranks)
  const added = patch.ranks.filter((rank) => ownerOf(rank) === network.worker)
  if (added.length === 0) return
  const { offsets, slots, fanOffsets } = slice
  const before = slice.ranks.length
  const after = before + added.length
  for (const name of ['ranks', 'outDegrees', 'inDegrees'] as const)
    slice[name] = extended(slice[name], after)
  slice.ranks.set(added, before)
  if (isWeighted) slice.outWeights = extended(slice.outWeights, after)
  slice.fanOffsets = extended(fanOffsets, after + 1).fill(fanOffsets[before], before)
  slice.offsets = sharedWords(offsets.length + added.length).fill(offsets[before], before, after)
  slice.offsets.set(offsets.subarray(0, before))
  slice.offsets.set(offsets.subarray(before), after)
  slice.ends = slice.offsets.subarray(1)
  // The ghosts' slots follow those of the vertices.
  for (let edge = 0; edge < slots.length; edge++)
    if (slots[edge] >= before) slots[edge] += added.length
}

/** This worker's share of one side's edits. */
const shareOf = ({ network }: WorkerEnv, { owners }: Edits) =>
  [0, 1].map((next) => Math.floor((owners.length * (network.worker + next)) / network.workers))

function hasEdit({ owners, neighbours }: Edits, owner: number, neighbour: number): boolean {
  const at = firstWhere(owners.length, (i) => (owners[i] - owner || neighbours[i] - neighbour) >= 0)
  return owners[at] === owner && neighbours[at] === neighbour
}

/** NaN where there is no arc. */
function weightFinder(store: StoreReader, side: EdgeDirection) {
  const { start, target, weight } = store.adjacency(side)
  return (owner: number, neighbour: number) => {
    const end = start(owner + 1)
    const arc = firstWhere(end, (each) => target(each) >= neighbour, start(owner))
    return arc < end && target(arc) === neighbour ? weight(arc) : Number.NaN
  }
}

/** For a share of the pairs of vertices that were edited, all the arcs that the view now has. */
function changesOf(env: WorkerEnv, store: StoreReader, patch: Patch, view: View): Arcs {
  const sides = sidesOf(view, store.graph)
  const changes = new Arcs(1)
  for (const side of sides) {
    const other = sides.find((each) => each !== side)
    const otherWeight = other && weightFinder(store, other)
    const { owners, neighbours, weights, shifts } = patch[side]
    for (let [edit, end] = shareOf(env, patch[side]); edit < end; edit++) {
      const [owner, neighbour] = [owners[edit], neighbours[edit]]
      if (other === 'out' && hasEdit(patch.out, owner, neighbour)) continue
      let found = Float64Array.of(
        shifts[edit + 1] < shifts[edit] ? Number.NaN : weights[edit],
        otherWeight?.(owner, neighbour) ?? Number.NaN,
      ).filter((weight) => !Number.isNaN(weight))
      if (view === 'simple' && found.length > 1)
        found = Float64Array.of(store.graph.weights ? found[0] + found[1] : 1)
      if (found.length === 0) changes.push(owner, neighbour)
      for (const at of found.keys()) changes.push(owner, neighbour, found, at)
    }
  }
  for (const { view: vertices } of [changes.sources, changes.targets])
    for (const i of sortedOrder(vertices)) vertices[i] = store.rankOfVertex(vertices[i])
  return changes
}

/** Collective. They are read again, since a sum of weights that was corrected would not be exact. */
function updateDegrees(
  env: WorkerEnv,
  slice: Slice,
  vertices: NumberTable,
  store: StoreReader,
  patch: Patch,
): void {
  const { directed, weights } = store.graph
  for (const side of sidesOf('both', store.graph)) {
    const lists = scannerOf(store, side)
    const isWeighed = weights !== undefined && side === 'out'
    const [ranks, rows] = [words(), doubles()]
    const { owners } = patch[side]
    for (let [edit, end] = shareOf(env, patch[side]); edit < end; edit++) {
      if (owners[edit] === owners[edit - 1]) continue
      ranks.push(store.rankOfVertex(owners[edit]))
      rows.push(lists.degree(owners[edit]))
      rows.push(isWeighed ? outWeightOf(lists, owners[edit]) : 0)
    }
    const told = tellOwners(env, ranks.view, rows.view, 2)
    for (const [i, rank] of told.ranks.entries()) {
      const index = vertices.find(rank)
      if (side === 'out') slice.outDegrees[index] = told.numbers[2 * i]
      if (side === 'in' || !directed) slice.inDegrees[index] = told.numbers[2 * i]
      if (isWeighed) slice.outWeights[index] = told.numbers[2 * i + 1]
    }
  }
}
