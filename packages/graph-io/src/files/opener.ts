// Makes any input seekable and plain, through scratch copies: pipes, gzip, other encodings.

import { createReadStream, readdirSync, statSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { addAbortSignal, type Readable } from 'node:stream'
import { createGunzip } from 'node:zlib'
import { InputError, type RunControl } from '@graphmill/runtime'
import {
  File,
  fileError,
  KIB,
  type Message,
  MIB,
  option,
  removeTree,
  say,
  throwIfAborted,
  withFileErrors,
} from '@graphmill/runtime/internal'
import { isLineEnd } from '../base/bytes.js'
import { type Arrival, announce, newArrival } from './arrival.js'
import { HEAD_BYTES, isGzip, unsupportedContainer } from './containers.js'
import {
  canonicalEncoding,
  decoderFor,
  type Encoding,
  hasUtf8Sequence,
  LEGACY_ENCODING,
  markedEncoding,
} from './encoding.js'
import { type Fault, malformed, placeOf } from './faults.js'
import { type Input, readHead, scanBytes, withoutGzipSuffix } from './input.js'
import { SequentialWriter } from './sequential-writer.js'

export const STANDARD_INPUT = '-'
const CHUNK_BYTES = 64 * KIB
const INFLATED_CHUNK_BYTES = 256 * KIB
const MAX_GZIP_LAYERS = 2
/** More than a plan looks at. */
const START_BYTES = 2 * MIB

/** A gzip file whose copy is still growing. */
export interface Inflating {
  /** The whole lines that have arrived so far. */
  start: Input
  arrival: Arrival
  packedBytes: number
}

export class InputOpener {
  /** What had to be undone to read a file, such as `gzip`, by its name. */
  readonly wrappings = new Map<string, string[]>()
  /** These hold across readings of the file, unlike those of a plan. */
  readonly warnings: Message[] = []
  private readonly plain = new Map<string, Input>()
  private readonly texts = new Map<string, Input>()
  private readonly encoding: string | undefined
  private copies = 0

  constructor(
    private readonly scratch: string,
    encoding: string | undefined,
    private readonly control: RunControl,
    private readonly copyName = 'input',
  ) {
    this.encoding = encoding === undefined ? undefined : canonicalEncoding(encoding)
  }

  /** Another opener, for which a file consists of this part. */
  seeingOnly(part: Input): InputOpener {
    const opener = new InputOpener(this.scratch, this.encoding, {}, 'part')
    opener.plain.set(part.name, part)
    return opener
  }

  /** The bytes of a file, decompressed. `onInflating` is told once a large gzip file is under way. */
  async bytes(path: string, onInflating?: (inflating: Inflating) => void): Promise<Input> {
    const name = displayName(path)
    const known = this.plain.get(name)
    if (known) return known
    let input = await this.seekable(path, name)
    for (let layer = 0; layer < MAX_GZIP_LAYERS && isGzip(readHead(input, 2)); layer++) {
      input = await this.gunzip(input, layer === 0 ? onInflating : undefined)
    }
    const container = unsupportedContainer(
      readHead(input, HEAD_BYTES),
      path === STANDARD_INPUT ? 'FILE' : path,
    )
    if (container) throw new InputError(`${name}: ${container}`)
    this.plain.set(name, input)
    return input
  }

  /** The text of a file, as UTF-8. */
  async text(path: string): Promise<Input> {
    const input = await this.bytes(path)
    let text = this.texts.get(input.name)
    if (!text) {
      const encoding = this.encodingOf(input) ?? { label: 'utf-8', markBytes: 0 }
      text = { ...input, start: encoding.markBytes }
      if (encoding.label !== 'utf-8') text = await this.decode(text, encoding.label)
      this.texts.set(input.name, text)
    }
    return text
  }

  /** The encoding that the file's mark or the user states; a mark is the better witness. */
  encodingOf(input: Input): Encoding | undefined {
    const marked = markedEncoding(readHead(input, 4 * KIB))
    if (marked?.markBytes || !this.encoding) return marked
    const eitherOrder = marked && this.encoding.startsWith('utf-16')
    return eitherOrder ? marked : { label: this.encoding, markBytes: 0 }
  }

  /** Decodes an input again after it turned out not to be UTF-8. */
  async assumeLegacyEncoding({ input: { name }, offset }: Fault): Promise<void> {
    const input = this.plain.get(name) as Input
    let mixed = this.encodingOf(input) !== undefined
    scanBytes(input, 0, CHUNK_BYTES, (bytes) => {
      mixed ||= hasUtf8Sequence(bytes)
      return mixed
    })
    const place = placeOf(input, offset)
    if (mixed) {
      throw new InputError(
        say`${place}: this line is not valid UTF-8, though the file is marked as UTF-8 or has UTF-8 elsewhere. Mend the line, or name the encoding with ${option('encoding')}.`,
      )
    }
    this.warnings.push(
      say`${place} is not UTF-8, so the file was read as Windows-1252. Pass ${option('encoding')} to choose another.`,
    )
    this.texts.set(name, await this.decode(input, LEGACY_ENCODING))
  }

  /** Writes a scratch file that stands in for the input `name`. */
  async copy(
    name: string,
    { phase, total }: { phase: string; total?: number },
    produce: (writer: SequentialWriter) => Promise<void>,
  ): Promise<Input> {
    const file = File.open(join(this.scratch, `${this.copyName}-${this.copies++}`), 'create')
    try {
      const writer = new SequentialWriter(file, { ...this.control, phase, total })
      await produce(writer)
      return { name, path: file.path, start: 0, end: writer.position }
    } catch (error) {
      throwIfAborted(this.control.signal)
      throw fileError(error, 'read', name)
    } finally {
      file.close()
    }
  }

  private async seekable(path: string, name: string): Promise<Input> {
    if (path !== STANDARD_INPUT) {
      const stats = withFileErrors('read', path, () => statSync(path))
      if (stats.isFile()) return { name, path, start: 0, end: stats.size }
    }
    return this.copy(name, { phase: 'receiving' }, async (writer) => {
      const stream = path === STANDARD_INPUT ? process.stdin : createReadStream(path)
      for await (const chunk of this.abortable(stream)) {
        writer.done += chunk.length
        await writer.write(chunk)
      }
    })
  }

  private async gunzip(
    packed: Input,
    onInflating?: (inflating: Inflating) => void,
  ): Promise<Input> {
    const { name, end } = packed
    const broken = (cause: string) =>
      new InputError(
        `${name}: the gzip data is cut short or damaged (${cause}). Fetch the file again.`,
      )
    const arrival = newArrival()
    let linesEnd = 0
    const plain = await this.copy(name, { phase: 'decompressing', total: end }, async (writer) => {
      const source = createReadStream(packed.path, { highWaterMark: INFLATED_CHUNK_BYTES })
      const gunzip = source.pipe(createGunzip({ chunkSize: INFLATED_CHUNK_BYTES }))
      source.on('error', (error) => gunzip.destroy(error))
      try {
        for await (const chunk of this.abortable(gunzip)) {
          writer.done = gunzip.bytesWritten
          await writer.write(chunk)
          const last = chunk.findLastIndex(isLineEnd)
          if (last < 0 || writer.position < START_BYTES) continue
          const isFirst = linesEnd === 0
          linesEnd = writer.position - chunk.length + last + 1
          announce(arrival, linesEnd, false)
          const start = { name, path: writer.path, start: 0, end: linesEnd }
          if (isFirst) onInflating?.({ start, arrival, packedBytes: end })
        }
      } catch (error) {
        const { code, message } = Object(error)
        throw String(code).startsWith('Z_') ? broken(message) : error
      } finally {
        source.destroy()
      }
      // zlib stops without a word at anything that is no gzip member, such as a damaged one.
      scanBytes(packed, gunzip.bytesWritten, CHUNK_BYTES, (bytes) => {
        if (bytes.some((byte) => byte !== 0)) throw broken('other data follows it')
        return false
      })
    })
    announce(arrival, plain.end, true)
    this.replace(packed, 'gzip')
    return plain
  }

  private async decode(input: Input, label: string): Promise<Input> {
    const decoder = decoderFor(label)
    const { name, path, start, end } = input
    let invalid = false
    const text = await this.copy(name, { phase: 'decoding', total: end }, async (writer) => {
      const write = async (chunk?: Buffer) => {
        let decoded = ''
        try {
          decoded = decoder.decode(chunk)
        } catch {
          invalid = true
        }
        await writer.write(Buffer.from(decoded))
      }
      for await (const chunk of createReadStream(path, { start, highWaterMark: CHUNK_BYTES })) {
        writer.done += chunk.length
        await write(chunk)
        if (invalid) return
      }
      await write()
    })
    if (invalid) {
      const cause = say`the text from here on is cut short or is not valid ${label}. Name the right encoding with ${option('encoding')}.`
      throw malformed(text, text.end, cause)
    }
    this.wrappings.set(name, [...(this.wrappings.get(name) ?? []), label])
    return text
  }

  /** Records how an input was unwrapped, and frees its space if it was a copy. */
  private replace({ name, path }: Input, wrapping: string): void {
    this.wrappings.set(name, [wrapping])
    if (dirname(path) === this.scratch) removeTree(path)
  }

  private abortable(stream: Readable): AsyncIterable<Buffer> {
    const { signal } = this.control
    return signal ? addAbortSignal(signal, stream) : stream
  }
}

export function displayName(path: string): string {
  return path === STANDARD_INPUT ? 'standard input' : path
}

/** The file beside `path` with another extension, in any letter case, gzipped or not. */
export function companionOf(path: string, extension: string): string | undefined {
  if (path === STANDARD_INPUT) return undefined
  const stem = withoutGzipSuffix(basename(path)).replace(/\.[^.]*$/, '')
  let names: string[]
  try {
    names = readdirSync(dirname(path))
  } catch {
    return undefined
  }
  const match = names.sort().find((name) => {
    const plain = withoutGzipSuffix(name)
    return plain.startsWith(stem) && plain.slice(stem.length).toLowerCase() === `.${extension}`
  })
  return match && join(dirname(path), match)
}
