// One compressed block of Zstandard (RFC 8878, section 3.1.1.3). A result of 0 means damage.

import { copyLiteral, copyMatch } from './copies'
import { loadUnaligned } from './unaligned'
import {
  bitsAt,
  bitsOfStream,
  buildStates,
  decodeFourStreams,
  decodeStream,
  logOfStates,
  readHuffmanTable,
  readStates,
  STATE_BITS,
  VALUE_BASE,
  VALUE_BITS,
} from './zstd-entropy'

const MOST_LITERALS: u32 = 128 * 1024
/** What a frame's blocks pass on, after the three recent offsets: each FSE table's log plus 1, and the tables. */
const LOGS = 16
const HUFFMAN = 32
const TABLES = 8192
const TABLE_BYTES = 4096
/** For literal lengths, offsets and match lengths in turn, as columnar/zstd.ts lays them out. */
const CODE_BYTES = 512
const CODE_SYMBOLS = 0
const CODE_DEFAULT_LOG = 1
const CODE_MOST_LOG = 2
const CODE_COUNTS = 64
const CODE_BITS = 192
const CODE_BASES = 256
/** Within the scratch memory. */
const LITERALS = 2048

/** Returns where the section ends, above the number of literals. */
function readLiterals(from: u32, end: u32, state: u32, scratch: u32): u64 {
  const out = scratch + LITERALS
  const kind = bitsAt(from, 0, 2)
  const format = bitsAt(from, 2, 2)
  if (kind < 2) {
    const isShort = (format & 1) === 0
    const count = isShort ? bitsAt(from, 3, 5) : bitsAt(from, 4, 4 * format + 8)
    const start = from + (isShort ? 1 : 2 + (format >> 1))
    const after = start + (kind === 0 ? count : 1)
    if (after > end || count > MOST_LITERALS) return 0
    if (kind === 0) copyLiteral(out, start, count)
    else for (let i: u32 = 0; i < count; i++) store<u8>(out + i, load<u8>(start))
    return ((<u64>after) << 32) | count
  }
  const bits = 4 * max<u32>(format, 1) + 6
  const count = bitsAt(from, 4, bits)
  let start = from + ((4 + 2 * bits) >> 3)
  const after = start + bitsAt(from, 4 + bits, bits)
  if (after > end || count > MOST_LITERALS) return 0
  const table = state + HUFFMAN
  if (kind === 2) start = readHuffmanTable(start, after, table, scratch)
  if (start === 0 || load<u32>(table) === 0) return 0
  const isSound =
    format === 0
      ? decodeStream(table, start, bitsOfStream(start, after), out, out + count)
      : decodeFourStreams(table, start, after, out, count)
  return isSound ? ((<u64>after) << 32) | count : 0
}

/** Makes one of the three tables, and returns where its description ends. */
function readTable(
  from: u32,
  end: u32,
  mode: u32,
  which: u32,
  state: u32,
  codes: u32,
  scratch: u32,
): u32 {
  if (mode === 3) return load<u8>(state + which, LOGS) === 0 ? 0 : from
  const table = state + TABLES + which * TABLE_BYTES
  const code = codes + which * CODE_BYTES
  const symbols = <u32>load<u8>(code, CODE_SYMBOLS)
  let after = from
  let log: u32 = 0
  if (mode === 0) {
    log = load<u8>(code, CODE_DEFAULT_LOG)
    buildStates(table, log, code + CODE_COUNTS, symbols, scratch)
  } else if (mode === 1) {
    if (<u32>load<u8>(after++) >= symbols) return 0
    store<u32>(table, 0)
    store<u32>(table, load<u8>(from), VALUE_BASE)
  } else {
    log = logOfStates(from)
    if (log > <u32>load<u8>(code, CODE_MOST_LOG)) return 0
    after = readStates(from, end, table, symbols, scratch)
  }
  if (after === 0 || after > end) return 0
  for (let entry = table; entry < table + (8 << log); entry += 8) {
    const symbol = load<u32>(entry, VALUE_BASE)
    store<u8>(entry, load<u8>(code + symbol, CODE_BITS), VALUE_BITS)
    store<u32>(entry, load<u32>(code + 4 * symbol, CODE_BASES), VALUE_BASE)
  }
  store<u8>(state + which, log + 1, LOGS)
  return after
}

/** The lowest of some bits. @inline */
function lowBits(bits: u64, count: u32): u32 {
  return <u32>bits & ((1 << count) - 1)
}

/** At least 57 of them. @inline */
function bitsFrom(stream: u32, position: i32): u64 {
  return loadUnaligned<u64>(stream + (position >> 3)) >> (position & 7)
}

/** Returns where the output ends, above where the literals that were used do. */
function runSequences(
  stream: u32,
  end: u32,
  count: u32,
  literals: u32,
  literalsEnd: u32,
  history: u32,
  start: u32,
  limit: u32,
  state: u32,
): u64 {
  const literalTable = state + TABLES
  const offsetTable = literalTable + TABLE_BYTES
  const matchTable = offsetTable + TABLE_BYTES
  const literalLog = <u32>load<u8>(state, LOGS) - 1
  const offsetLog = <u32>load<u8>(state, LOGS + 1) - 1
  const matchLog = <u32>load<u8>(state, LOGS + 2) - 1
  let position = bitsOfStream(stream, end) - <i32>(literalLog + offsetLog + matchLog)
  let literalEntry = literalTable + 8 * bitsAt(stream, position + matchLog + offsetLog, literalLog)
  let offsetEntry = offsetTable + 8 * bitsAt(stream, position + matchLog, offsetLog)
  let matchEntry = matchTable + 8 * bitsAt(stream, position, matchLog)
  let latest = load<u32>(state)
  let second = load<u32>(state, 4)
  let third = load<u32>(state, 8)
  let literal = literals
  let out = start
  for (let left = count; ; ) {
    const offsetBits = <u32>load<u8>(offsetEntry, VALUE_BITS)
    const matchBits = <u32>load<u8>(matchEntry, VALUE_BITS)
    const literalBits = <u32>load<u8>(literalEntry, VALUE_BITS)
    position -= offsetBits
    const offset = load<u32>(offsetEntry, VALUE_BASE) + bitsAt(stream, position, offsetBits)
    let matchLength = load<u32>(matchEntry, VALUE_BASE)
    let literalLength = load<u32>(literalEntry, VALUE_BASE)
    if (matchBits | literalBits) {
      position -= matchBits + literalBits
      const bits = bitsFrom(stream, position)
      literalLength += lowBits(bits, literalBits)
      matchLength += lowBits(bits >> literalBits, matchBits)
    }
    const recent = offset + <u32>(literalLength === 0)
    const repeated = select<u32>(
      select<u32>(latest, second, recent === 1),
      select<u32>(third, latest - 1, recent === 3),
      recent < 3,
    )
    third = select<u32>(second, third, recent > 2)
    second = select<u32>(latest, second, recent > 1)
    latest = select<u32>(offset - 3, repeated, offset > 3)
    if (position < 0 || literalLength > literalsEnd - literal) return 0
    if (literalLength + matchLength > limit - out) return 0
    copyLiteral(out, literal, literalLength)
    literal += literalLength
    out += literalLength
    if (latest - 1 >= out - history) return 0
    copyMatch(out, latest, matchLength)
    out += matchLength
    if (--left === 0) break
    const offsetStep = <u32>load<u8>(offsetEntry, STATE_BITS)
    const matchStep = <u32>load<u8>(matchEntry, STATE_BITS)
    const literalStep = <u32>load<u8>(literalEntry, STATE_BITS)
    position -= offsetStep + matchStep + literalStep
    const steps = bitsFrom(stream, position)
    const offsetState = <u32>load<u16>(offsetEntry) + lowBits(steps, offsetStep)
    const matchState = <u32>load<u16>(matchEntry) + lowBits(steps >> offsetStep, matchStep)
    const literalState =
      <u32>load<u16>(literalEntry) + lowBits(steps >> (offsetStep + matchStep), literalStep)
    offsetEntry = state + TABLES + TABLE_BYTES + 8 * offsetState
    matchEntry = state + TABLES + 2 * TABLE_BYTES + 8 * matchState
    literalEntry = state + TABLES + 8 * literalState
  }
  store<u32>(state, latest)
  store<u32>(state, second, 4)
  store<u32>(state, third, 8)
  return position === 0 ? ((<u64>out) << 32) | literal : 0
}

export function decodeZstdBlock(
  from: u32,
  end: u32,
  history: u32,
  start: u32,
  limit: u32,
  state: u32,
  codes: u32,
  scratch: u32,
): u32 {
  const section = readLiterals(from, end, state, scratch)
  let at = <u32>(section >> 32)
  if (at === 0 || at >= end) return 0
  let literals = scratch + LITERALS
  const literalsEnd = literals + <u32>section
  let count = <u32>load<u8>(at++)
  if (count === 255) {
    count = <u32>loadUnaligned<u16>(at) + 0x7f00
    at += 2
  } else if (count >= 128) count = ((count - 128) << 8) + <u32>load<u8>(at++)
  let out = start
  if (count > 0) {
    const modes = <u32>load<u8>(at++)
    for (let which: u32 = 0; which < 3; which++) {
      at = readTable(at, end, (modes >> (6 - 2 * which)) & 3, which, state, codes, scratch)
      if (at === 0) return 0
    }
    const ends = runSequences(at, end, count, literals, literalsEnd, history, start, limit, state)
    if (ends === 0) return 0
    out = <u32>(ends >> 32)
    literals = <u32>ends
  }
  const rest = literalsEnd - literals
  if (rest > limit - out) return 0
  copyLiteral(out, literals, rest)
  return out + rest
}
