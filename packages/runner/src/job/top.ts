// The top list of a result, under the user's ids.

import { algorithmOf, type Ranking } from '@graphmill/algorithms/internal'
import type { Job } from '@graphmill/engine'
import {
  groupCountingBytes,
  type TopOrder,
  topBatchBytes,
  topBatches,
} from '@graphmill/engine/internal'
import { NamesAhead, type ResultColumn, type ResultTable } from '@graphmill/graph-io/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import type { Attribute } from '@graphmill/shard-format/internal'
import { type AttributeCell, attributeCell } from './attributes.js'

/** A value that is a vertex is shown as its id, or as null for none. */
export type Cell = number | string | null

export function cellOf({ store }: ResultTable, column: ResultColumn, rank: number): Cell {
  const value = column.at(rank)
  return column.kind !== 'vertex' ? value : value < 0 ? null : store.ids.nameOf(value)
}

/** A row's further field, if the table has a search's parents. */
export function parentOf(table: ResultTable, rank: number) {
  const column = table.columns[1]
  if (column?.name !== 'parent' || column.kind !== 'vertex') return undefined
  return { parent: cellOf(table, column, rank) as string | null }
}

export interface TopRow {
  id: string
  label?: AttributeCell
  value: Cell
  size?: number
  score?: number
  parent?: string | null
}

/** A row at a time. `order` is a ranking where the list does not follow the values. */
export function* topRows(
  table: ResultTable,
  order: TopOrder | Ranking | undefined,
  count: number,
  label?: Attribute,
): Generator<TopRow> {
  const { store, columns } = table
  const batches =
    typeof order === 'object'
      ? topBatches({ ...table, columns: [order] }, count)
      : topBatches(table, count, order)
  function rowOf(id: string, rank: number, figure: number): TopRow {
    const row: TopRow = label
      ? { id, label: attributeCell(label, rank), value: figure }
      : { id, value: figure }
    if (order === 'groups') return Object.assign(row, { value: id, size: figure })
    if (typeof order === 'object')
      return order.isValue
        ? row
        : Object.assign(row, { value: cellOf(table, columns[0], rank), score: figure })
    if (columns[0].kind === 'vertex') row.value = cellOf(table, columns[0], rank)
    return Object.assign(row, parentOf(table, rank))
  }
  const names = new NamesAhead(store, count)
  for (const { ranks, values } of batches) {
    const nameAt = names.of((row) => ranks[row], ranks.length)
    for (let row = 0; row < ranks.length; row++)
      yield rowOf(nameAt(row) ?? store.ids.nameOf(ranks[row]), ranks[row], values[row])
  }
}

/** What a ranking holds. */
export const rankingBytes = ({ vertices }: GraphInfo, job: Job) =>
  Math.ceil((algorithmOf(job)?.rankingBytes ?? 0) * vertices)

/** What `topRows` holds: the sizes of groups or its ranking, and a batch of a very long list. */
export function topBytes(graph: GraphInfo, job: Job, count = 0): number {
  const showsGroups = job.offers?.showsGroups || algorithmOf(job)?.top === 'groups'
  return (
    (showsGroups ? groupCountingBytes(graph.vertices) : rankingBytes(graph, job)) +
    topBatchBytes(Math.min(count, graph.vertices))
  )
}
