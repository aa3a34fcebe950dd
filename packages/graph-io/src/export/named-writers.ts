// Formats that keep the user's ids.

import { basename } from 'node:path'
import { ADJACENCY_MARK } from '../formats/adjacency.js'
import { DIRECTED_KEY } from '../formats/parquet.js'
import { extensionOf, withoutGzipSuffix } from '../input/input.js'
import { delimitedField, inQuotes, type Separator } from '../output/fields.js'
import { DOUBLE, parquetIds, writeParquet } from '../output/parquet-table.js'
import {
  type ExportJob,
  eachEdge,
  eachIndex,
  type Writer,
  weightSpeller,
  withHeader,
} from './export-job.js'

export const UNDIRECTED_MARK = '# Undirected graph\n'

export function idSpeller(
  { ids, guard }: ExportJob,
  separator: Separator,
): (rank: number) => string {
  if (ids.kind === 'integer') return (rank) => ids.idOf(rank)
  return (rank) => {
    const id = separator === ',' ? guard.neutralise(ids.idOf(rank)) : ids.idOf(rank)
    // Unquoted, an edge from "source" to "target" would pass for the header.
    return id === 'source' ? inQuotes(id) : delimitedField(id, separator)
  }
}

function writeTable(
  job: ExportJob,
  path: string,
  separator: Separator,
  header: string,
  suffix = '',
): Promise<void> {
  const writer = job.create(path)
  const id = idSpeller(job, separator)
  const weight = weightSpeller(job, separator)
  const lines = eachEdge(
    job,
    writer,
    (from, to, value) => `${id(from)}${separator}${id(to)}${weight(value)}${suffix}\n`,
  )
  return writer.writeText(withHeader(header, lines))
}

const columnNames = ({ graph }: ExportJob) => [
  'source',
  'target',
  ...(graph.weights ? ['weight'] : []),
]

/** Text ids could be mistaken for a header or a title, so they get a true header above them. */
const headerForText = (job: ExportJob) =>
  job.ids.kind === 'text' ? `${columnNames(job).join(' ')}\n` : ''

/** GAP's reader, whose extensions these are, stops at a comment. */
const allowsComments = ({ path }: ExportJob) => !['el', 'wel'].includes(extensionOf(path))

export const edgeListWriter: Writer = {
  losesIsolated: true,
  readsAsDirected: (job) => job.graph.directed || !allowsComments(job),
  write(job) {
    const mark = !job.graph.directed && allowsComments(job) ? UNDIRECTED_MARK : ''
    return writeTable(job, job.path, ' ', mark + headerForText(job))
  },
}

export const delimitedWriter = (separator: Separator): Writer => ({
  losesIsolated: true,
  readsAsDirected: ({ graph }) => graph.directed || graph.edges === 0,
  write(job) {
    const { directed } = job.graph
    const names = [...columnNames(job), ...(directed ? [] : ['type'])]
    return writeTable(
      job,
      job.path,
      separator,
      `${names.join(separator)}\n`,
      directed ? '' : `${separator}Undirected`,
    )
  },
})

export const adjacencyListWriter: Writer = {
  losesWeights: true,
  write(job) {
    const { graph, ids, out } = job
    const writer = job.create(job.path)
    const id = idSpeller(job, ' ')
    function* lines() {
      yield `${graph.directed ? '' : UNDIRECTED_MARK}${ADJACENCY_MARK}\n`
      for (let source = 0, arc = 0; source < graph.vertices && ids.sideOf(source) === 0; source++) {
        yield id(source)
        for (const end = out.start(source + 1); arc < end; arc++) {
          if (graph.directed || source <= out.target(arc)) yield ` ${id(out.target(arc))}`
        }
        yield '\n'
        writer.done = arc
      }
    }
    return writer.writeText(lines())
  },
}

export const graphalyticsWriter: Writer = {
  async write(job) {
    const { graph, ids } = job
    const stem = withoutGzipSuffix(job.path).replace(/\.(e|v|properties)$/i, '')
    const gzip = withoutGzipSuffix(job.path) === job.path ? '' : '.gz'
    const name = basename(stem)
    const id = idSpeller(job, ' ')
    await writeTable(job, `${stem}.e${gzip}`, ' ', headerForText(job))
    if (!ids.bipartite)
      await job
        .create(`${stem}.v${gzip}`)
        .writeText(eachIndex(graph.vertices, (rank) => `${id(rank)}\n`))
    const properties = {
      ...(!ids.bipartite && { 'vertex-file': `${name}.v${gzip}` }),
      'edge-file': `${name}.e${gzip}`,
      'meta.vertices': graph.vertices,
      'meta.edges': graph.edges,
      directed: graph.directed,
      ...(graph.weights && { 'edge-properties.names': 'weight', 'edge-properties.types': 'real' }),
    }
    const prefix = `graph.${name.replace(/[^\w.-]/g, '_')}`
    await job
      .create(`${stem}.properties`)
      .writeText(Object.entries(properties).map(([key, value]) => `${prefix}.${key} = ${value}\n`))
  },
}

export const parquetWriter: Writer = {
  losesIsolated: true,
  write(job) {
    const { graph } = job
    const writer = job.create(job.path)
    const { element, cellOf } = parquetIds(job.store)
    const columns = columnNames(job).map((name) => ({
      name,
      element: name === 'weight' ? DOUBLE : element,
    }))
    const rows = eachEdge(job, writer, (from, to, weight) =>
      graph.weights ? [cellOf(from), cellOf(to), weight] : [cellOf(from), cellOf(to)],
    )
    return writeParquet(writer, columns, rows, { [DIRECTED_KEY]: String(graph.directed) })
  },
}
