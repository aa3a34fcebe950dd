// A store's ids in memory, for a result that outlives its store.

import { holdFiles } from '../files/held-columns.js'
import type { FileName } from '../schema/manifest.js'
import { StoreReader } from './store-reader.js'

const idFilesOf = ({ graph }: StoreReader): FileName[] =>
  graph.ids.kind === 'integer' ? ['ids.integers'] : ['ids.offsets', 'ids.text']

/** The memory that `holdIds` takes. */
export const idBytes = (store: StoreReader) =>
  idFilesOf(store).reduce((sum, name) => sum + store.file(name).bytes, 0)

/** A reader with the store's counts and ids, none of its edges, and no open file. */
export async function holdIds(store: StoreReader): Promise<StoreReader> {
  const held = await holdFiles(idFilesOf(store).map((name) => [name, store.file(name)]))
  const { graph } = store.handle
  return new StoreReader(
    { graph, files: {}, held },
    undefined,
    store.graph.vertices - graph.vertices,
  )
}
