// gzip and Brotli, which Node decompresses a whole block at a time.

import { brotliDecompressSync, unzipSync } from 'node:zlib'
import { collectGarbage, MIB } from '@graphmill/runtime/internal'
import type { Codec } from './codec.js'
import { roomFor } from './workspace.js'

/** Discarded buffers weigh nothing on the heap, so they would pile up against the memory cap. */
const MOST_GARBAGE_BYTES = 8 * MIB
let garbageBytes = 0

function codecOf(decompress: typeof unzipSync | typeof brotliDecompressSync): Codec {
  return {
    needs: ({ size, storedBytes }) => ({
      historyBytes: 0,
      stepBytes: size,
      room: roomFor(storedBytes, size, MOST_GARBAGE_BYTES),
    }),
    open({ position, storedBytes, size }, region) {
      const { bytes } = region.workspace
      const input = region.take(storedBytes)
      region.read(input, position, storedBytes)
      if (garbageBytes > MOST_GARBAGE_BYTES) {
        collectGarbage()
        garbageBytes = 0
      }
      garbageBytes += size
      const limits = { chunkSize: size + 64, maxOutputLength: size }
      return (_history, out) => {
        try {
          const plain = decompress(bytes.subarray(input, input + storedBytes), limits)
          return plain.length === size ? out + plain.copy(bytes, out) : 0
        } catch {
          return 0
        }
      }
    },
  }
}

export const gzip = codecOf(unzipSync)
export const brotli = codecOf(brotliDecompressSync)
