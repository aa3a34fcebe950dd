import { KIB, MIB } from '@graphmill/runtime/internal'
import { type Codec, StoredBytes } from './codec.js'
import { roomFor } from './workspace.js'

const INPUT_BYTES = 64 * KIB
const STEP_BYTES = 128 * KIB
const LONGEST_MATCH = 64

export const snappy: Codec = {
  // The usual compressors reach back no more than 64 KiB.
  needs: () => ({ historyBytes: MIB, stepBytes: STEP_BYTES, room: roomFor(INPUT_BYTES, 2 * 4) }),
  open(block, region) {
    const { bytes, loops } = region.workspace
    const stored = new StoredBytes(block, region.file)
    const input = region.take(INPUT_BYTES)
    const state = region.words(2).fill(0)
    let isFirst = true
    return (history, out, limit) => {
      const end = input + Math.min(INPUT_BYTES, stored.left)
      region.read(input, stored.skip(0), end - input)
      let from = input
      // The size comes first, seven bits to a byte.
      while (isFirst && from < end) isFirst = bytes[from++] >= 0x80
      const pause = Math.min(limit, out + STEP_BYTES - LONGEST_MATCH)
      const reached = loops.decodeSnappy(from, end, history, out, pause, limit, state.byteOffset)
      if (reached <= out) return 0
      stored.skip(from - input + state[1])
      return reached
    }
  },
}
