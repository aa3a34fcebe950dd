import { join } from 'node:path'
import {
  availableMemory,
  baselineMemory,
  MIB,
  plural,
  requireMemory,
  ScratchFolder,
  StagedFile,
  UsageError,
} from '@graphmill/runtime/internal'
import {
  arcCount,
  claimBuildMemory,
  SIDE_NAMES,
  Store,
  StoreDraft,
  StoreReader,
} from '@graphmill/shard-format/internal'
import { type FormatName, formatByExtension, formatNamed } from '../formats.js'
import type { Resources } from '../import-graph.js'
import { withoutGzipSuffix } from '../input/input.js'
import { delimitedField, FormulaGuard } from '../output/fields.js'
import { SequentialWriter } from '../output/sequential-writer.js'
import type { ReadOptions } from '../read-options.js'
import { REORDER_TASK } from '../tasks.js'
import { type ExportJob, eachIndex, type Writer, withHeader } from './export-job.js'
import * as named from './named-writers.js'
import * as numbered from './numbered-writers.js'

const WRITERS: Partial<Record<FormatName, Writer>> = {
  'edge-list': named.edgeListWriter,
  csv: named.delimitedWriter(','),
  tsv: named.delimitedWriter('\t'),
  'adjacency-list': named.adjacencyListWriter,
  graphalytics: named.graphalyticsWriter,
  parquet: named.parquetWriter,
  'matrix-market': numbered.matrixMarketWriter,
  konect: numbered.konectWriter,
  dimacs: numbered.dimacsWriter,
  metis: numbered.metisWriter,
  ligra: numbered.ligraTextWriter,
  'ligra-binary': numbered.ligraBinaryWriter,
  'graphchi-adjlist': numbered.graphChiAdjacencyWriter,
  'graphchi-binary': numbered.graphChiBinaryWriter,
  webgraph: numbered.webGraphWriter,
}
export const EXPORT_FORMATS = Object.keys(WRITERS) as FormatName[]
/** Text on its way to the file, and the encoder's own buffers. */
const WRITING_BYTES = 48 * MIB

/** How to write a graph. */
export interface ExportOptions extends Resources {
  /** Default: by the file's extension. */
  format?: string
}

/** What an export wrote. */
export interface ExportReport {
  format: FormatName
  files: string[]
  /** What to read the file with to get the same graph, where the format cannot say it. */
  readBack: ReadOptions
  /** The file that pairs each number with its id, if the format made us number the vertices. */
  idFile?: string
  notes: string[]
}

export function exportFormat(path: string, format: string | undefined): FormatName {
  const name = format === undefined ? formatByExtension(path) : formatNamed(format)
  if (name && WRITERS[name]) return name
  const problem = name ? `${name} can be read but not written` : `The name ${path} shows no format`
  throw new UsageError(
    `${problem}. Pass --output-format with one of: ${EXPORT_FORMATS.join(', ')}.`,
  )
}

/** Writes a graph in id order. What the format cannot hold goes into files beside it. */
export async function exportGraph(
  source: StoreReader,
  path: string,
  options: ExportOptions,
): Promise<ExportReport> {
  const format = exportFormat(path, options.format)
  const writer = WRITERS[format] as Writer
  const { graph, files } = source.handle
  const { signal, onProgress, team } = options
  // Edges name their ends in any order, so the dictionary has to be in memory.
  const idBytes = Object.entries(files).reduce(
    (sum, [name, file]) => sum + (name.startsWith('ids.') ? file.bytes : 0),
    0,
  )
  const cacheBytes = writer.numbersFrom === undefined ? idBytes : MIB
  const memoryBytes = options.memoryBytes ?? availableMemory()
  requireMemory('Exporting', baselineMemory(team.threads) + WRITING_BYTES + cacheBytes, memoryBytes)

  const report: ExportReport = { format, files: [], readBack: {}, notes: [] }
  const staged: StagedFile[] = []
  const scratch = new ScratchFolder(options.scratch)
  let reordered: Store | undefined
  try {
    new StagedFile(path).discard()
    if (graph.order !== 'input')
      reordered = await inIdOrder(source, scratch.path, { ...options, memoryBytes })
    const lists = reordered ?? source
    const store = new StoreReader(source.handle, cacheBytes)
    const job: ExportJob = {
      path,
      store,
      graph,
      ids: store.ids,
      out: lists.adjacency('out'),
      in: lists.adjacency('in'),
      guard: new FormulaGuard(),
      note: (message) => report.notes.push(message),
      create(name) {
        const { file } = staged[staged.push(new StagedFile(name)) - 1]
        const gzip = withoutGzipSuffix(name) !== name
        return new SequentialWriter(file, {
          signal,
          onProgress,
          phase: 'writing',
          total: arcCount(graph),
          gzip,
        })
      },
    }
    await writer.write(job)
    await saveTheRest(job, writer, report)
    for (const file of staged) file.commit()
    return {
      ...report,
      files: staged.map((file) => file.path),
      notes: [...report.notes, ...job.guard.notes(path)],
    }
  } finally {
    for (const file of staged) file.discard()
    reordered?.close()
    scratch.remove()
  }
}

async function inIdOrder(
  source: StoreReader,
  scratch: string,
  options: Resources & { memoryBytes: number },
): Promise<Store> {
  const { team, memoryBytes, signal, onProgress } = options
  const path = join(scratch, 'store')
  const draft = new StoreDraft(path, { durable: false })
  const { vertices } = source.graph
  const { threads } = team
  const heldBytes = 4 * vertices + 4 * MIB * threads
  const needs = { memoryBytes, threads, inputBytes: 8 * vertices, heldBytes }
  const site = () => ({ folder: draft.dataPath, scratch, ...claimBuildMemory(needs) })
  draft.commit(
    await team.run(REORDER_TASK, { store: source.handle, site: site() }, { signal, onProgress }),
  )
  await team.reclaimMemory()
  return Store.open(path)
}

/** Puts what the format could not hold into files beside it, and into the report. */
async function saveTheRest(job: ExportJob, writer: Writer, report: ExportReport): Promise<void> {
  const { graph, ids, path } = job
  const { format, readBack, notes } = report
  const { numbersFrom } = writer
  const keepsSides = ids.bipartite && (numbersFrom === undefined || writer.keepsSides === true)
  const numberOf = (rank: number) =>
    (numbersFrom ?? 0) +
    rank -
    (keepsSides && ids.sideOf(rank) === 1 ? graph.ids.sides[0].count : 0)
  const sideOf = (rank: number) => `\t${SIDE_NAMES[ids.sideOf(rank)]}`
  const spelledId = (rank: number) => delimitedField(ids.idOf(rank), '\t')
  const stem = withoutGzipSuffix(path)

  if (writer.readsAsDirected?.(job) === !graph.directed) readBack.directed = graph.directed
  if (keepsSides && format !== 'konect') readBack.bipartite = true
  if (format === 'graphchi-binary') readBack.columns = graph.weights ? [1, 2, 3] : [1, 2]
  if (graph.weights && writer.losesWeights)
    notes.push(`The ${format} format has no weights, so they were left out.`)

  if (numbersFrom !== undefined && !(ids.countsFrom(numbersFrom) && keepsSides === ids.bipartite)) {
    report.idFile = `${stem}.ids.tsv`
    const rows = eachIndex(
      graph.vertices,
      (rank) => `${numberOf(rank)}\t${spelledId(rank)}${ids.bipartite ? sideOf(rank) : ''}\n`,
    )
    await job
      .create(report.idFile)
      .writeText(withHeader(`number\tid${ids.bipartite ? '\tside' : ''}\n`, rows))
    notes.push(
      `The ${format} format numbers its vertices from ${numbersFrom}. ${report.idFile} gives the id of each number.`,
    )
  }

  if (!writer.losesIsolated && !(keepsSides && numbersFrom === undefined)) return
  const isIsolated = (rank: number) =>
    [job.out, job.in].every(({ start }) => start(rank) === start(rank + 1))
  let isolated = 0
  for (let rank = 0; rank < graph.vertices; rank++) if (isIsolated(rank)) isolated++
  if (isolated === 0) return
  readBack.vertices = `${stem}.vertices.tsv`
  const spell =
    numbersFrom === undefined ? named.idSpeller(job, format === 'csv' ? ',' : ' ') : numberOf
  const rows = eachIndex(
    graph.vertices,
    (rank) => `${spell(rank)}${keepsSides ? sideOf(rank) : ''}\n`,
  )
  await job
    .create(readBack.vertices)
    .writeText(withHeader(`id${keepsSides ? '\tside' : ''}\n`, rows))
  notes.push(
    `The ${format} format cannot hold the ${plural(isolated, 'vertex', 'vertices')} without edges. ${readBack.vertices} lists every vertex.`,
  )
}
