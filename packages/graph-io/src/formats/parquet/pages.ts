// The pages of a column chunk: their headers, their checksums, and the memory that they take.

import { crc32 } from 'node:zlib'
import { type File, KIB, MIB } from '@graphmill/runtime/internal'
import type { Block, CodecName } from '../../columnar/codec.js'
import type { Chunk } from '../../columnar/table.js'
import { damaged, sizeUpTo, unreadable } from '../../columnar/undecodable.js'
import { type Struct, ThriftReader } from './thrift.js'

/** How a column's values and levels are stored. */
export interface Storage {
  /** In bytes. */
  width: number | 'bit' | 'any'
  /** The definition level of a value that is there. */
  valueLevel: number
  /** The same for a list that has an element, or 0 if there are no lists. */
  listLevel: number
}

export interface PageChunk extends Chunk {
  storage: Storage
  codec: CodecName
  start: number
  /** No page reaches beyond this. */
  limit: number
  /** Nulls and empty lists count too. */
  entries: number
}

export interface Page {
  isDictionary: boolean
  entries: number
  encoding: number
  /** What follows the header. */
  position: number
  storedBytes: number
  checksum?: number
  /** The values, and in the first version of pages the levels before them. */
  block: Block
  /** In the second version, the repetition and definition levels come first, and are not compressed. */
  levelBytes?: [number, number]
}

const [DATA, DICTIONARY, DATA_V2] = [0, 2, 3]
const RLE = 3
const MOST_HEADER_BYTES = 16 * MIB
const MOST_BYTES = 2 ** 31

const scratch = Buffer.allocUnsafeSlow(64 * KIB)

/** Statistics can make a header of any length. */
function readHeader(file: File, position: number, limit: number): [Struct, number] {
  for (let wanted = 256; ; wanted *= 16) {
    const length = Math.max(0, Math.min(wanted, limit - position))
    const bytes =
      length <= scratch.length ? scratch.subarray(0, length) : Buffer.allocUnsafe(length)
    file.read(bytes, position)
    const reader = new ThriftReader(bytes)
    try {
      return [reader.struct(), position + reader.at]
    } catch (error) {
      if (!reader.isCutShort || length < wanted || wanted >= MOST_HEADER_BYTES) throw error
    }
  }
}

export function* pagesOf(chunk: PageChunk, file: File): Generator<Page, undefined> {
  const { storage, codec, limit } = chunk
  for (let at = chunk.start, left = chunk.entries; left > 0; ) {
    const [header, position] = readHeader(file, at, limit)
    const storedBytes = sizeUpTo(limit - position, header[3], 'the size of a page')
    const size = sizeUpTo(MOST_BYTES, header[2], 'the size of a page')
    const [type, isFirst] = [header[1], at === chunk.start]
    at = position + storedBytes
    if (type !== DATA && type !== DICTIONARY && type !== DATA_V2) continue
    const details: Struct = Object(header[type === DATA ? 5 : type + 5])
    const isDictionary = type === DICTIONARY
    if (isDictionary && !isFirst) throw damaged('a dictionary is out of place')
    const entries = sizeUpTo(
      isDictionary ? 8 * size : left,
      details[1],
      'the number of values in a page',
    )
    const page: Page = {
      isDictionary,
      entries,
      encoding: Number(details[type === DATA_V2 ? 4 : 2]),
      position,
      storedBytes,
      checksum: header[4] as number | undefined,
      block: { codec, position, storedBytes, size },
    }
    if (type === DATA_V2) {
      const most = Math.min(size, storedBytes)
      const [repetition, definition] = [6, 5].map((field) =>
        sizeUpTo(most, details[field], 'the size of a page'),
      )
      const bytes = sizeUpTo(most, repetition + definition, 'the size of a page')
      page.levelBytes = [repetition, definition]
      page.block = {
        codec: details[7] === false ? 'none' : codec,
        position: position + bytes,
        storedBytes: storedBytes - bytes,
        size: size - bytes,
      }
    } else if (
      type === DATA &&
      ((storage.valueLevel > 0 && details[3] !== RLE) ||
        (storage.listLevel > 0 && details[4] !== RLE))
    )
      throw unreadable('has its levels in the obsolete encoding BIT_PACKED')
    if (page.block.codec === 'none' && size !== storedBytes)
      throw damaged('the size of a page is impossible')
    if (!isDictionary) left -= entries
    yield page
  }
}

export function checkPage({ checksum, position, storedBytes }: Page, file: File): void {
  if (checksum === undefined) return
  let sum = 0
  for (let done = 0; done < storedBytes; done += scratch.length) {
    const bytes = scratch.subarray(0, storedBytes - done)
    file.read(bytes, position + done)
    sum = crc32(bytes, sum)
  }
  if (sum !== checksum >>> 0) throw damaged('a page does not match its checksum')
}
