// Layouts are kept beside the graph's own files, so they go when it is replaced.

import { accessSync, constants, existsSync, mkdirSync, readdirSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { crc32 } from 'node:zlib'
import { File, removeTree, StagedFile, withFileErrors } from '@graphmill/runtime'
import type { StoreReader } from '../store-reader.js'
import { ColumnFile, DamagedLayoutError, type LayoutSite, PAGE_BYTES } from './column-file.js'

/** A layout of another version is never read; it is built anew under its own name. */
const LAYOUT_VERSION = 1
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
  build(site: LayoutSite): Promise<void>
}

export interface OpenLayout {
  site: LayoutSite
  header: Float64Array
  close(): void
}

const fileNameOf = (name: string) => `${name}.v${LAYOUT_VERSION}`
const dataFolder = ({ handle }: StoreReader) => dirname(Object.values(handle.files)[0].path)
const homeOf = (store: StoreReader) => join(dataFolder(store), 'layouts')

export const layoutPath = (store: StoreReader, name: string) =>
  join(homeOf(store), fileNameOf(name))
export const hasLayout = (store: StoreReader, name: string) => existsSync(layoutPath(store, name))

/** An existing folder on the disk that would take a new layout; undefined for a read-only store. */
export function layoutDisk(store: StoreReader): string | undefined {
  const home = homeOf(store)
  const folder = existsSync(home) ? home : dataFolder(store)
  try {
    accessSync(folder, constants.W_OK)
    return statSync(folder).isDirectory() ? folder : undefined
  } catch {
    return undefined
  }
}

/** Opens a layout, building it first unless a sound one is there. */
export async function openLayout(store: StoreReader, request: LayoutRequest): Promise<OpenLayout> {
  const fileName = fileNameOf(request.name)
  const checksums = Object.values(store.handle.files).map((file) => file.checksum)
  const salt = crc32([fileName, ...checksums].join())
  const open = (path: string) => openIfSound(path, salt, request)

  const home = homeOf(store)
  const isWritable = layoutDisk(store) !== undefined
  if (isWritable) withFileErrors('write', home, () => mkdirSync(home, { recursive: true }))
  const folder = isWritable ? home : request.fallbackFolder()
  const path = join(folder, fileName)
  const found = !request.rebuild && (open(path) ?? open(join(home, fileName)))
  if (found) return found

  const staged = new StagedFile(path)
  try {
    await request.build({ path, descriptor: staged.file.descriptor, salt })
    staged.commit({ durable: request.durable && isWritable })
  } finally {
    staged.discard()
  }
  const built = open(path)
  if (!built)
    throw new DamagedLayoutError(`${path} does not read back as it was written. Check the disk.`)
  removeOldest(folder, request.name.split('-')[0])
  return built
}

function openIfSound(path: string, salt: number, request: LayoutRequest): OpenLayout | undefined {
  if (!existsSync(path)) return undefined
  const file = File.open(path)
  let layout: OpenLayout | undefined
  try {
    const header = new Float64Array(PAGE_BYTES / 8)
    file.readUpTo(header, 0)
    if (request.fileBytes(header) !== file.size()) return undefined
    const site = { path, descriptor: file.descriptor, salt }
    const pages = file.size() / (PAGE_BYTES + 4)
    new ColumnFile(site, { starts: { header: 0 }, pages }).read('header', header, 0)
    layout = { site, header, close: () => file.close() }
  } catch (error) {
    if (!(error instanceof DamagedLayoutError)) throw error
  } finally {
    if (!layout) file.close()
  }
  return layout
}

/** A run that has one of them open keeps reading it. */
export function removeOldest(folder: string, engine: string): void {
  if (!existsSync(folder)) return
  const paths = withFileErrors('read', folder, () => readdirSync(folder))
    .filter((name) => name.startsWith(`${engine}-`))
    .map((name) => join(folder, name))
  const ages = new Map(
    paths.map((path) => [path, statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0]),
  )
  const newestFirst = [...ages].sort((a, b) => b[1] - a[1])
  for (const [path] of newestFirst.slice(KEPT_PER_ENGINE)) removeTree(path)
}
