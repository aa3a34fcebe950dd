import { type CodedLists, type Compression, LONGEST_RUN, RUN_LENGTH_BITS } from './coded-lists.js'

/** One reader's place in the coded lists. */
export abstract class Decoder {
  /** What the last `fill` decoded. */
  readonly window: Uint32Array
  protected readonly bytes: Uint8Array
  protected position = 0
  protected previous = 0
  private readonly starts: Uint32Array
  private readonly chunkEdges: number
  private readonly isLocal: boolean
  /** The edge that `position` is at, and the end of its chunk. */
  private edge = -1
  private chunkEnd = -1

  constructor(
    lists: CodedLists,
    private readonly offsets: Uint32Array,
  ) {
    this.bytes = lists.bytes
    this.starts = lists.starts
    this.chunkEdges = lists.chunkEdges
    this.isLocal = lists.isLocal
    this.window = new Uint32Array(lists.chunkEdges)
  }

  /**
   * Decodes a vertex's edges from `edge` into the window, up to `end` or the end of the chunk, and
   * returns where it stopped. Going on from there costs no search.
   */
  fill(vertex: number, edge: number, end: number): number {
    let filled = 0
    if (edge !== this.edge || edge === this.chunkEnd) {
      const chunkStart = this.open(vertex, edge)
      if (chunkStart === edge) filled = 1
      else this.decode(1, edge - chunkStart)
    }
    const stop = Math.min(end, this.chunkEnd)
    if (stop - edge > filled) this.decode(filled, stop - edge)
    this.edge = stop
    return stop
  }

  /** Fills the window from `from` up to `to` with the next neighbours. */
  protected abstract decode(from: number, to: number): void

  /** Reads the number that starts a chunk. */
  protected first(): number {
    const { bytes } = this
    let value = 0
    for (let shift = 0, byte = 128; byte >= 128; shift += 7) {
      byte = bytes[this.position++]
      value |= (byte & 127) << shift
    }
    return value
  }

  /** Decodes the first neighbour of an edge's chunk, and returns that one's edge. */
  private open(vertex: number, edge: number): number {
    const { offsets, chunkEdges, bytes } = this
    const end = offsets[vertex + 1]
    let start = offsets[vertex]
    let position = this.starts[vertex]
    if (end - start > chunkEdges) {
      const chunk = Math.floor((edge - start) / chunkEdges)
      const at = position + 4 * (chunk - 1)
      position +=
        chunk === 0
          ? 4 * Math.floor((end - start - 1) / chunkEdges)
          : (bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)) >>> 0
      start += chunk * chunkEdges
    }
    this.position = position
    this.chunkEnd = Math.min(end, start + chunkEdges)
    const signed = this.first()
    this.previous = ((this.isLocal ? vertex : 0) + ((signed >>> 1) ^ -(signed & 1))) | 0
    this.window[0] = this.previous
    return start
  }
}

/** Seven bits in each byte, the lowest first, and the eighth set if more follow. */
class ByteDecoder extends Decoder {
  protected decode(from: number, to: number): void {
    const { bytes, window } = this
    let { position, previous } = this
    for (let i = from; i < to; i++) {
      let byte = bytes[position++]
      let gap = byte & 127
      for (let shift = 7; byte >= 128; shift += 7) {
        byte = bytes[position++]
        gap |= (byte & 127) << shift
      }
      previous = (previous + gap + 1) | 0
      window[i] = previous
    }
    this.position = position
    this.previous = previous
  }
}

/** Runs of gaps of one width, so that no gap needs a branch. */
class RunDecoder extends Decoder {
  private readonly view = new DataView(this.bytes.buffer)
  private left = 0
  private width = 0

  protected override first(): number {
    this.left = 0
    return super.first()
  }

  protected decode(from: number, to: number): void {
    const { bytes, view, window } = this
    let { position, previous, left, width } = this
    for (let i = from; i < to; ) {
      if (left === 0) {
        const header = bytes[position++]
        left = (header & (LONGEST_RUN - 1)) + 1
        width = (header >> RUN_LENGTH_BITS) + 1
      }
      const mask = (-1 >>> (32 - 8 * width)) | 0
      const end = Math.min(to, i + left)
      left -= end - i
      for (; i < end; i++, position += width) {
        previous = (previous + (view.getInt32(position, true) & mask) + 1) | 0
        window[i] = previous
      }
    }
    this.position = position
    this.previous = previous
    this.left = left
    this.width = width
  }
}

/** Three bits in each half of a byte, the low half first, and the fourth set if more follow. */
class NibbleDecoder extends Decoder {
  private readonly view = new DataView(this.bytes.buffer)
  private half = 0

  protected override first(): number {
    this.half = 0
    return this.slowly()
  }

  protected decode(from: number, to: number): void {
    const { view, window } = this
    let { position, previous, half } = this
    for (let i = from; i < to; i++) {
      const word = view.getInt32(position, true) >>> (4 * half)
      const lasts = ~word & 0x888888
      let gap = 0
      if (lasts === 0) {
        this.position = position
        this.half = half
        gap = this.slowly()
        position = this.position
        half = this.half
      } else {
        // Up to six nibbles at once: cut after the last, and squeeze out the marks.
        const last = lasts & -lasts
        const pairs = (word & (last - 1) & 0x070707) | ((word & (last - 1) & 0x707070) >> 1)
        gap = (pairs & 0x3f) | ((pairs & 0x3f00) >> 2) | ((pairs & 0x3f0000) >> 4)
        half += (32 - Math.clz32(last)) >> 2
        position += half >> 1
        half &= 1
      }
      previous = (previous + gap + 1) | 0
      window[i] = previous
    }
    this.position = position
    this.previous = previous
    this.half = half
  }

  private slowly(): number {
    let value = 0
    for (let shift = 0, nibble = 8; nibble >= 8; shift += 3) {
      nibble = (this.bytes[this.position] >> (4 * this.half)) & 15
      this.position += this.half
      this.half ^= 1
      value |= (nibble & 7) << shift
    }
    return value
  }
}

const DECODERS = {
  byte: ByteDecoder,
  'byte-rle': RunDecoder,
  nibble: NibbleDecoder,
} satisfies Record<Compression, unknown>

export const decoderOf = (lists: CodedLists, offsets: Uint32Array): Decoder =>
  new DECODERS[lists.codec](lists, offsets)
