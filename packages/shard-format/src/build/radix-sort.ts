// Stable radix sort of records of two or four 32-bit words.

/** 2,048 write positions still fit the first-level cache. */
const MAX_DIGIT_BITS = 11
const MIN_DIGIT_BITS = 6

const counts = new Int32Array(2 ** MAX_DIGIT_BITS)

export class RadixSorter {
  /** The two arrays are equally long, and trade places with each pass. */
  constructor(
    public records: Uint32Array,
    private spare: Uint32Array,
    private readonly stride: number,
  ) {}

  /** Sorts the first `count` records by one of their words. */
  sortBy(word: number, count: number): void {
    const { records, stride } = this
    const length = count * stride
    if (count < 2) return
    let least = records[word]
    let most = least
    for (let i = word; i < length; i += stride) {
      const key = records[i]
      if (key < least) least = key
      if (key > most) most = key
    }
    const bits = 32 - Math.clz32(most - least)
    // Few records get narrow digits, or clearing the counters would outweigh the sorting.
    const widest = Math.max(MIN_DIGIT_BITS, Math.min(MAX_DIGIT_BITS, 32 - Math.clz32(count)))
    const digitBits = Math.ceil(bits / Math.ceil(bits / widest))
    for (let shift = 0; shift < bits; shift += digitBits) {
      const { records: from, spare: to } = this
      const mask = (1 << digitBits) - 1
      findStarts(from, length, stride, word, least | 0, shift, mask, counts)
      if (stride === 2) scatterPairs(from, to, length, word, least | 0, shift, mask, counts)
      else scatterQuads(from, to, length, word, least | 0, shift, mask, counts)
      this.records = to
      this.spare = from
    }
  }
}

// Positional arguments keep these three loops free of property loads.

function findStarts(
  from: Uint32Array,
  length: number,
  stride: number,
  word: number,
  base: number,
  shift: number,
  mask: number,
  starts: Int32Array,
): void {
  starts.fill(0, 0, mask + 1)
  for (let i = word; i < length; i += stride) starts[((from[i] - base) >>> shift) & mask]++
  for (let digit = 0, start = 0; digit <= mask; digit++) {
    const count = starts[digit]
    starts[digit] = start
    start += count * stride
  }
}

function scatterPairs(
  from: Uint32Array,
  to: Uint32Array,
  length: number,
  word: number,
  base: number,
  shift: number,
  mask: number,
  starts: Int32Array,
): void {
  for (let i = 0; i < length; i += 2) {
    const digit = ((from[i + word] - base) >>> shift) & mask
    const at = starts[digit]
    starts[digit] = at + 2
    to[at] = from[i]
    to[at + 1] = from[i + 1]
  }
}

function scatterQuads(
  from: Uint32Array,
  to: Uint32Array,
  length: number,
  word: number,
  base: number,
  shift: number,
  mask: number,
  starts: Int32Array,
): void {
  for (let i = 0; i < length; i += 4) {
    const digit = ((from[i + word] - base) >>> shift) & mask
    const at = starts[digit]
    starts[digit] = at + 4
    to[at] = from[i]
    to[at + 1] = from[i + 1]
    to[at + 2] = from[i + 2]
    to[at + 3] = from[i + 3]
  }
}
