// A store's files in memory, which have no checksums.

import { setImmediate } from 'node:timers/promises'
import { copyBytes, type Heap, MIB, sharedBuffer } from '@graphmill/runtime/internal'
import type { FileName } from '../schema/manifest.js'
import { StoreFile } from './checked-file.js'

const PIECE_BYTES = 4 * MIB

/** Plain data. */
export interface HeldColumns {
  heap: Heap
  files: Partial<Record<FileName, { start: number; bytes: number }>>
  /** From here on, the heap is free for the one engine that the store is prepared for. */
  end: number
}

export class HeldFile extends StoreFile {
  readonly bytes: number

  constructor(
    private readonly heap: Heap,
    private readonly place: { start: number; bytes: number },
  ) {
    super()
    this.bytes = place.bytes
  }

  read(into: ArrayBufferView, position: number): void {
    const { heap, place } = this
    copyBytes(into.buffer, into.byteOffset, heap.buffer, place.start + position, into.byteLength)
  }
}

/** Copies files into memory, and leaves the event loop its turns. */
export async function holdFiles(sources: [FileName, StoreFile][]): Promise<HeldColumns> {
  const buffer = sharedBuffer(sources.reduce((sum, [, file]) => sum + file.bytes, 0))
  const held: HeldColumns = { heap: { buffer }, files: {}, end: 0 }
  for (const [name, file] of sources) {
    for (let at = 0; at < file.bytes; at += PIECE_BYTES, await setImmediate())
      file.read(new Uint8Array(buffer, held.end + at, Math.min(PIECE_BYTES, file.bytes - at)), at)
    held.files[name] = { start: held.end, bytes: file.bytes }
    held.end += file.bytes
  }
  return held
}
