// Writes one of a store's files from start to end, on one thread.

import { File } from '@graphmill/runtime/internal'
import type { FileEntry } from '../schema/manifest.js'
import { BLOCK_BYTES, checksumOf } from './checked-file.js'
import { forEachChecksum } from './checksums.js'

const BUFFER_BYTES = 4 * BLOCK_BYTES

/** All the numbers in one file must have one width. */
export class ColumnWriter {
  /** What a writer holds. */
  static readonly BYTES = BUFFER_BYTES

  private readonly buffer = Buffer.allocUnsafeSlow(BUFFER_BYTES)
  private readonly words = new Uint32Array(this.buffer.buffer)
  private readonly checksums: number[] = []
  private used = 0
  private written = 0

  private constructor(private readonly file: File) {}

  /** Returns the file's entry in the manifest. */
  static with(path: string, fill: (writer: ColumnWriter) => void): FileEntry {
    return File.with(path, 'create', (file) => {
      const writer = new ColumnWriter(file)
      fill(writer)
      writer.flush()
      const table = Uint32Array.from(writer.checksums)
      file.write(table, writer.written)
      return { bytes: writer.written, checksum: checksumOf(table) }
    })
  }

  get length(): number {
    return this.written + this.used
  }

  uint32(value: number): void {
    this.words[this.used >>> 2] = value
    this.used += 4
    if (this.used === BUFFER_BYTES) this.flush()
  }

  uint64(value: number): void {
    this.uint32(value)
    this.uint32(value / 2 ** 32)
  }

  append({ buffer, byteOffset, byteLength }: ArrayBufferView): void {
    for (let done = 0; done < byteLength; ) {
      const some = Math.min(byteLength - done, BUFFER_BYTES - this.used)
      this.buffer.set(new Uint8Array(buffer, byteOffset + done, some), this.used)
      done += some
      this.used += some
      if (this.used === BUFFER_BYTES) this.flush()
    }
  }

  /** Returns its length in bytes. */
  text(text: string): number {
    const before = this.length
    if (3 * text.length >= BUFFER_BYTES - this.used) this.append(Buffer.from(text))
    else this.used += this.buffer.write(text, this.used)
    return this.length - before
  }

  private flush(): void {
    const data = this.buffer.subarray(0, this.used)
    forEachChecksum(data, BLOCK_BYTES, 0, (checksum) => this.checksums.push(checksum))
    this.file.write(data, this.written)
    this.written += data.length
    this.used = 0
  }
}
