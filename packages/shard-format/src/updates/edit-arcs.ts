// Folds changed edges into a store's patch. It reads only the lists that they touch.

import type { Pacer } from '@graphmill/runtime/internal'
import { BaseLists } from '../patch/base-lists.js'
import { type Edits, emptyPatch, newEdits } from '../patch/patch.js'
import { type StoreHandle, StoreReader } from '../read/store-reader.js'
import type { EdgeDirection } from '../schema/graph-info.js'
import { Recount } from './recount.js'
import { RULES, type WeightRule } from './rules.js'

/** Between vertices of the store. No edge comes twice, in an undirected graph not reversed either. */
export interface ArcChanges {
  sources: Uint32Array
  targets: Uint32Array
  /** Absent if each weighs 1. */
  weights?: Float64Array
  rule: WeightRule
}

/** The same store with the changes made. Nothing is written. */
export async function editArcs(store: StoreHandle, changes: ArcChanges, pacer: Pacer) {
  const { graph, files } = store
  const old = store.patch ?? emptyPatch(graph)
  const patch = { ...old }
  const base = new StoreReader({ graph: old.base, files })
  const listsOf = (direction: EdgeDirection) =>
    new BaseLists(old, direction, (name) => base.file(name))
  const lists = listsOf('out')
  const recount = new Recount(
    graph,
    (direction) => listsOf(direction).degreeOf,
    changes.weights !== undefined,
  )
  const stored = new Float64Array(changes.sources.length)
  const total = (graph.directed ? 3 : 4) * stored.length
  let done = 0
  const pause = () => pacer.pause('changing edges', done, total)
  for (const direction of graph.directed ? (['out', 'in'] as const) : (['out'] as const)) {
    const arcs = sortedArcs(changes, graph.directed ? [direction] : ['out', 'in'])
    const { owners, neighbours, places } = arcs
    // One look for each edge. Of two lists, the later vertex's is the shorter in degree order.
    for (let i = 0; direction === 'out' && i < owners.length; i++, done++) {
      if (graph.directed || owners[i] >= neighbours[i])
        stored[places[i]] = lists.weightOf(owners[i], neighbours[i])
      if (pacer.isDue()) await pause()
    }
    const folding = fold(old[direction], arcs, changes, stored, (...change) =>
      recount.note(direction, ...change),
    )
    for (let i = 0; i < owners.length; i++, done++) {
      folding.take(i)
      if (pacer.isDue()) await pause()
    }
    patch[direction] = folding.finish()
  }
  const edited = { graph: await recount.finish(files, patch, pacer), files, patch }
  return { store: edited, ...recount.tally }
}

/** By owner and neighbour, each with its place among the changes. */
function sortedArcs({ sources, targets }: ArcChanges, directions: EdgeDirection[]) {
  const all = new Uint32Array(2 * directions.length * sources.length)
  const given = new Uint32Array(all.length / 2)
  let count = 0
  for (const [pass, direction] of directions.entries()) {
    const [owners, neighbours] = direction === 'out' ? [sources, targets] : [targets, sources]
    for (let i = 0; i < owners.length; i++) {
      if (pass > 0 && owners[i] === neighbours[i]) continue
      all[2 * count] = neighbours[i]
      all[2 * count + 1] = owners[i]
      given[count++] = i
    }
  }
  const order = radixOrder(all, count)
  return {
    owners: order.map((arc) => all[2 * arc + 1]),
    neighbours: order.map((arc) => all[2 * arc]),
    places: order.map((arc) => given[arc]),
  }
}

/** The positions of 64-bit keys in ascending order of those. */
function radixOrder(keys: Uint32Array, count: number): Uint32Array {
  const digits = new Uint8Array(keys.buffer)
  let [order, spare] = [new Uint32Array(count).map((_, i) => i), new Uint32Array(count)]
  for (let digit = 0; digit < 8; digit++) {
    const starts = new Uint32Array(2 ** 8 + 1)
    for (let i = 0; i < count; i++) starts[digits[8 * i + digit] + 1]++
    if (starts.includes(count)) continue
    for (let value = 1; value < starts.length; value++) starts[value] += starts[value - 1]
    for (let i = 0; i < count; i++) spare[starts[digits[8 * order[i] + digit]]++] = order[i]
    ;[order, spare] = [spare, order]
  }
  return order
}

/** Takes each arc in turn. `inBase` has each change's weight in the base. */
function fold(
  old: Edits,
  { owners, neighbours, places }: ReturnType<typeof sortedArcs>,
  { weights, rule }: ArcChanges,
  inBase: Float64Array,
  note: (owner: number, neighbour: number, before: number, after: number) => void,
) {
  const edits = newEdits(old.owners.length + owners.length)
  let count = 0
  function put(owner: number, neighbour: number, weight: number, shift: number) {
    edits.owners[count] = owner
    edits.neighbours[count] = neighbour
    edits.weights[count] = weight
    edits.shifts[count + 1] = edits.shifts[count++] + shift
  }
  let next = 0
  const shiftOf = (edit: number) => old.shifts[edit + 1] - old.shifts[edit]
  function keepBefore(owner: number, neighbour: number): void {
    for (
      ;
      next < old.owners.length &&
      (old.owners[next] - owner || old.neighbours[next] - neighbour) < 0;
      next++
    )
      put(old.owners[next], old.neighbours[next], old.weights[next], shiftOf(next))
  }

  function take(i: number): void {
    const owner = owners[i]
    const neighbour = neighbours[i]
    keepBefore(owner, neighbour)
    const stored = inBase[places[i]]
    let before = stored
    if (old.owners[next] === owner && old.neighbours[next] === neighbour) {
      before = shiftOf(next) < 0 ? Number.NaN : old.weights[next]
      next++
    }
    const given = weights ? weights[places[i]] : 1
    const after = Number.isNaN(before) && rule !== 'remove' ? given : RULES[rule](before, given)
    note(owner, neighbour, before, after)
    const shift = Number(Number.isNaN(stored)) - Number(Number.isNaN(after))
    if (!Object.is(after, stored)) put(owner, neighbour, shift < 0 ? 0 : after, shift)
  }
  function finish(): Edits {
    keepBefore(Infinity, 0)
    return {
      owners: edits.owners.subarray(0, count),
      neighbours: edits.neighbours.subarray(0, count),
      positions: edits.positions.subarray(0, count),
      weights: edits.weights.subarray(0, count),
      shifts: edits.shifts.subarray(0, count + 1),
    }
  }
  return { take, finish }
}
