import type { Key } from './collector.js'

const PLAIN_INTEGER = /^(0|-?[1-9]\d{0,14})$/
const BITMAP_KEYS = 2 ** 25
const MOST_OTHER_KEYS = 2 ** 14
const LONGEST_OTHER_KEY = 64

/** A number where that is spelled the same. */
export const keyOf = (text: string): Key => (PLAIN_INTEGER.test(text) ? Number(text) : text)

/** Notices a vertex that is declared twice, in a few megabytes: small numbers, and the first others. */
export class DeclaredKeys {
  private readonly bits = new Uint8Array(BITMAP_KEYS / 8)
  private readonly others = new Set<Key>()

  /** False if the key is known to have come before. */
  add(key: Key): boolean {
    const { bits, others } = this
    if (typeof key === 'number' && key >= 0 && key < BITMAP_KEYS) {
      const before = bits[key >> 3]
      bits[key >> 3] |= 1 << (key & 7)
      return bits[key >> 3] !== before
    }
    if (others.has(key)) return false
    if (others.size < MOST_OTHER_KEYS && `${key}`.length <= LONGEST_OTHER_KEY) others.add(key)
    return true
  }
}
