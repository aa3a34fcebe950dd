// What the formats with one edge to a row share.

import type { Format } from '../../contract/format.js'
import { LAYOUT_OPTIONS, type ReadOptions } from '../../contract/read-options.js'
import type { ExportJob, Writer } from '../../contract/writer.js'
import { extensionOf } from '../../files/input.js'
import { isPreviewFull } from '../../table/dialect.js'
import { suggestsWholeIds, wholeId } from '../../table/id-rules.js'
import { findList } from '../../table/lists.js'
import { planTable } from '../../table/plan-table.js'
import { SAMPLE_ROWS } from '../../table/sample.js'
import { inQuotes, type Separator } from '../../text/fields.js'
import { isMissingMark } from '../../text/missing.js'
import { saysUndirected } from '../../text/preview.js'
import { eachEdge, weightSpeller, writeEdges } from './write.js'

/** The separator is only a hint to the reader, which goes by the content. */
export function plainTable(separator: Separator, writer = delimitedWriter(separator)) {
  const delimiter = separator === ' ' ? undefined : separator.charCodeAt(0)
  const plan: Format['plan'] = async (context) => {
    const preview = await context.preview()
    const startsWithEnds = ['el', 'wel'].includes(extensionOf(context.name))
    const directed = !saysUndirected(preview)
    return planTable(preview.input, context, { delimiter, directed, startsWithEnds })
  }
  return { separator, accepts: LAYOUT_OPTIONS, plan, writer }
}

/** An undirected graph gets Gephi's column `type`. */
function delimitedWriter(separator: Separator): Writer {
  return {
    losesIsolated: true,
    readsAsDirected: ({ graph }) => graph.directed || graph.edges === 0,
    readBack: tableReadBack,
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
    return id === 'source' && separator !== ' ' ? inQuotes(id) : guard.field(id, separator)
  }
}

export const columnNames = ({ graph }: ExportJob) => [
  'source',
  'target',
  ...(graph.weights ? ['weight'] : []),
]

/** Text ids could be mistaken for a header or a title, so they get a true header, which other tools skip. */
export const headerForText = (job: ExportJob) =>
  job.ids.kind === 'text' ? `# ${columnNames(job).join(' ')}\n` : ''

/** The options that keep a reader from taking odd ids for something else. */
export function tableReadBack(job: ExportJob): ReadOptions {
  const { graph, ids } = job
  if (ids.kind !== 'text') return {}
  const options: ReadOptions = {}
  let [areWhole, mayChange] = [true, false]
  for (let rank = 0; rank < graph.vertices; rank++) {
    const id = ids.idOf(rank)
    if (isMissingMark(id)) options.missing = 'none'
    else areWhole &&= wholeId(id) !== undefined
    mayChange ||= areWhole && suggestsWholeIds(id)
    if (/[\n\r]/.test(id)) options.quotes = true
  }
  if (areWhole && mayChange) options.textIds = true
  const ends: string[][] = [[], []]
  let bytes = 0
  for (const edge of eachEdge(job, { done: 0 }, (source, target) => [source, target])) {
    const names = edge.map((rank) => ids.idOf(rank))
    for (const [side, name] of names.entries()) ends[side].push(name)
    bytes += Buffer.byteLength(names.join()) + 1
    if (ends[0].length === SAMPLE_ROWS || isPreviewFull(ends[0].length, bytes)) break
  }
  if (findList(ends[0], ends[1]) ?? findList(ends[1], ends[0])) options.listSeparator = 'none'
  return options
}
