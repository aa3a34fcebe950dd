import { gzipSync } from 'node:zlib'
import type { StoreReader } from '@graphmill/shard-format'
import type { SchemaElement } from 'hyparquet'
import { idColumnType } from '../../columnar/id-column.js'
import type { SequentialWriter } from '../../files/sequential-writer.js'

/** Small enough to write, and to read back, under a tight memory cap. */
const GROUP_ROWS = 2 ** 16
/** Fewer rows go into a group if they are wide. Text counts by its length. */
const [GROUP_WEIGHT, CELL_WEIGHT] = [2 ** 22, 20]

export type ParquetValue = string | number | bigint | boolean | null

export interface ParquetColumn {
  element: Pick<SchemaElement, 'type' | 'converted_type' | 'repetition_type'>
  name: string
}

export const DOUBLE = { type: 'DOUBLE' } as const
export const INT64 = { type: 'INT64' } as const
export const TEXT = { type: 'BYTE_ARRAY', converted_type: 'UTF8' } as const

const ID_ELEMENTS = {
  text: TEXT,
  signed: INT64,
  unsigned: { type: 'INT64', converted_type: 'UINT_64' },
} as const

export function parquetIds(store: StoreReader): {
  element: ParquetColumn['element']
  cellOf(rank: number): string | bigint
} {
  const { ids } = store
  const type = idColumnType(store)
  const cellOf = (rank: number) => (type === 'text' ? ids.idOf(rank) : BigInt(ids.idOf(rank)))
  return { element: ID_ELEMENTS[type], cellOf }
}

/** With `gzip`, it is the pages that are compressed: no reader opens a Parquet file within gzip. */
export async function writeParquet(
  output: SequentialWriter,
  columns: ParquetColumn[],
  rows: Iterable<ParquetValue[]>,
  { gzip = false, metadata = {} as Record<string, string> },
): Promise<void> {
  const { ByteWriter, ParquetWriter } = await import('hyparquet-writer')
  const buffer = new ByteWriter()
  const parquet = new ParquetWriter({
    writer: buffer,
    codec: gzip ? 'GZIP' : 'SNAPPY',
    compressors: { GZIP: (bytes) => gzipSync(bytes) },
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
  let weight = 0
  for (const row of rows) {
    for (let i = 0; i < row.length; i++) {
      const cell = row[i]
      columnData[i].data.push(cell)
      weight += CELL_WEIGHT + (typeof cell === 'string' ? cell.length : 0)
    }
    if (columnData[0].data.length < GROUP_ROWS && weight < GROUP_WEIGHT) continue
    weight = 0
    await writeGroup()
  }
  await writeGroup()
  await parquet.finish()
  await drain()
}
