import type { ArrayType } from './shared-arrays.js'

const ALIGNMENT = 64

/**
 * Carves arrays out of one buffer. Work that must stay under a memory cap takes everything from an
 * arena, so its peak does not depend on when the garbage collector runs.
 */
export class Arena {
  constructor(
    private readonly buffer: ArrayBufferLike,
    private position = 0,
    private readonly end = buffer.byteLength,
  ) {}

  get freeBytes(): number {
    return this.end - this.position
  }

  /** The array holds whatever an earlier user of the memory left in it. */
  take<T>(Type: ArrayType<T>, length: number): T {
    return new Type(this.buffer, this.advance(length * Type.BYTES_PER_ELEMENT), length)
  }

  /** An arena over the free space, whose arrays this one will hand out again. */
  borrow(): Arena {
    return new Arena(this.buffer, this.position, this.end)
  }

  /** One of `count` equal, disjoint parts of the free space. */
  part(index: number, count: number): Arena {
    const bytes = Math.floor(this.freeBytes / count / ALIGNMENT) * ALIGNMENT
    const start = this.position + index * bytes
    return new Arena(this.buffer, start, start + bytes)
  }

  private advance(bytes: number): number {
    if (bytes > this.freeBytes) {
      throw new RangeError(`An arena with ${this.freeBytes} bytes left was asked for ${bytes}`)
    }
    const start = this.position
    this.position = Math.min(this.end, start + Math.ceil(bytes / ALIGNMENT) * ALIGNMENT)
    return start
  }
}
