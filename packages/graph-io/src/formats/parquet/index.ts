// Apache Parquet. ../../columnar makes edges of its columns.

import { columnarReading } from '../../columnar/format.js'
import { DIRECTED_KEY } from '../../columnar/table.js'
import { defineFormat } from '../../contract/format.js'
import type { ExportJob } from '../../contract/writer.js'
import { hasGzipSuffix } from '../../files/input.js'
import { columnNames } from '../common/tables.js'
import { eachEdge } from '../common/write.js'
import { DOUBLE, parquetIds, writeParquet } from './write-table.js'

/** With a byte after it that no text has. */
const MAGIC = /^PAR1[^\t\n\r -~]/
/** An encrypted file may go on with any byte. */
const isEncrypted = (head: Buffer) =>
  head.toString('latin1', 0, 4) === 'PARE' && head.subarray(4, 8).includes(0)

function write(job: ExportJob): Promise<void> {
  const { graph } = job
  const writer = job.create(job.path)
  const { element, cellOf } = parquetIds(job.store)
  const columns = columnNames(job).map((name, i) => ({ name, element: i < 2 ? element : DOUBLE }))
  const rows = eachEdge(job, writer, (from, to, weight) =>
    graph.weights ? [cellOf(from), cellOf(to), weight] : [cellOf(from), cellOf(to)],
  )
  const metadata = { [DIRECTED_KEY]: String(graph.directed) }
  return writeParquet(writer, columns, rows, { gzip: hasGzipSuffix(job.path), metadata })
}

export const parquet = defineFormat({
  name: 'parquet',
  extensions: ['parquet', 'pq'],
  recognise: {
    byBytes: ({ head, encoding }, { isNamed }) =>
      (head.length >= 8 && MAGIC.test(head.toString('latin1', 0, 5))) ||
      (isEncrypted(head) && !encoding) ||
      (isNamed && head.includes(0) && !encoding),
  },
  ...columnarReading(
    'Parquet',
    () => import('./open-table.js'),
    () => import('./page-cursor.js'),
  ),
  writer: { losesIsolated: true, gzip: 'within', write },
})
