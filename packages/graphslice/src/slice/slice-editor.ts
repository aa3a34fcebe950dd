// Changes a few edges of a slice where they lie. An added edge goes into its source's PreSeparator,
// even a hub's, so no worker gains a PostSeparator and all that the others know of it stays true.

import { ProgramError } from '@graphmill/runtime'
import type { NumberArray } from '@graphmill/runtime/internal'
import { Arcs, atSources } from './arcs.js'
import { extended, withRoom } from './growing.js'
import { ListEditor } from './list-editor.js'
import { type NumberTable, wordTable } from './number-table.js'
import { type Slice, targetOf } from './slice.js'
import { askOwners, type WorkerEnv } from './worker-env.js'

/** An edit costs about as much as slicing so many arcs, and more would leave hubs unrecognised. */
const ARCS_PER_EDIT = 64
const ALWAYS_FEW = 256

/** Whether edits since the last slicing are too few to slice a graph of so many arcs anew. */
export const areFew = (edits: number, arcs: number) =>
  edits <= Math.max(ALWAYS_FEW, arcs / ARCS_PER_EDIT)

export function indexOfEnd(vertices: NumberTable, rank: number): number {
  const index = vertices.find(rank)
  if (index >= 0) return index
  throw new ProgramError(
    `an edge was added at the rank ${rank}, which is no vertex. Add the vertex too.`,
  )
}

export interface Edited {
  /** The changes that end at this worker's vertices, reversed and in order. */
  incoming: Arcs
  /** The edges that this worker had, and has removed or replaced. */
  removed: Arcs
  edgeColumns: NumberArray[]
}

/** It changes the slice and its edges' arrays in place, and leaves the degrees to its caller. */
export class SliceEditor {
  private readonly lists: ListEditor
  /** Both by rank. */
  private readonly ghosts: NumberTable
  private readonly posts: NumberTable

  constructor(
    private readonly env: WorkerEnv,
    private readonly slice: Slice,
    private readonly vertices: NumberTable,
  ) {
    this.lists = new ListEditor(slice)
    slice.offsets = this.lists.offsets
    slice.ends = this.lists.ends
    slice.ghostRanks = withRoom(slice.ghostRanks)
    slice.ghostIndices = withRoom(slice.ghostIndices)
    this.ghosts = wordTable(slice.ghostRanks)
    this.posts = wordTable(slice.postRanks)
  }

  /** Collective. The changes are at their sources, in order. Those for a pair of vertices replace its edges. */
  edit(changes: Arcs, edgeColumns: NumberArray[] = []): Edited {
    const { env, slice, lists, vertices } = this
    const added = Array.from(changes.targets.view.keys()).filter((arc) => changes.isAdded(arc))
    const addedTargets = Uint32Array.from(added, (arc) => changes.targets.array[arc])
    const indices = askOwners(env, addedTargets, (rank) => indexOfEnd(vertices, rank))
    for (const [i, rank] of addedTargets.entries()) this.addGhost(rank, indices[i])
    const incoming = atSources(env, changes.reversed())

    const isWeighted = slice.weights.length > 0 || added.some((arc) => changes.rowOf(arc)[0] !== 1)
    if (isWeighted && slice.weights.length === 0)
      slice.weights = withRoom(slice.weights, slice.slots.length).fill(1)
    lists.columns = [slice.slots, ...(isWeighted ? [slice.weights] : []), ...edgeColumns]
    const removed = new Arcs(0)
    const remove = (separator: number, source: number, targets: number[]) => {
      const slots = targets.map((rank) => this.slotOf(rank))
      for (const slot of lists.remove(separator, slots)) removed.push(source, targetOf(slice, slot))
    }
    for (const [hub, targets] of this.byHub(incoming))
      remove(slice.ranks.length + this.posts.find(hub), hub, targets)
    changes.forEachSource((source, arcs) => {
      const targetAt = (arc: number) => changes.targets.array[arc]
      const rows = arcs
        .filter((arc) => changes.isAdded(arc))
        .map((arc) => [this.slotOf(targetAt(arc)), ...changes.rowOf(arc).subarray(+!isWeighted)])
      if (rows.length === 0 && vertices.find(source) < 0) return
      const index = indexOfEnd(vertices, source)
      remove(index, source, arcs.map(targetAt))
      lists.insert(index, rows)
    })
    const [slots, ...further] = lists.columns
    slice.slots = slots as Uint32Array
    if (isWeighted) slice.weights = further.shift() as Float64Array
    return { incoming, removed, edgeColumns: further }
  }

  /** -1 if no edge here ends there. */
  private slotOf(rank: number): number {
    const index = this.vertices.find(rank)
    if (index >= 0) return index
    const ghost = this.ghosts.find(rank)
    return ghost < 0 ? -1 : this.slice.ranks.length + ghost
  }

  private addGhost(rank: number, index: number): void {
    const { slice } = this
    if (this.slotOf(rank) >= 0) return
    const ghost = this.ghosts.intern(rank)
    slice.ghostRanks = extended(slice.ghostRanks, ghost + 1)
    slice.ghostIndices = extended(slice.ghostIndices, ghost + 1)
    slice.ghostRanks[ghost] = rank
    slice.ghostIndices[ghost] = index
  }

  /** The targets of the changes whose sources have a PostSeparator here. */
  private byHub({ sources: targets, targets: sources }: Arcs): Map<number, number[]> {
    const byHub = new Map<number, number[]>()
    for (const [arc, source] of sources.view.entries()) {
      if (this.posts.find(source) < 0) continue
      if (!byHub.has(source)) byHub.set(source, [])
      byHub.get(source)?.push(targets.array[arc])
    }
    return byHub
  }
}
