// Deflate, as gzip and zip hold it. zlib works on threads of its own.

import { createReadStream } from 'node:fs'
import { createGunzip, createInflateRaw } from 'node:zlib'
import { KIB } from '@graphmill/runtime/internal'
import { damaged } from '../containers.js'
import { type Input, isPaddingFrom } from '../input.js'
import type { SequentialWriter } from '../sequential-writer.js'

const [LEAST_CHUNK_BYTES, MOST_CHUNK_BYTES] = [16 * KIB, 256 * KIB]

/** `onWritten` is told of each chunk. */
export async function inflate(
  kind: 'gzip' | 'zip',
  packed: Input,
  writer: SequentialWriter,
  onWritten: (chunk: Buffer) => void,
): Promise<void> {
  const { name, path, start, end } = packed
  if (start === end) throw damaged(name, kind, 'it ends too early')
  // Thousands of small parts must not each leave large buffers behind.
  const chunkSize = Math.min(MOST_CHUNK_BYTES, LEAST_CHUNK_BYTES + 4 * (end - start))
  const source = createReadStream(path, { start, end: end - 1, highWaterMark: chunkSize })
  const plain = source.pipe((kind === 'gzip' ? createGunzip : createInflateRaw)({ chunkSize }))
  source.on('error', (error) => plain.destroy(error))
  try {
    for await (const chunk of plain) {
      writer.done = plain.bytesWritten
      await writer.write(chunk)
      onWritten(chunk)
    }
  } catch (error) {
    const { code, message } = Object(error)
    throw String(code).startsWith('Z_') ? damaged(name, kind, message) : error
  } finally {
    source.destroy()
  }
  // zlib stops without a word at anything that is no gzip member, such as a damaged one.
  if (!isPaddingFrom(packed, start + plain.bytesWritten))
    throw damaged(name, kind, 'other data follows it')
}
