import { type Compression, LONGEST_RUN, RUN_LENGTH_BITS } from './stored-lists.js'

/** What a new run counts for, in bytes: its header, and a branch that the decoder will miss. */
export const RUN_COST = 3
const MOST_BYTES_PER_EDGE = 6

/** Codes one chunk at a time. */
export class Encoder {
  /** The caller fills it with a chunk's neighbours. */
  readonly chunk: Int32Array
  readonly bytes: Uint8Array
  /** For each gap, a bit for each width: whether the cheapest way there starts a run. */
  private readonly ways: Uint8Array
  private readonly widths: Uint8Array

  constructor(
    private readonly codec: Compression,
    chunkEdges: number,
  ) {
    this.chunk = new Int32Array(chunkEdges)
    this.bytes = new Uint8Array(MOST_BYTES_PER_EDGE * chunkEdges + 4)
    this.ways = new Uint8Array(chunkEdges)
    this.widths = new Uint8Array(chunkEdges)
  }

  /** Returns the number of bytes. */
  encode(count: number, origin: number): number {
    const { chunk, codec } = this
    for (let i = count - 1; i > 0; i--) chunk[i] -= chunk[i - 1] + 1
    const difference = chunk[0] - origin
    chunk[0] = (difference << 1) ^ (difference >> 31)
    if (codec === 'nibble') return this.inNibbles(count)
    return codec === 'byte' ? this.inBytes(count) : this.inRuns(count, this.inBytes(1))
  }

  private inBytes(count: number): number {
    const { chunk, bytes } = this
    let at = 0
    for (let i = 0; i < count; i++) {
      let rest = chunk[i]
      for (; rest >>> 7 !== 0; rest >>>= 7) bytes[at++] = rest | 128
      bytes[at++] = rest
    }
    return at
  }

  private inNibbles(count: number): number {
    const { chunk, bytes } = this
    let at = 0
    for (let i = 0; i < count; i++) {
      let rest = chunk[i]
      do {
        const nibble = (rest & 7) | (rest >>> 3 === 0 ? 0 : 8)
        bytes[at >> 1] = at & 1 ? bytes[at >> 1] | (nibble << 4) : nibble
        at++
        rest >>>= 3
      } while (rest !== 0)
    }
    return (at + 1) >> 1
  }

  private inRuns(count: number, start: number): number {
    const { chunk, bytes, widths } = this
    this.chooseWidths(count)
    let at = start
    for (let i = 1; i < count; ) {
      const [first, width, header] = [i, widths[i], at++]
      for (; i < count && widths[i] === width && i - first < LONGEST_RUN; i++, at += width + 1) {
        const gap = chunk[i]
        bytes[at] = gap
        bytes[at + 1] = gap >> 8
        bytes[at + 2] = gap >> 16
        bytes[at + 3] = gap >> 24
      }
      bytes[header] = (width << RUN_LENGTH_BITS) | (i - first - 1)
    }
    return at
  }

  /** The cheapest widths less one, by dynamic programming: a narrow gap may stay in a wide run. */
  private chooseWidths(count: number): void {
    const { chunk, ways, widths } = this
    const NEVER = 2 ** 28
    let [one, two, three, four] = [0, 0, 0, 0]
    for (let i = 1; i <= count; i++) {
      const least = Math.min(Math.min(one, two), Math.min(three, four))
      const best = least === one ? 0 : least === two ? 1 : least === three ? 2 : 3
      widths[i - 1] = best
      if (i === count) break
      const anew = least + RUN_COST
      const gap = chunk[i]
      ways[i] =
        +(anew < one) | (+(anew < two) << 1) | (+(anew < three) << 2) | (+(anew < four) << 3)
      one = gap >> 8 ? NEVER : Math.min(one, anew) + 1
      two = gap >> 16 ? NEVER : Math.min(two, anew) + 2
      three = gap >> 24 ? NEVER : Math.min(three, anew) + 3
      four = Math.min(four, anew) + 4
    }
    for (let i = count - 1; i > 1; i--)
      if (((ways[i] >> widths[i]) & 1) === 0) widths[i - 1] = widths[i]
  }
}
