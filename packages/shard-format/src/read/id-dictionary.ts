import type { RandomAccess } from '../files/paged-file.js'
import type { GraphInfo } from '../schema/graph-info.js'
import { digitsOf, spellingOf } from '../schema/integer-ids.js'
import type { FileName } from '../schema/manifest.js'

/** The two id spaces of a bipartite graph: its first column and its second. */
export const SIDE_NAMES = ['left', 'right'] as const

const SMALL_INTEGER = /^[1-9]\d{0,14}$/
/** Strings compare as their UTF-8 does, unless both have such a character. */
const FROM_SURROGATES = /[\ud800-\uffff]/

const NUMBERS = new Float64Array(64)

export function isIntegerId(id: string): boolean {
  if (SMALL_INTEGER.test(id)) return true
  const bytes = Buffer.from(id)
  return spellingOf(bytes, 0, bytes.length) === 'integer'
}

/** The user's ids, in id order. A vertex's position in that order is its rank. */
export class IdDictionary {
  readonly kind: GraphInfo['ids']['kind']
  readonly bipartite: boolean
  private readonly sides: GraphInfo['ids']['sides']
  private readonly entries: RandomAccess
  private readonly characters: RandomAccess | undefined

  private readonly stored: number
  /** The first and the last integer id of each side, once they have been read. */
  private readonly ends: [first: number, last: number][] = []

  /** Ranks beyond the graph's are vertices that a program added: `new:0`, `new:1` and so on. */
  constructor(
    { ids, vertices }: GraphInfo,
    open: (name: FileName) => RandomAccess,
    hasAdded = false,
  ) {
    this.kind = hasAdded ? 'text' : ids.kind
    this.stored = vertices
    this.sides = ids.sides
    this.bipartite = ids.sides.length === 2
    this.entries = open(ids.kind === 'integer' ? 'ids.integers' : 'ids.offsets')
    this.characters = ids.kind === 'text' ? open('ids.text') : undefined
  }

  /** 0, or 1 for the right side of a bipartite graph. */
  sideOf(rank: number): number {
    return rank < this.sides[0].count || rank >= this.stored ? 0 : 1
  }

  /** The id as the file had it. */
  idOf(rank: number): string {
    const { entries, characters } = this
    if (rank >= this.stored) return `new:${rank - this.stored}`
    if (characters) return characters.text(entries.uint64(rank), entries.uint64(rank + 1))
    const value = entries.uint64(rank)
    return String(value <= Number.MAX_SAFE_INTEGER ? value : this.integerOf(rank))
  }

  /** Exact if `fitsInDoubles`. */
  numberOf(rank: number): number {
    const value = this.entries.uint64(rank)
    return value <= Number.MAX_SAFE_INTEGER ? value : Number(this.integerOf(rank))
  }

  /** Whether every id is an integer that a double, and so JSON, holds exactly. */
  fitsInDoubles(): boolean {
    const isSafe = (rank: number) => Number.isSafeInteger(Number(this.idOf(rank)))
    return (
      this.kind === 'integer' &&
      this.sides.every(({ count }, side) => {
        const first = this.firstRank(side)
        return count === 0 || (isSafe(first) && isSafe(first + count - 1))
      })
    )
  }

  /** Whether the ids of each side count up from `first` without a gap. */
  countsFrom(first: number): boolean {
    return this.sides.every(({ count }, side) => {
      const isAt = (index: number) => this.idOf(this.firstRank(side) + index) === `${first + index}`
      return count === 0 || (this.kind === 'integer' && isAt(0) && isAt(count - 1))
    })
  }

  /** The id where nothing else tells its side: `right:7` on the right of a bipartite graph. */
  nameOf(rank: number): string {
    return this.sideOf(rank) === 0 ? this.idOf(rank) : `right:${this.idOf(rank)}`
  }

  /** Of the first `count` of these ranks. */
  namesOf(ranks: Uint32Array, count = ranks.length): string[] {
    const names = new Array<string>(count)
    const arePlain = this.kind === 'integer' && !this.bipartite
    for (let first = 0; first < count; first += NUMBERS.length) {
      const length = Math.min(NUMBERS.length, count - first)
      // In a loop of their own, the look-ups wait for memory side by side.
      for (let i = 0; i < length; i++)
        NUMBERS[i] = arePlain ? this.entries.uint64(ranks[first + i]) : Infinity
      for (let i = 0; i < length; i++)
        names[first + i] =
          NUMBERS[i] < 2 ** 31 ? digitsOf(NUMBERS[i] | 0) : this.nameOf(ranks[first + i])
    }
    return names
  }

  /**
   * The rank of an id, or -1. In a bipartite graph `left:` or `right:` before it picks the side;
   * otherwise the left is tried first.
   */
  rankOf(name: string): number {
    if (!this.bipartite) return this.search(name, 0)
    const side = SIDE_NAMES.findIndex((label) => name.startsWith(`${label}:`))
    const prefixed = side < 0 ? -1 : this.search(name.slice(SIDE_NAMES[side].length + 1), side)
    if (prefixed >= 0) return prefixed
    const left = this.search(name, 0)
    return left >= 0 ? left : this.search(name, 1)
  }

  firstRank(side: number): number {
    return side === 0 ? 0 : this.sides[0].count
  }

  private integerOf(rank: number): bigint {
    const side = this.sideOf(rank)
    const bits = this.entries.bigUint64(rank)
    return rank - this.firstRank(side) < this.sides[side].negative ? BigInt.asIntN(64, bits) : bits
  }

  /**
   * The rank of an id on one side; for a new id, −1 less the rank that it would get. No id before
   * the rank `from` may be as large. Looking up ids in ascending order is then a short step each.
   */
  locate(id: string, side: number, from?: number): number {
    const compare = this.comparer(id)
    let low = from ?? this.firstRank(side)
    let high = this.firstRank(side) + this.sides[side].count
    for (let step = 1; from !== undefined && low + step < high; step *= 4) {
      if (compare(low + step) > 0) high = low + step
      else low += step
    }
    while (low < high) {
      const middle = Math.floor((low + high) / 2)
      const order = compare(middle)
      if (order === 0) return middle
      if (order < 0) low = middle + 1
      else high = middle
    }
    return -1 - low
  }

  /** Whether this dictionary could hold an id without changing its kind. */
  admits(id: string): boolean {
    return this.characters !== undefined || isIntegerId(id)
  }

  private search(id: string, side: number): number {
    if (!this.characters && SMALL_INTEGER.test(id)) return this.searchNumber(Number(id), side)
    return this.admits(id) ? Math.max(-1, this.locate(id, side)) : -1
  }

  /** Ids differ by 1 at least, so the fewer numbers a side leaves out, the fewer ranks this one can have. */
  private searchNumber(id: number, side: number): number {
    const start = this.firstRank(side)
    const end = start + this.sides[side].count
    if (start === end) return -1
    this.ends[side] ??= [this.numberOf(start), this.numberOf(end - 1)]
    const ends = this.ends[side]
    let low = Math.max(start, end - 1 - (ends[1] - id))
    let high = Math.min(end - 1, start + (id - ends[0]))
    while (low <= high) {
      const middle = Math.floor((low + high) / 2)
      const ahead = id - this.numberOf(middle)
      if (ahead === 0) return middle
      if (ahead > 0) low = middle + 1
      else high = middle - 1
    }
    return -1
  }

  private comparer(id: string): (rank: number) => number {
    if (this.characters && !FROM_SURROGATES.test(id))
      return (rank) => {
        const stored = this.idOf(rank)
        return stored < id ? -1 : Number(stored !== id)
      }
    if (this.characters) {
      const bytes = Buffer.from(id)
      return (rank) => Buffer.from(this.idOf(rank)).compare(bytes)
    }
    const number = Number(id)
    return (rank) => {
      const stored = this.entries.uint64(rank)
      return stored <= Number.MAX_SAFE_INTEGER
        ? stored - number
        : Number(this.integerOf(rank) - BigInt(id))
    }
  }
}

/** Gives the rank of an id, or -1. The ids must come in the order of a dictionary of this `kind`. */
export function rankFinder(ids: IdDictionary, kind: IdDictionary['kind']) {
  let [from, lastSide]: (number | undefined)[] = []
  return (id: string, side: number): number => {
    if (!ids.admits(id)) return -1
    const found = ids.locate(id, side, kind === ids.kind && side === lastSide ? from : undefined)
    ;[from, lastSide] = [found < 0 ? -1 - found : found, side]
    return Math.max(-1, found)
  }
}
