// The file of an engine's layout, as docs/store-format.md specifies it: columns that start on page
// boundaries, then a CRC-32 for each page. Pages are small because what a run needs may be.

import { fstatSync } from 'node:fs'
import { StoreError, type Thread } from '@graphmill/runtime'
import { copyBytes, File, KIB, type NumberArray, withFileErrors } from '@graphmill/runtime/internal'
import { forEachChecksum } from '../files/checksums.js'

export const PAGE_BYTES = 4 * KIB
const PAGES_PER_READ = 64
/** Checksums are read so many at a time, and so many such groups are kept. */
const GROUP_PAGES = 1024
const CACHED_GROUPS = 128

/** Plain data from which any thread can use a layout that the main thread keeps open. */
export interface LayoutLocation {
  path: string
  descriptor: number
  /** Starts every checksum, so that the layout of another graph or version fails them all. */
  salt: number
}

/** Nothing is lost: a layout can be built again from its store. */
export class DamagedLayoutError extends StoreError {}

export interface Placement<Column extends string> {
  starts: Record<Column, number>
  pages: number
  /** With the checksums. */
  fileBytes: number
}

/** Where each column starts, given their lengths in bytes. */
export function placePages<Column extends string>(
  lengths: Record<Column, number>,
): Placement<Column> {
  const starts = { ...lengths }
  let pages = 0
  for (const column of Object.keys(lengths) as Column[]) {
    starts[column] = pages * PAGE_BYTES
    pages += Math.ceil(lengths[column] / PAGE_BYTES)
  }
  return { starts, pages, fileBytes: pages * (PAGE_BYTES + 4) }
}

/** One thread's access to a layout. Positions count a column's elements. */
export class ColumnFile<Column extends string> {
  /** Everything that this thread has read, checksums and rounding to pages included. */
  bytesRead = 0
  readonly file: File
  readonly starts: Record<Column, number>
  private readonly salt: number
  readonly pages: number
  private readonly buffer = new Uint8Array(PAGES_PER_READ * PAGE_BYTES)
  private readonly groups: Uint32Array[] = []
  private readonly groupInSlot = new Float64Array(CACHED_GROUPS).fill(-1)

  constructor(site: LayoutLocation, { starts, pages }: Omit<Placement<Column>, 'fileBytes'>) {
    this.file = new File(site.path, site.descriptor)
    this.salt = site.salt
    this.starts = starts
    this.pages = pages
  }

  /** Verifies every page that it touches. */
  read(column: Column, into: NumberArray, position: number): void {
    const { buffer, file } = this
    const start = this.starts[column] + position * into.BYTES_PER_ELEMENT
    const end = start + into.byteLength
    for (let at = start; at < end; ) {
      const first = Math.floor(at / PAGE_BYTES)
      const count = Math.min(PAGES_PER_READ, Math.ceil(end / PAGE_BYTES) - first)
      const pages = buffer.subarray(0, count * PAGE_BYTES)
      file.read(pages, first * PAGE_BYTES)
      this.verify(pages, first * PAGE_BYTES)
      const offset = at - first * PAGE_BYTES
      const length = Math.min(end - at, count * PAGE_BYTES - offset)
      copyBytes(into.buffer, into.byteOffset + at - start, buffer.buffer, offset, length)
      at += length
    }
  }

  /** For whole pages that the caller has read from a position in the file. */
  verify(pages: ArrayBufferView, filePosition: number): void {
    this.bytesRead += pages.byteLength
    forEachChecksum(pages, PAGE_BYTES, this.salt, (checksum, index) => {
      const page = filePosition / PAGE_BYTES + index
      if (checksum !== this.checksumOf(page))
        throw new DamagedLayoutError(
          `${this.file.path} is damaged: page ${page} fails its checksum. Check the disk.`,
        )
    })
  }

  /** For the builder. */
  write(column: Column, from: NumberArray, position: number): void {
    this.file.write(from, this.starts[column] + position * from.BYTES_PER_ELEMENT)
  }

  /** For the builder, before there are checksums. */
  readBack(column: Column, into: NumberArray, position: number): void {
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
      forEachChecksum(bytes, PAGE_BYTES, this.salt, (checksum, page) => {
        checksums[page] = checksum
      })
      file.write(checksums.subarray(0, count), pages * PAGE_BYTES + 4 * first)
      thread.progress('checksumming the layout', first, pages)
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

/** A bit for each page. */
export const verifiedPageWords = ({ pages }: { pages: number }) => Math.ceil(pages / 32)

/** The pages of a layout that have passed their checksums in this run, and so need not again. */
export class VerifiedPages {
  private readonly modifiedMs: number

  /** `bits` are shared by the run's threads. */
  constructor(
    private readonly file: File,
    private readonly bits: Int32Array,
  ) {
    this.modifiedMs = this.modificationTime()
  }

  has(position: number, bytes: number): boolean {
    const end = Math.ceil((position + bytes) / PAGE_BYTES)
    let page = bytes === 0 ? end : Math.floor(position / PAGE_BYTES)
    while (page < end && (this.bits[page >>> 5] & (1 << (page & 31))) !== 0) page++
    return page === end
  }

  add(position: number, bytes: number): void {
    const end = Math.ceil((position + bytes) / PAGE_BYTES)
    for (let page = Math.floor(position / PAGE_BYTES); page < end; page++)
      Atomics.or(this.bits, page >>> 5, 1 << (page & 31))
  }

  /** What was verified no longer counts once something has written to the file. */
  checkUnchanged(): void {
    if (this.modificationTime() !== this.modifiedMs)
      throw new DamagedLayoutError(`${this.file.path} was written to while it was in use.`)
  }

  private modificationTime(): number {
    const { path, descriptor } = this.file
    return withFileErrors('read', path, () => fstatSync(descriptor).mtimeMs)
  }
}
