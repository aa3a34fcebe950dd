// Layouts are kept beside the graph's own files, so they go when it is replaced.

import { accessSync, constants, existsSync, lstatSync, mkdirSync, readdirSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { crc32 } from 'node:zlib'
import {
  discardTree,
  File,
  isFile,
  linkStatOf,
  reclaim,
  StagedFile,
  systemCodeOf,
  withFileErrors,
} from '@graphmill/runtime/internal'
import type { StoreReader } from '../read/store-reader.js'
import { ColumnFile, DamagedLayoutError, type LayoutLocation, PAGE_BYTES } from './column-file.js'

/** A layout of another version is never read; it is built anew under its own name. */
export const LAYOUT_VERSION = 1
export const LAYOUTS = 'layouts'
/** Ends the name of a layout whose engine applies buffered updates to it, so that it stays until a merge. */
export const OUTLASTS_UPDATES = '.base'
/** Each is about as large as the store itself, so the oldest make way. */
const KEPT_PER_ENGINE = 4

export interface LayoutRequest {
  /** The engine's name, a hyphen, and whatever tells its layouts apart. */
  name: string
  /** Every layout starts with a page of numbers, from which its length follows. */
  fileBytes(header: Float64Array): number
  /** Where the layout of a read-only store goes. */
  fallbackFolder(): string
  /** False for a store that will not outlive the process. */
  durable: boolean
  /** Pass over the one that is there, which was found to be damaged. */
  rebuild: boolean
  build(site: LayoutLocation): Promise<void>
}

export interface OpenLayout {
  site: LayoutLocation
  header: Float64Array
  bytes: number
  close(): void
}

const fileNameOf = (name: string) => `${name}.v${LAYOUT_VERSION}`

/** The folder of the store itself. */
export const storePathOf = ({ handle }: StoreReader) =>
  dirname(dirname(Object.values(handle.files)[0].path))

function dataFolder(store: StoreReader): string {
  const { files, updates } = store.handle
  return updates ? join(storePathOf(store), updates.folder) : dirname(Object.values(files)[0].path)
}

export const layoutFolderOf = (store: StoreReader) => join(dataFolder(store), LAYOUTS)
export const saltOf = (store: StoreReader, fileName: string) =>
  crc32([fileName, ...store.checksums].join())

export const layoutPath = (store: StoreReader, name: string) =>
  join(layoutFolderOf(store), fileNameOf(name))
export const hasLayout = (store: StoreReader, name: string) => existsSync(layoutPath(store, name))

/**
 * An existing folder on the disk that would take a new layout. Undefined for a read-only store, for
 * a graph that has since been replaced, and where a link would lead out of the store.
 */
export function layoutDisk(store: StoreReader): string | undefined {
  try {
    const home = layoutFolderOf(store)
    const folder = lstatSync(home, { throwIfNoEntry: false }) ? home : dirname(home)
    accessSync(folder, constants.W_OK)
    return [folder, dirname(home)].every((each) => lstatSync(each).isDirectory())
      ? folder
      : undefined
  } catch {
    return undefined
  }
}

/** Removes the drafts and half-built layouts of processes that were killed. */
export function reclaimInStore(store: StoreReader): void {
  reclaim(storePathOf(store))
  if (layoutDisk(store) === layoutFolderOf(store)) reclaim(layoutFolderOf(store))
}

/** After an update that left the graph's files in this folder as they were. */
export function discardOutdatedLayouts(dataPath: string): void {
  const home = join(dataPath, LAYOUTS)
  const names = (linkStatOf(home)?.isDirectory() && unlessGone(() => readdirSync(home))) || []
  const outdated = names.filter((name) => !name.endsWith(fileNameOf(OUTLASTS_UPDATES)))
  if (outdated.length === names.length) discardTree(home)
  else for (const name of outdated) discardTree(join(home, name))
}

/** An update removes the old graph's layouts, whoever is using or building them. */
function unlessGone<T>(action: () => T): T | undefined {
  try {
    return action()
  } catch (error) {
    if (/^(ENOENT|ESTALE)$/.test(systemCodeOf(error))) return undefined
    throw error
  }
}

function stageAtHome(store: StoreReader, fileName: string): StagedFile | undefined {
  if (layoutDisk(store) === undefined) return undefined
  const home = layoutFolderOf(store)
  return unlessGone(() => {
    withFileErrors('write', home, () => mkdirSync(home, { recursive: true }))
    return new StagedFile(join(home, fileName), { followsLink: false })
  })
}

/** Opens a layout, building it first unless a sound one is there. Of two builders, the last one's stays. */
export async function openLayout(store: StoreReader, request: LayoutRequest): Promise<OpenLayout> {
  const fileName = fileNameOf(request.name)
  const salt = saltOf(store, fileName)
  const fallback = () => join(request.fallbackFolder(), fileName)
  const open = (path: string) => {
    const file = isFile(path) ? unlessGone(() => File.open(path)) : undefined
    return file && useIfSound(file, salt, request, () => file.close())
  }
  const found =
    !request.rebuild &&
    ((layoutDisk(store) ? undefined : open(fallback())) ??
      open(join(layoutFolderOf(store), fileName)))
  if (found) return found

  const atHome = stageAtHome(store, fileName)
  const staged = atHome ?? new StagedFile(fallback())
  try {
    await request.build({ path: staged.path, descriptor: staged.file.descriptor, salt })
    const durable = request.durable && staged === atHome
    unlessGone(() => staged.commit({ durable, staysOpen: true }))
    removeOldest(dirname(staged.path), request.name.split('-')[0])
  } catch (error) {
    staged.discard()
    throw error
  }
  const built = useIfSound(staged.file, salt, request, () => staged.discard())
  if (built) return built
  throw new DamagedLayoutError(
    `${staged.path} does not read back as it was written. Check the disk.`,
  )
}

function useIfSound(
  file: File,
  salt: number,
  request: LayoutRequest,
  close: () => void,
): OpenLayout | undefined {
  let layout: OpenLayout | undefined
  try {
    const header = new Float64Array(PAGE_BYTES / 8)
    file.readUpTo(header, 0)
    if (request.fileBytes(header) !== file.size()) return undefined
    const site = { path: file.path, descriptor: file.descriptor, salt }
    const pages = file.size() / (PAGE_BYTES + 4)
    new ColumnFile(site, { starts: { header: 0 }, pages }).read('header', header, 0)
    layout = { site, header, bytes: file.size(), close }
  } catch (error) {
    if (!(error instanceof DamagedLayoutError)) throw error
  } finally {
    if (!layout) close()
  }
  return layout
}

/** A run that has one of them open keeps reading it. */
export function removeOldest(folder: string, engine: string): void {
  const paths = (unlessGone(() => withFileErrors('read', folder, () => readdirSync(folder))) ?? [])
    .filter((name) => name.startsWith(`${engine}-`))
    .map((name) => join(folder, name))
  const ages = new Map(paths.map((path) => [path, linkStatOf(path)?.mtimeMs ?? 0]))
  const newestFirst = [...ages].sort((a, b) => b[1] - a[1])
  for (const [path] of newestFirst.slice(KEPT_PER_ENGINE)) discardTree(path)
}
