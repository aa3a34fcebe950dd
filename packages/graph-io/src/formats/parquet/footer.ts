// A file's footer. As objects it weighs many times its bytes, so its row groups are parsed a few at a time.

import { baselineMemory, type File, KIB, MIB, requireMemory } from '@graphmill/runtime/internal'
import type { FileMetaData, RowGroup } from 'hyparquet'
import { parquetMetadata } from 'hyparquet/src/metadata.js'
import { groupCollector } from '../../columnar/garbage.js'
import { damaged, sizeUpTo, unreadable } from '../../columnar/undecodable.js'
import type { Input } from '../../files/input.js'
import { malformedMetadata, STRUCT, type Struct, ThriftReader } from './thrift.js'

const MAGIC = 'PAR1'
const [ROWS_FIELD, ROW_GROUPS_FIELD, ORDERS_FIELD] = [3, 4, 7]
const PARSED_BYTES = 128 * KIB
/** What one byte of a footer weighs once it is parsed. */
const BYTES_PER_BYTE = 40
/** Writers leave no more than this between the last thing that a footer places and the footer. */
const MOST_UNPLACED_BYTES = 4 * MIB

export class Footer {
  /** Without the row groups. */
  readonly metadata: FileMetaData
  /** Where the footer starts. */
  readonly position: number
  private readonly bytes: Buffer
  private latest?: { first: number; groups: RowGroup[] }
  private listStart = 0
  private orders?: { at: number; type: number; list?: unknown }
  /** Where each row group starts, and the last one ends. */
  private readonly bounds: number[] = []

  constructor(
    input: Input,
    private readonly file: File,
    memoryBytes: number,
  ) {
    const tail = this.read(Math.max(0, input.end - 8), input.end)
    const magic = tail.toString('latin1', 4)
    if (magic === 'PARE')
      throw unreadable('is encrypted, which graphmill does not read. Write it without encryption')
    if (magic !== MAGIC) throw damaged('it is cut short, or is no Parquet file')
    const length = sizeUpTo(input.end - 12, tail.readUInt32LE(), 'the size of its footer')
    const require = (bytes: number) =>
      requireMemory(`Reading the footer of ${input.name}`, baselineMemory(1) + bytes, memoryBytes)
    this.position = input.end - 8 - length
    require(2 * length)
    this.bytes = this.read(this.position, input.end - 8)
    const end = this.findGroups()
    const { bounds, listStart } = this
    const largest = bounds.reduce(
      (most, bound, i) => Math.max(most, bound - (bounds[i - 1] ?? bound)),
      0,
    )
    require(2 * length + BYTES_PER_BYTE * (listStart + largest))
    this.metadata = this.parse(0, 0, this.bytes.subarray(bounds.at(-1), end))
  }

  *groups(): Generator<RowGroup> {
    const { bounds } = this
    for (let first = 0, end = 1; end < bounds.length; first = end++) {
      while (bounds[end + 1] - bounds[first] <= PARSED_BYTES) end++
      if (this.latest?.first !== first)
        this.latest = { first, groups: this.parse(first, end, Buffer.of(0)).row_groups }
      yield* this.latest.groups
    }
  }

  /** By field numbers, and with the bytes of its statistics, which hyparquet rounds. */
  rawGroup(index: number): Struct {
    return new ThriftReader(this.bytes.subarray(this.bounds[index]), true).struct()
  }

  /** Likewise. */
  columnOrders(): unknown {
    const { orders } = this
    if (!orders) return undefined
    orders.list ??= new ThriftReader(this.bytes.subarray(orders.at), true).value(orders.type)
    return orders.list
  }

  /** That the row groups are the whole file. */
  check(columns: number): void {
    const collect = groupCollector()
    let [rows, reach] = [0, MAGIC.length]
    for (const group of this.groups()) {
      const some = sizeUpTo(2 ** 48, group.num_rows, 'its number of rows')
      if (some > 0 && group.columns.length !== columns) throw malformedMetadata()
      rows += some
      collect(0)
      reach = Math.max(reach, reachOf(group))
    }
    if (rows !== Number(this.metadata.num_rows)) throw damaged('its row groups do not add up')
    this.refuseJoined(this.position - reach)
  }

  /** The last of several joined files counts from its own start, so what it cannot place is as long as those before it. */
  private refuseJoined(unplacedBytes: number): void {
    if (!(unplacedBytes > 0)) return
    const start = Math.max(0, unplacedBytes - MOST_UNPLACED_BYTES)
    const bytes = this.read(start, unplacedBytes + MAGIC.length)
    // A footer's size stands before the seam, and its last byte is 0 unless the footer has 16 MiB.
    if (!bytes.includes(`\0${MAGIC}${MAGIC}`)) return
    throw unreadable(
      'is several Parquet files joined into one. Put them into a folder, and name that',
    )
  }

  /** Returns where the metadata ends. */
  private findGroups(): number {
    const reader = new ThriftReader(this.bytes)
    reader.forEachField((id, type) => {
      if (id === ORDERS_FIELD) this.orders = { at: reader.at, type }
      if (id !== ROW_GROUPS_FIELD) return void reader.value(type)
      if (this.bounds.length > 0) throw malformedMetadata()
      this.listStart = reader.at
      const [count] = reader.listHeader()
      for (let group = 0; group < count; group++) {
        this.bounds.push(reader.at)
        if (reader.struct()[ROWS_FIELD] === undefined) throw malformedMetadata()
      }
      this.bounds.push(reader.at)
    })
    if (this.bounds.length === 0) throw malformedMetadata()
    return reader.at
  }

  /** As if it had only these row groups, and then `rest`. */
  private parse(first: number, end: number, rest: Buffer): FileMetaData {
    const { bytes, bounds } = this
    const count = end - first
    const listHeader = Buffer.of(0xf0 | STRUCT, count | 128, (count >> 7) | 128, count >> 14)
    const groups = bytes.subarray(bounds[first], bounds[end])
    const footer = Buffer.concat([
      bytes.subarray(0, this.listStart),
      listHeader,
      groups,
      rest,
      Buffer.from(`size${MAGIC}`),
    ])
    footer.writeUInt32LE(footer.length - 8, footer.length - 8)
    try {
      return parquetMetadata(footer, { geoparquet: false })
    } catch {
      throw malformedMetadata()
    }
  }

  private read(start: number, end: number): Buffer {
    const bytes = Buffer.allocUnsafe(end - start)
    this.file.read(bytes, start)
    return bytes
  }
}

/** Where a column's pages start. Some writers give a dictionary's offset as 0. */
export function startOf(chunk: {
  dictionary_page_offset?: bigint
  data_page_offset: bigint
}): number {
  const [dictionary, data] = [Number(chunk.dictionary_page_offset), Number(chunk.data_page_offset)]
  return dictionary > 0 && dictionary < data ? dictionary : data
}

/** The end of the last thing that it places in the file. */
function reachOf({ columns }: RowGroup): number {
  const after = (start?: bigint | number, length?: bigint | number) =>
    Number(start ?? 0) + Number(length ?? 0)
  let reach = 0
  for (const column of columns) {
    const chunk = column.meta_data
    reach = Math.max(
      reach,
      after(chunk && startOf(chunk), chunk?.total_compressed_size),
      after(chunk?.bloom_filter_offset, chunk?.bloom_filter_length),
      after(column.column_index_offset, column.column_index_length),
      after(column.offset_index_offset, column.offset_index_length),
    )
  }
  return reach
}
