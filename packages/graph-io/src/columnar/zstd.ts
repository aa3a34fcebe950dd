// The frames and blocks of Zstandard (RFC 8878). ../assembly/zstd.ts decodes a compressed block.

import { KIB } from '@graphmill/runtime/internal'
import { type Codec, StoredBytes, undecompressable } from './codec.js'
import { roomFor } from './workspace.js'

const MAGIC = 0xfd2fb528
const BLOCK_BYTES = 128 * KIB
const STATE_BYTES = 20 * KIB
const SCRATCH_BYTES = 2 * KIB + BLOCK_BYTES
const [RAW, REPEATED, COMPRESSED] = [0, 1, 2]
/** The recent offsets, and no tables. */
const FIRST_STATE = [1, 4, 8, 0, 0, 0, 0, 0, 0]

const times = (count: number, value: number) => Array<number>(count).fill(value)
const upTo = (first: number, last: number) => times(last - first + 1, first).map((x, i) => x + i)

/** Literal lengths, offsets and match lengths: each symbol's default count, and its further bits. */
const CODES = [
  {
    logs: [6, 9],
    counts: [4, 3, ...times(11, 2), 1, 1, 1, ...times(9, 2), 3, 2, ...times(5, 1), ...times(4, -1)],
    bits: [...times(16, 0), 1, 1, 1, 1, 2, 2, 3, 3, 4, ...upTo(6, 16)],
    least: 0,
  },
  {
    logs: [5, 8],
    counts: [...times(6, 1), 2, 2, 2, ...times(15, 1), ...times(5, -1)],
    bits: upTo(0, 31),
    least: 1,
  },
  {
    logs: [6, 9],
    counts: [1, 4, 3, ...times(6, 2), ...times(37, 1), ...times(7, -1)],
    bits: [...times(32, 0), 1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, ...upTo(7, 16)],
    least: 3,
  },
]

const PACKED_CODES = Buffer.concat(
  CODES.map(({ logs, counts, bits, least }) => {
    const code = Buffer.alloc(512)
    code.set([bits.length, ...logs])
    code.set(bits, 192)
    for (const [symbol, count] of counts.entries()) code.writeInt16LE(count, 64 + 2 * symbol)
    for (let symbol = 0, base = least; symbol < bits.length; base += 2 ** bits[symbol++])
      code.writeUInt32LE(base, 256 + 4 * symbol)
    return code
  }),
)

function readFrameHeader(stored: StoredBytes) {
  const header = stored.take(6)
  const [flags, window] = header.subarray(4)
  if (header.readUInt32LE() !== MAGIC || flags & 0b1011) throw undecompressable()
  const isOneSegment = (flags & 0x20) !== 0
  // Without a window, the byte that was taken for it is the first of the size.
  stored.skip([0, 2, 4, 8][flags >> 6] - Number(isOneSegment && flags >> 6 > 0))
  const windowBytes = isOneSegment ? Infinity : 2 ** (7 + (window >> 3)) * (8 + (window & 7))
  return { windowBytes, checksumBytes: flags & 4 }
}

export const zstd: Codec = {
  needs: (block, file) => ({
    historyBytes: readFrameHeader(new StoredBytes(block, file)).windowBytes,
    stepBytes: BLOCK_BYTES,
    room: roomFor(BLOCK_BYTES, STATE_BYTES, PACKED_CODES.length, SCRATCH_BYTES),
  }),
  open(block, region) {
    const { bytes, loops } = region.workspace
    const stored = new StoredBytes(block, region.file)
    const [input, codes, scratch] = [BLOCK_BYTES, PACKED_CODES.length, SCRATCH_BYTES].map((size) =>
      region.take(size),
    )
    const state = region.words(STATE_BYTES / 4)
    bytes.set(PACKED_CODES, codes)
    let frame: ReturnType<typeof readFrameHeader> | undefined
    return (history, out, limit) => {
      if (!frame) state.set(FIRST_STATE)
      frame ??= readFrameHeader(stored)
      const header = stored.take(3).readUIntLE(0, 3)
      const [kind, size] = [(header >> 1) & 3, header >> 3]
      if (kind > COMPRESSED || size > (kind === COMPRESSED ? BLOCK_BYTES : limit - out)) return 0
      if (kind === REPEATED) bytes.fill(stored.take(1)[0], out, out + size)
      else region.read(kind === RAW ? out : input, stored.skip(size), size)
      if (header & 1) {
        stored.skip(frame.checksumBytes)
        frame = undefined
      }
      if (kind !== COMPRESSED) return out + size
      return loops.decodeZstdBlock(
        input,
        input + size,
        history,
        out,
        limit,
        state.byteOffset,
        codes,
        scratch,
      )
    }
  },
}
