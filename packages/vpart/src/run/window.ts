import type { NumberArray } from '@graphmill/runtime/internal'

/** A stretch of a long column, which is read in order. */
export class Window<T extends NumberArray> {
  /** The column's positions that it holds. */
  first = 0
  end = 0
  /** The next position to read, and one that no read needs to pass. */
  next = 0
  private limit = 0

  constructor(
    readonly array: T,
    private readonly load: (into: T, first: number) => void,
  ) {}

  open(start: number, limit: number): void {
    this.first = this.end = this.next = start
    this.limit = limit
  }

  /** Moves over a position, and returns its place in the array. */
  seek(position: number): number {
    if (position < this.first || position >= this.end) {
      this.first = position
      this.end = Math.min(this.limit, position + this.array.length)
      this.load(this.array.subarray(0, this.end - position) as T, position)
    }
    return (position - this.first) | 0
  }
}
