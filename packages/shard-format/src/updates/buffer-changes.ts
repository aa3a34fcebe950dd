// A small update, which goes into the store's patch. It reads only the ids and lists that it touches.

import type { RunControl } from '@graphmill/runtime'
import { KIB, Pacer } from '@graphmill/runtime/internal'
import { patchBytes } from '../patch/patch.js'
import { type StoreHandle, type StoreReader, scatteredReader } from '../read/store-reader.js'
import { ABSENT } from '../reorder/arc-reader.js'
import { arcCount, type GraphInfo } from '../schema/graph-info.js'
import { addVertices, type NewIds } from './add-vertices.js'
import { editArcs } from './edit-arcs.js'
import type { Changes, EdgeTally, WeightRule } from './rules.js'

const CACHE_BYTES = 256 * KIB
/** In a patch: an edge's two arcs, and a new vertex without its id. */
const [EDGE_BYTES, VERTEX_BYTES] = [56, 12]
/** Of the memory, garbage included: for an edge or a vertex, and for each byte of an id or of the old patch. */
const [ITEM_BYTES, COPIES] = [256, 5]

/** A file that is undirected changes both directions of a directed graph. */
export const changedEdges = (changes: GraphInfo, { directed }: GraphInfo) =>
  directed ? arcCount(changes) : changes.edges

/** About what the changes would add to a patch, where most ids are old ones, and the most memory that takes. */
export function bufferingNeeds({ graph, patch }: StoreHandle, all: StoreReader[]) {
  let [editBytes, memoryBytes] = [0, patch ? COPIES * patchBytes(patch) : 0]
  for (const changes of all) {
    const { vertices, ids } = changes.graph
    const edges = changedEdges(changes.graph, graph)
    const idBytes = changes.file(ids.kind === 'text' ? 'ids.text' : 'ids.integers').bytes
    editBytes += Math.max(EDGE_BYTES * edges, VERTEX_BYTES * vertices, idBytes / COPIES)
    memoryBytes += ITEM_BYTES * (edges + 2 * vertices) + COPIES * idBytes
  }
  return { editBytes, memoryBytes }
}

/** The same store with the changes in its patch. Nothing is written. The additions' ids must be of its kind. */
export async function bufferChanges(
  old: StoreHandle,
  { removals, additions, rule }: Changes<StoreReader>,
  control: RunControl,
): Promise<{ store: StoreHandle; tally: EdgeTally }> {
  const pacer = new Pacer(control)
  const tally = { added: 0, removed: 0, reweighted: 0 }
  let store = old
  async function apply(changes: StoreReader, how: WeightRule): Promise<void> {
    const found = await lookUp(store, changes, how !== 'remove', pacer)
    store = found.store
    if (changes.graph.edges === 0) return
    await pacer.pause('changing edges', 0, 1)
    const arcs = await arcsOf(changes, store.graph, found.vertices, pacer)
    const weights = how === 'remove' ? undefined : arcs.weights
    const edited = await editArcs(store, { ...arcs, weights, rule: how }, pacer)
    for (const name of ['added', 'removed', 'reweighted'] as const) tally[name] += edited[name]
    store = edited.store
  }
  if (removals) await apply(removals, 'remove')
  if (additions) await apply(additions, rule)
  return { store, tally }
}

/** Each id's vertex, in a store that has gained the new ones if it `adds` them. */
async function lookUp(handle: StoreHandle, changes: StoreReader, adds: boolean, pacer: Pacer) {
  const { ids, graph } = changes
  const store = scatteredReader(handle, CACHE_BYTES)
  const vertices = new Uint32Array(graph.vertices).fill(ABSENT)
  const fresh: (NewIds[number] & { rank: number })[] = []
  let from: number | undefined
  await pacer.pause('looking up ids', 0, graph.vertices)
  for (let rank = 0; rank < graph.vertices; rank++) {
    const id = ids.idOf(rank)
    const side = ids.sideOf(rank)
    if (ids.kind !== store.ids.kind || rank === graph.ids.sides[0].count) from = undefined
    const found = store.ids.admits(id) ? store.ids.locate(id, side, from) : -1
    from = found < 0 ? -1 - found : found
    if (found >= 0) vertices[rank] = store.vertexOfRank(found)
    else if (adds) fresh.push({ id, side, before: from, rank })
    if (pacer.isDue()) await pacer.pause('looking up ids', rank, graph.vertices)
  }
  if (fresh.length === 0) return { store: handle, vertices }
  const { store: grown, numbering } = addVertices(handle, fresh)
  for (const { rank } of fresh) vertices[rank] = 0
  numbering.renumber(vertices)
  for (const [index, { rank }] of fresh.entries()) vertices[rank] = numbering.taken[index]
  return { store: grown, vertices }
}

/** Those between vertices of the store. */
async function arcsOf(changes: StoreReader, graph: GraphInfo, vertices: Uint32Array, pacer: Pacer) {
  const { start, target, weight } = changes.adjacency('out')
  const most = changedEdges(changes.graph, graph)
  const [sources, targets] = [new Uint32Array(most), new Uint32Array(most)]
  const weights = changes.graph.weights && new Float64Array(most)
  let count = 0
  for (let arc = 0, source = 0, arcs = arcCount(changes.graph); arc < arcs; arc++) {
    while (start(source + 1) <= arc) source++
    if (pacer.isDue()) await pacer.pause('changing edges', 0, 1)
    if (!graph.directed && source > target(arc)) continue
    sources[count] = vertices[source]
    targets[count] = vertices[target(arc)]
    if (weights) weights[count] = weight(arc)
    if (sources[count] !== ABSENT && targets[count] !== ABSENT) count++
  }
  return { sources: sources.subarray(0, count), targets: targets.subarray(0, count), weights }
}
