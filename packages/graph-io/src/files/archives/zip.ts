// zip. The library reads the directory at the end, Zip64 included; it checks no CRC-32.

import { isUtf8 } from 'node:buffer'
import { crc32 } from 'node:zlib'
import { GraphmillError, InputError } from '@graphmill/runtime'
import { damaged, SPREADSHEET } from '../containers.js'
import { type Input, readHead, readInto } from '../input.js'
import { inflate } from '../unpack/inflate.js'
import { copyStored, type Member, unreadableMember } from './member.js'

/** As much of the library as is used. It has no types of its own. */
interface Yauzl {
  RandomAccessReader: new () => object
  fromRandomAccessReaderPromise(reader: object, size: number, options: object): Promise<ZipFile>
  getFileNameLowLevel(flags: number, raw: Buffer, extra: unknown, isStrict: boolean): string
}

interface ZipFile {
  eachEntry(): AsyncIterable<Entry>
  readEntryCursor: number
}

interface Entry {
  fileNameRaw: Buffer
  extraFields: unknown
  generalPurposeBitFlag: number
  compressionMethod: number
  crc32: number
  compressedSize: number
  uncompressedSize: number
  relativeOffsetOfLocalHeader: number
  externalFileAttributes: number
}

const [STORED, DEFLATED] = [0, 8]
const OTHER_METHODS: Record<number, string> = {
  9: 'Deflate64',
  12: 'bzip2',
  14: 'LZMA',
  93: 'zstd',
  95: 'xz',
  98: 'PPMd',
}
const [LOCAL_MAGIC, LOCAL_HEADER_BYTES] = [0x04034b50, 30]
const ENTRY_MAGIC = 0x02014b50
const UNIX_LINK = 0xa
const OF_A_SPREADSHEET = /^(xl\/workbook\.(xml|bin)|META-INF\/manifest\.xml)$/

export async function* zipMembers(archive: Input): AsyncGenerator<Member> {
  // @ts-expect-error
  const yauzl: Yauzl = (await import('yauzl')).default
  const reader = Object.assign(new yauzl.RandomAccessReader(), { read: readerOf(archive) })
  try {
    // Names are decoded here, since the library refuses those that would be unsafe as paths.
    const options = { decodeStrings: false, validateEntrySizes: false }
    const zip = await yauzl.fromRandomAccessReaderPromise(reader, archive.end, options)
    for await (const entry of zip.eachEntry()) {
      const { fileNameRaw: raw, generalPurposeBitFlag: flags, extraFields } = entry
      // macOS writes UTF-8 without saying so.
      const name = isUtf8(raw)
        ? `${raw}`
        : yauzl.getFileNameLowLevel(flags, raw, extraFields, false)
      if (OF_A_SPREADSHEET.test(name)) throw new InputError(`${archive.name}: ${SPREADSHEET}`)
      if (!/[/\\]$/.test(name)) yield memberOf(archive, name, entry)
    }
    if (readHead({ ...archive, start: zip.readEntryCursor }, 4).readUInt32LE() === ENTRY_MAGIC)
      throw damaged(archive.name, 'zip', 'it has more files than it states')
  } catch (error) {
    if (error instanceof GraphmillError) throw error
    if (/multi-disk/.test(Object(error).message))
      throw new InputError(`${archive.name}: the zip archive is split. Join it first: zip -s 0.`)
    throw damaged(archive.name, 'zip', 'the list of files at its end is missing or malformed')
  }
}

/** With its own way of reading, the library would end the process at an absurd offset. */
function readerOf(archive: Input) {
  type Done = (error: unknown, bytes?: number) => void
  return (into: Buffer, offset: number, length: number, position: number, done: Done) => {
    try {
      if (position + length > archive.end) throw new RangeError('beyond the end')
      readInto(archive, into.subarray(offset, offset + length), position)
      setImmediate(done, null, length)
    } catch (error) {
      setImmediate(done, error)
    }
  }
}

function memberOf(archive: Input, name: string, entry: Entry): Member {
  const { compressedSize: packedBytes, uncompressedSize: plainBytes, crc32: statedCrc } = entry
  const { compressionMethod: method, relativeOffsetOfLocalHeader: headerAt } = entry
  const refusal = refusalOf(entry)
  return {
    name,
    packedBytes,
    // A damaged size must not make it pass for an empty part.
    plainBytes: plainBytes || Number(statedCrc !== 0),
    async extract(shown, writer) {
      if (refusal) throw unreadableMember(shown, refusal)
      const start = dataStart(archive, headerAt)
      const packed = { name: shown, path: archive.path, start, end: start + packedBytes }
      if (!(packed.end <= archive.end)) throw damaged(shown, 'zip', 'its header is malformed')
      let crc = 0
      const onWritten = (chunk: Buffer) => {
        crc = crc32(chunk, crc)
        if (writer.position > plainBytes) throw damaged(shown, 'zip', 'it is longer than stated')
      }
      if (method === STORED) await copyStored(packed, writer, onWritten)
      else await inflate('zip', packed, writer, onWritten)
      if (crc !== statedCrc || writer.position !== plainBytes)
        throw damaged(shown, 'zip', 'a checksum does not match')
    },
  }
}

function refusalOf(entry: Entry): string | undefined {
  const method = entry.compressionMethod
  if (entry.generalPurposeBitFlag & 1) return 'encrypted'
  if (entry.externalFileAttributes >>> 28 === UNIX_LINK) return 'a link'
  if (method === STORED || method === DEFLATED) return undefined
  return `compressed with ${OTHER_METHODS[method] ?? `method ${method}`}, and graphmill reads only Deflate in a zip archive`
}

/** Infinite if there is no header. */
function dataStart(archive: Input, headerAt: number): number {
  if (headerAt + LOCAL_HEADER_BYTES > archive.end) return Infinity
  const header = readHead({ ...archive, start: headerAt }, LOCAL_HEADER_BYTES)
  if (header.readUInt32LE() !== LOCAL_MAGIC) return Infinity
  return headerAt + LOCAL_HEADER_BYTES + header.readUInt16LE(26) + header.readUInt16LE(28)
}
