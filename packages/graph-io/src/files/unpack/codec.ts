// What the decoders of bzip2, xz and zstd have in common. They run on a thread of their own.

import type { File } from '@graphmill/runtime/internal'

export interface Codec {
  /** The most earlier output that it must keep while it decodes this file. */
  windowBytes(packed: PackedFile): number
  /** Each chunk is valid until the next is asked for. Ends only if all checks have held. */
  decode(packed: PackedFile): Iterable<Uint8Array> | AsyncIterable<Uint8Array>
}

/** The message says what is wrong with the data. */
export class DamageError extends Error {}

/** The message names what the data uses, though it may well be sound. */
export class UnsupportedError extends Error {}

export const ENDS_EARLY = 'it ends too early'
export const OTHER_DATA = 'other data follows it'
export const BAD_CHECKSUM = 'a checksum does not match'

const CHUNK_BYTES = 2 ** 16

export class PackedFile {
  readonly size: number
  /** How far `chunks` has come, which is the progress. */
  position = 0

  constructor(private readonly file: File) {
    this.size = file.size()
  }

  read(start: number, length: number): Buffer {
    if (start < 0 || start + length > this.size) throw new DamageError(ENDS_EARLY)
    const bytes = Buffer.allocUnsafe(length)
    this.file.read(bytes, start)
    return bytes
  }

  /** Each is valid until the next is asked for. */
  *chunks(start: number, end: number): Generator<Buffer, void> {
    if (end > this.size) throw new DamageError(ENDS_EARLY)
    const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, end - start))
    for (let at = start; at < end; at += CHUNK_BYTES) {
      const chunk = buffer.subarray(0, end - at)
      this.file.read(chunk, at)
      this.position = at + chunk.length
      yield chunk
    }
  }
}
