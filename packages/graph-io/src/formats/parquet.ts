// Parquet: the chosen columns are decoded a row group at a time into a scratch table, which the
// threads then read like any other.

import {
  baselineMemory,
  collectGarbage,
  File,
  GraphmillError,
  InputError,
  MIB,
  printable,
  quoted,
  requireMemory,
} from '@graphmill/runtime'
import type { FileMetaData, RowGroup } from 'hyparquet'
import { type Input, readHead } from '../input/input.js'
import { malformed, SnagError } from '../input/snags.js'
import { delimitedField } from '../output/fields.js'
import { type Plan, type PlanContext, partOf } from '../plan.js'
import { chooseColumns, NO_COLUMN } from '../table/columns.js'
import type { SampleRow } from '../table/dialect.js'
import { edgeTableReader } from '../table/edge-table.js'
import { TAB } from '../text/bytes.js'

/** In the key-value metadata of our own exports. */
export const DIRECTED_KEY = 'graphmill.directed'

/** What the decoder holds for each value, beyond the column's own bytes: measured, with a margin. */
const BYTES_PER_NUMBER = 24
const BYTES_PER_STRING = 96
const DECODER_BYTES = 32 * MIB
const MAX_GROUP_ROWS = 2 ** 27

export const isParquet = (input: Input) =>
  input.end >= 8 &&
  readHead(input, 5)
    .toString('latin1')
    .match(/^PAR1[^\t\n\r -~]/) !== null

export async function planParquet(context: PlanContext): Promise<Plan> {
  const input = await context.opener.bytes(context.name)
  try {
    return await convert(input, context)
  } catch (cause) {
    if (cause instanceof GraphmillError || cause instanceof SnagError) throw cause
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
  const header = { fields: names, width: names.length } as SampleRow
  const chosen = chooseColumns(
    { input, dialect, rows: [], tightRows: [] },
    { header, data: [], dataOffset: 0 },
    context,
  )
  const weighted = chosen.weight !== NO_COLUMN
  const wanted = [chosen.source, chosen.target, ...(weighted ? [chosen.weight] : [])].map(
    (column) => {
      if (column < names.length) return names[column]
      throw malformed(
        input,
        undefined,
        `there is no column ${column + 1}. Give --columns one of ${names.map(quoted).join(', ')}.`,
      )
    },
  )
  const compressors = await decompressorsFor(metadata)

  const total = Number(metadata.num_rows)
  const table = await opener.copy(input.name, { phase: 'decoding', total }, async (writer) => {
    for (const group of metadata.row_groups) {
      const rows = Number(group.num_rows)
      if (!(rows >= 0 && rows <= MAX_GROUP_ROWS)) throw new Error(`a row group claims ${rows} rows`)
      const needed = baselineMemory(1) + DECODER_BYTES + decodedBytes(group, wanted)
      requireMemory(`Decoding a row group of ${input.name}`, needed, context.memoryBytes)
      const chunks = new Map(
        wanted.map((name) => [name, [] as { rowStart: number; columnData: Iterable<unknown> }[]]),
      )
      await parquetRead({
        file,
        metadata: { ...metadata, row_groups: [group], num_rows: group.num_rows },
        columns: [...chunks.keys()],
        compressors,
        onChunk: (chunk) => chunks.get(chunk.columnName)?.push(chunk),
      })
      const columns = wanted.map((name) => valuesOf(chunks.get(name) ?? []))
      await writer.writeText(linesOf(input, wanted, columns, { first: writer.done, rows }))
      writer.done += rows
      chunks.clear()
      if (needed > baselineMemory(1) + DECODER_BYTES + 4 * MIB) collectGarbage()
    }
    if (writer.done !== total) throw new Error('its row groups do not add up')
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
    bipartite: options.bipartite ?? false,
    parts: [partOf(edgeTableReader, { ...table, countsRows: true }, layout)],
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

function* valuesOf(
  chunks: { rowStart: number; columnData: Iterable<unknown> }[],
): Generator<unknown> {
  for (const chunk of chunks.sort((a, b) => a.rowStart - b.rowStart)) yield* chunk.columnData
}

function* linesOf(
  input: Input,
  names: string[],
  columns: Iterator<unknown>[],
  { first, rows }: { first: number; rows: number },
) {
  const field = (column: number, row: number) => {
    const { value } = columns[column].next()
    if (typeof value === 'string') return delimitedField(value, '\t')
    if (typeof value === 'bigint' || typeof value === 'number') return String(value)
    const cause =
      value === null || value === undefined ? 'is empty' : 'holds neither text nor a number'
    throw new InputError(
      `${input.name}, row ${first + row + 1}: the column ${quoted(names[column])} ${cause}. Correct the row, or choose other columns with --columns.`,
    )
  }
  for (let row = 0; row < rows; row++) {
    yield `${field(0, row)}\t${field(1, row)}${columns.length > 2 ? `\t${field(2, row)}` : ''}\n`
  }
}
