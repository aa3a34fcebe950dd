const TABLE_BITS = 16

/** The first index below `count` for which a rising condition holds, or else `count`. */
export function firstWhere(count: number, holds: (index: number) => boolean, from = 0): number {
  let low = from
  for (let high = count; low < high; ) {
    const middle = Math.floor((low + high) / 2)
    if (holds(middle)) high = middle
    else low = middle + 1
  }
  return low
}

/** Between a numbering, and what it becomes when new items take some of the numbers. */
export class Insertions {
  /** For each span of old numbers, how many new items come before it. */
  private table: Uint32Array | undefined
  private readonly shift: number

  /** `taken` are the new items' numbers, ascending. */
  constructor(
    readonly taken: Uint32Array,
    private readonly oldCount: number,
  ) {
    this.shift = Math.max(0, 32 - Math.clz32(oldCount) - TABLE_BITS)
  }

  /** How many new items have a lower number. */
  newBefore(number: number): number {
    if (this.taken.length === 0) return 0
    return firstWhere(this.taken.length, (index) => this.taken[index] >= number)
  }

  /** Its old number, or for a new item that of the next old one. */
  oldOf(number: number): number {
    return number - this.newBefore(number)
  }

  has(number: number): boolean {
    return this.taken.length > 0 && this.taken[this.newBefore(number)] === number
  }

  /** Turns old numbers into new ones, in place. */
  renumber(numbers: Uint32Array): Uint32Array {
    const { taken, shift } = this
    if (!(taken[0] < this.oldCount)) return numbers
    this.table ??= this.makeTable()
    const { table } = this
    for (let i = 0; i < numbers.length; i++) {
      const old = numbers[i]
      let low = table[old >>> shift]
      for (let high = table[(old >>> shift) + 1]; low < high; ) {
        const middle = (low + high) >>> 1
        if (taken[middle] - middle <= old) low = middle + 1
        else high = middle
      }
      numbers[i] = old + low
    }
    return numbers
  }

  private makeTable(): Uint32Array {
    const { taken, shift } = this
    const table = new Uint32Array((this.oldCount >>> shift) + 2)
    for (let span = 0, before = 0; span < table.length; span++) {
      while (before < taken.length && taken[before] - before < span * 2 ** shift) before++
      table[span] = before
    }
    return table
  }
}
