import { join } from 'node:path'
import type { Thread } from '@graphmill/runtime'
import { type Overlay, overlaidAttributes } from '../attributes/overlay.js'
import { writeAttributes } from '../attributes/write-attributes.js'
import { copySealed } from '../files/checked-file.js'
import { type StoreHandle, StoreReader } from '../read/store-reader.js'
import { type StoreContents, structureFiles } from '../schema/manifest.js'

/** Collective. Writes a store's files anew into a folder, with its updates and any new attributes in them. */
export function mergePatch(
  thread: Thread,
  { store, folder, overlays = [] }: { store: StoreHandle; folder: string; overlays?: Overlay[] },
): StoreContents {
  const reader = new StoreReader(store)
  const names = [...structureFiles(store.graph).keys()]
  const files: StoreContents['files'] = {}
  for (const [index, name] of names.entries()) {
    thread.progress(store.patch ? 'merging updates' : 'writing the store', index, names.length)
    files[name] = copySealed(thread, reader.file(name), join(folder, name))
  }
  return thread.broadcast(() =>
    writeAttributes(
      thread,
      folder,
      { graph: store.graph, files },
      overlaidAttributes(reader, overlays),
    ),
  )
}
