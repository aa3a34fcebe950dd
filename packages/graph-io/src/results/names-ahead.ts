// A column such as `parent` names vertices from all over the dictionary, and each look-up would read
// a block of it. So those of many rows are looked up together, in the dictionary's order.

import { MIB } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import { idBytes } from '@graphmill/shard-format/internal'
import type { ResultColumn } from './table.js'

const [MOST_ROWS, TEXT_BYTES] = [2 ** 17, 2 * MIB]
/** A smaller dictionary stays in its cache. */
const CACHED_BYTES = MIB
/** Ranks this close are likely to share a block. */
const NEAR_RANKS = 2 ** 12
const ROWS_PER_JUMP = 64

/** For rows in ascending order: the name of the vertex in the column, or undefined if it is as quick to look up. */
export function namesAhead(store: StoreReader, column: ResultColumn) {
  const { ids, graph } = store
  if (idBytes(store) <= CACHED_BYTES) return () => undefined
  const size = Math.min(MOST_ROWS, Math.ceil((TEXT_BYTES * graph.vertices) / idBytes(store)))
  const keys = new Float64Array(size)
  const [starts, ends] = [0, 1].map(() => new Uint32Array(size))
  const text = Buffer.alloc(TEXT_BYTES)
  let [first, isScattered] = [-Infinity, false]

  function lookUp(): void {
    let [count, jumps, last] = [0, 0, 0]
    for (let rank = first; rank < Math.min(first + size, graph.vertices); rank++) {
      const vertex = column.at(rank)
      if (!(vertex >= 0) || Math.abs(vertex - rank) < NEAR_RANKS) continue
      keys[count++] = vertex * size + (rank - first)
      if (Math.abs(vertex - last) >= NEAR_RANKS) jumps++
      last = vertex
    }
    isScattered = jumps > size / ROWS_PER_JUMP
    if (!isScattered) return
    ends.fill(0)
    let [named, start, end] = [-1, 0, 0]
    for (const key of keys.subarray(0, count).sort()) {
      const row = key % size
      if ((key - row) / size !== named) {
        named = (key - row) / size
        const name = ids.nameOf(named)
        if (end + 3 * name.length > text.length) return
        start = end
        end += text.write(name, start)
      }
      starts[row] = start
      ends[row] = end
    }
  }

  return (rank: number): string | undefined => {
    if (rank < first || rank >= first + size) {
      first = rank
      lookUp()
    }
    const row = rank - first
    return isScattered && ends[row] > 0 ? text.toString('utf8', starts[row], ends[row]) : undefined
  }
}
