// A column such as `parent`, or a top list, names vertices from all over the dictionary, and each
// look-up would read a block of it. So those of many rows are looked up together, in its order.

import { MIB } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import { idBytes } from '@graphmill/shard-format/internal'
import type { ResultColumn, ResultTable } from './table.js'

const [MOST_ROWS, TEXT_BYTES] = [2 ** 17, 2 * MIB]
/** A smaller dictionary stays in its cache. */
const CACHED_BYTES = MIB
/** Ranks this close are likely to share a block. */
const NEAR_RANKS = 2 ** 12
const ROWS_PER_JUMP = 64

/** Its memory serves one list of rows after another. */
export class NamesAhead {
  private readonly keys: Float64Array
  private readonly starts: Uint32Array
  private readonly ends: Uint32Array
  private readonly text: Buffer

  /** `share` is its part of the memory, where several work side by side. */
  constructor(
    private readonly store: StoreReader,
    mostRows: number,
    share = 1,
  ) {
    const bytes = mostRows > ROWS_PER_JUMP ? idBytes(store) : 0
    const fitting = share * Math.min(MOST_ROWS, (TEXT_BYTES * store.graph.vertices) / bytes)
    const size = bytes > CACHED_BYTES ? Math.min(mostRows, Math.ceil(fitting)) : 0
    this.keys = new Float64Array(size)
    this.starts = new Uint32Array(size)
    this.ends = new Uint32Array(size)
    this.text = Buffer.alloc(size && Math.ceil(share * TEXT_BYTES))
  }

  /** For rows in ascending order: the name of the row's rank, or undefined if it is as quick to look up. */
  of(rankAt: (row: number) => number, rows: number): (row: number) => string | undefined {
    const { starts, ends, text } = this
    if (ends.length === 0) return () => undefined
    let [first, isScattered] = [-Infinity, false]
    return (row) => {
      if (row < first || row >= first + ends.length) {
        first = row
        isScattered = this.lookUp(rankAt, first, Math.min(first + ends.length, rows))
      }
      const at = row - first
      return isScattered && ends[at] > 0 ? text.toString('utf8', starts[at], ends[at]) : undefined
    }
  }

  /** Returns whether it was worth doing. */
  private lookUp(rankAt: (row: number) => number, first: number, last: number): boolean {
    const { keys, starts, ends, text } = this
    const { ids } = this.store
    const size = keys.length
    let [count, jumps, before] = [0, 0, 0]
    for (let row = first; row < last; row++) {
      const rank = rankAt(row)
      if (!(rank >= 0) || Math.abs(rank - row) < NEAR_RANKS) continue
      keys[count++] = rank * size + (row - first)
      if (Math.abs(rank - before) >= NEAR_RANKS) jumps++
      before = rank
    }
    if (jumps <= size / ROWS_PER_JUMP) return false
    ends.fill(0)
    let [named, start, end] = [-1, 0, 0]
    for (const key of keys.subarray(0, count).sort()) {
      const at = key % size
      if ((key - at) / size !== named) {
        named = (key - at) / size
        const name = ids.nameOf(named)
        if (end + 3 * name.length > text.length) break
        start = end
        end += text.write(name, start)
      }
      starts[at] = start
      ends[at] = end
    }
    return true
  }
}

/** For one of a table's columns of vertices, by the rank of the row. */
export function namesAheadIn({ store, columns }: ResultTable, column: ResultColumn) {
  const { vertices } = store.graph
  const share = 1 / columns.filter(({ kind }) => kind === 'vertex').length
  return new NamesAhead(store, vertices, share).of((rank) => column.at(rank), vertices)
}
