// The compiled loops of reading and writing tables, from ../assembly.

import { CompiledLoops } from '@graphmill/runtime/internal'

/** An array's `byteOffset` in the heap. */
export type At = number

export interface TableLoops {
  /** Both add records while there is room, and return where they stopped. */
  readIntegerRows(from: At, limit: At, layout: At, records: At, most: number, counts: At): At
  /** An edge whose ends are not both small integers becomes four numbers of `spans`, and a weight. */
  readPlainRows(
    from: At,
    limit: At,
    layout: At,
    records: At,
    most: number,
    counts: At,
    spans: At,
    weights: At,
    mostNamed: number,
    mostNamedBytes: number,
  ): At
  /** Returns the bytes of output. The arguments are as in results/row-batch.ts. */
  writeRows(
    cells: number,
    fields: At,
    fieldCount: number,
    firstField: number,
    numbers: At,
    texts: At,
    output: At,
    powers: At,
    scratch: At,
  ): number
}

/** Each returns where its output ends, or 0 for damaged input. Matches may reach back to `history`. */
export interface CodecLoops {
  decodeSnappy(from: At, end: At, history: At, out: At, pause: At, limit: At, state: At): At
  /** Of at most 64 KiB, without the size that goes before. `table` has 2^14 half-words. */
  encodeSnappy(from: At, end: At, out: At, table: At): At
  decodeLz4Block(from: At, end: At, history: At, out: At, limit: At): At
  decodeZstdBlock(
    from: At,
    end: At,
    history: At,
    out: At,
    limit: At,
    state: At,
    codes: At,
    scratch: At,
  ): At
}

/** A span is two words: where a value starts and ends. */
export interface ColumnLoops {
  /** Returns the largest, which is negative from 2^31 on. */
  unpackBits(from: At, firstBit: number, width: number, count: number, out: At): number
  addDeltas(from: At, firstBit: number, width: number, count: number, state: At, out: At): void
  spanFixed(from: At, stride: number, width: number, count: number, spans: At): void
  spanPrefixed(from: At, end: At, most: number, spans: At): number
  lookUpSpans(dictionary: At, indexes: At, count: number, spans: At): void
  /** The arguments are as in columnar/plain-edges.ts. */
  packColumnEdges(
    count: number,
    sources: At,
    targets: At,
    weightSpans: At,
    forms: number,
    divisor: number,
    records: At,
    text: At,
    textBytes: number,
    spans: At,
    weights: At,
    counts: At,
  ): number
}

export const TABLE_LOOPS = new CompiledLoops<TableLoops & CodecLoops & ColumnLoops>(
  'graph-io',
  import.meta.url,
)
