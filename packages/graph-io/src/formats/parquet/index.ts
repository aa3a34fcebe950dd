// Parquet: the chosen columns are decoded a row group at a time into a scratch table, which the
// threads then read like any other.

import { GraphmillError, InputError } from '@graphmill/runtime'
import {
  baselineMemory,
  collectGarbage,
  File,
  MIB,
  option,
  printable,
  quoted,
  requireMemory,
  say,
} from '@graphmill/runtime/internal'
import type { FileMetaData, RowGroup } from 'hyparquet'
import { TAB } from '../../base/bytes.js'
import { defineFormat } from '../../contract/format.js'
import { type Plan, type PlanContext, partOf } from '../../contract/plan.js'
import type { ExportJob } from '../../contract/writer.js'
import { FaultError, malformedFile } from '../../files/faults.js'
import type { Input } from '../../files/input.js'
import type { SequentialWriter } from '../../files/sequential-writer.js'
import { chooseColumns, NO_COLUMN } from '../../table/columns.js'
import { edgeTableReader } from '../../table/edge-table.js'
import { columnNames } from '../common/tables.js'
import { eachEdge } from '../common/write.js'
import { type Chunk, ColumnCursor, RowSpeller } from './read-rows.js'
import { DOUBLE, parquetIds, writeParquet } from './write-table.js'

/** With a byte after it that no text has. */
const MAGIC = /^PAR1[^\t\n\r -~]/
/** In the key-value metadata of our own exports. */
const DIRECTED_KEY = 'graphmill.directed'

/** What the decoder holds for each value, beyond the column's own bytes. */
const BYTES_PER_NUMBER = 48
const BYTES_PER_STRING = 96
const DECODER_BYTES = 32 * MIB
const MAX_GARBAGE_BYTES = 128 * MIB
const MAX_GROUP_ROWS = 2 ** 27

async function planParquet(context: PlanContext): Promise<Plan> {
  const input = await context.opener.bytes(context.name)
  try {
    return await convert(input, context)
  } catch (cause) {
    if (cause instanceof GraphmillError || cause instanceof FaultError) throw cause
    throw new InputError(
      `${input.name}: the Parquet file is damaged or of a kind that cannot be read (${printable(Object(cause).message)}). Check that it is whole.`,
      { cause },
    )
  }
}

async function convert(input: Input, context: PlanContext): Promise<Plan> {
  const { options, opener } = context
  const { parquetMetadataAsync, parquetRead, parquetSchema } = await import('hyparquet')
  const file = {
    byteLength: input.end,
    slice: (start: number, end = input.end) => readSlice(input, start, end),
  }
  const metadata = await parquetMetadataAsync(file)
  const names = parquetSchema(metadata).children.map((child) => child.element.name)
  const dialect = { delimiter: TAB, comments: '' }
  const chosen = chooseColumns({ input, names, rows: [] }, context)
  const weighted = chosen.weight !== NO_COLUMN
  const wanted = [chosen.source, chosen.target, ...(weighted ? [chosen.weight] : [])].map(
    (column) => {
      if (column < names.length) return names[column]
      throw malformedFile(
        input,
        say`there is no column ${column + 1}. Give ${option('columns')} one of ${names.map(quoted).join(', ')}.`,
      )
    },
  )
  const compressors = await decompressorsFor(metadata)

  const speller = new RowSpeller(input.name)
  const total = Number(metadata.num_rows)
  const decode = async (group: RowGroup, writer: SequentialWriter) => {
    const chunks = new Map(wanted.map((name) => [name, [] as Chunk[]]))
    await parquetRead({
      file,
      metadata: { ...metadata, row_groups: [group], num_rows: group.num_rows },
      columns: [...chunks.keys()],
      compressors,
      onChunk: (chunk) => chunks.get(chunk.columnName)?.push(chunk),
    })
    const columns = wanted.map((name) => new ColumnCursor(name, chunks.get(name) ?? []))
    for (const bytes of speller.spell(columns, writer.done, Number(group.num_rows)))
      await writer.write(bytes)
  }
  const table = await opener.copy(input.name, { phase: 'decoding', total }, async (writer) => {
    const heldBytes = baselineMemory(1) + DECODER_BYTES
    const bearable = Math.min(MAX_GARBAGE_BYTES, context.memoryBytes - heldBytes)
    let garbageBytes = 0
    for (const group of metadata.row_groups) {
      const rows = Number(group.num_rows)
      if (!(rows >= 0 && rows <= MAX_GROUP_ROWS)) throw new Error(`a row group claims ${rows} rows`)
      const bytes = decodedBytes(group, wanted)
      requireMemory(`Decoding a row group of ${input.name}`, heldBytes + bytes, context.memoryBytes)
      if (garbageBytes + bytes > bearable) {
        collectGarbage()
        garbageBytes = 0
      }
      await decode(group, writer)
      writer.done += rows
      garbageBytes += bytes
    }
    if (writer.done !== total) throw new Error('its row groups do not add up')
    if (garbageBytes > MIB) collectGarbage()
  })

  const stated = metadata.key_value_metadata?.find(({ key }) => key === DIRECTED_KEY)?.value
  const directed = options.directed ?? stated !== 'false'
  const layout = {
    dialect,
    columns: { source: 0, target: 1, weight: weighted ? 2 : NO_COLUMN, type: NO_COLUMN },
    minWidth: wanted.length,
    maxWidth: wanted.length,
    directed,
    directionIsAssumed: false,
    weighted,
    decimal: options.decimal ?? ('point' as const),
    lookalikes: 'comment' as const,
  }
  const [source, target, weight] = wanted.map(printable)
  return {
    description: `Parquet (columns ${source} → ${target}${weighted ? `, weights in ${weight}` : ''})`,
    directed,
    weighted,
    table: { names, chosen: wanted.map((name) => names.indexOf(name)) },
    parts: [partOf(edgeTableReader, table, layout)],
  }
}

function readSlice(input: Input, start: number, end: number): ArrayBuffer {
  if (!(start >= 0 && start <= end && end <= input.end)) throw new Error('it points beyond its end')
  const bytes = new Uint8Array(end - start)
  File.with(input.path, 'read', (file) => file.read(bytes, start))
  return bytes.buffer
}

/** Snappy is built into the decoder; the other codecs are loaded only for files that use them. */
async function decompressorsFor({ row_groups }: FileMetaData) {
  const codecs = row_groups.flatMap((group) =>
    group.columns.map((column) => column.meta_data?.codec),
  )
  if (codecs.every((codec) => codec === 'SNAPPY' || codec === 'UNCOMPRESSED')) return undefined
  return (await import('hyparquet-compressors')).compressors
}

function decodedBytes(group: RowGroup, wanted: string[]): number {
  return group.columns.reduce((sum, { meta_data: column }) => {
    if (!column || !wanted.includes(column.path_in_schema[0])) return sum
    const perValue = column.type === 'BYTE_ARRAY' ? BYTES_PER_STRING : BYTES_PER_NUMBER
    return sum + Number(group.num_rows) * perValue + 3 * Number(column.total_uncompressed_size)
  }, 0)
}

function write(job: ExportJob): Promise<void> {
  const { graph } = job
  const writer = job.create(job.path)
  const { element, cellOf } = parquetIds(job.store)
  const columns = columnNames(job).map((name, i) => ({ name, element: i < 2 ? element : DOUBLE }))
  const rows = eachEdge(job, writer, (from, to, weight) =>
    graph.weights ? [cellOf(from), cellOf(to), weight] : [cellOf(from), cellOf(to)],
  )
  return writeParquet(writer, columns, rows, { [DIRECTED_KEY]: String(graph.directed) })
}

export const parquet = defineFormat({
  name: 'parquet',
  extensions: ['parquet', 'pq'],
  accepts: ['columns', 'header', 'decimal', 'bipartite'],
  recognise: {
    byBytes: ({ head, encoding }, { isNamed }) =>
      (head.length >= 8 && MAGIC.test(head.toString('latin1', 0, 5))) ||
      (isNamed && head.includes(0) && !encoding),
  },
  plan: planParquet,
  writer: { losesIsolated: true, write },
})
