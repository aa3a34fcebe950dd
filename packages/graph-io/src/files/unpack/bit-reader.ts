import { DamageError, ENDS_EARLY } from './codec.js'

/** Reads bits, the highest of each byte first. */
export class BitReader {
  private chunk: Uint8Array = new Uint8Array(0)
  private at = 0
  private bits = 0
  private held = 0

  constructor(private readonly chunks: Iterator<Uint8Array, void>) {}

  /** The next bits, up to 24, without taking them. */
  peek(count: number): number {
    while (this.held < count) {
      if (this.at === this.chunk.length && !this.refill()) throw new DamageError(ENDS_EARLY)
      this.bits = (this.bits << 8) | this.chunk[this.at++]
      this.held += 8
    }
    return (this.bits >>> (this.held - count)) & ((1 << count) - 1)
  }

  /** Only bits that were peeked at. */
  skip(count: number): void {
    this.held -= count
  }

  take(count: number): number {
    const value = this.peek(count)
    this.held -= count
    return value
  }

  takeInt32(): number {
    return (this.take(16) << 16) | this.take(16)
  }

  /** Moves on to a whole byte, and returns whether there is one. */
  hasByte(): boolean {
    this.held -= this.held % 8
    return this.held > 0 || this.at < this.chunk.length || this.refill()
  }

  private refill(): boolean {
    const { value } = this.chunks.next()
    if (!value) return false
    this.chunk = value
    this.at = 0
    return true
  }
}
