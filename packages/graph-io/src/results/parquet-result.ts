import type { File } from '@graphmill/runtime/internal'
import { SIDE_NAMES } from '@graphmill/shard-format/internal'
import { SequentialWriter } from '../files/sequential-writer.js'
import {
  DOUBLE,
  INT64,
  type ParquetColumn,
  type ParquetValue,
  parquetIds,
  TEXT,
  writeParquet,
} from '../formats/parquet/write-table.js'
import type { RowWriting } from './row-writer.js'
import type { ResultColumn, TableToWrite } from './table.js'

const optional = (element: ParquetColumn['element']) => ({
  ...element,
  repetition_type: 'OPTIONAL' as const,
})

/** Counts are doubles, unless an unreachable vertex need not be infinitely many hops away. */
export function writeParquetResult(
  file: File,
  { store, columns, hasGaps, emptyUnreachable }: TableToWrite,
  { gzip, ...writing }: RowWriting,
): Promise<void> {
  const { ids, graph } = store
  const writer = new SequentialWriter(file, { ...writing, phase: 'writing', total: graph.vertices })
  const id = parquetIds(store)
  const vertex = ids.bipartite ? { element: TEXT, cellOf: (rank: number) => ids.nameOf(rank) } : id
  function typed({
    kind,
  }: ResultColumn): [ParquetColumn['element'], (value: number) => ParquetValue] {
    if (kind === 'vertex')
      return [optional(vertex.element), (value) => (value < 0 ? null : vertex.cellOf(value))]
    if (!emptyUnreachable) return [DOUBLE, (value) => value]
    const [element, cellOf] = kind === 'integer' ? [INT64, BigInt] : [DOUBLE, Number]
    return [optional(element), (value) => (Number.isFinite(value) ? cellOf(value) : null)]
  }
  const types = columns.map(typed)
  function* rows() {
    for (let rank = 0; rank < graph.vertices; rank++) {
      if (hasGaps && Number.isNaN(columns[0].at(rank))) continue
      const row: ParquetValue[] = [id.cellOf(rank)]
      for (let i = 0; i < columns.length; i++) row.push(types[i][1](columns[i].at(rank)))
      if (ids.bipartite) row.push(SIDE_NAMES[ids.sideOf(rank)])
      writer.done = rank
      yield row
    }
  }
  const schema = [
    { name: 'id', element: id.element },
    ...columns.map(({ name }, i) => ({ name, element: types[i][0] })),
    ...(ids.bipartite ? [{ name: 'side', element: TEXT }] : []),
  ]
  return writeParquet(writer, schema, rows(), { gzip })
}
