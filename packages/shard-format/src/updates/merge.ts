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
  const total = names.reduce((sum, name) => sum + reader.file(name).bytes, 0)
  let done = 0
  for (const name of names) {
    const file = reader.file(name)
    thread.beginStep(store.patch ? 'merging updates' : 'writing the store', done, total, file.bytes)
    files[name] = copySealed(thread, file, join(folder, name))
    done += file.bytes
  }
  return writeOverlaid(thread, { store, folder, overlays, files })
}

/** Collective. Adds a store's attributes, with any others laid over them, to its other `files` in a folder. */
export function writeOverlaid(
  thread: Thread,
  job: { store: StoreHandle; folder: string; overlays: Overlay[]; files: StoreContents['files'] },
): StoreContents {
  const { store, folder, overlays, files } = job
  return thread.broadcast(() => {
    const attributes = overlaidAttributes(new StoreReader(store), overlays)
    return writeAttributes(thread, folder, { graph: store.graph, files }, attributes)
  })
}
