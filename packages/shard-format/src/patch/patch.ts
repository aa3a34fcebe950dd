// A store's buffered updates, as docs/store-format.md specifies them: what its files, the base, lack
// or have too much. Vertices and ranks are those of the updated graph.

import { join } from 'node:path'
import { sharedArray } from '@graphmill/runtime'
import { readSealed, writeSealed } from '../files/sealed-file.js'
import { arcCount, type EdgeDirection, type GraphInfo } from '../schema/graph-info.js'
import { damaged, type Updates } from '../schema/manifest.js'

const FILE_NAME = 'updates'

/** The arcs that differ from the base's, by owner and then by neighbour. */
export interface Edits {
  owners: Uint32Array
  neighbours: Uint32Array
  /** Not stored. One more than where the base has the arc, or would, once any reader has found out. */
  positions: Float64Array
  /** Of an arc that is added or has a new weight. */
  weights: Float64Array
  /** The arcs added less those removed, before each edit and after the last. */
  shifts: Int32Array
}

/** Plain data in shared memory. */
export interface Patch extends Record<EdgeDirection, Edits> {
  base: GraphInfo
  /** Of the new vertices, ascending. */
  ranks: Uint32Array
  /** Their ids end to end, as the store would have them, and where each starts and the last ends. */
  ids: Uint8Array
  idStarts: Float64Array
}

export function newEdits(count: number): Edits {
  return {
    owners: sharedArray(Uint32Array, count),
    neighbours: sharedArray(Uint32Array, count),
    positions: sharedArray(Float64Array, count),
    weights: sharedArray(Float64Array, count),
    shifts: sharedArray(Int32Array, count + 1),
  }
}

export function emptyPatch(base: GraphInfo): Patch {
  return {
    base,
    ranks: sharedArray(Uint32Array, 0),
    ids: sharedArray(Uint8Array, 0),
    idStarts: sharedArray(Float64Array, 1),
    out: newEdits(0),
    in: newEdits(0),
  }
}

/** A store in id order stays so. In any other, the new vertices come last. */
export const newVerticesOf = ({ base, ranks }: Patch) =>
  base.order === 'input' ? ranks : ranks.map((_, index) => base.vertices + index)

const arraysOf = (patch: Patch) => [
  patch.ranks,
  patch.ids,
  patch.idStarts,
  ...[patch.out, patch.in].flatMap((edits) => [
    edits.owners,
    edits.neighbours,
    edits.weights,
    edits.shifts,
  ]),
]

/** In memory. */
export const patchBytes = (patch: Patch) =>
  [...arraysOf(patch), patch.out.positions, patch.in.positions].reduce(
    (sum, array) => sum + array.byteLength,
    0,
  )

/** Returns its checksum. The draft's commit makes it durable. */
export function writePatch(folder: string, patch: Patch): number {
  return writeSealed(
    join(folder, FILE_NAME),
    FILE_NAME,
    (writer) => {
      for (const array of arraysOf(patch)) writer.array(array)
    },
    false,
  )
}

export function readPatch(folder: string, { base, checksum }: Updates, graph: GraphInfo): Patch {
  const path = join(folder, FILE_NAME)
  const patch = readSealed(path, FILE_NAME, (reader): Patch | undefined => {
    if (reader.checksum !== checksum) return undefined
    function edits(): Edits {
      const owners = reader.array<Uint32Array>(Uint32Array)
      return {
        owners,
        neighbours: reader.array(Uint32Array),
        weights: reader.array(Float64Array),
        shifts: reader.array(Int32Array),
        positions: sharedArray(Float64Array, owners.length),
      }
    }
    return {
      base,
      ranks: reader.array(Uint32Array),
      ids: reader.array(Uint8Array),
      idStarts: reader.array(Float64Array),
      out: edits(),
      in: edits(),
    }
  })
  if (!patch) throw damaged(path, 'it is missing, or fails its checksum')
  const addsUp = ({ shifts }: Edits) => arcCount(base) + Number(shifts.at(-1)) === arcCount(graph)
  const fits =
    base.vertices + patch.ranks.length === graph.vertices &&
    base.directed === graph.directed &&
    addsUp(patch.out) &&
    (!graph.directed || addsUp(patch.in))
  if (!fits) throw damaged(path, 'it contradicts the manifest')
  return patch
}
