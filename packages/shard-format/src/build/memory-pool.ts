import { sharedArray } from '@graphmill/runtime'
import { copyBytes, KIB } from '@graphmill/runtime/internal'

const UNIT_BYTES = 4 * KIB

/** Memory that stands in for scratch files, for as long as it lasts. Plain data. */
export interface PoolMemory {
  buffer: SharedArrayBuffer
  /** The units that threads have taken. */
  taken: Int32Array
}

export interface Extent {
  start: number
  end: number
}

export const poolMemory = (buffer: SharedArrayBuffer): PoolMemory => ({
  buffer,
  taken: sharedArray(Int32Array, 1),
})

export const touchedBytes = ({ taken }: PoolMemory) => taken[0] * UNIT_BYTES

/** One thread's use of it. What it gives back is used again first, since fresh pages are slow to touch. */
export class MemoryPool {
  private readonly free: Extent[] = []

  constructor(private readonly memory: PoolMemory) {}

  /** At least `bytes`, and `ampleBytes` if it is fresh. Undefined once the pool is full. */
  take(bytes: number, ampleBytes: number): Extent | undefined {
    const { buffer, taken } = this.memory
    const index = this.free.findLastIndex(({ start, end }) => end - start >= bytes)
    if (index >= 0) return this.free.splice(index, 1)[0]
    const units = Math.ceil(Math.max(bytes, ampleBytes) / UNIT_BYTES)
    for (;;) {
      const first = Atomics.load(taken, 0)
      const [start, end] = [first * UNIT_BYTES, (first + units) * UNIT_BYTES]
      if (end > buffer.byteLength) return undefined
      if (Atomics.compareExchange(taken, 0, first, first + units) === first) return { start, end }
    }
  }

  giveBack(extent: Extent): void {
    this.free.push(extent)
  }

  words(position: number, length: number): Uint32Array {
    return new Uint32Array(this.memory.buffer, position, length)
  }

  read(into: ArrayBufferView, position: number): void {
    copyBytes(into.buffer, into.byteOffset, this.memory.buffer, position, into.byteLength)
  }

  write(from: ArrayBufferView, position: number): void {
    copyBytes(this.memory.buffer, position, from.buffer, from.byteOffset, from.byteLength)
  }
}
