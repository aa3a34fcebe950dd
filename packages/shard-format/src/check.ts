// Verifies every checksum of a store, those of its layouts included.

import { existsSync, readdirSync } from 'node:fs'
import { basename, join } from 'node:path'
import { StoreError, type Thread } from '@graphmill/runtime'
import { File, linkStatOf, MIB, withFileErrors } from '@graphmill/runtime/internal'
import { CheckedFile, forEachChunk, sealedLength } from './files/checked-file.js'
import { readSealed } from './files/sealed-file.js'
import { ColumnFile, PAGE_BYTES } from './layouts/column-file.js'
import { LAYOUT_VERSION, layoutFolderOf, saltOf } from './layouts/layout-cache.js'
import { baseOf, type StoreHandle, StoreReader } from './read/store-reader.js'

export interface StoreCheck {
  /** Those that were read, without the manifest and the updates, which opening has verified. */
  files: number
  bytes: number
  /** Their paths. Nothing is lost with them. */
  damagedLayouts: string[]
}

/** Collective. Damage to the graph itself is an error. */
export function checkStore(thread: Thread, handle: StoreHandle): StoreCheck {
  const files = Object.values(handle.files)
  const total = files.reduce((sum, file) => sum + sealedLength(file.bytes), 0)
  let done = 0
  for (const file of files) {
    forEachChunk(thread, new CheckedFile(file), (_, start) =>
      thread.progress('checking', done + start, total),
    )
    done += file.bytes
  }

  const store = new StoreReader(handle)
  // Slices may be of the store's files alone, without its buffered updates.
  const graphs = handle.updates ? [store, baseOf(store)] : [store]
  const layouts = thread.broadcast(() =>
    graphs.flatMap((each, graph) =>
      layoutFiles(layoutFolderOf(each)).map((file) => ({ ...file, graph })),
    ),
  )
  const damaged: string[] = []
  thread.forEachChunk(layouts.length, (index) => {
    thread.progress('checking layouts', index, layouts.length)
    const { path, isSlice, graph } = layouts[index]
    const isSound = isSlice
      ? graphs.some((each) =>
          readSealed(path, [basename(path), each.fingerprint].join(), () => true),
        )
      : hasSoundPages(thread, graphs[graph], path)
    if (!isSound && existsSync(path)) damaged.push(path)
  })
  return {
    files: files.length + layouts.length,
    bytes: layouts.reduce((sum, { bytes }) => sum + bytes, total),
    damagedLayouts: thread.gather(damaged).flat().sort(),
  }
}

/** Of this version only, and through no link. */
function layoutFiles(home: string) {
  const pathsIn = (folder: string) =>
    (linkStatOf(folder)?.isDirectory()
      ? withFileErrors('read', folder, () => readdirSync(folder))
      : []
    )
      .filter((name) => !name.startsWith('.'))
      .map((name) => join(folder, name))
  return pathsIn(home)
    .filter((path) => path.endsWith(`.v${LAYOUT_VERSION}`))
    .flatMap((path) => [
      { path, isSlice: false },
      ...pathsIn(path).map((part) => ({ path: part, isSlice: true })),
    ])
    .flatMap((each) => {
      const stats = linkStatOf(each.path)
      return stats?.isFile() ? [{ ...each, bytes: stats.size }] : []
    })
}

function hasSoundPages(thread: Thread, store: StoreReader, path: string): boolean {
  return File.with(path, 'read', (file) => {
    const pages = file.size() / (PAGE_BYTES + 4)
    if (!Number.isInteger(pages) || pages === 0) return false
    const site = { path, descriptor: file.descriptor, salt: saltOf(store, basename(path)) }
    const columns = new ColumnFile(site, { starts: { all: 0 }, pages })
    const buffer = new Uint8Array(Math.min(MIB, pages * PAGE_BYTES))
    try {
      for (let at = 0; at < pages * PAGE_BYTES; at += MIB) {
        thread.throwIfStopped()
        columns.read('all', buffer.subarray(0, pages * PAGE_BYTES - at), at)
      }
      return true
    } catch (error) {
      if (error instanceof StoreError) return false
      throw error
    }
  })
}
