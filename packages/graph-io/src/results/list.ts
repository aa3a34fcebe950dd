// Every format of a result file.

import type { Sink } from '../files/output.js'
import type { FormulaGuard, Separator } from '../text/fields.js'
import type { RowWriting } from './row-writer.js'
import type { TableToWrite } from './table.js'
import { delimited, GRAPHALYTICS, JSON_LINES, textWriter } from './text-result.js'

export interface ResultWriter {
  /** The first is the one that help and messages name. */
  extensions: string[]
  /** Only for a delimited table, which can also hold a result for each edge. */
  separator?: Separator
  isBinary?: boolean
  write(file: Sink, table: TableToWrite, writing: RowWriting, guard: FormulaGuard): Promise<void>
}

const table = (separator: Separator) => ({ separator, write: textWriter(delimited(separator)) })

/** Loaded only when it is needed, since it would slow every start. */
const writeParquetResult: ResultWriter['write'] = async (file, table, writing) =>
  (await import('./parquet-result.js')).writeParquetResult(file, table, writing)

const writers = {
  tsv: { extensions: ['tsv', 'txt'], ...table('\t') },
  csv: { extensions: ['csv'], ...table(',') },
  jsonl: { extensions: ['jsonl', 'ndjson'], write: textWriter(JSON_LINES) },
  parquet: { extensions: ['parquet'], isBinary: true, write: writeParquetResult },
  graphalytics: { extensions: [], write: textWriter(GRAPHALYTICS) },
}

export type ResultFormat = keyof typeof writers
export const RESULT_WRITERS: Record<ResultFormat, ResultWriter> = writers
export const RESULT_FORMATS = Object.keys(writers) as ResultFormat[]

/** Such as ".tsv or .csv". */
function extensionsOf(test: (writer: ResultWriter) => unknown): string {
  const all = Object.values(RESULT_WRITERS).filter(test)
  return all
    .map(({ extensions }) => `.${extensions[0]}`)
    .join(', ')
    .replace(/,(?!.*,)/, ' or')
}

export const RESULT_EXTENSIONS = extensionsOf(({ extensions }) => extensions.length > 0)
export const EDGE_RESULT_EXTENSIONS = extensionsOf(({ separator }) => separator)
