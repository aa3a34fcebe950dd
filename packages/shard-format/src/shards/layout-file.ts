// The file of a shard layout, as docs/store-format.md specifies it: columns that start on page
// boundaries, then a CRC-32 for each page. Pages are small because a window of a shard may be.

import { crc32 } from 'node:zlib'
import { File, KIB, type NumberArray, StoreError, type Thread } from '@graphmill/runtime'
import type { GraphInfo } from '../graph-info.js'
import { layoutEdges, type Orientation } from './intervals.js'

const PAGE_BYTES = 4 * KIB
const PAGES_PER_READ = 64
/** Checksums are read so many at a time, and so many such groups are kept. */
const GROUP_PAGES = 1024
const CACHED_GROUPS = 128

/** What a layout holds: `psw` one shard for each interval, `bishard` an out-shard as well. */
export interface LayoutKind {
  name: 'psw' | 'bishard'
  orientation: Orientation
}

/** Plain data from which any thread can use a layout that the main thread keeps open. */
export interface LayoutHandle extends LayoutKind {
  graph: GraphInfo
  intervals: number
  path: string
  descriptor: number
  /** Starts every checksum, so that the layout of another graph or version fails them all. */
  salt: number
}

/** Nothing is lost: a layout can be built again from its store. */
export class DamagedLayoutError extends StoreError {}

function columnBytes({
  name,
  orientation,
  graph,
  intervals,
}: Omit<LayoutHandle, 'path' | 'descriptor' | 'salt'>) {
  const { vertices } = graph
  const edges = layoutEdges(graph, orientation)
  const weightBytes = graph.weights ? 8 : 0
  const outShards = name === 'bishard' ? edges : 0
  return {
    header: 8,
    firstVertices: 8 * (intervals + 1),
    tileStarts: 8 * (intervals ** 2 + 1),
    inEnds: 4 * vertices,
    outEnds: 4 * vertices,
    inDegrees: 4 * vertices,
    outDegrees: 4 * vertices,
    ranks: 4 * vertices,
    outWeights: weightBytes * vertices,
    sources: 4 * edges,
    targets: 4 * (edges - outShards),
    weights: weightBytes * edges,
    byTarget: 4 * edges,
    outShardTargets: 4 * outShards,
    outShardWeights: weightBytes * outShards,
    outShardSlots: 4 * outShards,
  }
}

export type LayoutColumn = keyof ReturnType<typeof columnBytes>

/** Where each column starts, and the length of the file with its checksums. */
export function placeColumns(shape: Parameters<typeof columnBytes>[0]) {
  const starts = columnBytes(shape)
  let pages = 0
  for (const [column, bytes] of Object.entries(starts)) {
    starts[column as LayoutColumn] = pages * PAGE_BYTES
    pages += Math.ceil(bytes / PAGE_BYTES)
  }
  return { starts, pages, fileBytes: pages * (PAGE_BYTES + 4) }
}

/** One thread's access to a layout. Positions count a column's elements. */
export class LayoutFile {
  /** Everything that this thread has read, checksums and rounding to pages included. */
  bytesRead = 0
  private readonly file: File
  private readonly starts: Record<LayoutColumn, number>
  private readonly pages: number
  private readonly buffer = new Uint8Array(PAGES_PER_READ * PAGE_BYTES)
  private readonly pageViews = Array.from({ length: PAGES_PER_READ }, (_, page) =>
    this.buffer.subarray(page * PAGE_BYTES, (page + 1) * PAGE_BYTES),
  )
  private readonly groups: Uint32Array[] = []
  private readonly groupInSlot = new Float64Array(CACHED_GROUPS).fill(-1)

  constructor(readonly handle: LayoutHandle) {
    const { starts, pages } = placeColumns(handle)
    this.file = new File(handle.path, handle.descriptor)
    this.starts = starts
    this.pages = pages
  }

  /** Verifies every page that it touches. */
  read(column: LayoutColumn, into: NumberArray, position: number): void {
    const { buffer, file } = this
    const start = this.starts[column] + position * into.BYTES_PER_ELEMENT
    const end = start + into.byteLength
    for (let at = start; at < end; ) {
      const first = Math.floor(at / PAGE_BYTES)
      const count = Math.min(PAGES_PER_READ, Math.ceil(end / PAGE_BYTES) - first)
      file.read(buffer.subarray(0, count * PAGE_BYTES), first * PAGE_BYTES)
      this.bytesRead += count * PAGE_BYTES
      for (let page = 0; page < count; page++) {
        if (crc32(this.pageViews[page], this.handle.salt) !== this.checksumOf(first + page))
          throw new DamagedLayoutError(
            `${file.path} is damaged: page ${first + page} fails its checksum. Check the disk.`,
          )
      }
      const offset = at - first * PAGE_BYTES
      const length = Math.min(end - at, count * PAGE_BYTES - offset)
      new Uint8Array(into.buffer, into.byteOffset + at - start, length).set(
        buffer.subarray(offset, offset + length),
      )
      at += length
    }
  }

  /** For the builder. */
  write(column: LayoutColumn, from: NumberArray, position: number): void {
    this.file.write(from, this.starts[column] + position * from.BYTES_PER_ELEMENT)
  }

  /** For the builder, before there are checksums. */
  readBack(column: LayoutColumn, into: NumberArray, position: number): void {
    this.file.read(into, this.starts[column] + position * into.BYTES_PER_ELEMENT)
  }

  /** For the builder. Collective. */
  seal(thread: Thread): void {
    const { buffer, file, pages } = this
    const checksums = new Uint32Array(PAGES_PER_READ)
    thread.forEachRange(pages, PAGES_PER_READ, (first, last) => {
      const count = last - first
      const bytes = buffer.subarray(0, count * PAGE_BYTES)
      // The file may still end within its last page.
      bytes.fill(0, file.readUpTo(bytes, first * PAGE_BYTES))
      for (let page = 0; page < count; page++)
        checksums[page] = crc32(this.pageViews[page], this.handle.salt)
      file.write(checksums.subarray(0, count), pages * PAGE_BYTES + 4 * first)
      thread.progress('checksumming shards', first, pages)
    })
  }

  private checksumOf(page: number): number {
    const group = Math.floor(page / GROUP_PAGES)
    const slot = group % CACHED_GROUPS
    if (this.groupInSlot[slot] !== group) {
      this.groups[slot] ??= new Uint32Array(GROUP_PAGES)
      this.bytesRead += this.file.readUpTo(
        this.groups[slot],
        this.pages * PAGE_BYTES + 4 * GROUP_PAGES * group,
      )
      this.groupInSlot[slot] = group
    }
    return this.groups[slot][page % GROUP_PAGES]
  }
}
