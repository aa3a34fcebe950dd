// The arcs that have reached a worker, in the order in which they came. Arcs of one separator mostly
// come together, so the log names a separator only when it changes.

import { ResourceError } from '@graphmill/runtime'
import { formatCount } from '@graphmill/runtime/internal'

/** A word from here on names a separator, and any other is a slot. */
const MARK = 2 ** 31
const CHUNK_WORDS = [2 ** 10, 2 ** 17, 2 ** 20]
const MAX_ARCS = 2 ** 32 - 1

interface Chunk {
  words: Uint32Array
  weights: Float64Array
  used: number
}

/** Shrinking such a buffer returns its pages to the system at once. The allocator would keep them. */
const resizable = (bytes: number) => new ArrayBuffer(bytes, { maxByteLength: bytes })

export class ArcLog {
  arcs = 0
  private readonly chunks: Chunk[] = []
  private last: Chunk = { words: new Uint32Array(0), weights: new Float64Array(0), used: 0 }
  private weighed = 0
  private separator = -1

  constructor(private readonly isWeighted: boolean) {}

  /** Both numbers are below 2^31. */
  add(separator: number, slot: number, weight: number): void {
    if (this.last.used + 2 > this.last.words.length) this.extend()
    const { last } = this
    if (separator !== this.separator) last.words[last.used++] = MARK + separator
    this.separator = separator
    last.words[last.used++] = slot
    if (this.isWeighted) last.weights[this.weighed++] = weight
    this.arcs++
  }

  /** Adds each separator's number of arcs to `sizes`, at the place that `placeOf` gives it. */
  count(sizes: Uint32Array, placeOf: (separator: number) => number): void {
    if (this.arcs > MAX_ARCS)
      throw new ResourceError(
        `A worker holds up to ${formatCount(MAX_ARCS)} edges. Use more workers.`,
      )
    let place = 0
    for (const { words, used } of this.chunks) {
      for (let i = 0; i < used; i++) {
        if (words[i] >= MARK) place = placeOf(words[i] - MARK)
        else sizes[place]++
      }
    }
  }

  /** Empties the log into the positions that `next` has for each place, renumbering the slots. */
  moveInto(
    into: { slots: Uint32Array; weights: Float64Array; next: Uint32Array },
    placeOf: (separator: number) => number,
    newSlots: Uint32Array,
  ): void {
    const { slots, weights, next } = into
    const { isWeighted } = this
    let place = 0
    for (let chunk = this.chunks.shift(); chunk; chunk = this.chunks.shift()) {
      const { words, weights: logged, used } = chunk
      for (let i = 0, arc = 0; i < used; i++) {
        if (words[i] >= MARK) {
          place = placeOf(words[i] - MARK)
          continue
        }
        const at = next[place]++
        slots[at] = newSlots[words[i]]
        if (isWeighted) weights[at] = logged[arc++]
      }
      for (const { buffer } of [words, logged]) (buffer as ArrayBuffer).resize(0)
    }
  }

  private extend(): void {
    const length = CHUNK_WORDS[Math.min(this.chunks.length, CHUNK_WORDS.length - 1)]
    const weights = this.isWeighted ? length : 0
    this.last = {
      words: new Uint32Array(resizable(4 * length), 0, length),
      weights: new Float64Array(resizable(8 * weights), 0, weights),
      used: 0,
    }
    this.chunks.push(this.last)
    this.weighed = 0
  }
}
