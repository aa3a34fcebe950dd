// The top list of a result, under the user's ids.

import { algorithmOf, type Ranking } from '@graphmill/algorithms/internal'
import { type Job, largestGroups, topVertices } from '@graphmill/engine'
import { groupCountingBytes, type TopOrder } from '@graphmill/engine/internal'
import type { ResultColumn, ResultTable } from '@graphmill/graph-io/internal'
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

/** `order` is a ranking where the list does not follow the values. */
export function topOf(
  table: ResultTable,
  order: TopOrder | Ranking | undefined,
  count: number,
  label?: Attribute,
): {
  id: string
  label?: AttributeCell
  value: Cell
  size?: number
  score?: number
  parent?: string | null
}[] {
  const named = (rank: number) => ({
    id: table.store.ids.nameOf(rank),
    ...(label && { label: attributeCell(label, rank) }),
  })
  if (order === 'groups')
    return largestGroups(table, count).map(({ rank, value: size }) => {
      const vertex = named(rank)
      return { ...vertex, value: vertex.id, size }
    })
  if (typeof order === 'object')
    return topVertices({ ...table, columns: [order] }, count).map(({ rank, value: score }) => ({
      ...named(rank),
      ...(order.isValue
        ? { value: score }
        : { value: cellOf(table, table.columns[0], rank), score }),
    }))
  return topVertices(table, count, order).map(({ rank }) => ({
    ...named(rank),
    value: cellOf(table, table.columns[0], rank),
    ...parentOf(table, rank),
  }))
}

/** What a ranking holds. */
export const rankingBytes = ({ vertices }: GraphInfo, job: Job) =>
  Math.ceil((algorithmOf(job)?.rankingBytes ?? 0) * vertices)

/** What `topOf` holds: the sizes of groups, or its ranking. */
export function topBytes(graph: GraphInfo, job: Job): number {
  const showsGroups = job.offers?.showsGroups || algorithmOf(job)?.top === 'groups'
  return showsGroups ? groupCountingBytes(graph.vertices) : rankingBytes(graph, job)
}
