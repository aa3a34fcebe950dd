// Scatters arcs into buckets. A key is the source above the target, and a splitter the least key beyond
// its bucket. An index gives the bucket for each cell of sources; see `cellOf` in splitters.ts.

const FINE_CELLS: u32 = 8192
const MOST_BUCKETS: u32 = 8192
/** Marks a cell that a splitter cuts, whose entry is then only the first bucket that it may be. */
const IS_CUT: u32 = 1

// The parts of `tables`, as in ../build/scatterer.ts. An index entry is 8 times its bucket.
const FULL: u32 = 0
const SKIPS_LOOPS: u32 = 4
const INDEX: u32 = 64
const SPLITTERS: u32 = INDEX + 4 * FINE_CELLS
const CURSORS: u32 = SPLITTERS + 8 * MOST_BUCKETS

export function indexSplitters(tables: u32, cells: u32, shift: u32): void {
  let entry: u32 = 0
  for (let cell: u32 = 0; cell < cells; cell++) {
    while (load<u64>(tables + entry, SPLITTERS) <= firstSourceOf(cell, shift) << 32) entry += 8
    const isCut = load<u64>(tables + entry, SPLITTERS) >> 32 < firstSourceOf(cell + 1, shift)
    store<u16>(tables + 2 * cell, entry | (isCut ? IS_CUT : 0), INDEX)
  }
}

function firstSourceOf(cell: u32, shift: u32): u64 {
  return <u64>max<i64>(cell, (<i64>cell - FINE_CELLS) << shift)
}

/** Inlined for each kind of record and direction, which leaves registers for the rest. @inline */
function scatter(
  records: u32,
  count: u32,
  width: u32,
  outputWidth: u32,
  isBackward: bool,
  tables: u32,
  shift: u32,
  targetBits: u32,
): u32 {
  for (let at = records, end = records + count * width; at < end; at += width) {
    const source = isBackward ? load<u32>(at, 4) : load<u32>(at)
    const target = isBackward ? load<u32>(at) : load<u32>(at, 4)
    if (isBackward && source === target && load<bool>(tables, SKIPS_LOOPS)) continue
    let cursor =
      tables + <u32>load<u16>(tables + 2 * min(source, FINE_CELLS + (source >> shift)), INDEX)
    if ((cursor & IS_CUT) !== 0) {
      cursor -= IS_CUT
      while (load<u64>(cursor, SPLITTERS) <= (((<u64>source) << 32) | target)) cursor += 8
    }
    const to = load<u32>(cursor, CURSORS)
    store<u32>(to, outputWidth === 4 ? (source << targetBits) | target : source)
    if (outputWidth > 4) store<u32>(to, target, 4)
    if (outputWidth > 8) store<u64>(to, load<u64>(at, 8), 8)
    store<u32>(cursor, to + outputWidth, CURSORS)
    if (to === load<u32>(cursor, CURSORS + 4)) {
      store<i32>(tables, (cursor - tables) / 8, FULL)
      return (at - records) / width + 1
    }
  }
  store<i32>(tables, -1, FULL)
  return count
}

export function scatterForward(
  records: u32,
  count: u32,
  outputWidth: u32,
  tables: u32,
  shift: u32,
  bits: u32,
): u32 {
  if (outputWidth === 4) return scatter(records, count, 8, 4, false, tables, shift, bits)
  if (outputWidth === 8) return scatter(records, count, 8, 8, false, tables, shift, bits)
  return scatter(records, count, 16, 16, false, tables, shift, bits)
}

export function scatterBackward(
  records: u32,
  count: u32,
  outputWidth: u32,
  tables: u32,
  shift: u32,
  bits: u32,
): u32 {
  if (outputWidth === 4) return scatter(records, count, 8, 4, true, tables, shift, bits)
  if (outputWidth === 8) return scatter(records, count, 8, 8, true, tables, shift, bits)
  return scatter(records, count, 16, 16, true, tables, shift, bits)
}
