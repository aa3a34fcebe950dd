import type { StoreReader } from '@graphmill/shard-format'
import type { SchemaElement } from 'hyparquet'
import type { SequentialWriter } from '../../files/sequential-writer.js'

/** Small enough to write, and to read back, under a tight memory cap. */
const GROUP_ROWS = 2 ** 16

export type ParquetValue = string | number | bigint | null

export interface ParquetColumn {
  element: Omit<SchemaElement, 'name'>
  name: string
}

export const DOUBLE = { type: 'DOUBLE' } as const
export const TEXT = { type: 'BYTE_ARRAY', converted_type: 'UTF8' } as const

/** The narrowest type that holds every id: signed, unsigned, or text if they need both ranges. */
export function parquetIds({ graph, ids }: StoreReader): {
  element: ParquetColumn['element']
  cellOf(rank: number): string | bigint
} {
  const { sides } = graph.ids
  const lastRanks = sides.flatMap(({ count }, side) =>
    count > 0 ? [(side ? sides[0].count : 0) + count - 1] : [],
  )
  const isLarge =
    ids.kind === 'integer' && lastRanks.some((rank) => BigInt(ids.idOf(rank)) >= 2n ** 63n)
  if (ids.kind === 'text' || (isLarge && sides.some((side) => side.negative > 0))) {
    return { element: TEXT, cellOf: (rank) => ids.idOf(rank) }
  }
  const element = isLarge
    ? ({ type: 'INT64', converted_type: 'UINT_64' } as const)
    : ({ type: 'INT64' } as const)
  return { element, cellOf: (rank) => BigInt(ids.idOf(rank)) }
}

export async function writeParquet(
  output: SequentialWriter,
  columns: ParquetColumn[],
  rows: Iterable<ParquetValue[]>,
  metadata: Record<string, string> = {},
): Promise<void> {
  const { ByteWriter, ParquetWriter } = await import('hyparquet-writer')
  const buffer = new ByteWriter()
  const parquet = new ParquetWriter({
    writer: buffer,
    schema: [
      { name: 'root', num_children: columns.length },
      ...columns.map(({ name, element }) => ({
        name,
        repetition_type: 'REQUIRED' as const,
        ...element,
      })),
    ],
    kvMetadata: Object.entries(metadata).map(([key, value]) => ({ key, value })),
  })
  const drain = async () => {
    await output.write(new Uint8Array(buffer.buffer, 0, buffer.index))
    buffer.index = 0
  }

  const columnData = columns.map(({ name }) => ({ name, data: [] as ParquetValue[] }))
  const writeGroup = async () => {
    await parquet.write({ columnData, rowGroupSize: GROUP_ROWS })
    for (const column of columnData) column.data = []
    await drain()
  }
  for (const row of rows) {
    for (let i = 0; i < row.length; i++) columnData[i].data.push(row[i])
    if (columnData[0].data.length === GROUP_ROWS) await writeGroup()
  }
  await writeGroup()
  await parquet.finish()
  await drain()
}
