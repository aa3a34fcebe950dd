import { join } from 'node:path'
import type { Thread } from '@graphmill/runtime'
import { copySealed } from '../files/checked-file.js'
import { type StoreHandle, StoreReader } from '../read/store-reader.js'
import { expectedFiles, type StoreContents } from '../schema/manifest.js'

/** Collective. Writes a store's files anew into a folder, with its updates in them. */
export function mergePatch(
  thread: Thread,
  { store, folder }: { store: StoreHandle; folder: string },
): StoreContents {
  const reader = new StoreReader(store)
  const names = [...expectedFiles(store.graph).keys()]
  const files: StoreContents['files'] = {}
  for (const [index, name] of names.entries()) {
    thread.progress(store.patch ? 'merging updates' : 'writing the store', index, names.length)
    files[name] = copySealed(thread, reader.file(name), join(folder, name))
  }
  return { graph: store.graph, files }
}
