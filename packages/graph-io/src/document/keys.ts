import { MIB } from '@graphmill/runtime/internal'
import type { Key } from './collector.js'

const PLAIN_INTEGER = /^(0|-?[1-9]\d{0,14})$/
const BITMAP_KEYS = 2 ** 25
const BYTES_PER_OTHER_KEY = 64

/** A number where that is spelled the same. */
export const keyOf = (text: string): Key => (PLAIN_INTEGER.test(text) ? Number(text) : text)

/** Notices a vertex that is declared twice, in a few megabytes: small numbers, and the first others. */
export class DeclaredKeys {
  private readonly bits = new Uint8Array(BITMAP_KEYS / 8)
  private readonly others = new Set<Key>()
  /** Whether a key found no room, so that it will seem new each time. */
  isFull = false

  constructor(private roomBytes = 2 * MIB) {}

  /** False if the key is known to have come before. */
  add(key: Key): boolean {
    const { bits, others } = this
    if (typeof key === 'number' && key >= 0 && key < BITMAP_KEYS) {
      const before = bits[key >> 3]
      bits[key >> 3] |= 1 << (key & 7)
      return bits[key >> 3] !== before
    }
    if (others.has(key)) return false
    const bytes = BYTES_PER_OTHER_KEY + (typeof key === 'string' ? 2 * key.length : 0)
    if (bytes > this.roomBytes) this.isFull = true
    else {
      others.add(key)
      this.roomBytes -= bytes
    }
    return true
  }
}
