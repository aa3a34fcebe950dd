// Stable radix sorts. In that of 8-byte keys, `Load` is f64 if a weight follows each key, else bool.

/** 2,048 write positions still fit the first-level cache. */
const MAX_DIGIT_BITS: u32 = 11
const MIN_DIGIT_BITS: u32 = 6
const TABLE_BYTES: u32 = 4 << MAX_DIGIT_BITS

/** In bytes. @inline */
export function widthOf<Load>(): u32 {
  return <u32>(isFloat<Load>() ? 16 : 8)
}

/** The place of a key's digit in a table of 4-byte entries. @inline */
function entryOf(key: u64, shift: u32, mask: u32): u32 {
  return (<u32>(key >> shift) & mask) << 2
}

/** Moves the keys by one digit, and meanwhile counts the next one. @inline */
function scatter<Load>(
  from: u32,
  end: u32,
  shift: u32,
  nextShift: u32,
  mask: u32,
  cursors: u32,
  counts: u32,
  isLast: bool,
): void {
  for (let at = from; at < end; at += widthOf<Load>()) {
    const key = load<u64>(at)
    const cursor = cursors + entryOf(key, shift, mask)
    const to = load<u32>(cursor)
    store<u32>(cursor, to + widthOf<Load>())
    store<u64>(to, key)
    if (isFloat<Load>()) store<f64>(to, load<f64>(at, 8), 8)
    if (isLast) continue
    const counter = counts + entryOf(key, nextShift, mask)
    store<u32>(counter, load<u32>(counter) + 1)
  }
}

/** Sorts by so many bits from `firstBit` up. Returns which of `keys` and `spare` has the result. */
export function radixSort<Load>(
  keys: u32,
  spare: u32,
  count: u32,
  firstBit: u32,
  bits: u32,
  tables: u32,
): u32 {
  if (count < 2 || bits === 0) return keys
  // Few keys get narrow digits, or clearing the tables would outweigh the sorting.
  const widest = max(MIN_DIGIT_BITS, min(MAX_DIGIT_BITS, 32 - clz(count)))
  const passes = (bits + widest - 1) / widest
  const digitBits = (bits + passes - 1) / passes
  const mask: u32 = (1 << digitBits) - 1
  const bytes = count * widthOf<Load>()
  const cursors = tables
  const counts = tables + TABLE_BYTES
  memory.fill(counts, 0, 4 << digitBits)
  for (let at = keys; at < keys + bytes; at += widthOf<Load>()) {
    const counter = counts + entryOf(load<u64>(at), firstBit, mask)
    store<u32>(counter, load<u32>(counter) + 1)
  }
  let from = keys
  let to = spare
  for (let left = passes, shift = firstBit; left > 0; left--, shift += digitBits) {
    for (let entry: u32 = 0, start = to; entry <= mask << 2; entry += 4) {
      store<u32>(cursors + entry, start)
      start += load<u32>(counts + entry) * widthOf<Load>()
      store<u32>(counts + entry, 0)
    }
    const end = from + bytes
    if (left > 1) scatter<Load>(from, end, shift, shift + digitBits, mask, cursors, counts, false)
    else scatter<Load>(from, end, shift, 0, mask, cursors, counts, true)
    const sorted = to
    to = from
    from = sorted
  }
  return from
}

/** Where a word's digit is counted. Each of its three digits has a table. @inline */
function counterOf(word: u32, digit: u32): u32 {
  return (digit === 0 ? word << 2 : word >> (MAX_DIGIT_BITS * digit - 2)) & (TABLE_BYTES - 4)
}

/** Of one word. @inline */
function countDigit(tables: u32, word: u32, digit: u32): void {
  const counter = tables + digit * TABLE_BYTES + counterOf(word, digit)
  store<u32>(counter, load<u32>(counter) + 4)
}

/** Returns where a word goes, by one digit. @inline */
function placeOf(word: u32, cursors: u32, digit: u32): u32 {
  const cursor = cursors + counterOf(word, digit)
  const to = load<u32>(cursor)
  store<u32>(cursor, to + 4)
  return to
}

/** Inlined, so that the shifts are constants. V8 checks its stack in each turn of a loop, so a turn takes four. @inline */
function moveWords(from: u32, to: u32, bytes: u32, tables: u32, digit: u32): void {
  const cursors = tables + digit * TABLE_BYTES
  for (let cursor = cursors, start = to; cursor < cursors + TABLE_BYTES; cursor += 4) {
    const size = load<u32>(cursor)
    store<u32>(cursor, start)
    start += size
  }
  let at = from
  for (const end = from + (bytes & ~15); at < end; at += 16) {
    const a = load<u32>(at)
    const b = load<u32>(at, 4)
    const c = load<u32>(at, 8)
    const d = load<u32>(at, 12)
    const first = placeOf(a, cursors, digit)
    const second = placeOf(b, cursors, digit)
    const third = placeOf(c, cursors, digit)
    store<u32>(placeOf(d, cursors, digit), d)
    store<u32>(first, a)
    store<u32>(second, b)
    store<u32>(third, c)
  }
  for (; at < from + bytes; at += 4)
    store<u32>(placeOf(load<u32>(at), cursors, digit), load<u32>(at))
}

/** Takes `base` from each word, which leaves so many bits, and sorts them. Returns where the result is. */
export function sortWords(
  words: u32,
  spare: u32,
  count: u32,
  base: u32,
  bits: u32,
  tables: u32,
): u32 {
  memory.fill(tables, 0, 3 * TABLE_BYTES)
  for (let at = words, end = words + 4 * count; at < end; at += 4) {
    const word = load<u32>(at) - base
    store<u32>(at, word)
    countDigit(tables, word, 0)
    countDigit(tables, word, 1)
    countDigit(tables, word, 2)
  }
  moveWords(words, spare, 4 * count, tables, 0)
  moveWords(spare, words, 4 * count, tables, 1)
  if (bits <= 2 * MAX_DIGIT_BITS) return words
  moveWords(words, spare, 4 * count, tables, 2)
  return spare
}
