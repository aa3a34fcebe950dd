import { StoreError, type Thread } from '@graphmill/runtime'
import { type ArrayType, type NumberArray, specialise } from '@graphmill/runtime/internal'
import type { StoreFile } from '@graphmill/shard-format/internal'

const WEIGHTS_PER_READ = 2 ** 13
/** By their bytes. */
export const WEIGHT_TYPES: Record<number, ArrayType<NumberArray>> = {
  1: Uint8Array,
  2: Uint16Array,
  4: Float32Array,
  8: Float64Array,
}

/** Each type gets a copy. Returns whether all of them kept their values. */
function narrowing(weights: Float64Array, count: number, narrow: NumberArray, first: number) {
  for (let i = 0; i < count; i++) {
    narrow[first + i] = weights[i]
    if (narrow[first + i] !== weights[i]) return false
  }
  return true
}

/**
 * Collective. Reads weights into `room` in the narrowest type that holds them all exactly. Each type
 * is simply tried, since one that is too narrow nearly always fails at once.
 */
export function narrowWeights(thread: Thread, file: StoreFile, room: NumberArray): NumberArray {
  const piece = new Float64Array(WEIGHTS_PER_READ)
  for (const Type of Object.values(WEIGHT_TYPES)) {
    if (Type.BYTES_PER_ELEMENT > room.BYTES_PER_ELEMENT)
      throw new StoreError(
        'The store is damaged: its manifest understates its weights. Import the graph again.',
      )
    if (Type === Float64Array) break
    const narrow = new Type(room.buffer, room.byteOffset, room.length)
    const copy = specialise(narrowing, Type)
    const failed = thread.allocate(Int32Array, 1)
    thread.forEachRange(room.length, WEIGHTS_PER_READ, (first, end) => {
      if (failed[0]) return
      file.read(piece.subarray(0, end - first), 8 * first)
      if (!copy(piece, end - first, narrow, first)) failed[0] = 1
    })
    if (!failed[0]) return narrow
  }
  file.readTogether(thread, room)
  return room
}
