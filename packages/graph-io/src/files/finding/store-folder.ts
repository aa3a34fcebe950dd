import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { isFolder } from '@graphmill/runtime/internal'
import { isStore } from '@graphmill/shard-format'
import { DATA_FOLDER, MANIFEST_NAME } from '@graphmill/shard-format/internal'

/** A store, even a damaged or half-written one, or a folder with nothing else to read. Any other has parts. */
export function isStoreFolder(path: string): boolean {
  if (!isFolder(path)) return false
  if (isStore(path)) return true
  let names: string[]
  try {
    names = readdirSync(path)
  } catch {
    return true
  }
  return (
    names.some((name) => DATA_FOLDER.test(name) && isFolder(join(path, name))) ||
    names.every((name) => name.startsWith('.') || name === MANIFEST_NAME)
  )
}
