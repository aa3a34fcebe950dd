// The encodings of a page's values.

import { KIB } from '@graphmill/runtime/internal'
import type { At } from '../../base/loops.js'
import { MAX_VALUE_BYTES, valueTooLong } from '../../columnar/block-stream.js'
import { Booleans, RUN_ENTRIES } from '../../columnar/cursor.js'
import { damaged, unreadable } from '../../columnar/undecodable.js'
import { type Region, roomFor } from '../../columnar/workspace.js'
import { DeltaDecoder, HybridDecoder, malformedValues, PageReader } from './integers.js'
import type { Storage } from './pages.js'

/** Finds at least one more value and at most `most`, and returns how many. */
export type Values = (spans: Uint32Array, most: number) => number

/** Returns the address of its spans, once the entries up to `index` are there. */
export type Dictionary = (index: number) => At

interface Source {
  reader: PageReader
  width: Storage['width']
  region: Region
  dictionary?: Dictionary
}

interface Encoding {
  /** It reads the page at several places at once, so the page must be held whole. */
  isScattered?: boolean
  room: number
  open(source: Source): Values
}

/** A run of values is cut short beyond this. */
const RUN_BYTES = 64 * KIB
const NUMBERS_ROOM = roomFor(8 * RUN_ENTRIES)
const LENGTHS_ROOM = NUMBERS_ROOM + 2 * DeltaDecoder.ROOM
const BUILT_BYTES = RUN_BYTES + MAX_VALUE_BYTES

function fixedWidth(width: Storage['width']): number {
  if (typeof width === 'number') return width
  throw damaged('its encoding does not suit its type')
}

export function plainValues({ reader, width, region }: Source): Values {
  const { loops, bytes, view } = reader.workspace
  const { source } = reader
  if (width === 'bit') {
    const booleans = new Booleans(region)
    let bit = 8 * reader.offset
    return (spans, most) => {
      for (let i = 0; i < most; i++, bit++)
        booleans.set(spans, i, (bytes[source.load(Math.floor(bit / 8), 1)] >> (bit % 8)) & 1)
      return most
    }
  }
  if (width === 'any') {
    return (spans, most) => {
      const from = source.load(
        reader.offset,
        4 + view.getUint32(source.load(reader.offset, 4), true),
      )
      const count = loops.spanPrefixed(from, source.end, most, spans.byteOffset)
      reader.offset += spans[2 * count - 1] - from
      return count
    }
  }
  return (spans, most) => {
    const count = Math.min(most, Math.ceil(RUN_BYTES / width))
    loops.spanFixed(reader.take(count * width), width, width, count, spans.byteOffset)
    return count
  }
}

const plain: Encoding = { room: Booleans.ROOM, open: plainValues }

const dictionaryIndexes: Encoding = {
  room: NUMBERS_ROOM,
  open({ reader, region, dictionary }) {
    if (!dictionary) throw damaged('its dictionary is missing')
    const decoder = new HybridDecoder(reader, reader.integer(1))
    const indexes = region.words(RUN_ENTRIES)
    return (spans, most) => {
      const entries = dictionary(decoder.read(indexes, most))
      reader.workspace.loops.lookUpSpans(entries, indexes.byteOffset, most, spans.byteOffset)
      return most
    }
  },
}

const booleanRuns: Encoding = {
  room: NUMBERS_ROOM + Booleans.ROOM,
  open({ reader, width, region }) {
    if (width !== 'bit') throw malformedValues()
    reader.take(4)
    const [decoder, bits, booleans] = [
      new HybridDecoder(reader, 1),
      region.words(RUN_ENTRIES),
      new Booleans(region),
    ]
    return (spans, most) => {
      decoder.read(bits, most)
      for (let i = 0; i < most; i++) booleans.set(spans, i, bits[i] & 1)
      return most
    }
  },
}

const deltaIntegers: Encoding = {
  room: LENGTHS_ROOM,
  open({ reader, width, region }) {
    const [decoder, numbers] = [new DeltaDecoder(reader, region), region.take(8 * RUN_ENTRIES)]
    if (width !== 4 && width !== 8) throw malformedValues()
    return (spans, most) => {
      decoder.read(numbers, most)
      reader.workspace.loops.spanFixed(numbers, 8, width, most, spans.byteOffset)
      return most
    }
  },
}

/** Moves the reader past a list of lengths. Each length that is read fills the first of two words. */
function openLengths(reader: PageReader, region: Region): (count: number) => Uint32Array {
  const decoder = new DeltaDecoder(
    new PageReader(reader.workspace, reader.source, reader.offset),
    region,
  )
  new DeltaDecoder(reader, region).skipAll()
  const lengths = region.words(2 * RUN_ENTRIES)
  return (count) => {
    decoder.read(lengths.byteOffset, count)
    return lengths
  }
}

const deltaLengths: Encoding = {
  isScattered: true,
  room: LENGTHS_ROOM,
  open({ reader, width, region }) {
    if (width !== 'any') throw malformedValues()
    const readLengths = openLengths(reader, region)
    return (spans, most) => {
      const lengths = readLengths(most)
      for (let i = 0; i < 2 * most; i += 2) {
        spans[i] = reader.take(lengths[i])
        spans[i + 1] = spans[i] + lengths[i]
      }
      return most
    }
  },
}

/** Each value starts like the one before it. */
const deltaStrings: Encoding = {
  isScattered: true,
  room: 2 * LENGTHS_ROOM + roomFor(BUILT_BYTES),
  open({ reader, width, region }) {
    const { workspace } = reader
    const [readPrefixes, readSuffixes] = [openLengths(reader, region), openLengths(reader, region)]
    const built = region.take(BUILT_BYTES)
    let [prefixes, suffixes] = [readPrefixes(0), readSuffixes(0)]
    let [next, known, last, lastLength] = [0, 0, built, 0]
    return (spans, most) => {
      if (next === known)
        [prefixes, suffixes, next, known] = [readPrefixes(most), readSuffixes(most), 0, most]
      let count = 0
      for (
        let out = built;
        count < most && next < known && out < built + RUN_BYTES;
        count++, next++
      ) {
        const [prefix, suffix] = [prefixes[2 * next], suffixes[2 * next]]
        if (prefix > lastLength || (width !== 'any' && prefix + suffix !== width))
          throw malformedValues()
        const from = reader.take(suffix)
        lastLength = prefix + suffix
        if (lastLength > MAX_VALUE_BYTES) throw valueTooLong()
        workspace.copy(out, last, prefix)
        workspace.copy(out + prefix, from, suffix)
        spans[2 * count] = last = out
        spans[2 * count + 1] = out += lastLength
      }
      return count
    }
  },
}

/** All first bytes, then all second bytes, and so on. */
const splitBytes: Encoding = {
  isScattered: true,
  room: roomFor(RUN_BYTES),
  open({ reader, width: stated, region }) {
    const { bytes, loops } = reader.workspace
    const width = fixedWidth(stated)
    const total = reader.left / width
    if (!Number.isInteger(total) || width > RUN_BYTES) throw malformedValues()
    const [from, built] = [reader.take(reader.left), region.take(RUN_BYTES)]
    let done = 0
    return (spans, most) => {
      const count = Math.min(most, Math.floor(RUN_BYTES / width))
      if (done + count > total) throw malformedValues()
      for (let byte = 0; byte < width; byte++) {
        const stream = from + byte * total + done
        for (let i = 0; i < count; i++) bytes[built + i * width + byte] = bytes[stream + i]
      }
      done += count
      loops.spanFixed(built, width, width, count, spans.byteOffset)
      return count
    }
  },
}

/** By their numbers in the specification. */
const ENCODINGS: Record<number, Encoding | undefined> = {
  0: plain,
  2: dictionaryIndexes,
  3: booleanRuns,
  5: deltaIntegers,
  6: deltaLengths,
  7: deltaStrings,
  8: dictionaryIndexes,
  9: splitBytes,
}

export function encodingOf(number: number): Encoding {
  const encoding = ENCODINGS[number]
  if (encoding) return encoding
  throw unreadable(`has an encoding that graphmill does not know (number ${number})`)
}
