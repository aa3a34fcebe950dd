// Writes one row for each vertex, under the user's id, in id order.

import {
  MIB,
  type RunControl,
  StagedFile,
  type Team,
  UsageError,
} from '@graphmill/runtime/internal'
import { SIDE_NAMES, type StoreReader } from '@graphmill/shard-format/internal'
import { extensionOf, withoutGzipSuffix } from '../input/input.js'
import { FormulaGuard } from './fields.js'
import { DOUBLE, type ParquetValue, parquetIds, TEXT, writeParquet } from './parquet-table.js'
import { resultRows } from './result-rows.js'
import { writeRows } from './row-writer.js'
import { SequentialWriter } from './sequential-writer.js'

export const RESULT_FORMATS = ['tsv', 'csv', 'jsonl', 'parquet', 'graphalytics'] as const
export type ResultFormat = (typeof RESULT_FORMATS)[number]

/** One value for each vertex. */
export interface ResultColumn {
  name: string
  /** A `vertex` is given by its rank, or -1 for none, and is written as its id. */
  kind: 'integer' | 'real' | 'vertex'
  /** By rank. Fast when the ranks ascend, so a column may live on disk. */
  at(rank: number): number
}

export interface ResultTable {
  store: StoreReader
  /** The first is `value`. */
  columns: ResultColumn[]
  /** A value of NaN then stands for a vertex that the program removed, which gets no row. */
  hasGaps?: boolean
}

const PARQUET_ENCODER_BYTES = 40 * MIB

/** A result file that is claimed before the run, so that a bad path costs no time. */
export class ResultFile {
  readonly format: ResultFormat
  private readonly staged: StagedFile

  constructor(
    readonly path: string,
    format?: string,
  ) {
    const wanted = format?.toLowerCase() ?? extensionOf(path)
    const known = RESULT_FORMATS.find(
      (name) => name === ({ ndjson: 'jsonl', txt: 'tsv' }[wanted] ?? wanted),
    )
    if (!known) {
      const problem = format
        ? `There is no result format "${format}"`
        : `The name ${path} shows no result format`
      throw new UsageError(
        `${problem}. End the name in .tsv, .csv, .jsonl or .parquet, or pass --output-format ${RESULT_FORMATS.join('|')}.`,
      )
    }
    this.format = known
    this.staged = new StagedFile(path)
  }

  /** What writing it takes beyond an engine's estimate, which allows for text. */
  get extraBytes(): number {
    return this.format === 'parquet' ? PARQUET_ENCODER_BYTES : 0
  }

  /** Writes the table and gives the file its name, with a team's help if there is one. Returns notes for the user. */
  async write(table: ResultTable, control: RunControl & { team?: Team } = {}): Promise<string[]> {
    const { path, format, staged } = this
    const options = { ...control, gzip: withoutGzipSuffix(path) !== path }
    const guard = new FormulaGuard()
    if (format === 'parquet') {
      const progress = { phase: 'writing', total: table.store.graph.vertices }
      await writeParquetResult(
        table,
        new SequentialWriter(staged.file, { ...options, ...progress }),
      )
    } else await writeRows(staged.file, resultRows(table, format, guard), options)
    staged.commit()
    return guard.notes(path)
  }

  /** Removes the file unless it was written whole. */
  discard(): void {
    this.staged.discard()
  }
}

/** Counts stay doubles: an unreachable vertex is infinitely many hops away. */
function writeParquetResult(
  { store, columns, hasGaps }: ResultTable,
  writer: SequentialWriter,
): Promise<void> {
  const { ids, graph } = store
  const id = parquetIds(store)
  const vertex = ids.bipartite ? { element: TEXT, cellOf: (rank: number) => ids.nameOf(rank) } : id
  function* rows() {
    for (let rank = 0; rank < graph.vertices; rank++) {
      if (hasGaps && Number.isNaN(columns[0].at(rank))) continue
      const row: ParquetValue[] = [id.cellOf(rank)]
      for (const column of columns) {
        const value = column.at(rank)
        row.push(column.kind !== 'vertex' ? value : value < 0 ? null : vertex.cellOf(value))
      }
      if (ids.bipartite) row.push(SIDE_NAMES[ids.sideOf(rank)])
      writer.done = rank
      yield row
    }
  }
  const optionalVertex = { ...vertex.element, repetition_type: 'OPTIONAL' as const }
  const schema = [
    { name: 'id', element: id.element },
    ...columns.map(({ name, kind }) => ({
      name,
      element: kind === 'vertex' ? optionalVertex : DOUBLE,
    })),
    ...(ids.bipartite ? [{ name: 'side', element: TEXT }] : []),
  ]
  return writeParquet(writer, schema, rows())
}
