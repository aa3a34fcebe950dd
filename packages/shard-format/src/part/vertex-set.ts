import { sharedArray } from '@graphmill/runtime'

export function bitsIn(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555)
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333)
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24
}

/** Some of the numbers below a limit, a bit for each. One thread at a time may change a word of 32. */
export class VertexSet {
  /** For each word, its members and then how many come before it. Plain data in shared memory. */
  constructor(readonly words: Uint32Array) {}

  static empty(limit: number): VertexSet {
    return new VertexSet(sharedArray(Uint32Array, VertexSet.bytesFor(limit) / 4))
  }

  static full(limit: number): VertexSet {
    const set = VertexSet.empty(limit)
    const last = set.words.length - 2
    for (let at = 0; at < last; at += 2) set.words[at] = 0xffffffff
    set.words[last] = 2 ** (limit % 32) - 1
    return set
  }

  static bytesFor = (limit: number) => 8 * (Math.floor(limit / 32) + 1)

  has(member: number): boolean {
    return ((this.words[(member >>> 5) << 1] >>> member) & 1) === 1
  }

  add(member: number): void {
    this.words[(member >>> 5) << 1] |= 1 << member
  }

  delete(member: number): void {
    this.words[(member >>> 5) << 1] &= ~(1 << member)
  }

  /** In ascending order, from `first` up to `end`, both multiples of 32. A visit may delete its member. */
  forEachMember(visit: (member: number) => void, first = 0, end = Infinity): void {
    const { words } = this
    const stop = Math.min(words.length, end / 16)
    for (let at = first / 16; at < stop; at += 2) {
      for (let word = words[at] | 0; word !== 0; word &= word - 1)
        visit(16 * at + 31 - Math.clz32(word & -word))
    }
  }

  /** Returns how many members there are. `before` holds until the set changes. */
  count(): number {
    const { words } = this
    let count = 0
    for (let at = 0; at < words.length; at += 2) {
      words[at + 1] = count
      count += bitsIn(words[at])
    }
    return count
  }

  /** How many members are lower, which for a member is its number within the set. */
  before(number: number): number {
    const at = (number >>> 5) << 1
    return this.words[at + 1] + bitsIn(this.words[at] & ~(-1 << number))
  }
}
