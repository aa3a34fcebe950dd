import type { NumberArray } from '@graphmill/runtime/internal'
import type { Column, LayoutFile } from './shape.js'

/** Appends to a stretch of a column. */
export class ColumnWriter {
  private used = 0
  private flushed = 0

  constructor(
    private readonly file: LayoutFile,
    private readonly column: Column,
    private readonly buffer: NumberArray,
  ) {}

  /** Of the next element. */
  get position(): number {
    return this.flushed + this.used
  }

  push(value: number): void {
    this.buffer[this.used++] = value
    if (this.used === this.buffer.length) this.flush()
  }

  /** Pushes a stretch of values, each less `base`. */
  append(values: NumberArray, from: number, to: number, base = 0): void {
    const { buffer } = this
    for (let next = from; next < to; ) {
      const count = Math.min(to - next, buffer.length - this.used)
      for (let i = 0, at = this.used; i < count; i++) buffer[at + i] = values[next + i] - base
      next += count
      this.used += count
      if (this.used === buffer.length) this.flush()
    }
  }

  moveTo(position: number): void {
    this.flush()
    this.flushed = position
  }

  flush(): void {
    if (this.used === 0) return
    this.file.write(this.column, this.buffer.subarray(0, this.used), this.flushed)
    this.flushed += this.used
    this.used = 0
  }
}
