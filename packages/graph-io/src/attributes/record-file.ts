// Rows of text in scratch space, which are written in one order and read in another.

import { type File, KIB, limitGarbage, MIB } from '@graphmill/runtime/internal'

const BUFFER_BYTES = 256 * KIB
/** Most rows are shorter, and take one read. */
const FIRST_READ_BYTES = 512

/** Each record is a u32 length, and then its fields with a zero between them. */
export class RecordFile {
  private buffer = Buffer.allocUnsafeSlow(BUFFER_BYTES)
  private length = 0
  /** The part of the file that the buffer has, or is to have. */
  private start = 0
  private used = 0
  private lastEnd = 0
  private textBytes = 0

  constructor(private readonly file: File) {}

  /** Returns where the record is. */
  append(fields: string[]): number {
    const text = fields.join('\0')
    this.countText(text.length)
    const room = 4 + 3 * text.length
    if (this.used + room > this.buffer.length) this.flush()
    if (room > this.buffer.length) this.buffer = Buffer.allocUnsafeSlow(room)
    const position = this.start + this.used
    const bytes = this.buffer.write(text, this.used + 4)
    this.buffer.writeUInt32LE(bytes, this.used)
    this.used += 4 + bytes
    return position
  }

  /** Must come between the last `append` and the first `read`. */
  flush(): void {
    this.file.write(this.buffer.subarray(0, this.used), this.start)
    this.length = this.start += this.used
    this.used = 0
  }

  read(position: number): string[] {
    // Records that are read in their own order are read many at a time.
    const ahead = position === this.lastEnd ? BUFFER_BYTES : FIRST_READ_BYTES
    const at = this.load(position, 4, ahead)
    const bytes = this.buffer.readUInt32LE(at)
    const from = this.load(position, 4 + bytes, ahead) + 4
    this.lastEnd = position + 4 + bytes
    this.countText(bytes)
    return this.buffer.toString('utf8', from, from + bytes).split('\0')
  }

  /** Long rows leave text behind that outlives the nursery. */
  private countText(bytes: number): void {
    this.textBytes += bytes
    if (this.textBytes < MIB) return
    this.textBytes = 0
    limitGarbage()
  }

  /** Returns where the bytes are in the buffer. */
  private load(position: number, bytes: number, ahead: number): number {
    if (position < this.start || position + bytes > this.start + this.used) {
      this.start = position
      this.used = Math.min(Math.max(bytes, ahead), this.length - position)
      this.file.read(this.buffer.subarray(0, this.used), position)
    }
    return position - this.start
  }
}
