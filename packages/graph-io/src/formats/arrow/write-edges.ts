// Writes a graph's edges through apache-arrow, which only this module loads.

import { KIB } from '@graphmill/runtime/internal'
import {
  AsyncByteQueue,
  type Data,
  Field,
  Float64,
  Int64,
  makeData,
  RecordBatch,
  RecordBatchFileWriter,
  RecordBatchStreamWriter,
  Schema,
  Struct,
  Uint64,
  Utf8,
} from 'apache-arrow'
import { idColumnType } from '../../columnar/id-column.js'
import { DIRECTED_KEY } from '../../columnar/table.js'
import type { ExportJob } from '../../contract/writer.js'
import { extensionOf } from '../../files/input.js'
import { columnNames } from '../common/tables.js'
import { eachEdge } from '../common/write.js'

const BATCH_ROWS = 2 ** 16
/** A batch ends early once a column has so much text. One more id always fits. */
const BATCH_TEXT_BYTES = 2048 * KIB
const SPARE_TEXT_BYTES = 64 * KIB

/** One column of a batch. Its arrays serve every batch. */
interface ColumnBuilder {
  /** Returns whether it is full. */
  set(row: number, value: number): boolean
  data(length: number): Data
}

function textBuilder({ ids }: ExportJob): ColumnBuilder {
  const text = Buffer.allocUnsafeSlow(BATCH_TEXT_BYTES + SPARE_TEXT_BYTES)
  const valueOffsets = new Int32Array(BATCH_ROWS + 1)
  return {
    set(row, rank) {
      valueOffsets[row + 1] = valueOffsets[row] + text.write(ids.idOf(rank), valueOffsets[row])
      return valueOffsets[row + 1] > BATCH_TEXT_BYTES
    },
    data: (length) => makeData({ type: new Utf8(), length, valueOffsets, data: text }),
  }
}

function integerBuilder({ ids }: ExportJob, isSigned: boolean): ColumnBuilder {
  const data = new BigInt64Array(BATCH_ROWS)
  return {
    set(row, rank) {
      data[row] = BigInt(ids.idOf(rank))
      return false
    },
    data: (length) =>
      isSigned
        ? makeData({ type: new Int64(), length, data })
        : makeData({ type: new Uint64(), length, data: new BigUint64Array(data.buffer) }),
  }
}

function weightBuilder(): ColumnBuilder {
  const data = new Float64Array(BATCH_ROWS)
  return {
    set(row, weight) {
      data[row] = weight
      return false
    },
    data: (length) => makeData({ type: new Float64(), length, data }),
  }
}

/** Keeps what a writer gives it, so that a batch is in the file before its arrays are used again. */
class PieceQueue extends AsyncByteQueue<Uint8Array> {
  readonly pieces: Uint8Array[] = []

  override write(piece: Uint8Array): void {
    this.pieces.push(piece)
  }
}

export async function writeEdges(job: ExportJob): Promise<void> {
  const idType = idColumnType(job.store)
  const idBuilder = () =>
    idType === 'text' ? textBuilder(job) : integerBuilder(job, idType === 'signed')
  const builders = [idBuilder(), idBuilder(), ...(job.graph.weights ? [weightBuilder()] : [])]
  const fields = columnNames(job).map((name, i) => new Field(name, builders[i].data(0).type, false))
  const schema = new Schema(fields, new Map([[DIRECTED_KEY, String(job.graph.directed)]]))

  const output = job.create(job.path)
  const writer =
    extensionOf(job.path) === 'arrows' ? new RecordBatchStreamWriter() : new RecordBatchFileWriter()
  const queue = new PieceQueue()
  async function drain(): Promise<void> {
    for (const piece of queue.pieces.splice(0)) await output.write(piece)
  }
  function writeBatch(length: number): Promise<void> {
    const children = builders.map((builder) => builder.data(length))
    writer.write(new RecordBatch(schema, makeData({ type: new Struct(fields), length, children })))
    return drain()
  }

  let rows = 0
  const [sources, targets, weights] = builders
  const add = (from: number, to: number, weight: number) => {
    weights?.set(rows, weight)
    const [isFull, isOtherFull] = [sources.set(rows, from), targets.set(rows, to)]
    return ++rows === BATCH_ROWS || isFull || isOtherFull
  }
  writer.reset(queue, schema)
  for (const isFull of eachEdge(job, output, add)) {
    if (!isFull) continue
    await writeBatch(rows)
    rows = 0
  }
  if (rows > 0) await writeBatch(rows)
  writer.finish()
  await drain()
}
