import { ResourceError, sharedArray } from '@graphmill/runtime'
import { formatCount } from '@graphmill/runtime/internal'
import { Insertions } from '../patch/insertions.js'
import { type Edits, emptyPatch, newVerticesOf, type Patch } from '../patch/patch.js'
import type { StoreHandle } from '../read/store-reader.js'
import type { GraphInfo } from '../schema/graph-info.js'
import { MAX_VERTICES } from '../schema/limits.js'

/** Ids that the store lacks and admits, in id order, each with the rank of the first id above it. */
export type NewIds = { id: string; side: number; before: number }[]

function encode(id: string, { kind }: GraphInfo['ids']): Uint8Array {
  return kind === 'text' ? Buffer.from(id) : new Uint8Array(BigUint64Array.of(BigInt(id)).buffer)
}

/** The same store with further vertices, which have no edges, and how they move the others. Nothing is written. */
export function addVertices(
  { graph, files, patch: given }: StoreHandle,
  added: NewIds,
): { store: StoreHandle; numbering: Insertions } {
  if (graph.vertices + added.length > MAX_VERTICES)
    throw new ResourceError(`A graph can have at most ${formatCount(MAX_VERTICES)} vertices.`)
  const old = given ?? emptyPatch(graph)
  const count = old.ranks.length + added.length
  const encoded = added.map(({ id }) => encode(id, graph.ids))
  const bytes = encoded.reduce((sum, id) => sum + id.length, old.ids.length)
  const patch: Patch = {
    ...old,
    ranks: sharedArray(Uint32Array, count),
    ids: sharedArray(Uint8Array, bytes),
    idStarts: sharedArray(Float64Array, count + 1),
  }
  const places = new Uint32Array(added.length)
  for (let kept = 0, fresh = 0; kept + fresh < count; ) {
    const index = kept + fresh
    const isFresh = kept === old.ranks.length || added[fresh]?.before <= old.ranks[kept]
    const id = isFresh
      ? encoded[fresh]
      : old.ids.subarray(old.idStarts[kept], old.idStarts[kept + 1])
    patch.ranks[index] = (isFresh ? added[fresh].before : old.ranks[kept]) + fresh
    patch.ids.set(id, patch.idStarts[index])
    patch.idStarts[index + 1] = patch.idStarts[index] + id.length
    if (isFresh) places[fresh++] = index
    else kept++
  }

  const vertices = newVerticesOf(patch)
  const numbering = new Insertions(
    places.map((index) => vertices[index]),
    graph.vertices,
  )
  const renumbered = (numbers: Uint32Array) => {
    const copy = sharedArray<Uint32Array>(Uint32Array, numbers.length)
    copy.set(numbers)
    return numbering.renumber(copy)
  }
  const moved = (edits: Edits) => ({
    ...edits,
    owners: renumbered(edits.owners),
    neighbours: renumbered(edits.neighbours),
  })
  const store = {
    graph: withVertices(graph, added),
    files,
    patch: { ...patch, out: moved(old.out), in: moved(old.in) },
  }
  return { store, numbering }
}

function withVertices(graph: GraphInfo, added: NewIds): GraphInfo {
  const { ids, degrees, vertices } = structuredClone(graph)
  for (const { id, side } of added) {
    ids.sides[side].count++
    if (ids.kind === 'integer' && id.startsWith('-')) ids.sides[side].negative++
  }
  for (const { histogram } of new Set([degrees.out, degrees.in]))
    histogram[0] = (histogram[0] ?? 0) + added.length
  return { ...graph, vertices: vertices + added.length, ids, degrees }
}
