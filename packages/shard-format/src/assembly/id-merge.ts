// Merges sorted runs of ids with a tree of losers and offset-value codes (Conner, 1977). A key's
// code says where it first differs from the key that beat it, and has its six bytes there. The
// smaller code wins, so most matches never read a key, however long a prefix the ids share.

import { copyKey, digitAt, integerOfKey, POSITIVE, SIDE_SHIFT } from './keys'
import { addToHistogram, DECLARED, degreeClass, MAX_TALLY } from './tallies'

const DIGIT_BYTES: u32 = 6
const MOST_DIGITS: u32 = 0xfffe
const EQUAL: u64 = 0
const EXHAUSTED: u64 = <u64>-1
const PAUSED = -1
const FINISHED = -2

// The fields of a run's cursor, and then those of the merge's state, as in ../build/id-merge.ts.
const AT = 0
const END = 4
const HAS_MORE = 8
const PLACEMENT = 12
const KEY = 16
const LENGTH = 20
const CURSOR_BYTES: u32 = 32

const RANK = 0
const IDS = 4
const TEXT_BYTES = 8
const UNDECLARED = 12
const EXAMPLE_LENGTH = 16
const SIDES = 20
const WINNER = 36
const HOLDERS = 40
const TALLY = 44
const LAST_LENGTH = 48

/** What `compare` found, unless the keys were equal. */
let isFirstGreater = false

/** The code of the greater of two keys against the lesser. They agree before digit `first`. @inline */
function compare(a: u32, aLength: u32, b: u32, bLength: u32, first: u32): u64 {
  for (let digit = first; digit * DIGIT_BYTES < max(aLength, bLength); digit++) {
    const x = digitAt(a, aLength, digit * DIGIT_BYTES, DIGIT_BYTES)
    const y = digitAt(b, bLength, digit * DIGIT_BYTES, DIGIT_BYTES)
    isFirstGreater = x > y
    if (x !== y) return ((<u64>(MOST_DIGITS - digit)) << 48) | max(x, y)
  }
  return EQUAL
}

/** Adds to a field, and returns what it held. @inline */
function advance(field: u32, step: u32): u32 {
  const old = load<u32>(field)
  store<u32>(field, old + step)
  return old
}

export function mergeIds(
  state: u32,
  cursors: u32,
  tree: u32,
  leaves: u32,
  holders: u32,
  last: u32,
  example: u32,
  histogram: u32,
  areIntegers: bool,
  entries: u32,
  classes: u32,
  mostIds: u32,
  text: u32,
  textRoom: u32,
  textBefore: f64,
): i32 {
  let winner = load<u32>(state, WINNER)
  while (load<u32>(state, IDS) < mostIds && load<u32>(state, TEXT_BYTES) < textRoom) {
    // The last winner's run puts up its next key.
    const cursor = cursors + CURSOR_BYTES * winner
    const at = load<u32>(cursor, AT)
    const left = load<u32>(cursor, END) - at
    const lastLength = load<u32>(state, LAST_LENGTH)
    const nextLength = load<u32>(at, 0, 1)
    let code = EXHAUSTED
    if (left >= 8 && left >= 8 + nextLength) {
      store<u32>(cursor, at + 8, KEY)
      store<u32>(cursor, nextLength, LENGTH)
      store<u32>(cursor, at + 8 + nextLength, AT)
      code = compare(at + 8, nextLength, last, lastLength, 0)
    } else if (load<bool>(cursor, HAS_MORE)) return winner

    for (let node = (leaves + winner) >> 1; node > 0; node >>= 1) {
      const place = tree + 16 * node
      const rivalCode = load<u64>(place)
      const rival = load<u32>(place, 8)
      let loses = <u32>(rivalCode < code)
      let loserCode = code ^ ((code ^ rivalCode) & (<u64>loses - 1))
      if (rivalCode === code && code !== EQUAL && code !== EXHAUSTED) {
        const own = cursors + CURSOR_BYTES * winner
        const other = cursors + CURSOR_BYTES * rival
        loserCode = compare(
          load<u32>(own, KEY),
          load<u32>(own, LENGTH),
          load<u32>(other, KEY),
          load<u32>(other, LENGTH),
          MOST_DIGITS - <u32>(code >> 48) + 1,
        )
        loses = <u32>(loserCode !== EQUAL && isFirstGreater)
      } else code ^= rivalCode ^ loserCode
      // By masks, since who wins cannot be predicted.
      const swap = (winner ^ rival) & (0 - loses)
      store<u64>(place, loserCode)
      store<u32>(place, rival ^ swap, 8)
      winner ^= swap
    }
    store<u32>(state, winner, WINNER)

    if (code !== EQUAL && lastLength > 0) {
      // No other run has the last key, so it becomes a vertex.
      const tally = load<u32>(state, TALLY)
      const group = degreeClass(tally & MAX_TALLY)
      const placeInClass = <u32>load<f64>(histogram + 8 * group)
      const rank = advance(state + RANK, 1)
      const index = advance(state + IDS, 1)
      const lead = <u32>load<u8>(last)
      const side = state + SIDES + 8 * (areIntegers ? lead >> SIDE_SHIFT : lead)
      advance(side, 1)
      if (areIntegers) {
        store<u64>(entries + 8 * index, integerOfKey(last, lastLength))
        advance(side + 4, <u32>((lead & POSITIVE) === 0))
      } else {
        const start = advance(state + TEXT_BYTES, lastLength - 1)
        copyKey(text + start, last + 1, lastLength - 1)
        store<u64>(entries + 8 * index, <u64>textBefore + start + lastLength - 1)
      }
      if (tally < DECLARED && advance(state + UNDECLARED, 1) === 0) {
        if (areIntegers) store<u64>(example, load<u64>(entries + 8 * index))
        else copyKey(example, last + 1, lastLength - 1)
        store<i32>(
          state,
          areIntegers ? ((lead & POSITIVE) === 0 ? -8 : 8) : lastLength - 1,
          EXAMPLE_LENGTH,
        )
      }
      addToHistogram(histogram, group, 1, tally & MAX_TALLY)
      store<u8>(classes + index, group)
      for (let i: u32 = 0; i < load<u32>(state, HOLDERS); i++) {
        const placement = advance(load<u32>(holders + 4 * i) + PLACEMENT, 12)
        store<u32>(placement, rank)
        store<u32>(placement, group, 4)
        store<u32>(placement, placeInClass, 8)
      }
      store<u32>(state, 0, HOLDERS)
      store<u32>(state, 0, TALLY)
    }
    if (code === EXHAUSTED) return FINISHED

    // The tree starts full of empty keys, which win first and count for nothing.
    const holder = cursors + CURSOR_BYTES * winner
    const length = load<u32>(holder, LENGTH)
    if (length === 0) continue
    const key = load<u32>(holder, KEY)
    copyKey(last, key, length)
    store<u32>(state, length, LAST_LENGTH)
    store<u32>(holders + 4 * advance(state + HOLDERS, 1), holder)
    const before = load<u32>(state, TALLY)
    const added = load<u32>(key - 4, 0, 1)
    const degree = min(MAX_TALLY, (before & MAX_TALLY) + (added & MAX_TALLY))
    store<u32>(state, degree | ((before | added) & DECLARED), TALLY)
  }
  return PAUSED
}
