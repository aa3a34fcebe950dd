import { getHeapStatistics } from 'node:v8'
import { collectGarbage, type File, MIB } from '@graphmill/runtime/internal'
import { type Attribute, SIDE_NAMES } from '@graphmill/shard-format/internal'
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
import { DAY_SECONDS } from '../text/dates.js'
import { namesAhead } from './names-ahead.js'
import type { RowWriting } from './row-writer.js'
import { columnNamesOf, type ResultColumn, type TableToWrite } from './table.js'

const [ROWS_PER_LOOK, MOST_GARBAGE_BYTES] = [256, 16 * MIB]

function bytesInUse(): number {
  const { used_heap_size, external_memory } = getHeapStatistics()
  return used_heap_size + external_memory
}

const optional = (element: ParquetColumn['element']) => ({
  ...element,
  repetition_type: 'OPTIONAL' as const,
})

function typedAttribute({
  type,
  isWhole,
}: Attribute): [ParquetColumn['element'], (value: number | string) => ParquetValue] {
  if (type === 'text') return [TEXT, String]
  if (type === 'boolean') return [{ type: 'BOOLEAN' }, Boolean]
  if (type === 'number') return isWhole ? [INT64, BigInt] : [DOUBLE, Number]
  if (!isWhole) return [{ ...INT64, converted_type: 'TIMESTAMP_MILLIS' }, BigInt]
  return [
    { type: 'INT32', converted_type: 'DATE' },
    (value) => Number(value) / (1000 * DAY_SECONDS),
  ]
}

/** Counts are doubles, unless an unreachable vertex need not be infinitely many hops away. */
export function writeParquetResult(
  file: File,
  table: TableToWrite,
  { gzip, ...writing }: RowWriting,
): Promise<void> {
  const { store, columns, hasGaps, emptyUnreachable, attributes = [] } = table
  const { ids, graph } = store
  const ranks = table.rows?.ranks
  const total = ranks?.length ?? graph.vertices
  const writer = new SequentialWriter(file, { ...writing, phase: 'writing', total })
  const id = parquetIds(store)
  const vertex = ids.bipartite ? { element: TEXT, cellOf: (rank: number) => ids.nameOf(rank) } : id
  function typed(
    column: ResultColumn,
  ): [ParquetColumn['element'], (value: number, rank: number) => ParquetValue] {
    const { kind } = column
    if (kind === 'vertex') {
      const nameAt = namesAhead(store, column)
      const cellOf = (value: number, rank: number) => {
        const name = nameAt(rank)
        if (name === undefined) return value < 0 ? null : vertex.cellOf(value)
        return vertex.element === TEXT ? name : BigInt(name)
      }
      return [optional(vertex.element), cellOf]
    }
    if (ranks) return [INT64, BigInt]
    if (!emptyUnreachable) return [DOUBLE, (value) => value]
    const [element, cellOf] = kind === 'integer' ? [INT64, BigInt] : [DOUBLE, Number]
    return [optional(element), (value) => (Number.isFinite(value) ? cellOf(value) : null)]
  }
  const types = columns.map(typed)
  const others = attributes.map(typedAttribute)
  function* rows() {
    let limit = bytesInUse() + MOST_GARBAGE_BYTES
    for (let index = 0; index < total; index++) {
      // A group's cells live long enough to grow old, and V8 would let those of many groups pile up.
      if (index % ROWS_PER_LOOK === 0 && bytesInUse() > limit) {
        collectGarbage()
        limit = bytesInUse() + MOST_GARBAGE_BYTES
      }
      const rank = ranks?.[index] ?? index
      if (hasGaps && Number.isNaN(columns[0].at(rank))) continue
      const row: ParquetValue[] = [id.cellOf(rank)]
      for (let i = 0; i < columns.length; i++) row.push(types[i][1](columns[i].at(rank), rank))
      if (ids.bipartite) row.push(SIDE_NAMES[ids.sideOf(rank)])
      for (let i = 0; i < attributes.length; i++) {
        const value = attributes[i].at(rank)
        row.push(value === undefined ? null : others[i][1](value))
      }
      writer.done = index
      yield row
    }
  }
  const elements = [
    id.element,
    ...types.map(([element]) => element),
    ...(ids.bipartite ? [TEXT] : []),
    ...others.map(([element]) => optional(element)),
  ]
  const schema = columnNamesOf(table).map((name, i) => ({ name, element: elements[i] }))
  return writeParquet(writer, schema, rows(), { gzip })
}
