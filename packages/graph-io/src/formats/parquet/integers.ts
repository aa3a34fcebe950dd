// Parquet's two encodings of packed integers.

import type { At } from '../../base/loops.js'
import type { Bytes } from '../../columnar/block-stream.js'
import { damaged, sizeUpTo } from '../../columnar/undecodable.js'
import { type Region, roomFor, type Workspace } from '../../columnar/workspace.js'

/** Reads a page's bytes in order. */
export class PageReader {
  constructor(
    readonly workspace: Workspace,
    readonly source: Bytes,
    public offset = 0,
  ) {}

  get left(): number {
    return this.source.size - this.offset
  }

  take(bytes: number): At {
    this.offset += bytes
    return this.source.load(this.offset - bytes, bytes)
  }

  /** With the lowest byte first. */
  integer(bytes: number): number {
    return bytes > 0 ? this.workspace.bytes.readUIntLE(this.take(bytes), bytes) : 0
  }

  varint(): number {
    for (let value = 0, factor = 1; factor < 2 ** 35; factor *= 128) {
      const byte = this.workspace.bytes[this.take(1)]
      value += (byte & 127) * factor
      if (byte < 128) return value
    }
    throw malformedValues()
  }

  zigzag(): bigint {
    for (let value = 0n, shift = 0n; shift < 64n; shift += 7n) {
      const byte = this.workspace.bytes[this.take(1)]
      value |= BigInt(byte & 127) << shift
      if (byte < 128) return (value >> 1n) ^ -(value & 1n)
    }
    throw malformedValues()
  }
}

export const malformedValues = () => damaged('its values are malformed')

/** Runs of one value, and runs of packed bits. */
export class HybridDecoder {
  private left = 0
  /** Undefined in a packed run. */
  private repeated: number | undefined
  /** Of a packed run, counted from the start of the page. */
  private bit = 0

  constructor(
    private readonly reader: PageReader,
    private readonly width: number,
  ) {
    if (width > 32) throw malformedValues()
  }

  /** Skips the next values if they are one run of `value`. */
  skipsRun(value: number, count: number): boolean {
    if (this.left === 0) this.startRun()
    const isRun = this.repeated === value && this.left >= count
    if (isRun) this.left -= count
    return isRun
  }

  /** Returns the largest. */
  read(out: Uint32Array, count: number): number {
    const { reader, width } = this
    let largest = 0
    for (let done = 0; done < count; ) {
      if (this.left === 0) this.startRun()
      const some = Math.min(this.left, count - done)
      if (this.repeated === undefined) {
        const firstBit = this.bit % 8
        const from = reader.source.load(
          (this.bit - firstBit) / 8,
          (firstBit + some * width + 7) >> 3,
        )
        const to = out.byteOffset + 4 * done
        largest = Math.max(
          largest,
          reader.workspace.loops.unpackBits(from, firstBit, width, some, to) >>> 0,
        )
        this.bit += some * width
      } else {
        out.fill(this.repeated, done, done + some)
        largest = Math.max(largest, this.repeated)
      }
      this.left -= some
      done += some
    }
    return largest
  }

  private startRun(): void {
    const { reader, width } = this
    const header = reader.varint()
    const length = Math.floor(header / 2)
    this.left = header % 2 ? 8 * length : length
    this.repeated = header % 2 ? undefined : reader.integer((width + 7) >> 3)
    this.bit = 8 * reader.offset
    if (header % 2) reader.offset += length * width
  }
}

const MOST_MINIBLOCKS = 1024

/** DELTA_BINARY_PACKED. Every value gets 64 bits, of which a narrower one is the lower part. */
export class DeltaDecoder {
  static readonly ROOM = roomFor(16)
  private left: number
  private readonly miniblockValues: number
  private readonly widths: Uint8Array
  /** The last value, and the block's least difference. */
  private readonly state: At
  private isAtFirst = true
  private miniblock: number
  private leftInMiniblock = 0
  private bit = 0

  constructor(
    private readonly reader: PageReader,
    region: Region,
  ) {
    const blockValues = reader.varint()
    this.miniblock = sizeUpTo(MOST_MINIBLOCKS, reader.varint(), 'the size of a block')
    this.miniblockValues = blockValues / this.miniblock
    if (!(this.miniblockValues > 0 && this.miniblockValues % 8 === 0)) throw malformedValues()
    this.widths = new Uint8Array(this.miniblock)
    this.left = reader.varint()
    this.state = region.take(16)
    reader.workspace.view.setBigInt64(this.state, reader.zigzag(), true)
  }

  /** Without `out`, only moves the reader on. */
  read(out: At | undefined, count: number): void {
    const { reader, state } = this
    if (count > this.left) throw malformedValues()
    this.left -= count
    let done = 0
    if (this.isAtFirst && count > 0) {
      if (out !== undefined) reader.workspace.copy(out, state, 8)
      this.isAtFirst = false
      done++
    }
    while (done < count) {
      if (this.leftInMiniblock === 0) this.startMiniblock()
      const some = Math.min(this.leftInMiniblock, count - done)
      const width = this.widths[this.miniblock]
      if (out !== undefined) {
        const firstBit = this.bit % 8
        const from = reader.source.load(
          (this.bit - firstBit) / 8,
          (firstBit + some * width + 7) >> 3,
        )
        reader.workspace.loops.addDeltas(from, firstBit, width, some, state, out + 8 * done)
      }
      this.bit += some * width
      this.leftInMiniblock -= some
      done += some
    }
  }

  skipAll(): void {
    this.read(undefined, this.left)
  }

  private startMiniblock(): void {
    const { reader, widths } = this
    const { bytes, view } = reader.workspace
    if (++this.miniblock >= widths.length) {
      view.setBigInt64(this.state + 8, reader.zigzag(), true)
      const at = reader.take(widths.length)
      for (let i = 0; i < widths.length; i++) widths[i] = bytes[at + i]
      this.miniblock = 0
    }
    if (widths[this.miniblock] > 64) throw malformedValues()
    this.leftInMiniblock = this.miniblockValues
    this.bit = 8 * reader.offset
    reader.offset += (this.miniblockValues / 8) * widths[this.miniblock]
  }
}
