// Zstandard, by the reference decoder as WebAssembly, which verifies checksums. The frames are found
// here: their headers tell the memory, and a file must end where a frame does.

import { GraphmillError } from '@graphmill/runtime'
import { KIB, MIB } from '@graphmill/runtime/internal'
import { ZSTDDecoder } from 'zstddec/stream'
import {
  type Codec,
  DamageError,
  ENDS_EARLY,
  OTHER_DATA,
  type PackedFile,
  UnsupportedError,
} from './codec.js'

const FRAME_MAGIC = 0xfd2fb528
/** The lowest four bits may be anything. pzstd puts one with a length before each frame. */
const SKIPPABLE_MAGIC = 0x184d2a50
const MAX_BLOCK_BYTES = 128 * KIB
const RUN_BLOCK = 1
/** The library's limit, which is what `zstd --long` uses, and its code in a frame's header. */
const [MAX_WINDOW_BYTES, MAX_WINDOW_CODE] = [128 * MIB, 17 << 3]
const WINDOW_CODE_AT = 5

interface Frame {
  start: number
  end: number
  hasWindowCode: boolean
  /** No more than the frame can fill. */
  windowBytes: number
}

const decoder = new ZSTDDecoder()
/** Not awaited here, since a module that waits cannot be bundled as CommonJS. */
export const ready = decoder.init()

export const zstd: Codec = {
  windowBytes(packed) {
    let most = 0
    for (const { windowBytes } of framesOf(packed)) most = Math.max(most, windowBytes)
    if (most > MAX_WINDOW_BYTES) throw new UnsupportedError('a window of over 128 MiB')
    return most
  },
  *decode(packed) {
    for (const frame of framesOf(packed)) yield* decodeFrame(packed, frame)
  },
}

function* framesOf(packed: PackedFile): Generator<Frame> {
  let promisedEnd = 0
  for (let at = 0; at !== packed.size || at < promisedEnd; ) {
    const magic = packed.read(at, 4).readUInt32LE()
    if (magic === FRAME_MAGIC) {
      const frame = frameAt(packed, at)
      yield frame
      at = frame.end
    } else if (magic >>> 4 === SKIPPABLE_MAGIC >>> 4) {
      const length = packed.read(at + 4, 4).readUInt32LE()
      at += 8 + length
      if (magic === SKIPPABLE_MAGIC && length === 4) promisedEnd = at + 1
    } else throw new DamageError(OTHER_DATA)
  }
}

function frameAt(packed: PackedFile, start: number): Frame {
  const [flags, code] = packed.read(start + 4, 2)
  const hasWindowCode = (flags & 0x20) === 0
  const dictionaryBytes = [0, 1, 2, 4][flags & 3]
  const sizeBytes = [hasWindowCode ? 0 : 1, 2, 4, 8][flags >> 6]
  let at = start + WINDOW_CODE_AT + Number(hasWindowCode)
  if (packed.read(at, dictionaryBytes).some(Boolean))
    throw new UnsupportedError('a dictionary from another file')
  at += dictionaryBytes
  const size = packed.read(at, sizeBytes).reduceRight((sum, byte) => 256 * sum + byte, 0)
  at += sizeBytes
  let mostBytes = 0
  for (let isLast = false; !isLast; mostBytes += MAX_BLOCK_BYTES) {
    const header = packed.read(at, 3).readUIntLE(0, 3)
    isLast = (header & 1) === 1
    at += 3 + (((header >> 1) & 3) === RUN_BLOCK ? 1 : header >> 3)
  }
  const end = at + (flags & 4 ? 4 : 0)
  if (end > packed.size) throw new DamageError(ENDS_EARLY)
  const stated = hasWindowCode ? 2 ** (10 + (code >> 3)) * (1 + (code & 7) / 8) : size
  return { start, end, hasWindowCode, windowBytes: Math.min(stated, mostBytes) }
}

/** The library does not report an error: it then gives nothing, and tries the same input again. */
function* decodeFrame(packed: PackedFile, frame: Frame): Generator<Uint8Array> {
  const broken = () => new DamageError('a block is malformed, or a checksum does not match')
  let gaveNothing = false
  function* input() {
    let mayLowerWindow = frame.hasWindowCode
    for (const chunk of packed.chunks(frame.start, frame.end)) {
      if (mayLowerWindow) chunk[WINDOW_CODE_AT] = Math.min(chunk[WINDOW_CODE_AT], MAX_WINDOW_CODE)
      mayLowerWindow = gaveNothing = false
      yield chunk
    }
  }
  try {
    for (const chunk of decoder.decodeStreaming(input())) {
      if (gaveNothing) throw broken()
      gaveNothing = chunk.length === 0
      yield chunk
    }
  } catch (error) {
    throw error instanceof GraphmillError ? error : broken()
  }
}
