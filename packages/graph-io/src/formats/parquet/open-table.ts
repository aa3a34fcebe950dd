import type { ColumnChunk } from 'hyparquet'
import type { CodecName } from '../../columnar/codec.js'
import { DIRECTED_KEY, type OpenTable } from '../../columnar/table.js'
import { damaged, sizeUpTo, unreadable } from '../../columnar/undecodable.js'
import { Footer, startOf } from './footer.js'
import { chunkRoom } from './page-cursor.js'
import type { PageChunk } from './pages.js'
import { type Leaf, leavesOf } from './schema.js'
import { statisticsOf } from './statistics.js'
import { malformedMetadata } from './thrift.js'

const CODECS: Record<string, CodecName | undefined> = {
  UNCOMPRESSED: 'none',
  SNAPPY: 'snappy',
  GZIP: 'gzip',
  BROTLI: 'brotli',
  LZ4: 'lz4-hadoop',
  ZSTD: 'zstd',
  LZ4_RAW: 'lz4',
}

function locate(
  { storage, obstacle, isList }: Leaf,
  column: ColumnChunk,
  rows: number,
  limit: number,
) {
  if (obstacle) throw unreadable(obstacle)
  if (column.crypto_metadata) throw unreadable('is encrypted')
  if (column.file_path) throw unreadable('is kept in another file')
  const stated = column.meta_data
  if (!stated) throw malformedMetadata()
  const codec = CODECS[stated.codec]
  if (!codec)
    throw unreadable(
      `is compressed with ${stated.codec ?? 'an unknown codec'}, which graphmill does not read`,
    )
  const entries = sizeUpTo(2 ** 48, stated.num_values, 'its number of values')
  if (isList ? entries < rows : entries !== rows) throw damaged('its values do not match the rows')
  return {
    storage,
    codec,
    start: sizeUpTo(limit, startOf(stated), 'its place'),
    limit,
    entries,
    room: 0,
  }
}

export const openTable: OpenTable<PageChunk> = (input, file, { memoryBytes }) => {
  const footer = new Footer(input, file, memoryBytes)
  const { schema, key_value_metadata: pairs, created_by: writer } = footer.metadata
  const leaves = leavesOf(schema)
  footer.check(leaves.length)
  return {
    columns: leaves.map(({ name, type, isList }) => ({ name, type, isList })),
    directed: pairs?.find(({ key }) => key === DIRECTED_KEY)?.value,
    chunkBytes: 640,
    *groups() {
      let count = 0
      for (const group of footer.groups()) {
        const index = count++
        const rows = Number(group.num_rows)
        if (rows === 0) continue
        yield {
          rows,
          chunk(column, wanted) {
            const leaf = leaves[column]
            const chunk = locate(leaf, group.columns[leaf.place], rows, footer.position)
            chunk.room = chunkRoom(chunk, file, leaf.isList ? chunk.entries : wanted)
            return chunk
          },
          statistics(columns) {
            const [raw, orders] = [footer.rawGroup(index), footer.columnOrders()]
            return columns.map((column) => statisticsOf(raw, leaves[column], orders, writer))
          },
        }
      }
    },
  }
}
