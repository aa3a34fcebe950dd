// Readers that know a graph's counts and ids, and none of its edges. Results need no more.

import type { File } from '@graphmill/runtime/internal'
import { appendChecksums } from '../files/checked-file.js'
import { holdFiles } from '../files/held-columns.js'
import type { GraphInfo } from '../schema/graph-info.js'
import type { FileName } from '../schema/manifest.js'
import { StoreReader } from './store-reader.js'

const idFilesOf = ({ graph }: StoreReader): FileName[] =>
  graph.ids.kind === 'integer' ? ['ids.integers'] : ['ids.offsets', 'ids.text']

/** The memory that `holdIds` takes. */
export const idBytes = (store: StoreReader) =>
  idFilesOf(store).reduce((sum, name) => sum + store.file(name).bytes, 0)

/** A copy in memory, for a result that outlives its store. */
export async function holdIds(store: StoreReader): Promise<StoreReader> {
  const held = await holdFiles(idFilesOf(store).map((name) => [name, store.file(name)]))
  const { graph } = store.handle
  const addedVertices = store.graph.vertices - graph.vertices
  return new StoreReader({ graph, files: {}, held }, undefined, addedVertices)
}

/** For a graph that was never imported. The file has the ids as ascending 64-bit integers, and must stay open. */
export function sealIds(file: File, graph: GraphInfo): StoreReader {
  const { path, descriptor } = file
  const entry = appendChecksums(file, 8 * graph.vertices)
  return new StoreReader({ graph, files: { 'ids.integers': { path, descriptor, ...entry } } })
}
