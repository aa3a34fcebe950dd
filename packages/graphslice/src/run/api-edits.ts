// A GraphSlice program's changes to a few edges, made in its slice, its degrees and its lists.

import { type Arcs, atSources } from '../slice/arcs.js'
import type { ListsWithFields } from '../slice/edge-fields.js'
import { withRoom } from '../slice/growing.js'
import { ListEditor } from '../slice/list-editor.js'
import type { NumberTable } from '../slice/number-table.js'
import { SliceEditor } from '../slice/slice-editor.js'
import { tellOwners, type WorkerEnv } from '../slice/worker-env.js'
import type { WorkerState } from './api-objects.js'

export class EdgeEdits {
  private readonly editor: SliceEditor
  private readonly listEditors = new WeakMap<ListsWithFields, ListEditor>()

  constructor(
    private readonly env: WorkerEnv,
    private readonly state: WorkerState,
    private readonly indices: NumberTable,
  ) {
    const { slice } = state
    // Later jobs get the slice as it was.
    for (const name of ['slots', 'outDegrees', 'inDegrees'] as const)
      slice[name] = withRoom(slice[name])
    if (!state.ownsWeights) slice.weights = withRoom(slice.weights)
    state.ownsWeights = true
    this.editor = new SliceEditor(env, slice, indices)
  }

  /** Collective. */
  apply(changes: Arcs): void {
    const { env, state, indices } = this
    const outgoing = atSources(env, changes, true)
    const { incoming, removed, edgeColumns } = this.editor.edit(outgoing, state.edgeColumns)
    state.edgeColumns = edgeColumns
    for (const [side, degrees, arcs, losers] of [
      ['out', state.slice.outDegrees, outgoing, removed.sources],
      ['in', state.slice.inDegrees, incoming, removed.targets],
    ] as const) {
      for (const rank of tellOwners(env, losers.view).ranks) degrees[indices.find(rank)]--
      for (const [arc, rank] of arcs.sources.view.entries())
        if (arcs.isAdded(arc)) degrees[indices.find(rank)]++
      const lists = state.lists[side]
      if (lists) this.editLists(lists, arcs)
    }
  }

  private editLists(lists: ListsWithFields, changes: Arcs): void {
    const editor = this.listEditors.get(lists) ?? new ListEditor(lists)
    this.listEditors.set(lists, editor)
    editor.columns = [lists.neighbours, lists.values, ...lists.columns]
    changes.forEachSource((rank, arcs) => {
      const index = this.indices.find(rank)
      if (index < 0) return
      const neighbourAt = (arc: number) => changes.targets.array[arc]
      editor.remove(index, arcs.map(neighbourAt))
      const added = arcs.filter((arc) => changes.isAdded(arc))
      editor.insert(
        index,
        added.map((arc) => [neighbourAt(arc), ...changes.rowOf(arc)]),
      )
    })
    const [neighbours, values, ...columns] = editor.columns
    Object.assign(lists, {
      offsets: editor.offsets,
      ends: editor.ends,
      neighbours,
      values,
      columns,
    })
  }
}
