import type { ResultTable } from '@graphmill/graph-io/internal'
import type { TopOrder } from './engine.js'

export interface RankedValue {
  rank: number
  value: number
}

/** A stretch of a top list. The next one overwrites it. */
export interface TopBatch {
  ranks: Uint32Array
  values: Float64Array
}

/** A long list is found in batches, each by a pass over the values. */
const [LEAST_BATCH_ROWS, MOST_BATCHES] = [2 ** 19, 16]

const batchRowsFor = (count: number) =>
  Math.min(count, Math.max(LEAST_BATCH_ROWS, Math.ceil(count / MOST_BATCHES)))

/** What a list of so many rows holds beyond the room that every engine leaves for its result. */
export const topBatchBytes = (count: number) =>
  12 * Math.max(0, batchRowsFor(count) - LEAST_BATCH_ROWS)

/** Puts a row into the gap at `start` of a heap, whose root is the row that comes last in the list. */
function sink(
  { ranks, values }: TopBatch,
  size: number,
  start: number,
  rank: number,
  value: number,
) {
  let gap = start
  for (let child = 2 * gap + 1; child < size; gap = child, child = 2 * gap + 1) {
    const right = child + 1
    if (
      right < size &&
      (values[right] < values[child] ||
        (values[right] === values[child] && ranks[right] > ranks[child]))
    )
      child = right
    if (value < values[child] || (value === values[child] && rank > ranks[child])) break
    ranks[gap] = ranks[child]
    values[gap] = values[child]
  }
  ranks[gap] = rank
  values[gap] = value
}

/** Fills a batch with the best rows that come after `last`, in order. Returns how many there are. */
function select(
  batch: TopBatch,
  length: number,
  scoreOf: (rank: number) => number,
  last: RankedValue,
): number {
  const { ranks, values } = batch
  const { rank: lastRank, value: lastValue } = last
  let size = 0
  function makeHeap(): void {
    for (let at = (size >>> 1) - 1; at >= 0; at--) sink(batch, size, at, ranks[at], values[at])
  }
  for (let rank = 0; rank < length; rank++) {
    const value = scoreOf(rank)
    if (!(value < lastValue || (value === lastValue && rank > lastRank))) continue
    if (size < ranks.length) {
      ranks[size] = rank
      values[size++] = value
      if (size === ranks.length) makeHeap()
    } else if (value > values[0]) sink(batch, size, 0, rank, value)
  }
  if (size < ranks.length) makeHeap()
  for (let end = size - 1; end > 0; end--) {
    const rank = ranks[end]
    const value = values[end]
    ranks[end] = ranks[0]
    values[end] = values[0]
    sink(batch, end, 0, rank, value)
  }
  return size
}

/** The `count` best of `length` values, ties going to the smaller index. NaN is left out. */
function* best(length: number, count: number, scoreOf: (rank: number) => number) {
  let left = Math.min(Math.floor(count), length)
  if (!(left > 0)) return
  const rows = batchRowsFor(left)
  const room = { ranks: new Uint32Array(rows), values: new Float64Array(rows) }
  const first = (size: number): TopBatch => ({
    ranks: room.ranks.subarray(0, size),
    values: room.values.subarray(0, size),
  })
  for (let last = { rank: -1, value: Infinity }; left > 0; ) {
    const size = select(first(left), length, scoreOf, last)
    if (size === 0) return
    last = { rank: room.ranks[size - 1], value: room.values[size - 1] }
    left = size < rows ? 0 : left - size
    yield first(size)
  }
}

/** Labels are counted in passes, so that the counters take a small part of what the labels would. */
const MOST_PASSES = 16
const LEAST_COUNTERS = 2 ** 20

const countersFor = (vertices: number) =>
  Math.min(vertices, Math.max(LEAST_COUNTERS, Math.ceil(vertices / MOST_PASSES)))

export const groupCountingBytes = (vertices: number) => 4 * countersFor(vertices)

/** How many vertices carry a label, or NaN for none. Fast when the labels ascend. */
function groupSizes({ store, columns: [column] }: ResultTable): (label: number) => number {
  const { vertices } = store.graph
  const sizes = new Uint32Array(countersFor(vertices))
  let first = -Infinity
  return (label) => {
    if (label < first || label >= first + sizes.length) {
      first = label
      sizes.fill(0)
      for (let rank = 0; rank < vertices; rank++) {
        const slot = column.at(rank) - label
        if (slot >= 0 && slot < sizes.length) sizes[slot]++
      }
    }
    return sizes[label - first] || Number.NaN
  }
}

/** The list of `topVertices` or of `largestGroups`, in little memory however long it is. */
export function* topBatches(
  table: ResultTable,
  count: number,
  order: TopOrder = 'highest',
): Generator<TopBatch> {
  const { vertices } = table.store.graph
  const [column] = table.columns
  if (order === 'groups') return yield* best(vertices, count, groupSizes(table))
  if (order === 'highest') return yield* best(vertices, count, (rank) => column.at(rank))
  const negated = (rank: number) => {
    const value = column.at(rank)
    return value === Infinity ? Number.NaN : -value
  }
  for (const batch of best(vertices, count, negated)) {
    for (let row = 0; row < batch.values.length; row++) batch.values[row] = -batch.values[row]
    yield batch
  }
}

function listOf(batches: Iterable<TopBatch>): RankedValue[] {
  const list: RankedValue[] = []
  for (const { ranks, values } of batches)
    for (let row = 0; row < ranks.length; row++) list.push({ rank: ranks[row], value: values[row] })
  return list
}

/** The vertices with the highest values, or the lowest finite ones; equal values in id order. */
export function topVertices(
  table: ResultTable,
  count: number,
  order: Exclude<TopOrder, 'groups'> = 'highest',
): RankedValue[] {
  return listOf(topBatches(table, count, order))
}

/** For a column of vertices: the labels that most vertices carry, each with that number. */
export function largestGroups(table: ResultTable, count: number): RankedValue[] {
  return listOf(topBatches(table, count, 'groups'))
}
