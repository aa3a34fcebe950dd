import type { ResultTable } from '@graphmill/graph-io'
import type { TopOrder } from './engine.js'

export interface RankedValue {
  rank: number
  value: number
}

/** The `count` best of `length` values, ties going to the smaller index. NaN is left out. */
function best(length: number, count: number, scoreOf: (rank: number) => number): RankedValue[] {
  let kept: RankedValue[] = []
  let bar: number | undefined
  // Sorting a batch now and then costs less than a heap, since few values clear the bar.
  const prune = () => {
    kept = kept
      .sort((a, b) => (a.value === b.value ? a.rank - b.rank : b.value - a.value))
      .slice(0, count)
    if (kept.length === count) bar = kept[count - 1].value
  }
  for (let rank = 0; rank < length && count > 0; rank++) {
    const value = scoreOf(rank)
    if (Number.isNaN(value) || (bar !== undefined && value <= bar)) continue
    if (kept.push({ rank, value }) >= 2 * count + 64) prune()
  }
  if (count > 0) prune()
  return kept
}

/** The vertices with the highest values, or the lowest finite ones; equal values in id order. */
export function topVertices(
  { store, columns: [column] }: ResultTable,
  count: number,
  order: Exclude<TopOrder, 'groups'> = 'highest',
): RankedValue[] {
  const negated = (rank: number) => {
    const value = column.at(rank)
    return value === Infinity ? Number.NaN : -value
  }
  const top = best(
    store.graph.vertices,
    count,
    order === 'highest' ? (rank) => column.at(rank) : negated,
  )
  return top.map(({ rank }) => ({ rank, value: column.at(rank) }))
}

/** For a column of vertices: the labels that most vertices carry, each with that number. */
export function largestGroups(
  { store, columns: [column] }: ResultTable,
  count: number,
): RankedValue[] {
  if (count === 0) return []
  const sizes = new Uint32Array(store.graph.vertices)
  for (let rank = 0; rank < sizes.length; rank++) sizes[column.at(rank)]++
  return best(sizes.length, count, (rank) => sizes[rank] || Number.NaN)
}
