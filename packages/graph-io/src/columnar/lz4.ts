// LZ4 in its three wrappings: none, Hadoop's, and its own frames.

import { KIB } from '@graphmill/runtime/internal'
import { type Block, type Codec, StoredBytes, undecompressable } from './codec.js'
import { roomFor } from './workspace.js'

const FRAME_MAGIC = 0x184d2204
const [HAS_DICTIONARY, HAS_SIZE, HAS_BLOCK_CHECKSUMS] = [1, 8, 16]
const IS_STORED = 2 ** 31

const atOnce = ({ size, storedBytes }: Block) => ({
  historyBytes: 0,
  stepBytes: size,
  room: roomFor(storedBytes),
})

function bare(mayBeHadoop: boolean): Codec {
  return {
    needs: atOnce,
    open({ position, storedBytes }, region) {
      const { view, loops } = region.workspace
      const input = region.take(storedBytes)
      const end = input + storedBytes
      region.read(input, position, storedBytes)
      return (_history, start, limit) => {
        // Hadoop puts a size before each stretch, and another before each of its blocks.
        let [at, out, stretchEnd] = [input, start, start]
        while (mayBeHadoop && out > 0 && at + 8 <= end) {
          if (out === stretchEnd) {
            stretchEnd += view.getUint32(at)
            at += 4
          }
          const from = at + 4
          at = from + view.getUint32(at)
          out =
            at > end || stretchEnd > limit
              ? 0
              : loops.decodeLz4Block(from, at, out, out, stretchEnd)
        }
        if (out !== limit) out = loops.decodeLz4Block(input, end, start, start, limit)
        return out === limit ? out : 0
      }
    },
  }
}

export const lz4 = bare(false)
/** Early writers gave bare blocks the same name. */
export const lz4Hadoop = bare(true)

function readFrameHeader(stored: StoredBytes) {
  const header = stored.take(7)
  const [flags, sizes] = header.subarray(4)
  if (header.readUInt32LE() !== FRAME_MAGIC || flags >> 6 !== 1 || flags & HAS_DICTIONARY)
    throw undecompressable()
  if (flags & HAS_SIZE) stored.skip(8)
  return {
    blockBytes: 256 * 4 ** ((sizes >> 4) & 7),
    checksumBytes: flags & HAS_BLOCK_CHECKSUMS ? 4 : 0,
  }
}

export const lz4Frame: Codec = {
  needs(block, file) {
    const { blockBytes } = readFrameHeader(new StoredBytes(block, file))
    const room = roomFor(Math.min(blockBytes, block.storedBytes))
    return { historyBytes: 64 * KIB, stepBytes: blockBytes, room }
  },
  open(block, region) {
    const stored = new StoredBytes(block, region.file)
    const { blockBytes, checksumBytes } = readFrameHeader(stored)
    const input = region.take(Math.min(blockBytes, block.storedBytes))
    return (history, out, limit) => {
      const header = stored.take(4).readUInt32LE()
      const bytes = header % IS_STORED
      const isStored = header >= IS_STORED
      if (header === 0 || bytes > (isStored ? limit - out : blockBytes)) return 0
      region.read(isStored ? out : input, stored.skip(bytes + checksumBytes), bytes)
      if (isStored) return out + bytes
      return region.workspace.loops.decodeLz4Block(input, input + bytes, history, out, limit)
    }
  },
}
