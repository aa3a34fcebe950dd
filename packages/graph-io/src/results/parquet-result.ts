// The columns of a result, as Parquet types them.

import { type Attribute, SIDE_NAMES } from '@graphmill/shard-format/internal'
import type { Sink } from '../files/output.js'
import { SequentialWriter } from '../files/sequential-writer.js'
import { idColumn, writeParquet } from '../formats/parquet/write-table.js'
import type { ColumnKind, ParquetValue } from '../formats/parquet/write-types.js'
import { DAY_SECONDS } from '../text/dates.js'
import { namesAheadIn } from './names-ahead.js'
import type { RowWriting } from './row-writer.js'
import { columnNamesOf, type ResultColumn, type TableToWrite } from './table.js'

interface ColumnByRank extends ColumnKind {
  at(rank: number): ParquetValue | undefined
}

function attributeColumn(attribute: Attribute): ColumnByRank {
  const { type, isWhole } = attribute
  const column = { isOptional: true, at: (rank: number) => attribute.at(rank) }
  if (type === 'text' || type === 'boolean') return { ...column, type }
  if (type === 'number') return { ...column, type: isWhole ? 'signed' : 'double' }
  if (!isWhole) return { ...column, type: 'timestamp' }
  return { ...column, type: 'date', valueFor: (value) => value / (1000 * DAY_SECONDS) }
}

function vertexColumn(table: TableToWrite, column: ResultColumn): ColumnByRank {
  const { ids } = table.store
  const { type, valueFor } = ids.bipartite
    ? { type: 'text' as const, valueFor: (rank: number) => ids.nameOf(rank) }
    : idColumn(table.store)
  const nameAt = namesAheadIn(table, column)
  let row = 0
  return {
    type,
    isOptional: true,
    at(rank) {
      row = rank
      const vertex = column.at(rank)
      return vertex >= 0 ? vertex : undefined
    },
    valueFor: (vertex) => nameAt(row) ?? valueFor(vertex),
  }
}

/** Counts are doubles, unless an unreachable vertex need not be infinitely many hops away. */
function valueColumn(table: TableToWrite, column: ResultColumn): ColumnByRank {
  if (column.kind === 'vertex') return vertexColumn(table, column)
  if (table.rows || !table.emptyUnreachable)
    return { type: table.rows ? 'signed' : 'double', at: (rank) => column.at(rank) }
  return {
    type: column.kind === 'integer' ? 'signed' : 'double',
    isOptional: true,
    at(rank) {
      const value = column.at(rank)
      return Number.isFinite(value) ? value : undefined
    },
  }
}

export function writeParquetResult(
  file: Sink,
  table: TableToWrite,
  { gzip, ...writing }: RowWriting,
): Promise<void> {
  const { store, hasGaps, attributes = [] } = table
  const { ids, graph } = store
  const ranks = table.rows?.ranks
  const total = ranks?.length ?? graph.vertices
  const isGap = (rank: number) => Number.isNaN(table.columns[0].at(rank))
  let rows = total
  for (let rank = 0; hasGaps && rank < total; rank++) if (isGap(rank)) rows--

  const side: ColumnByRank = {
    type: 'text',
    at: (rank) => ids.sideOf(rank),
    valueFor: (index) => SIDE_NAMES[index],
  }
  const names = columnNamesOf(table)
  const progress = { phase: 'writing', total: rows * names.length }
  const writer = new SequentialWriter(file, { ...writing, ...progress })
  const columns = [
    { ...idColumn(store), at: (rank: number) => rank },
    ...table.columns.map((column) => valueColumn(table, column)),
    ...(ids.bipartite ? [side] : []),
    ...attributes.map(attributeColumn),
  ].map(({ at, ...kind }, index) => {
    let row = 0
    function next(): ParquetValue | undefined {
      while (hasGaps && isGap(row)) row++
      writer.done++
      return at(ranks ? ranks[row++] : row++)
    }
    return { ...kind, name: names[index], next }
  })
  return writeParquet(writer, { store, rows, columns }, gzip)
}
