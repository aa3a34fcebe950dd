import { basename } from 'node:path'
import { File } from '@graphmill/runtime/internal'

/** A stretch of a seekable file: the user's own, or a decoded copy of it. */
export interface Input {
  /** What messages call it. */
  name: string
  path: string
  start: number
  end: number
  /** The file is not text, so a fault's offset is the index of a row. */
  countsRows?: boolean
}

export function readHead(input: Input, bytes: number): Buffer {
  const head = Buffer.alloc(Math.min(bytes, input.end - input.start))
  File.with(input.path, 'read', (file) => file.read(head, input.start))
  return head
}

/** Calls `visit` with the input's bytes from `start`, a buffer at a time, until it returns true. */
export function scanBytes(
  input: Input,
  start: number,
  bufferBytes: number,
  visit: (bytes: Buffer, position: number) => boolean | undefined,
): void {
  const buffer = Buffer.allocUnsafe(bufferBytes)
  File.with(input.path, 'read', (file) => {
    for (let position = start; position < input.end; position += bufferBytes) {
      const bytes = buffer.subarray(0, input.end - position)
      file.read(bytes, position)
      if (visit(bytes, position)) return
    }
  })
}

export const withoutGzipSuffix = (name: string) => name.replace(/\.gz(ip)?$/i, '')
export const hasGzipSuffix = (name: string) => withoutGzipSuffix(name) !== name

/** In lower case, without the dot, and looking past `.gz`. */
export function extensionOf(name: string): string {
  return /\.([^.]+)$/.exec(withoutGzipSuffix(basename(name)))?.[1].toLowerCase() ?? ''
}
