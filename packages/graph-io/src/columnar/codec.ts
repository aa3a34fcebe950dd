// What a decompressor is, and the bytes that it reads.

import type { File } from '@graphmill/runtime/internal'
import type { At } from '../base/loops.js'
import { damaged } from './undecodable.js'
import type { Region } from './workspace.js'

export type CodecName =
  'none' | 'snappy' | 'zstd' | 'lz4' | 'lz4-frame' | 'lz4-hadoop' | 'gzip' | 'brotli'

/** A stretch of a file that is compressed as one: a Parquet page, or an Arrow buffer. */
export interface Block {
  codec: CodecName
  position: number
  storedBytes: number
  /** Once decompressed. */
  size: number
}

export interface CodecNeeds {
  /** How far back its matches reach. */
  historyBytes: number
  /** The most that one step writes. */
  stepBytes: number
  /** What it takes from the region, or leaves to the garbage collector. */
  room: number
}

/** Writes some more at `out`, no further than `limit`. Returns where that ends, or 0 for damage. */
export type Step = (history: At, out: At, limit: At) => At

export interface Codec {
  needs(block: Block, file: File): CodecNeeds
  /** Takes what it needs of the region now, and nothing later. */
  open(block: Block, region: Region): Step
}

export const undecompressable = () => damaged('its data cannot be decompressed')

/** Reads a block's stored bytes in order. */
export class StoredBytes {
  private position: number
  private readonly end: number

  constructor(
    { position, storedBytes }: Block,
    private readonly file: File,
  ) {
    this.position = position
    this.end = position + storedBytes
  }

  get left(): number {
    return this.end - this.position
  }

  /** Returns where they were in the file. */
  skip(bytes: number): number {
    if (bytes > this.left) throw undecompressable()
    this.position += bytes
    return this.position - bytes
  }

  /** A few bytes, such as a header. */
  take(bytes: number): Buffer {
    const taken = Buffer.allocUnsafe(bytes)
    this.file.read(taken, this.skip(bytes))
    return taken
  }
}
