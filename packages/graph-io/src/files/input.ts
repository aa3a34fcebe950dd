import { basename } from 'node:path'
import { File } from '@graphmill/runtime/internal'
import { LF } from '../base/bytes.js'

/** A stretch of a seekable file: the user's own, or a decoded copy of it. */
export interface Input {
  /** What messages call it. */
  name: string
  path: string
  start: number
  end: number
  /** The file is not text, so a fault's offset is the index of a row. */
  countsRows?: boolean
  /** It is several texts, one after another, and has no `path`. */
  segments?: Segment[]
  /** It is only the start of a file, and may end anywhere. */
  isGrowing?: boolean
}

/** Thrown by whoever needs more of a growing input than is there. */
export class NotYetArrived extends Error {}

/** One of the texts of a joined input. A line end fills any gap up to the next. */
export interface Segment extends Input {
  /** Where it starts in the joined input. */
  at: number
}

/** Fills `into` with the input's bytes from `position`. */
export function readInto(input: Input, into: Uint8Array, position: number): void {
  const { segments } = input
  if (!segments) {
    File.with(input.path, 'read', (file) => file.read(into, position))
    return
  }
  for (let index = segmentAt(segments, position), done = 0; done < into.length; index++) {
    const { path, start, end, at } = segments[index]
    const from = start + position + done - at
    const own = into.subarray(done, done + end - from)
    File.with(path, 'read', (file) => file.read(own, from))
    const next = Math.min(into.length, (segments[index + 1]?.at ?? Infinity) - position)
    into.fill(LF, done + own.length, next)
    done = next
  }
}

function segmentAt(segments: Segment[], offset: number): number {
  let [low, high] = [0, segments.length - 1]
  while (low < high) {
    const middle = (low + high + 1) >> 1
    if (segments[middle].at <= offset) low = middle
    else high = middle - 1
  }
  return low
}

/** The file that holds an input's byte, and the byte's offset in that file. */
export function originOf(input: Input, offset: number): [Input, number] {
  if (!input.segments) return [input, offset]
  const segment = input.segments[segmentAt(input.segments, offset)]
  return [segment, segment.start + offset - segment.at]
}

export function readHead(input: Input, bytes: number): Buffer {
  const head = Buffer.alloc(Math.min(bytes, input.end - input.start))
  readInto(input, head, input.start)
  return head
}

/** Calls `visit` with the input's bytes from `start`, a buffer at a time, until it returns true. */
export function scanBytes(
  input: Input,
  start: number,
  bufferBytes: number,
  visit: (bytes: Buffer, position: number) => boolean | undefined,
): void {
  const buffer = Buffer.allocUnsafe(Math.max(0, Math.min(bufferBytes, input.end - start)))
  for (let position = start; position < input.end; position += bufferBytes) {
    const bytes = buffer.subarray(0, input.end - position)
    readInto(input, bytes, position)
    if (visit(bytes, position)) return
  }
}

/** Whether nothing but zero bytes follows `start`. */
export function isPaddingFrom(input: Input, start: number): boolean {
  let isPadding = true
  scanBytes(input, start, 2 ** 16, (bytes) => {
    isPadding = bytes.every((byte) => byte === 0)
    return !isPadding
  })
  return isPadding
}

export const withoutGzipSuffix = (name: string) => name.replace(/\.gz(ip)?$/i, '')
export const hasGzipSuffix = (name: string) => withoutGzipSuffix(name) !== name

export const withoutCompressionSuffix = (name: string) =>
  name.replace(/(\.(gz|gzip|bz2|bzip2|xz|zst|zstd))+$/i, '')

/** In lower case, without the dot, and looking past `.gz` and its like. */
export function extensionOf(name: string): string {
  return /\.([^.]+)$/.exec(withoutCompressionSuffix(basename(name)))?.[1].toLowerCase() ?? ''
}
