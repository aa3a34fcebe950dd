// Makes any input seekable and plain, through scratch copies: pipes, compressed files, the members
// of archives, other encodings.

import { createReadStream, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { addAbortSignal, type Readable } from 'node:stream'
import { setImmediate } from 'node:timers/promises'
import { InputError, type RunControl, Team } from '@graphmill/runtime'
import {
  collectGarbage,
  File,
  fileError,
  KIB,
  type Message,
  MIB,
  option,
  plural,
  removeTree,
  say,
  throwIfAborted,
  withFileErrors,
} from '@graphmill/runtime/internal'
import { isLineEnd } from '../base/bytes.js'
import { requireRoom } from '../base/space.js'
import { type Arrival, announce, newArrival } from './arrival.js'
import { type Compression, containerOf, hasPackedSuffix } from './containers.js'
import {
  canonicalEncoding,
  decoderFor,
  type Encoding,
  hasUtf8Sequence,
  LEGACY_ENCODING,
  markedEncoding,
} from './encoding.js'
import { type Fault, malformed, placeOf } from './faults.js'
import { FileTree } from './file-tree.js'
import { GrowthWatch, type Inspector, START_BYTES } from './growth.js'
import { type Input, NotYetArrived, originOf, readHead, scanBytes } from './input.js'
import { openWaiting } from './open-waiting.js'
import { SequentialWriter, type WriterOptions } from './sequential-writer.js'
import { type Budget, bearableGarbage, filesAtOnce } from './unpack/budget.js'
import { inflate } from './unpack/inflate.js'
import { Unpackers } from './unpack/unpackers.js'

export const STANDARD_INPUT = '-'
const CHUNK_BYTES = 64 * KIB
/** Of compression and archives around one file. Some archives hold themselves. */
const MAX_LAYERS = 6
/** No compression makes data larger by more than a tenth. */
const LEAST_RATIO = 0.9
const MOST_DEFLATE_RATIO = 1032
/** Each small copy leaves buffers behind, and is over before its writer would collect them. */
const BYTES_BETWEEN_COLLECTIONS = 16 * MIB
const GARBAGE_BYTES_PER_COPY = 64 * KIB
const FILES_BETWEEN_PAUSES = 64

/** A gzip file whose copy is still growing. */
export interface Inflating {
  /** The whole lines that have arrived so far. */
  start: Input
  arrival: Arrival
  packedBytes: number
}

export class InputOpener {
  /** What had to be undone to read a file, such as `gzip`, by its name. The innermost comes first. */
  readonly wrappings = new Map<string, string[]>()
  /** These hold across readings of the file, unlike those of a plan. */
  readonly warnings: Message[] = []
  tree = new FileTree()
  /** Of the first set of several files that was opened while this was `watching`. */
  firstPart: string | undefined
  private inspector: Inspector | undefined
  /** It unpacks nothing. */
  private isPartial = false
  private readonly plain = new Map<string, Input>()
  private readonly texts = new Map<string, Input>()
  private readonly encoding: string | undefined
  private readonly unpackers: Unpackers
  private copies = 0
  private garbageBytes = 0

  constructor(
    private readonly scratch: string,
    encoding: string | undefined,
    private control: RunControl,
    private readonly budget: Budget = { memoryBytes: Infinity, team: new Team({ threads: 1 }) },
    private readonly copyName = 'input',
  ) {
    this.encoding = encoding === undefined ? undefined : canonicalEncoding(encoding)
    this.unpackers = new Unpackers(budget)
  }

  /** Another opener, for which a file consists of this part. */
  seeingOnly(part: Input, scratch = this.scratch): InputOpener {
    const { signal } = this.control
    const opener = new InputOpener(scratch, this.encoding, { signal }, this.budget, 'part')
    opener.plain.set(part.name, part)
    opener.tree = this.tree
    opener.isPartial = true
    return opener
  }

  /** Has the copies that `open` makes looked at while they grow. An error of the inspector ends them. */
  async watching<T>(open: () => Promise<T>, inspector: Inspector): Promise<T> {
    this.inspector = inspector
    try {
      return await open()
    } finally {
      this.inspector = this.firstPart = undefined
    }
  }

  /** From now on its name opens this text, which is UTF-8. */
  define(text: Input): void {
    this.plain.set(text.name, text)
    this.texts.set(text.name, text)
  }

  /** The bytes of a file, decompressed. `onInflating` is told once a large gzip file is under way. */
  async bytes(path: string, onInflating?: (inflating: Inflating) => void): Promise<Input> {
    const name = displayName(path)
    const known = this.plain.get(name)
    if (known) return known
    if (this.isPartial && this.tree.member(name)) throw new NotYetArrived()
    let input = await this.seekable(path, name)
    if (input.end === 0 && hasPackedSuffix(name))
      throw new InputError(`${name}: the file is empty, so it was cut short. Fetch it again.`)
    for (let kind = containerOf(input); kind; kind = containerOf(input)) {
      if (this.isPartial) throw new NotYetArrived()
      const outer = this.wrappings.get(name) ?? []
      if (outer.length === MAX_LAYERS)
        throw new InputError(
          `${name} is packed more than ${MAX_LAYERS} times over. Unpack it first.`,
        )
      this.wrappings.set(name, [kind, ...outer])
      if (kind === 'zip' || kind === 'tar') {
        await this.tree.mount(input, kind)
        break
      }
      const packed = input
      input = await this.decompress(packed, kind, outer.length === 0 ? onInflating : undefined)
      if (dirname(packed.path) === this.scratch) removeTree(packed.path)
    }
    this.plain.set(name, input)
    return input
  }

  /** Opens many files, several at a time. Of those that fail, the first is reported. */
  async openAll(paths: string[]): Promise<void> {
    const { control } = this
    const failures: { index: number; error: unknown }[] = []
    let next = 0
    const openSome = async () => {
      while (next < paths.length && failures.length === 0) {
        const index = next++
        await this.bytes(paths[index]).catch((error) => failures.push({ index, error }))
        if ((index + 1) % FILES_BETWEEN_PAUSES !== 0) continue
        report()
        await setImmediate()
        if (control.signal?.aborted) return
      }
    }
    const report = () => control.onProgress?.({ phase: 'opening', done: next, total: paths.length })
    if (paths.length > 1) this.firstPart ??= displayName(paths[0])
    if (paths.length > 1) this.control = { ...control, onProgress: report }
    const ends = await Promise.allSettled(
      Array.from({ length: filesAtOnce(this.budget) }, openSome),
    )
    this.control = control
    throwIfAborted(control.signal)
    for (const end of ends) if (end.status === 'rejected') throw end.reason
    if (failures.length > 0) throw failures.sort((a, b) => a.index - b.index)[0].error
  }

  /** Ends the threads that decompress, which frees their memory. More start if they are needed. */
  rest(): Promise<void> {
    return this.unpackers.stop()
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

  /** Decodes an input again after it turned out not to be UTF-8; of a joined one, each such text. */
  async assumeLegacyEncoding({ input: whole, offset = 0 }: Fault): Promise<void> {
    const [{ name }, ownOffset] = originOf(whole, offset)
    const others = (whole.segments ?? []).filter((each) => each.name !== name && !isUtf8Text(each))
    for (const each of [name, ...others.map((other) => other.name)]) {
      const input = this.plain.get(each) as Input
      let mixed = this.encodingOf(input) !== undefined
      scanBytes(input, 0, CHUNK_BYTES, (bytes) => {
        mixed ||= hasUtf8Sequence(bytes)
        return mixed
      })
      // It has its turn in the next reading, which finds the line.
      if (mixed && each !== name) continue
      if (mixed) {
        throw new InputError(
          say`${placeOf(input, ownOffset)}: this line is not valid UTF-8, though the file is marked as UTF-8 or has UTF-8 elsewhere. Mend the line, or name the encoding with ${option('encoding')}.`,
        )
      }
      this.texts.set(each, await this.decode(input, LEGACY_ENCODING))
    }
    const likewise = others.length > 0 ? `, like ${plural(others.length, 'other part')}` : ''
    this.warnings.push(
      say`${placeOf(this.plain.get(name) as Input, ownOffset)} is not UTF-8, so the file was read as Windows-1252${likewise}. Pass ${option('encoding')} to choose another.`,
    )
  }

  /** Writes a scratch file that stands in for the input `name`. */
  async copy(
    name: string,
    options: Pick<WriterOptions, 'phase' | 'total' | 'onPause'>,
    produce: (writer: SequentialWriter) => Promise<void>,
  ): Promise<Input> {
    const file = File.open(join(this.scratch, `${this.copyName}-${this.copies++}`), 'create')
    try {
      const spareBytes = bearableGarbage(this.budget)
      const writer = new SequentialWriter(file, { ...this.control, ...options, spareBytes })
      await produce(writer)
      this.countGarbage(
        GARBAGE_BYTES_PER_COPY + Math.min(writer.position, BYTES_BETWEEN_COLLECTIONS / 2),
      )
      return { name, path: file.path, start: 0, end: writer.position }
    } catch (error) {
      throwIfAborted(this.control.signal)
      throw fileError(error, 'read', name)
    } finally {
      file.close()
    }
  }

  /** A copy of what is packed in `total` bytes, or received. `plainBytes` is its size, if that is stated. */
  private async unpacked(
    name: string,
    { phase, total, plainBytes }: { phase: string; total?: number; plainBytes?: number },
    produce: (writer: SequentialWriter, onPause: () => Promise<void>) => Promise<void>,
  ): Promise<Input> {
    const watch = this.inspector && new GrowthWatch(this.inspector)
    const requireRest = (bytes: number) =>
      requireRoom(`Unpacking ${name}`, { folder: dirname(this.scratch), bytes })
    async function onPause({ path, position, done }: SequentialWriter): Promise<void> {
      if (!watch?.isDue(position)) return
      await watch.look({ name, path, start: 0, end: position }, done)
      requireRest(LEAST_RATIO * ((total ?? 0) - done))
    }
    requireRest(plainBytes ?? LEAST_RATIO * (total ?? 0))
    const copy = await this.copy(name, { phase, total, onPause }, (writer) =>
      produce(writer, () => onPause(writer)),
    )
    // Many small parts can expand as hugely as one large file.
    if (this.firstPart) await watch?.look(copy, total ?? copy.end)
    return copy
  }

  private countGarbage(bytes: number): void {
    this.garbageBytes += bytes
    if (this.garbageBytes < BYTES_BETWEEN_COLLECTIONS) return
    this.garbageBytes = 0
    collectGarbage()
  }

  private async seekable(path: string, name: string): Promise<Input> {
    const member = this.tree.member(name)
    if (member) {
      this.wrappings.set(name, this.wrappings.get(member.archive) ?? [])
      // A size that deflate cannot reach is damaged, which the unpacking will find.
      const plainBytes = Math.min(member.plainBytes, MOST_DEFLATE_RATIO * member.packedBytes)
      const progress = { phase: 'unpacking', total: member.packedBytes, plainBytes }
      return this.unpacked(name, progress, (writer) => member.extract(name, writer))
    }
    if (path !== STANDARD_INPUT) {
      const stats = withFileErrors('read', path, () => statSync(path))
      if (stats.isFile()) return { name, path, start: 0, end: stats.size }
    }
    return this.unpacked(name, { phase: 'receiving' }, async (writer) => {
      const stream = path === STANDARD_INPUT ? process.stdin : openWaiting(path)
      for await (const chunk of this.abortable(stream)) {
        writer.done += chunk.length
        await writer.write(chunk)
      }
    })
  }

  private async decompress(
    packed: Input,
    compression: Compression,
    onInflating?: (inflating: Inflating) => void,
  ): Promise<Input> {
    if (compression === 'gzip') return this.gunzip(packed, onInflating)
    const progress = { phase: 'decompressing', total: packed.end }
    return this.unpacked(packed.name, progress, async (writer, pause) => {
      function onPause(plainBytes: number, packedBytes: number): Promise<void> {
        Object.assign(writer, { position: plainBytes, done: packedBytes })
        return pause()
      }
      const control = { ...this.control, onPause }
      writer.position = await this.unpackers.unpack(compression, packed, writer.path, control)
    })
  }

  private async gunzip(
    packed: Input,
    onInflating?: (inflating: Inflating) => void,
  ): Promise<Input> {
    const { name, end } = packed
    const arrival = newArrival()
    let linesEnd = 0
    const plain = await this.unpacked(name, { phase: 'decompressing', total: end }, (writer) =>
      inflate('gzip', packed, writer, (chunk) => {
        if (!onInflating || writer.position < START_BYTES) return
        const last = chunk.findLastIndex(isLineEnd)
        if (last < 0) return
        const isFirst = linesEnd === 0
        linesEnd = writer.position - chunk.length + last + 1
        announce(arrival, linesEnd, false)
        const start = { name, path: writer.path, start: 0, end: linesEnd }
        if (isFirst) onInflating({ start, arrival, packedBytes: end })
      }),
    )
    announce(arrival, plain.end, true)
    return plain
  }

  private async decode(input: Input, label: string): Promise<Input> {
    const decoder = decoderFor(label)
    const { name, path, start, end, isGrowing } = input
    const range = isGrowing ? { start, end: end - 1 } : { start }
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
      for await (const chunk of createReadStream(path, { ...range, highWaterMark: CHUNK_BYTES })) {
        writer.done += chunk.length
        await write(chunk)
        if (invalid) return
      }
      if (!isGrowing) await write()
    })
    if (invalid) {
      const cause = say`the text from here on is cut short or is not valid ${label}. Name the right encoding with ${option('encoding')}.`
      throw malformed(text, text.end, cause)
    }
    this.wrappings.set(name, [...(this.wrappings.get(name) ?? []), label])
    return isGrowing ? { ...text, isGrowing } : text
  }

  private abortable(stream: Readable): AsyncIterable<Buffer> {
    const { signal } = this.control
    return signal ? addAbortSignal(signal, stream) : stream
  }
}

export function displayName(path: string): string {
  return path === STANDARD_INPUT ? 'standard input' : path
}

function isUtf8Text(input: Input): boolean {
  const decoder = decoderFor('utf-8')
  try {
    scanBytes(input, input.start, CHUNK_BYTES, (bytes) => void decoder.decode(bytes))
    decoder.decode()
    return true
  } catch (error) {
    if (error instanceof TypeError) return false
    throw error
  }
}
