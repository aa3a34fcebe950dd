// A store file is its data, then one CRC-32 for each block of the data.

import { crc32 } from 'node:zlib'
import type { Thread } from '@graphmill/runtime'
import { type Arena, File, KIB } from '@graphmill/runtime/internal'
import { damaged, type FileEntry } from '../schema/manifest.js'
import { forEachChecksum } from './checksums.js'

export const BLOCK_BYTES = 64 * KIB
const BLOCKS_PER_CHUNK = 8

const blockCount = (bytes: number) => Math.ceil(bytes / BLOCK_BYTES)

export function sealedLength(bytes: number): number {
  return bytes + 4 * blockCount(bytes)
}

/** Plain data from which any thread can read a file that a `Store` keeps open. */
export interface FileHandle extends FileEntry {
  path: string
  descriptor: number
}

/** The data of one of a store's files. */
export abstract class StoreFile {
  abstract readonly bytes: number

  abstract read(into: ArrayBufferView, position: number): void

  /** Collective. Reads the whole file into a shared array. */
  readTogether(thread: Thread, into: ArrayBufferView, onBytes?: (done: number) => void): void {
    thread.forEachRange(this.bytes, 4 * BLOCKS_PER_CHUNK * BLOCK_BYTES, (start, end) => {
      this.read(new Uint8Array(into.buffer, into.byteOffset + start, end - start), start)
      onBytes?.(end)
    })
  }
}

/** Reads a store file, and verifies every block that it touches. */
export class CheckedFile extends StoreFile {
  readonly bytes: number
  private readonly file: File
  private readonly checksums: Uint32Array
  /** The last block of which only a part was wanted. */
  private partial: Uint8Array | undefined
  private partialStart = -1
  /** By block. A small part of one that has passed is read by itself, since its checksum would take ten times as long. */
  private hasPassed: Uint8Array | undefined

  constructor({ path, descriptor, bytes, checksum }: FileHandle) {
    super()
    this.bytes = bytes
    this.file = new File(path, descriptor)
    this.checksums = new Uint32Array(blockCount(bytes))
    this.file.read(this.checksums, bytes)
    if (checksumOf(this.checksums) !== checksum) {
      throw damaged(path, 'its table of checksums does not match the manifest')
    }
  }

  read(into: ArrayBufferView, position: number): void {
    const end = position + into.byteLength
    if (!(position >= 0 && end <= this.bytes)) {
      throw damaged(this.file.path, 'the store points beyond its end')
    }
    for (let at = position; at < end; ) {
      const blockStart = at - (at % BLOCK_BYTES)
      const whole = end === this.bytes ? end - at : end - (end % BLOCK_BYTES) - at
      const direct = at === blockStart && whole > 0
      const length = direct
        ? Math.min(whole, BLOCKS_PER_CHUNK * BLOCK_BYTES)
        : Math.min(end, blockStart + BLOCK_BYTES) - at
      const piece = new Uint8Array(into.buffer, into.byteOffset + (at - position), length)
      if (direct) this.readBlocks(piece, at)
      else if (this.partialStart !== blockStart && this.hasPassed?.[blockStart / BLOCK_BYTES])
        this.file.read(piece, at)
      else {
        this.hasPassed ??= new Uint8Array(this.checksums.length)
        this.partial ??= new Uint8Array(BLOCK_BYTES)
        if (this.partialStart !== blockStart) {
          this.partialStart = -1
          this.readBlocks(this.partial.subarray(0, this.bytes - blockStart), blockStart)
          this.partialStart = blockStart
          this.hasPassed[blockStart / BLOCK_BYTES] = 1
        }
        piece.set(this.partial.subarray(at - blockStart, at - blockStart + length))
      }
      at += length
    }
  }

  private readBlocks(into: Uint8Array, position: number): void {
    this.file.read(into, position)
    forEachChecksum(into, BLOCK_BYTES, 0, (checksum, block) => {
      const start = position + block * BLOCK_BYTES
      if (checksum !== this.checksums[start / BLOCK_BYTES])
        throw damaged(this.file.path, `the block at byte ${start} fails its checksum`)
    })
  }
}

function sumBlocks(data: Uint8Array, start: number, checksums: Uint32Array): void {
  forEachChecksum(data, BLOCK_BYTES, 0, (checksum, block) => {
    checksums[start / BLOCK_BYTES + block] = checksum
  })
}

/** Appends the table of checksums to a file whose data is complete. */
export function appendChecksums(file: File, bytes: number, thread?: Thread): FileEntry {
  const block = new Uint8Array(BLOCK_BYTES)
  const checksums = new Uint32Array(blockCount(bytes)).map((_, index) => {
    thread?.throwIfStopped()
    thread?.progress('checksumming', index * BLOCK_BYTES, bytes)
    const data = block.subarray(0, bytes - index * BLOCK_BYTES)
    file.read(data, index * BLOCK_BYTES)
    return crc32(data)
  })
  file.write(checksums, bytes)
  return { bytes, checksum: checksumOf(checksums) }
}

/** Collective. The same on all threads. */
export function sealFile(thread: Thread, path: string, arena: Arena): FileEntry {
  return File.with(path, 'update', (file) => {
    const bytes = thread.broadcast(() => file.size())
    const checksums = thread.allocate(Uint32Array, blockCount(bytes))
    const blocks = Math.min(BLOCKS_PER_CHUNK, Math.floor(arena.freeBytes / BLOCK_BYTES))
    const buffer = arena.borrow().take(Uint8Array, blocks * BLOCK_BYTES)
    thread.forEachRange(bytes, buffer.length, (start, end) => {
      const data = buffer.subarray(0, end - start)
      file.read(data, start)
      sumBlocks(data, start, checksums)
    })
    if (thread.isLeader) file.write(checksums, bytes)
    return { bytes, checksum: checksumOf(checksums) }
  })
}

/** Collective. Writes a copy of a file's data, with its table of checksums. */
export function copySealed(thread: Thread, from: StoreFile, path: string): FileEntry {
  const { bytes } = from
  if (thread.isLeader) File.with(path, 'create', () => {})
  const checksums = thread.allocate(Uint32Array, blockCount(bytes))
  return File.with(path, 'update', (file) => {
    forEachChunk(thread, from, (data, start) => {
      file.write(data, start)
      sumBlocks(data, start, checksums)
    })
    if (thread.isLeader) file.write(checksums, bytes)
    return { bytes, checksum: checksumOf(checksums) }
  })
}

/** Collective. */
export function forEachChunk(
  thread: Thread,
  file: StoreFile,
  visit: (data: Uint8Array, start: number) => void,
): void {
  const buffer = new Uint8Array(Math.min(file.bytes, BLOCKS_PER_CHUNK * BLOCK_BYTES))
  thread.forEachRange(file.bytes, BLOCKS_PER_CHUNK * BLOCK_BYTES, (start, end) => {
    file.read(buffer.subarray(0, end - start), start)
    visit(buffer.subarray(0, end - start), start)
  })
}

export function checksumOf(table: Uint32Array): number {
  return table.length === 0 ? 0 : crc32(table)
}
