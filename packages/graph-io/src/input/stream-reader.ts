// Sequential, buffered access to a stretch of a file, with the caller's memory as the buffer.

import type { File } from '@graphmill/runtime/internal'

const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length)

export class StreamReader {
  private readonly view: DataView
  private at = 0
  private filled = 0

  constructor(
    private readonly file: File,
    private readonly buffer: Uint8Array,
    private position: number,
    private readonly end: number,
  ) {
    this.view = viewOf(buffer)
  }

  get done(): boolean {
    return this.at === this.filled && this.position === this.end
  }

  uint32(): number {
    return this.view.getUint32(this.take(4), true)
  }

  uint64(): number {
    return this.uint32() + this.uint32() * 2 ** 32
  }

  /** Returns where the next `bytes` lie in the buffer. They stay there until the next call. */
  private take(bytes: number): number {
    if (this.at + bytes > this.filled) this.refill()
    const { at } = this
    this.at = at + bytes
    return at
  }

  private refill(): void {
    const { buffer } = this
    const kept = this.filled - this.at
    const length = Math.min(buffer.length - kept, this.end - this.position)
    buffer.copyWithin(0, this.at, this.filled)
    this.file.read(buffer.subarray(kept, kept + length), this.position)
    this.position += length
    this.at = 0
    this.filled = kept + length
  }
}
