import { setImmediate } from 'node:timers/promises'
import { gzipSync } from 'node:zlib'
import { type RunControl, Team } from '@graphmill/runtime'
import { Arena, createHeap, KIB, limitGarbage } from '@graphmill/runtime/internal'
import { MAX_ID_BYTES } from '@graphmill/shard-format/internal'
import { taskOf } from '../base/tasks.js'
import { type Sink, StandardOutput } from '../files/output.js'
import { type RowChunk, TEXT, type writeRowBatch } from './row-batch.js'

const ROWS_TASK = taskOf<typeof writeRowBatch>('writeRowBatch', 'row-tasks')
const CELLS_PER_CHUNK = 2 ** 15
const CHARACTERS_PER_CHUNK = 64 * KIB
/** An attribute, or an id with a side's name, each of whose bytes is escaped in JSON. */
const LONGEST_TEXT_BYTES = 6 * MAX_ID_BYTES + 16
const LONGEST_NUMBER_BYTES = 25
/** The calling thread cannot collect cells for more. */
const MOST_THREADS = 4
/** Fewer rows do not repay waking the threads. */
const LEAST_SHARED_ROWS = 2 ** 16
const SLACK_BYTES = 64
const [LEAST_POWER, POWERS] = [-292, 617]

/** One field of every row. */
export type Field =
  | { spelling: typeof TEXT; textOf(row: number): string }
  | { spelling: number; numberOf(row: number): number }

export interface RowTable {
  header: string
  rows: number
  skips?(row: number): boolean
  fields: Field[]
  /** What goes before each field, and after the last. */
  glue: string[]
}

export interface RowWriting extends RunControl {
  gzip: boolean
  /** Without one, the calling thread does it all, with pauses for its event loop. */
  team?: Team
}

/** The top 128 bits of each power of ten that a double may need, rounded up. */
function fillPowers(table: BigUint64Array): void {
  for (let index = 0; index < POWERS; index++) {
    const exponent = LEAST_POWER + index
    const shift = BigInt(127 - Math.floor(exponent * Math.log2(10)))
    const [power, two] = [10n ** BigInt(Math.abs(exponent)), 1n << (shift < 0n ? -shift : shift)]
    const above = (exponent < 0 ? 1n : power) * (shift < 0n ? 1n : two)
    const below = (exponent < 0 ? power : 1n) * (shift < 0n ? two : 1n)
    const top = (above + below - 1n) / below
    table.set([top, top >> 64n], 2 * index)
  }
}

/** Takes cells until a chunk is full. It may stop within a row, since a row may be longer than a chunk. */
class Collector {
  row = 0
  private field = 0
  private readonly numbersOf: (((row: number) => number) | undefined)[]
  private readonly textsOf: (((row: number) => string) | undefined)[]

  constructor(
    private readonly table: RowTable,
    private readonly mostCells: number,
  ) {
    this.numbersOf = table.fields.map((field) => ('numberOf' in field ? field.numberOf : undefined))
    this.textsOf = table.fields.map((field) => ('textOf' in field ? field.textOf : undefined))
  }

  fill(numbers: Float64Array, texts: Buffer): Pick<RowChunk, 'cells' | 'firstField'> {
    const { numbersOf, textsOf, mostCells, field: firstField } = this
    const { rows, skips } = this.table
    let { row, field } = this
    let [cells, count, text] = [0, 0, '']
    while (row < rows && cells < mostCells && text.length < CHARACTERS_PER_CHUNK) {
      if (field === 0 && skips?.(row)) {
        row++
        continue
      }
      const numberOf = numbersOf[field]
      if (numberOf) numbers[count++] = numberOf(row)
      else text += `${textsOf[field]?.(row)}\0`
      cells++
      if (++field < numbersOf.length) continue
      field = 0
      row++
    }
    texts.write(text)
    this.row = row
    this.field = field
    return { cells, firstField }
  }
}

/** Writes a table as text. While the threads spell one batch of rows, the next is collected. */
export async function writeRows(file: Sink, table: RowTable, writing: RowWriting): Promise<void> {
  const { gzip, signal, onProgress } = writing
  const { fields, rows } = table
  const team = (rows >= LEAST_SHARED_ROWS && writing.team) || new Team({ threads: 1 })
  const lanes = Math.min(MOST_THREADS, team.threads)
  const glue = table.glue.map((text) => Buffer.from(text))
  const glueBytes = Buffer.concat(glue).length
  const mostRows = Math.ceil(CELLS_PER_CHUNK / (fields.length + glueBytes / LONGEST_NUMBER_BYTES))
  const cells = mostRows * fields.length
  const textBytes = 3 * CHARACTERS_PER_CHUNK + LONGEST_TEXT_BYTES
  const outputBytes = textBytes + cells * LONGEST_NUMBER_BYTES + mostRows * glueBytes + SLACK_BYTES
  const laneBytes = outputBytes + 2 * (8 * cells + textBytes) + 8 * SLACK_BYTES
  const fixedBytes = 16 * POWERS + glueBytes + (fields.length + 2) * 4 * SLACK_BYTES
  const heap = createHeap(fixedBytes + lanes * laneBytes, { busyBytes: 0 })
  const arena = new Arena(heap.buffer)

  const powers = arena.take(BigUint64Array, 2 * POWERS)
  fillPowers(powers)
  const layout = arena.take(Uint32Array, 3 * glue.length)
  for (const [index, bytes] of glue.entries()) {
    const copy = arena.take(Uint8Array, bytes.length)
    copy.set(bytes)
    layout.set([fields[index]?.spelling ?? TEXT, copy.byteOffset, copy.length], 3 * index)
  }
  const outputs = Array.from({ length: lanes }, () => ({
    output: arena.take(Uint8Array, outputBytes).byteOffset,
    scratch: arena.take(Uint8Array, SLACK_BYTES).byteOffset,
  }))
  const halves = [0, 1].map(() =>
    outputs.map(() => ({
      numbers: arena.take(Float64Array, cells),
      texts: Buffer.from(heap.buffer, arena.take(Uint8Array, textBytes).byteOffset, textBytes),
    })),
  )

  const collector = new Collector(table, cells)
  const collect = (turn: number): RowChunk[] =>
    halves[turn % 2].flatMap(({ numbers, texts }, lane) => {
      const taken = collector.fill(numbers, texts)
      const cellsAt = { numbers: numbers.byteOffset, texts: texts.byteOffset }
      return taken.cells > 0 ? { ...taken, ...cellsAt, ...outputs[lane] } : []
    })

  const header = gzip ? gzipSync(table.header) : Buffer.from(table.header)
  const isStream = file instanceof StandardOutput
  if (isStream) await file.append(header, signal)
  else file.write(header, 0)
  const common = {
    heap,
    fields: layout.byteOffset,
    fieldCount: fields.length,
    powers: powers.byteOffset,
    file: isStream ? undefined : { path: file.path, descriptor: file.descriptor },
    gzip,
  }
  for (let [turn, position, chunks] = [1, header.length, collect(0)]; chunks.length > 0; turn++) {
    onProgress?.({ phase: 'writing', done: collector.row, total: rows })
    const written = team.run(ROWS_TASK, { ...common, chunks, position }, { signal })
    // The pause lets the task start. Even if collecting fails, the file must outlast it.
    const [bytes, next] = await Promise.allSettled([
      written,
      setImmediate().then(() => collect(turn)),
    ])
    if (bytes.status === 'rejected') throw bytes.reason
    if (next.status === 'rejected') throw next.reason
    for (const [lane, { output }] of chunks.entries()) {
      const length = bytes.value[lane]
      if (isStream) await file.append(new Uint8Array(heap.buffer, output, length), signal)
      position += length
    }
    chunks = next.value
    limitGarbage()
  }
}
