// What the formats with one edge to a row share.

import type { Format } from '../../contract/format.js'
import { LAYOUT_OPTIONS } from '../../contract/read-options.js'
import type { ExportJob, Writer } from '../../contract/writer.js'
import { planTable } from '../../table/plan-table.js'
import { inQuotes, type Separator } from '../../text/fields.js'
import { saysUndirected } from '../../text/preview.js'
import { weightSpeller, writeEdges } from './write.js'

/** The separator is only a hint to the reader, which goes by the content. */
export function plainTable(separator: Separator, writer = delimitedWriter(separator)) {
  const delimiter = separator === ' ' ? undefined : separator.charCodeAt(0)
  const plan: Format['plan'] = async (context) => {
    const preview = await context.preview()
    return planTable(preview.input, context, { delimiter, directed: !saysUndirected(preview) })
  }
  return { separator, accepts: LAYOUT_OPTIONS, plan, writer }
}

/** An undirected graph gets Gephi's column `type`. */
function delimitedWriter(separator: Separator): Writer {
  return {
    losesIsolated: true,
    readsAsDirected: ({ graph }) => graph.directed || graph.edges === 0,
    write(job) {
      const { directed } = job.graph
      const header = [...columnNames(job), ...(directed ? [] : ['type'])].join(separator)
      return writeTable(job, separator, `${header}\n`, directed ? '' : `${separator}Undirected`)
    },
  }
}

export function writeTable(job: ExportJob, separator: Separator, header: string, suffix = '') {
  const [id, weight] = [idSpeller(job, separator), weightSpeller(job, separator)]
  return writeEdges(
    job,
    header,
    (from, to, value) => `${id(from)}${separator}${id(to)}${weight(value)}${suffix}\n`,
  )
}

export function idSpeller({ ids, guard }: ExportJob, separator: Separator) {
  if (ids.kind === 'integer') return (rank: number) => ids.idOf(rank)
  return (rank: number) => {
    const id = ids.idOf(rank)
    // Unquoted, an edge from "source" to "target" would pass for the header.
    return id === 'source' ? inQuotes(id) : guard.field(id, separator)
  }
}

export const columnNames = ({ graph }: ExportJob) => [
  'source',
  'target',
  ...(graph.weights ? ['weight'] : []),
]

/** Text ids could be mistaken for a header or a title, so they get a true header above them. */
export const headerForText = (job: ExportJob) =>
  job.ids.kind === 'text' ? `${columnNames(job).join(' ')}\n` : ''
