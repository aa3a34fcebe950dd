import { type Arena, mix32 } from '@graphmill/runtime/internal'

const BYTES_PER_SLOT = 16
const MIN_SLOTS = 16
const MAX_SLOTS = 2 ** 30

const powerOfTwoFrom = (value: number) => 2 ** Math.ceil(Math.log2(Math.max(MIN_SLOTS, value)))

/**
 * Finds the commonest of some numbers, the smallest of equals, in a table of fixed size. Numbers
 * that outgrow it are shown to it again, and counted a share at a time:
 * `for (counter.begin(n); counter.nextPass(); ) for (each) counter.add(each)`.
 */
export class ModeCounter {
  /** NaN if nothing else was added. */
  result = Number.NaN
  private votes = 0
  private readonly keys: Float64Array
  private readonly counts: Uint32Array
  private readonly filled: Uint32Array
  private readonly bits = new Float64Array(1)
  private readonly words = new Int32Array(this.bits.buffer)
  private mask = 0
  private used = 0
  private passes = 1
  private pass = 0
  private overflowed = false

  /** The memory with which so many numbers need one pass. */
  static bytesFor(numbers: number): number {
    return BYTES_PER_SLOT * Math.min(MAX_SLOTS, powerOfTwoFrom(2 * numbers)) + 256
  }

  /** Takes as much of the arena as is of use. */
  constructor(arena: Arena, mostNumbers: number) {
    const bytes = Math.min(arena.freeBytes, ModeCounter.bytesFor(mostNumbers)) - 256
    const slots = 2 ** Math.floor(Math.log2(bytes / BYTES_PER_SLOT))
    this.keys = arena.take(Float64Array, slots)
    this.counts = arena.take(Uint32Array, slots).fill(0)
    this.filled = arena.take(Uint32Array, slots)
  }

  begin(numbers: number): void {
    const { length } = this.keys
    this.mask = (2 * numbers >= length ? length : 1 << (32 - Math.clz32(2 * numbers + 8))) - 1
    this.restart(1)
  }

  nextPass(): boolean {
    const { keys, counts, filled } = this
    for (let i = 0; i < this.used; i++) {
      const slot = filled[i]
      const votes = counts[slot]
      if (votes > this.votes || (votes === this.votes && keys[slot] < this.result)) {
        this.result = keys[slot]
        this.votes = votes
      }
      counts[slot] = 0
    }
    this.used = 0
    if (this.overflowed) this.restart(2 * this.passes)
    return ++this.pass < this.passes
  }

  add(number: number): void {
    if (Number.isNaN(number)) return
    const { keys, counts, words, mask } = this
    // Adding zero turns -0 into 0.
    const key = number + 0
    this.bits[0] = key
    let hash = Math.imul(words[0] ^ Math.imul(words[1] ^ (words[1] >>> 15), 0x85ebca6b), 0x9e3779b1)
    hash ^= hash >>> 15
    if (this.passes > 1 && (mix32(hash + words[1]) & (this.passes - 1)) !== this.pass) return
    let slot = hash & mask
    while (counts[slot] !== 0 && keys[slot] !== key) slot = (slot + 1) & mask
    if (counts[slot] !== 0) counts[slot]++
    else if (4 * this.used >= 3 * mask) this.overflowed = true
    else {
      keys[slot] = key
      counts[slot] = 1
      this.filled[this.used++] = slot
    }
  }

  addAll(numbers: Float64Array, from: number, to: number): void {
    for (let i = from; i < to; i++) this.add(numbers[i])
  }

  private restart(passes: number): void {
    this.result = Number.NaN
    this.votes = 0
    this.passes = passes
    this.pass = -1
    this.overflowed = false
  }
}
