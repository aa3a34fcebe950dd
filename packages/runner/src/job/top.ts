// The top list of a result, under the user's ids.

import { algorithmOf } from '@graphmill/algorithms/internal'
import { type Job, largestGroups, topVertices } from '@graphmill/engine'
import { groupCountingBytes, type TopOrder } from '@graphmill/engine/internal'
import type { ResultColumn, ResultTable } from '@graphmill/graph-io/internal'
import type { GraphInfo } from '@graphmill/shard-format'

/** A value that is a vertex is shown as its id, or as null for none. */
export type Cell = number | string | null

export function cellOf({ store }: ResultTable, column: ResultColumn, rank: number): Cell {
  const value = column.at(rank)
  return column.kind !== 'vertex' ? value : value < 0 ? null : store.ids.nameOf(value)
}

export function topOf(
  table: ResultTable,
  order: TopOrder | undefined,
  count: number,
): { id: string; value: Cell; size?: number }[] {
  const { ids } = table.store
  if (order === 'groups')
    return largestGroups(table, count).map(({ rank, value: size }) => {
      const id = ids.nameOf(rank)
      return { id, value: id, size }
    })
  return topVertices(table, count, order).map(({ rank }) => ({
    id: ids.nameOf(rank),
    value: cellOf(table, table.columns[0], rank),
  }))
}

/** What `topOf` holds: the sizes of groups. */
export function topBytes({ vertices }: GraphInfo, job: Job): number {
  const showsGroups = job.offers?.showsGroups || algorithmOf(job)?.top === 'groups'
  return showsGroups ? groupCountingBytes(vertices) : 0
}
