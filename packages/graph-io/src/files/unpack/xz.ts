// xz. The library knows no SHA-256, and does not tell the memory that it will take. So the streams
// are taken apart here, by their indexes, and it is given each block as a stream of its own.

import { createHash } from 'node:crypto'
import { crc32 } from 'node:zlib'
import { MIB } from '@graphmill/runtime/internal'
import library from 'xz-decompress'
import {
  BAD_CHECKSUM,
  type Codec,
  DamageError,
  type PackedFile,
  UnsupportedError,
} from './codec.js'

const [HEADER_MAGIC, FOOTER_MAGIC] = [Buffer.from('\xfd7zXZ\0', 'latin1'), Buffer.from('YZ')]
/** Of a stream's header, and of its footer. */
const FRAME_BYTES = 12
const [NO_CHECK, CRC32, CRC64, SHA256] = [0, 1, 4, 10]
const SHA256_BYTES = 32
const LZMA2 = 0x21
/** The library's limit, which is what `xz -9` uses, and its code in a block's header. */
const [MAX_DICTIONARY_BYTES, MAX_DICTIONARY_CODE] = [64 * MIB, 28]
const MAX_INDEX_BYTES = MIB

interface Block {
  start: number
  /** Its header, data and check, without the padding before the check. */
  unpaddedBytes: number
  plainBytes: number
  check: number
}

const padded = (bytes: number) => Math.ceil(bytes / 4) * 4

export const xz: Codec = {
  windowBytes: (packed) =>
    blocksOf(packed).reduce((most, block) => Math.max(most, headerOf(packed, block).window), 0),
  async *decode(packed) {
    for (const block of blocksOf(packed)) yield* decodeBlock(packed, block)
  },
}

/** Only a stream's end says where it starts, so the last is found first. */
function blocksOf(packed: PackedFile): Block[] {
  const streams: Block[][] = []
  for (let end = packed.size; end > 0; ) {
    while (packed.read(end - 4, 4).readUInt32LE() === 0) end -= 4
    const footer = packed.read(end - FRAME_BYTES, FRAME_BYTES)
    const [check, indexBytes] = [footer[9], 4 * (footer.readUInt32LE(4) + 1)]
    if (!footer.equals(streamFooter(check, indexBytes)))
      throw new DamageError('it does not end as a stream does')
    if (![NO_CHECK, CRC32, CRC64, SHA256].includes(check))
      throw new UnsupportedError('an unknown kind of checksum')
    if (indexBytes > MAX_INDEX_BYTES) throw new UnsupportedError('very many blocks')
    end -= FRAME_BYTES + indexBytes
    const index = numbersIn(checked(packed.read(end, indexBytes)), 1)
    const blocks: Block[] = []
    for (let count = index.next(); count > 0; count--)
      blocks.push({ start: 0, unpaddedBytes: index.next(), plainBytes: index.next(), check })
    for (const block of blocks.toReversed()) {
      end -= padded(block.unpaddedBytes)
      block.start = end
    }
    end -= FRAME_BYTES
    if (!packed.read(end, FRAME_BYTES).equals(streamHeader(check)))
      throw new DamageError('a stream does not start where its index says')
    streams.push(blocks)
  }
  return streams.reverse().flat()
}

/** A dictionary is never filled beyond the block's length, so a larger one is lowered to the limit. */
function headerOf(packed: PackedFile, { start, plainBytes }: Block) {
  const header = checked(packed.read(start, 4 * (packed.read(start, 1)[0] + 1)))
  const fields = numbersIn(header, 2)
  for (const hasSize of [0x40, 0x80]) if (header[1] & hasSize) fields.next()
  if ((header[1] & 3) !== 0 || fields.next() !== LZMA2)
    throw new UnsupportedError('a filter other than LZMA2')
  const code = header[fields.at + 1]
  const window = Math.min(plainBytes, (2 + (code & 1)) * 2 ** ((code >> 1) + 11))
  if (window > MAX_DICTIONARY_BYTES) throw new UnsupportedError('a dictionary of over 64 MiB')
  header[fields.at + 1] = Math.min(code, MAX_DICTIONARY_CODE)
  return { header: withCrc(header), window }
}

async function* decodeBlock(packed: PackedFile, block: Block): AsyncGenerator<Uint8Array> {
  const hash = block.check === SHA256 ? createHash('sha256') : undefined
  const [check, hashBytes] = hash ? [NO_CHECK, SHA256_BYTES] : [block.check, 0]
  const end = block.start + padded(block.unpaddedBytes) - hashBytes
  const { header } = headerOf(packed, block)
  if (end <= block.start + header.length) throw new DamageError('a block is malformed')
  function* stream() {
    yield Buffer.concat([streamHeader(check), header])
    yield* packed.chunks(block.start + header.length, end)
    const record = [0, 1, ...spelled(block.unpaddedBytes - hashBytes), ...spelled(block.plainBytes)]
    const index = withCrc(Buffer.concat([Buffer.from(record)], padded(record.length)))
    yield Buffer.concat([index, streamFooter(check, index.length)])
  }
  const chunks = stream()
  const source = new ReadableStream<Uint8Array>(
    {
      pull(controller) {
        const { value } = chunks.next()
        if (value) controller.enqueue(value)
        else controller.close()
      },
    },
    { highWaterMark: 0 },
  )
  try {
    for await (const chunk of new library.XzReadableStream(source)) {
      hash?.update(chunk)
      yield chunk
    }
  } catch (error) {
    if (!/error code \d+$/.test(Object(error).message)) throw error
    throw new DamageError('a block is malformed, or its checksum does not match')
  }
  if (hash && !hash.digest().equals(packed.read(end, hashBytes)))
    throw new DamageError(BAD_CHECKSUM)
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4)
  bytes.writeUInt32LE(value)
  return bytes
}

const withCrc = (bytes: Buffer) => Buffer.concat([bytes, uint32(crc32(bytes))])

/** Without the CRC-32 at their end. */
function checked(bytes: Buffer): Buffer {
  const content = bytes.subarray(0, -4)
  if (!withCrc(content).equals(bytes)) throw new DamageError(BAD_CHECKSUM)
  return content
}

const streamHeader = (check: number) => Buffer.concat([HEADER_MAGIC, withCrc(Buffer.of(0, check))])

function streamFooter(check: number, indexBytes: number): Buffer {
  const fields = Buffer.concat([uint32(indexBytes / 4 - 1), Buffer.of(0, check)])
  return Buffer.concat([uint32(crc32(fields)), fields, FOOTER_MAGIC])
}

/** Seven bits to a byte, the lowest first. */
const spelled = (value: number): number[] =>
  value < 128 ? [value] : [128 + (value % 128), ...spelled(Math.floor(value / 128))]

function numbersIn(bytes: Buffer, at: number) {
  return {
    at,
    next(): number {
      for (let value = 0, unit = 1; this.at < bytes.length && unit < 2 ** 53; unit *= 128) {
        const byte = bytes[this.at++]
        value += (byte % 128) * unit
        if (byte < 128) return value
      }
      throw new DamageError('a header is malformed')
    },
  }
}
