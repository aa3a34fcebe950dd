// The compiled loops of reading and writing tables, from ../assembly.

import { CompiledLoops } from '@graphmill/runtime/internal'

/** An array's `byteOffset` in the heap. */
type At = number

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
    rows: number,
    fields: At,
    fieldCount: number,
    numbers: At,
    texts: At,
    output: At,
    powers: At,
    scratch: At,
  ): number
}

export const TABLE_LOOPS = new CompiledLoops<TableLoops>('graph-io', import.meta.url)
