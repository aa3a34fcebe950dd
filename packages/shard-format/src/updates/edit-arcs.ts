// Folds a batch of changed edges into a store's patch. It reads only the lists that they touch.

import { InputError } from '@graphmill/runtime'
import type { EdgeDirection } from '../graph-info.js'
import { type StoreHandle, StoreReader } from '../store-reader.js'
import { firstWhere, Insertions } from './insertions.js'
import { type Edits, emptyPatch, newEdits, newVerticesOf, type Patch } from './patch.js'
import { Recount } from './recount.js'

/** What becomes of an edge that is there. `remove` adds none that is not. */
export type WeightRule = 'remove' | 'keep' | 'replace' | 'min' | 'max' | 'sum'

/** Between vertices of the store. No edge comes twice, in an undirected graph not reversed either. */
export interface ArcChanges {
  sources: Uint32Array
  targets: Uint32Array
  /** Absent if each weighs 1. */
  weights?: Float64Array
  rule: WeightRule
}

/** NaN is the weight of an arc that is not there. */
const RULES: Record<WeightRule, (old: number, given: number) => number> = {
  remove: () => Number.NaN,
  keep: (old) => old,
  replace: (_, given) => given,
  min: Math.min,
  max: Math.max,
  sum(old, given) {
    if (!Number.isNaN(old + given)) return old + given
    throw new InputError('An edge gets the weights inf and -inf, which have no sum.')
  },
}

/** The same store with the changes made. Nothing is written. */
export function editArcs(store: StoreHandle, changes: ArcChanges) {
  const { graph, files } = store
  const old = store.patch ?? emptyPatch(graph)
  const recount = new Recount(store, changes.weights !== undefined)
  const patch = { ...old }
  for (const direction of graph.directed ? (['out', 'in'] as const) : (['out'] as const)) {
    const base = new BaseLists(store, old, direction)
    const arcs = sortedArcs(changes, graph.directed ? [direction] : ['out', 'in'])
    patch[direction] = fold(old[direction], arcs, changes, base, (...change) =>
      recount.note(direction, ...change),
    )
  }
  return { store: { graph: recount.finish(files, patch), files, patch }, ...recount.tally }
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
  const digits = new Uint16Array(keys.buffer)
  let [order, spare] = [new Uint32Array(count).map((_, i) => i), new Uint32Array(count)]
  for (let digit = 0; digit < 4; digit++) {
    const starts = new Uint32Array(2 ** 16 + 1)
    for (let i = 0; i < count; i++) starts[digits[4 * i + digit] + 1]++
    for (let value = 1; value < starts.length; value++) starts[value] += starts[value - 1]
    for (let i = 0; i < count; i++) spare[starts[digits[4 * order[i] + digit]]++] = order[i]
    ;[order, spare] = [spare, order]
  }
  return order
}

/** Finds arcs in the base's files. */
class BaseLists {
  /** Of the arc that was last looked for. */
  position = 0
  private readonly lists: ReturnType<StoreReader['adjacency']>
  private readonly numbering: Insertions

  constructor({ files }: StoreHandle, patch: Patch, direction: EdgeDirection) {
    this.lists = new StoreReader({ graph: patch.base, files }).adjacency(direction)
    this.numbering = new Insertions(newVerticesOf(patch), patch.base.vertices)
  }

  /** Returns the weight. Arcs must be looked for in ascending order. */
  find(owner: number, neighbour: number): number {
    const { lists, numbering } = this
    const [oldOwner, oldNeighbour] = [numbering.oldOf(owner), numbering.oldOf(neighbour)]
    const start = Math.max(this.position, lists.start(oldOwner))
    const end = numbering.has(owner) ? start : lists.start(oldOwner + 1)
    this.position = firstWhere(end, (arc) => lists.target(arc) >= oldNeighbour, start)
    const isThere =
      this.position < end &&
      lists.target(this.position) === oldNeighbour &&
      !numbering.has(neighbour)
    return isThere ? lists.weight(this.position) : Number.NaN
  }
}

function fold(
  old: Edits,
  { owners, neighbours, places }: ReturnType<typeof sortedArcs>,
  { weights, rule }: ArcChanges,
  base: BaseLists,
  note: (owner: number, neighbour: number, before: number, after: number) => void,
): Edits {
  const edits = newEdits(old.owners.length + owners.length)
  let count = 0
  function put(owner: number, neighbour: number, position: number, weight: number, shift: number) {
    edits.owners[count] = owner
    edits.neighbours[count] = neighbour
    edits.positions[count] = position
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
      put(
        old.owners[next],
        old.neighbours[next],
        old.positions[next],
        old.weights[next],
        shiftOf(next),
      )
  }

  for (let i = 0; i < owners.length; i++) {
    const [owner, neighbour] = [owners[i], neighbours[i]]
    keepBefore(owner, neighbour)
    const stored = base.find(owner, neighbour)
    let before = stored
    if (old.owners[next] === owner && old.neighbours[next] === neighbour) {
      before = shiftOf(next) < 0 ? Number.NaN : old.weights[next]
      next++
    }
    const given = weights ? weights[places[i]] : 1
    const after = Number.isNaN(before) && rule !== 'remove' ? given : RULES[rule](before, given)
    note(owner, neighbour, before, after)
    const shift = Number(Number.isNaN(stored)) - Number(Number.isNaN(after))
    if (!Object.is(after, stored))
      put(owner, neighbour, base.position, shift < 0 ? 0 : after, shift)
  }
  keepBefore(Infinity, 0)
  return {
    owners: edits.owners.subarray(0, count),
    neighbours: edits.neighbours.subarray(0, count),
    positions: edits.positions.subarray(0, count),
    weights: edits.weights.subarray(0, count),
    shifts: edits.shifts.subarray(0, count + 1),
  }
}
