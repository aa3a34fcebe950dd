import { readFileSync, statSync } from 'node:fs'
import { endianness } from 'node:os'
import { join } from 'node:path'
import { InputError, StoreError } from '@graphmill/runtime'
import { File, isFile, MIB, withFileErrors } from '@graphmill/runtime/internal'
import { sealedLength } from '../files/checked-file.js'
import { readPatch } from '../patch/patch.js'
import {
  damaged,
  decodeManifest,
  encodeManifest,
  expectedFiles,
  MAGIC,
  MANIFEST_NAME,
  type Manifest,
} from '../schema/manifest.js'
import { type StoreHandle, StoreReader } from './store-reader.js'

const MAX_MANIFEST_BYTES = MIB

/** Whether a path is a store, even a damaged one or one of another version. */
export function isStore(path: string): boolean {
  const manifest = join(path, MANIFEST_NAME)
  if (!isFile(manifest)) return false
  const start = Buffer.alloc(MAGIC.length)
  File.with(manifest, 'read', (file) => file.readUpTo(start, 0))
  return start.toString('latin1') === MAGIC
}

/** An open store. It holds all its files open, so it keeps its graph if the store is replaced. */
export class Store extends StoreReader {
  private constructor(
    readonly path: string,
    handle: StoreHandle,
    private readonly openFiles: File[],
  ) {
    super(handle)
  }

  static open(path: string): Store {
    if (endianness() !== 'LE') throw new StoreError('Stores need a little-endian processor.')
    for (let manifest = readManifest(path); ; ) {
      try {
        const { handle, opened } = openHandle(path, manifest)
        return new Store(path, handle, opened)
      } catch (error) {
        // A writer may have swapped the manifest meanwhile, and removed what the old one names.
        const newer = readManifest(path)
        if (encodeManifest(newer) === encodeManifest(manifest)) throw error
        manifest = newer
      }
    }
  }

  close(): void {
    for (const file of this.openFiles.splice(0)) file.close()
  }
}

/** Opens the files that a manifest names below a folder. The caller closes them. */
export function openHandle(path: string, { folder, graph, files, updates }: Manifest) {
  const handle: StoreHandle = { graph, files: {} }
  const opened: File[] = []
  try {
    for (const name of expectedFiles(updates?.base ?? graph).keys()) {
      const filePath = join(path, folder, name)
      const entry = files[name]
      if (!entry || !isFile(filePath)) throw damaged(filePath, 'it is missing')
      const file = File.open(filePath)
      opened.push(file)
      const { bytes, checksum } = entry
      if (file.size() !== sealedLength(bytes)) {
        throw damaged(filePath, `it has ${file.size()} bytes, not ${sealedLength(bytes)}`)
      }
      handle.files[name] = { bytes, checksum, path: filePath, descriptor: file.descriptor }
    }
    if (updates) {
      handle.patch = readPatch(join(path, updates.folder), updates, graph)
      handle.updates = { folder: updates.folder, checksum: updates.checksum }
    }
    return { handle, opened }
  } catch (error) {
    for (const file of opened) file.close()
    throw error
  }
}

/** Differs whenever the store has been updated, merged or replaced. */
export const versionOfStore = (path: string) => String(encodeManifest(readManifest(path)))

function readManifest(store: string) {
  const path = join(store, MANIFEST_NAME)
  if (!isFile(path)) {
    throw new InputError(
      `${store} is not a store: it has no ${MANIFEST_NAME}. Name a graph file, or a folder made by \`graphmill import\`.`,
    )
  }
  const bytes = withFileErrors('read', path, () => {
    if (statSync(path).size > MAX_MANIFEST_BYTES) throw damaged(path, 'it is far too long')
    return readFileSync(path)
  })
  return decodeManifest(bytes, path)
}
