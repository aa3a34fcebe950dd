import { setImmediate } from 'node:timers/promises'
import { gzipSync } from 'node:zlib'
import type { RunControl } from '@graphmill/runtime'
import { KIB, limitGarbage, MIB, throwIfAborted } from '@graphmill/runtime/internal'
import { type Sink, StandardOutput } from './output.js'

const TEXT_BATCH = 64 * KIB
const BYTES_BETWEEN_PAUSES = MIB
const MOST_GARBAGE_BYTES = 16 * MIB

export interface WriterOptions extends RunControl {
  phase: string
  total?: number
  gzip?: boolean
  /** What the memory cap leaves for garbage. Default: little. */
  spareBytes?: number
  /** Awaited at each pause. */
  onPause?: (writer: SequentialWriter) => Promise<void>
}

/** Appends to a file from the calling thread, pausing for its event loop now and then. */
export class SequentialWriter {
  /** Bytes in the file so far. */
  position = 0
  /** Progress towards `total`, for the producer to advance. */
  done = 0
  private sincePause = 0

  constructor(
    private readonly file: Sink,
    private readonly options: WriterOptions,
  ) {}

  get path(): string {
    return this.file.path
  }

  /** `workedBytes` is how much input it took to make the data, if that is more. */
  async write(data: Uint8Array, workedBytes = 0): Promise<void> {
    const { phase, total, gzip, spareBytes, signal, onProgress } = this.options
    // A gzip file may be any number of members, one after another.
    const bytes = gzip ? gzipSync(data) : data
    if (this.file instanceof StandardOutput) await this.file.append(bytes, signal)
    else this.file.write(bytes, this.position)
    this.position += bytes.length
    this.sincePause += Math.max(data.length, workedBytes)
    if (this.sincePause < BYTES_BETWEEN_PAUSES) return
    this.sincePause = 0
    limitGarbage(spareBytes && Math.min(MOST_GARBAGE_BYTES, spareBytes))
    onProgress?.({ phase, done: this.done, total })
    await setImmediate()
    throwIfAborted(signal)
    await this.options.onPause?.(this)
  }

  async writeText(pieces: Iterable<string>, header = ''): Promise<void> {
    let batch = header
    for (const piece of pieces) {
      batch += piece
      if (batch.length < TEXT_BATCH) continue
      await this.write(Buffer.from(batch))
      batch = ''
    }
    await this.write(Buffer.from(batch))
  }
}
