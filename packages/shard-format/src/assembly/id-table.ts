// A hash table of ids. A slot is a hash and the id's number plus one, and an entry the start of
// the id's key and its tally.

import { copyKey, MINUS, wordAt, ZERO } from './keys'
import { countEnd, DECLARED } from './tallies'

/** So many ids have their slots, entries and keys fetched together, which lets the misses overlap. */
const GROUP: u32 = 64
/** Any integer of so many digits fits 63 bits. */
const SAFE_DIGITS: u32 = 18

/** Mixes in 8 bytes at a time. @inline */
function hashOf(id: u32, length: u32, side: u32): u32 {
  let hash: u64 = side
  for (let at: u32 = 0; at < length; at += 8) {
    hash = (hash ^ wordAt(id + at, length - at)) * 0x9e3779b97f4a7c15
    hash ^= hash >> 32
  }
  return <u32>((hash * 0xd6e8feb86659fd93) >> 32)
}

/** Of two stretches of one length. @inline */
function areEqual(a: u32, b: u32, length: u32): bool {
  let at: u32 = 0
  while (at < length && wordAt(a + at, length - at) === wordAt(b + at, length - at)) at += 8
  return at >= length
}

export function internIds(
  slots: u32,
  mask: u32,
  entries: u32,
  keys: u32,
  known: u32,
  text: u32,
  spans: u32,
  count: u32,
  sides: u32,
  areDeclared: bool,
  numbers: u32,
  width: u32,
  hashes: u32,
): u32 {
  let next = known
  for (let first: u32 = 0; first < count; first += GROUP) {
    const last = min(count, first + GROUP)
    for (let i = first; i < last; i++) {
      const start = load<u32>(spans + 8 * i)
      const hash = hashOf(text + start, load<u32>(spans + 8 * i, 4) - start, (sides >> (i & 1)) & 1)
      store<u32>(hashes + 4 * (i - first), hash)
    }
    let fetched: u32 = 0
    for (let at = hashes; at < hashes + 4 * (last - first); at += 4) {
      const slot = slots + 8 * (load<u32>(at) & mask)
      const candidate = load<u32>(slot, 4) & (0 - <u32>(load<u32>(slot) === load<u32>(at)))
      fetched += load<u8>(keys + load<u32>(entries + 8 * (candidate - <u32>(candidate > 0))))
    }
    store<u32>(hashes, fetched, 4 * GROUP)

    for (let i = first; i < last; i++) {
      const id = text + load<u32>(spans + 8 * i)
      const length = text + load<u32>(spans + 8 * i, 4) - id
      const side = (sides >> (i & 1)) & 1
      const hash = load<u32>(hashes + 4 * (i - first))
      let number: u32 = 0
      for (let probe = hash; ; probe++) {
        const slot = slots + 8 * (probe & mask)
        if (load<u32>(slot, 4) === 0) {
          number = next++
          const start = load<u32>(entries + 8 * number)
          store<u8>(keys + start, side)
          copyKey(keys + start + 1, id, length)
          store<u32>(entries + 8 * number, 0, 4)
          store<u32>(entries + 8 * number, start + 1 + length, 8)
          store<u32>(slot, hash)
          store<u32>(slot, next, 4)
          break
        }
        if (load<u32>(slot) !== hash) continue
        number = load<u32>(slot, 4) - 1
        const start = load<u32>(entries + 8 * number)
        const isAlike =
          load<u32>(entries + 8 * number, 8) - start === length + 1 &&
          load<u8>(keys + start) === side
        if (isAlike && areEqual(keys + start + 1, id, length)) break
      }
      const tally = entries + 8 * number + 4
      if (areDeclared) store<u32>(tally, load<u32>(tally) | DECLARED)
      else countEnd(tally)
      store<u32>(numbers + (i >> 1) * width + 4 * (i & 1), number)
    }
  }
  return next
}

export function rehashIds(
  slots: u32,
  mask: u32,
  entries: u32,
  keys: u32,
  from: u32,
  to: u32,
): void {
  for (let number = from; number < to; number++) {
    const key = keys + load<u32>(entries + 8 * number)
    const hash = hashOf(key + 1, keys + load<u32>(entries + 8 * number, 8) - key - 1, load<u8>(key))
    let probe = hash
    while (load<u32>(slots + 8 * (probe & mask), 4) !== 0) probe++
    store<u32>(slots + 8 * (probe & mask), hash)
    store<u32>(slots + 8 * (probe & mask), number + 1, 4)
  }
}

export function nextUnusualId(
  entries: u32,
  keys: u32,
  from: u32,
  to: u32,
  skipsText: bool,
  skipsIntegers: bool,
): u32 {
  for (let number = from; number < to; number++) {
    const id = keys + load<u32>(entries + 8 * number) + 1
    const end = keys + load<u32>(entries + 8 * number, 8)
    let at = id + 1
    while (at < end && <u32>load<u8>(at) - ZERO <= 9) at++
    const lead = id + <u32>(load<u8>(id) === MINUS)
    const isText = at < end || (load<u8>(id) > 0x39 && at === end)
    const isInteger =
      at === end && end - lead - 1 < SAFE_DIGITS && <u32>load<u8>(lead) - ZERO - 1 < 9
    if (!((isText && skipsText) || (isInteger && skipsIntegers))) return number
  }
  return to
}

export function spellIntegers(words: u32, count: u32, width: u32, text: u32, spans: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const end = 10 * (i + 1)
    let start = end
    let rest = load<u32>(words + (i >> 1) * width + 4 * (i & 1))
    do {
      store<u8>(text + --start, ZERO + (rest % 10))
      rest /= 10
    } while (rest > 0)
    store<u32>(spans + 8 * i, start)
    store<u32>(spans + 8 * i, end, 4)
  }
}
