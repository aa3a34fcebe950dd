// Writes a Parquet file: groups of rows, each a column at a time, and each of those a page at a time.

import { MIB } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import { idBytes } from '@graphmill/shard-format/internal'
import { idColumnType } from '../../columnar/id-column.js'
import type { SequentialWriter } from '../../files/sequential-writer.js'
import { PAGE_ROWS, Page } from './write-page.js'
import { Encoded, type Fields } from './write-thrift.js'
import { type ColumnKind, PARQUET_TYPES, type ParquetColumn } from './write-types.js'

const MAGIC = Buffer.from('PAR1')
/** Other tools read a whole column of a group at once, so a group of long ids has fewer rows. */
const CHUNK_BYTES = 16 * MIB
/** The footer is held until the end, so a very large table gets larger groups. */
const MOST_CHUNKS = 2 ** 12
/** What a row is counted as, for the pauses of a page that has few bytes. */
const WORK_PER_ROW = 8

const [DATA_PAGE, DICTIONARY_PAGE] = [0, 2]
const [PLAIN, RLE, RLE_DICTIONARY] = [0, 3, 8]
const [SNAPPY, GZIP] = [1, 2]

export interface ParquetTable {
  /** Whose ids it has. */
  store: StoreReader
  rows: number
  columns: ParquetColumn[]
  metadata?: Record<string, string>
}

/** For cells that are ranks. */
export function idColumn(store: StoreReader): Required<Pick<ColumnKind, 'type' | 'valueFor'>> {
  const { ids } = store
  const valueFor = ids.fitsInDoubles()
    ? (rank: number) => ids.numberOf(rank)
    : (rank: number) => ids.idOf(rank)
  return { type: idColumnType(store), valueFor }
}

function groupRowsOf({ store, rows, columns }: ParquetTable): number {
  const fitting = (CHUNK_BYTES * store.graph.vertices) / Math.max(1, idBytes(store))
  return Math.ceil(Math.max(Math.min(PAGE_ROWS, fitting), (rows * columns.length) / MOST_CHUNKS))
}

/**
 * With `gzip`, it is the pages that are compressed: no reader opens a Parquet file within gzip.
 * The numbers of the fields are those in the format's parquet.thrift.
 */
export async function writeParquet(
  output: SequentialWriter,
  table: ParquetTable,
  gzip: boolean,
): Promise<void> {
  const { columns, metadata } = table
  const page = new Page(gzip)
  let plainBytes = 0

  async function writePage(kind: number, bytes: Uint8Array, fields: Fields): Promise<void> {
    const packed = page.compress(bytes)
    const header = new Encoded({ 1: kind, 2: bytes.length, 3: packed.length, ...fields }).bytes
    plainBytes += header.length + bytes.length
    await output.write(header)
    await output.write(packed, bytes.length + WORK_PER_ROW * page.rows)
  }

  async function writeChunk(column: ParquetColumn, rows: number): Promise<Encoded> {
    const [start, plainStart] = [output.position, plainBytes]
    let [dataStart, nulls] = [start, 0]
    for (let done = 0; done < rows; done += page.rows) {
      page.fill(column, rows - done, done === 0)
      nulls += page.rows - page.count
      if (page.isIndexed) {
        const { bytes, entries } = page.dictionary()
        await writePage(DICTIONARY_PAGE, bytes, { 7: { 1: entries, 2: PLAIN } })
        dataStart = output.position
      }
      const fields = { 1: page.rows, 2: page.isIndexed ? RLE_DICTIONARY : PLAIN, 3: RLE, 4: RLE }
      await writePage(DATA_PAGE, page.data(column), { 5: fields })
    }
    const hasDictionary = dataStart > start
    const [least, greatest] = page.range(column) ?? []
    const isExact = least && true
    return new Encoded({
      2: BigInt(start),
      3: {
        1: PARQUET_TYPES[column.type].physical,
        2: [PLAIN, RLE, ...(hasDictionary ? [RLE_DICTIONARY] : [])],
        3: [column.name],
        4: gzip ? GZIP : SNAPPY,
        5: BigInt(rows),
        6: BigInt(plainBytes - plainStart),
        7: BigInt(output.position - start),
        9: BigInt(dataStart),
        11: hasDictionary ? BigInt(start) : undefined,
        12: { 3: BigInt(nulls), 5: greatest, 6: least, 7: isExact, 8: isExact },
      },
    })
  }

  await output.write(MAGIC)
  const groups: Encoded[] = []
  const groupRows = groupRowsOf(table)
  for (let first = 0; first < table.rows; first += groupRows) {
    const [rows, plainStart] = [Math.min(groupRows, table.rows - first), plainBytes]
    const chunks = []
    for (const column of columns) chunks.push(await writeChunk(column, rows))
    groups.push(new Encoded({ 1: chunks, 2: BigInt(plainBytes - plainStart), 3: BigInt(rows) }))
  }

  const schema = columns.map(({ name, type, isOptional = false }) => {
    const { physical, converted } = PARQUET_TYPES[type]
    return { 1: physical, 3: Number(isOptional), 4: name, 6: converted }
  })
  const { bytes: footer } = new Encoded({
    1: 1,
    2: [{ 4: 'root', 5: columns.length }, ...schema],
    3: BigInt(table.rows),
    4: groups,
    5: metadata && Object.entries(metadata).map(([key, value]) => ({ 1: key, 2: value })),
    6: 'graphmill',
    // Each column's statistics are in the order of its type.
    7: columns.map(() => ({ 1: {} })),
  })
  await output.write(footer)
  await output.write(Buffer.concat([new Uint8Array(Uint32Array.of(footer.length).buffer), MAGIC]))
}
