// Apache Parquet. ../../columnar makes edges of its columns.

import { columnarReading } from '../../columnar/format.js'
import { DIRECTED_KEY } from '../../columnar/table.js'
import { defineFormat } from '../../contract/format.js'
import type { ExportJob } from '../../contract/writer.js'
import { hasGzipSuffix } from '../../files/input.js'
import { columnNames } from '../common/tables.js'
import { eachEdge } from '../common/write.js'

/** With a byte after it that no text has. */
const MAGIC = /^PAR1[^\t\n\r -~]/
/** An encrypted file may go on with any byte. */
const isEncrypted = (head: Buffer) =>
  head.toString('latin1', 0, 4) === 'PARE' && head.subarray(4, 8).includes(0)

async function write(job: ExportJob): Promise<void> {
  const { idColumn, writeParquet } = await import('./write-table.js')
  const { graph, store } = job
  const writer = job.create(job.path)
  // Each column goes through the edges by itself.
  const columns = columnNames(job).map((name, index) => {
    const cells = eachEdge(job, writer, (from, to, weight) =>
      index === 0 ? from : index === 1 ? to : weight,
    )
    const kind = index < 2 ? idColumn(store) : ({ type: 'double' } as const)
    return { name, ...kind, next: () => cells.next().value }
  })
  const metadata = { [DIRECTED_KEY]: String(graph.directed) }
  const table = { store, rows: graph.edges, columns, metadata }
  return writeParquet(writer, table, hasGzipSuffix(job.path))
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
  writer: { losesIsolated: true, isBinary: true, gzip: 'within', write },
})
