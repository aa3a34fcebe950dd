import { existsSync, readFileSync, statSync } from 'node:fs'
import { endianness } from 'node:os'
import { join } from 'node:path'
import { File, InputError, MIB, StoreError, withFileErrors } from '@graphmill/runtime'
import { sealedLength } from './checked-file.js'
import { damaged, decodeManifest, expectedFiles, MAGIC, MANIFEST_NAME } from './manifest.js'
import { type StoreHandle, StoreReader } from './store-reader.js'

const MAX_MANIFEST_BYTES = MIB

/** Whether a path is a store, even a damaged one or one of another version. */
export function isStore(path: string): boolean {
  const manifest = join(path, MANIFEST_NAME)
  if (!existsSync(manifest) || !statSync(manifest).isFile()) return false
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
    const { folder, graph, files } = readManifest(path)
    const handle: StoreHandle = { graph, files: {} }
    const opened: File[] = []
    try {
      for (const name of expectedFiles(graph).keys()) {
        const filePath = join(path, folder, name)
        const entry = files[name]
        if (!entry || !existsSync(filePath)) throw damaged(filePath, 'it is missing')
        const file = File.open(filePath)
        opened.push(file)
        const { bytes, checksum } = entry
        if (file.size() !== sealedLength(bytes)) {
          throw damaged(filePath, `it has ${file.size()} bytes, not ${sealedLength(bytes)}`)
        }
        handle.files[name] = { bytes, checksum, path: filePath, descriptor: file.descriptor }
      }
      return new Store(path, handle, opened)
    } catch (error) {
      for (const file of opened) file.close()
      throw error
    }
  }

  get bytesOnDisk(): number {
    return Object.values(this.handle.files).reduce((sum, file) => sum + sealedLength(file.bytes), 0)
  }

  close(): void {
    for (const file of this.openFiles.splice(0)) file.close()
  }
}

function readManifest(store: string) {
  const path = join(store, MANIFEST_NAME)
  if (!existsSync(path)) {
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
