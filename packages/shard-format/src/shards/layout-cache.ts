// Layouts are kept beside the graph's own files, so they go when it is replaced.

import { accessSync, constants, existsSync, mkdirSync, readdirSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { crc32 } from 'node:zlib'
import { File, removeTree, StagedFile, withFileErrors } from '@graphmill/runtime'
import type { StoreReader } from '../store-reader.js'
import { cutIntervals, type Partitioning } from './intervals.js'
import {
  DamagedLayoutError,
  LayoutFile,
  type LayoutHandle,
  type LayoutKind,
  placeColumns,
} from './layout-file.js'

/** A layout of another version is never read; it is built anew under its own name. */
const LAYOUT_VERSION = 1
/** Each is larger than the store itself, so the oldest make way. */
const KEPT_PER_ENGINE = 4

export interface LayoutRequest extends LayoutKind {
  partitioning: Partitioning
  /** Where the layout of a read-only store goes. */
  fallbackFolder(): string
  /** False for a store that will not outlive the process. */
  durable: boolean
  /** Pass over the one that is there, which was found to be damaged. */
  rebuild: boolean
  /** Runs `buildShards` on a team. */
  build(layout: LayoutHandle, firstVertices: number[]): Promise<void>
}

export interface OpenLayout {
  handle: LayoutHandle
  close(): void
}

type Shape = Omit<LayoutHandle, 'intervals' | 'path' | 'descriptor'>

/** Opens a layout, building it first unless a sound one is there. */
export async function openLayout(store: StoreReader, request: LayoutRequest): Promise<OpenLayout> {
  const { name, orientation, partitioning } = request
  const size =
    'capacity' in partitioning ? `load${partitioning.capacity}` : `parts${partitioning.partitions}`
  const fileName = `${name}-${orientation}-${size}.v${LAYOUT_VERSION}`
  const files = Object.values(store.handle.files)
  const salt = crc32([fileName, ...files.map((file) => file.checksum)].join())
  const shape = { name, orientation, graph: store.graph, salt }

  const home = join(dirname(files[0].path), 'layouts')
  const isWritable = makeWritable(home)
  const folder = isWritable ? home : request.fallbackFolder()
  const path = join(folder, fileName)
  const found =
    !request.rebuild && (openIfSound(path, shape) ?? openIfSound(join(home, fileName), shape))
  if (found) return found

  const firstVertices = cutIntervals(store, orientation, partitioning)
  const staged = new StagedFile(path)
  try {
    const { descriptor } = staged.file
    await request.build(
      { ...shape, intervals: firstVertices.length - 1, path, descriptor },
      firstVertices,
    )
    staged.commit({ durable: request.durable && isWritable })
  } finally {
    staged.discard()
  }
  const built = openIfSound(path, shape)
  if (!built)
    throw new DamagedLayoutError(`${path} does not read back as it was written. Check the disk.`)
  removeOldest(folder, name)
  return built
}

function makeWritable(folder: string): boolean {
  try {
    // A store that has been replaced must not get its old folder back.
    accessSync(dirname(folder))
    mkdirSync(folder, { recursive: true })
    accessSync(folder, constants.W_OK)
    return true
  } catch {
    return false
  }
}

function openIfSound(path: string, shape: Shape): OpenLayout | undefined {
  if (!existsSync(path)) return undefined
  const file = File.open(path)
  let layout: OpenLayout | undefined
  try {
    const header = new Float64Array(1)
    file.readUpTo(header, 0)
    const handle = { ...shape, intervals: header[0], path, descriptor: file.descriptor }
    if (placeColumns(handle).fileBytes !== file.size()) return undefined
    new LayoutFile(handle).read('header', header, 0)
    layout = { handle, close: () => file.close() }
  } catch (error) {
    if (!(error instanceof DamagedLayoutError)) throw error
  } finally {
    if (!layout) file.close()
  }
  return layout
}

/** A run that has one of them open keeps reading it. */
function removeOldest(folder: string, engine: string): void {
  const paths = withFileErrors('read', folder, () => readdirSync(folder))
    .filter((name) => name.startsWith(`${engine}-`))
    .map((name) => join(folder, name))
  const ages = new Map(
    paths.map((path) => [path, statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0]),
  )
  const newestFirst = [...ages].sort((a, b) => b[1] - a[1])
  for (const [path] of newestFirst.slice(KEPT_PER_ENGINE)) removeTree(path)
}
