import type { File } from '@graphmill/runtime/internal'
import { SIDE_NAMES } from '@graphmill/shard-format/internal'
import { SequentialWriter } from '../files/sequential-writer.js'
import {
  DOUBLE,
  type ParquetValue,
  parquetIds,
  TEXT,
  writeParquet,
} from '../formats/parquet/write-table.js'
import type { RowWriting } from './row-writer.js'
import type { ResultTable } from './table.js'

/** Counts stay doubles: an unreachable vertex is infinitely many hops away. */
export function writeParquetResult(
  file: File,
  { store, columns, hasGaps }: ResultTable,
  { gzip, ...writing }: RowWriting,
): Promise<void> {
  const { ids, graph } = store
  const writer = new SequentialWriter(file, { ...writing, phase: 'writing', total: graph.vertices })
  const id = parquetIds(store)
  const vertex = ids.bipartite ? { element: TEXT, cellOf: (rank: number) => ids.nameOf(rank) } : id
  function* rows() {
    for (let rank = 0; rank < graph.vertices; rank++) {
      if (hasGaps && Number.isNaN(columns[0].at(rank))) continue
      const row: ParquetValue[] = [id.cellOf(rank)]
      for (const column of columns) {
        const value = column.at(rank)
        row.push(column.kind !== 'vertex' ? value : value < 0 ? null : vertex.cellOf(value))
      }
      if (ids.bipartite) row.push(SIDE_NAMES[ids.sideOf(rank)])
      writer.done = rank
      yield row
    }
  }
  const optionalVertex = { ...vertex.element, repetition_type: 'OPTIONAL' as const }
  const schema = [
    { name: 'id', element: id.element },
    ...columns.map(({ name, kind }) => ({
      name,
      element: kind === 'vertex' ? optionalVertex : DOUBLE,
    })),
    ...(ids.bipartite ? [{ name: 'side', element: TEXT }] : []),
  ]
  return writeParquet(writer, schema, rows(), { gzip })
}
