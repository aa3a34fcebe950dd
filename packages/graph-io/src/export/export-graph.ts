import { join } from 'node:path'
import { InputError, UsageError } from '@graphmill/runtime'
import {
  availableMemory,
  type BytesWith,
  baselineMemory,
  fitTeam,
  type Message,
  MIB,
  option,
  plural,
  quoted,
  ScratchFolder,
  STANDARD_OUTPUT,
  say,
  warningsAndNotes,
} from '@graphmill/runtime/internal'
import { Store } from '@graphmill/shard-format'
import {
  type Attribute,
  arcCount,
  attributeBytes,
  claimBuildMemory,
  type IdDictionary,
  idBytes,
  leastBuildBytes,
  SIDE_NAMES,
  StoreDraft,
  StoreReader,
  spellAttribute,
} from '@graphmill/shard-format/internal'
import { isWorthCollecting, type Resources } from '../base/resources.js'
import { taskOf } from '../base/tasks.js'
import type { Format } from '../contract/format.js'
import type { ReadOptions } from '../contract/read-options.js'
import type { ExportJob, Writer } from '../contract/writer.js'
import { refusePackedOutput } from '../files/containers.js'
import { hasGzipSuffix, withoutGzipSuffix } from '../files/input.js'
import {
  claimOutput,
  type Output,
  outputName,
  refuseBinaryToTerminal,
  whileRead,
} from '../files/output.js'
import { SequentialWriter } from '../files/sequential-writer.js'
import { idSpeller } from '../formats/common/tables.js'
import { eachVertex, numberer } from '../formats/common/write.js'
import { FORMATS, type FormatName, formatByExtension, formatNamed } from '../formats/list.js'
import { delimitedField, FormulaGuard, inQuotes } from '../text/fields.js'
import { isMissingMark } from '../text/missing.js'
import type { buildInIdOrder } from './id-order.js'

export const EXPORT_FORMATS = FORMATS.filter((each) => each.writer).map((each) => each.name)
const REORDER_TASK = taskOf<typeof buildInIdOrder>('buildInIdOrder')
/** Text on its way to the file, and the encoder's own buffers. */
const WRITING_BYTES = 48 * MIB

/** How to write a graph. */
export interface ExportOptions extends Resources {
  /** Default: by the file's extension, or `tsv` for standard output. */
  format?: string
  /** Further attributes of the vertices. One with the name of the store's own takes its place. */
  attributes?: Attribute[]
}

/** What an export wrote. */
export interface ExportReport {
  format: FormatName
  files: string[]
  /** What to read the file with to get the same graph, where the format cannot say it. */
  readBack: ReadOptions
  /** The file that pairs each number with its id, if the format made us number the vertices. */
  idFile?: string
  warnings: Message[]
  /** The same as text. */
  notes: string[]
}

/** `optionName` is the option by which the caller was given the format. */
export function exportFormat(
  path: string,
  format: string | undefined,
  optionName = 'format',
): FormatName {
  refusePackedOutput(path)
  const isStream = path === STANDARD_OUTPUT
  const name = format ?? (isStream ? 'tsv' : undefined)
  const found = name === undefined ? formatByExtension(path) : formatNamed(name)
  if (found?.writer?.gzip === 'never' && hasGzipSuffix(path))
    throw new UsageError(`No reader of ${found.name} opens a gzip file. Leave out the .gz.`)
  if (isStream && found?.writer?.hasSeveralFiles)
    throw new UsageError(
      `The ${found.name} format has several files, and standard output takes only one. Name a file.`,
    )
  if (found?.writer?.isBinary) refuseBinaryToTerminal(path, found.name)
  if (found?.writer) return found.name
  const problem = found
    ? `${found.name} can be read but not written`
    : `The name ${path} shows no format`
  throw new UsageError(
    say`${problem}. Pass ${option(optionName)} with one of: ${EXPORT_FORMATS.join(', ')}.`,
  )
}

/** For values that were asked for, and that the format would put into a second file. */
export function refuseValuesBeside(path: string, format: FormatName): void {
  if (path !== STANDARD_OUTPUT || formatNamed(format).writer?.holdsAttributes) return
  const able = FORMATS.filter(({ writer }) => writer?.holdsAttributes).map(({ name }) => name)
  throw new UsageError(
    `The ${format} format needs a second file for the vertices' values, and standard output takes only one. Name a file, or choose one of these formats: ${able.join(', ')}.`,
  )
}

/** Edges name their ends in any order, so the dictionary has to be in memory. */
const cacheBytesOf = (source: StoreReader, writer?: Writer) =>
  writer?.numbersFrom === undefined ? idBytes(source) : MIB

const reorderingBytes = ({ graph }: StoreReader, threads: number) =>
  4 * graph.vertices + 4 * MIB * threads

/** What the whole process takes for an export. */
export function exportBytes(source: StoreReader, format: FormatName): BytesWith {
  const { graph, bufferedBytes } = source
  const writingBytes =
    WRITING_BYTES +
    cacheBytesOf(source, formatNamed(format).writer) +
    attributeBytes(graph.attributes?.length ?? 0)
  return (threads) =>
    bufferedBytes +
    Math.max(
      baselineMemory(threads) + writingBytes,
      graph.order === 'input' ? 0 : leastBuildBytes(threads, reorderingBytes(source, threads)),
    )
}

/** Writes a graph in id order. What the format cannot hold goes into files beside it. */
export async function exportGraph(
  source: StoreReader,
  path: string,
  options: ExportOptions,
): Promise<ExportReport> {
  const format = formatNamed(exportFormat(path, options.format))
  const writer = format.writer as Writer
  const { graph } = source.handle
  const { signal, onProgress, team, memoryBytes = availableMemory() } = options
  const further = options.attributes ?? []
  if (further.length > 0) refuseValuesBeside(path, format.name)
  if (path === STANDARD_OUTPUT && losesIds(source.ids, writer))
    throw new InputError(
      `The ${format.name} format numbers its vertices from ${writer.numbersFrom}, so these ids need a second file, and standard output takes only one. Name a file, or choose a format that holds any id, such as tsv.`,
    )
  await fitTeam(team, 'Exporting', exportBytes(source, format.name), memoryBytes)

  const warnings: Message[] = []
  const staged: Output[] = []
  const scratch = new ScratchFolder(options.scratch)
  let reordered: Store | undefined
  try {
    claimOutput(path).discard()
    if (graph.order !== 'input')
      reordered = await inIdOrder(source, scratch.path, { ...options, memoryBytes })
    const lists = reordered ?? source
    const store = new StoreReader(source.handle, cacheBytesOf(source, writer))
    const job: ExportJob = {
      path,
      store,
      graph,
      ids: store.ids,
      out: lists.adjacency('out'),
      in: lists.adjacency('in'),
      attributes: [
        ...store.attributes.filter(({ name }) => !further.some((each) => each.name === name)),
        ...further,
      ],
      guard: new FormulaGuard(),
      warn: (message) => warnings.push(message),
      create(name) {
        const { file } = staged[staged.push(claimOutput(name)) - 1]
        const progress = { signal, onProgress, phase: 'writing', total: arcCount(graph) }
        return new SequentialWriter(file, {
          ...progress,
          spareBytes: WRITING_BYTES / 3,
          gzip: !writer.gzip && hasGzipSuffix(name),
        })
      },
    }
    checkIds(job, writer, format)
    await whileRead(writer.write(job))
    const rest = await saveTheRest(job, writer, format)
    for (const file of staged) file.commit()
    const told = warningsAndNotes([...warnings, ...job.guard.warnings(outputName(path))])
    return { format: format.name, files: staged.map((file) => file.path), ...rest, ...told }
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
  const heldBytes = source.bufferedBytes + reorderingBytes(source, threads)
  const needs = { memoryBytes, threads, inputBytes: 8 * vertices, heldBytes }
  const site = () => ({ folder: draft.dataPath, scratch, ...claimBuildMemory(needs) })
  draft.commit(
    await team.run(REORDER_TASK, { store: source.handle, site: site() }, { signal, onProgress }),
  )
  if (isWorthCollecting(source.graph)) await team.reclaimMemory()
  return Store.open(path)
}

function checkIds({ graph, ids }: ExportJob, { cannotHold, sides }: Writer, format: Format): void {
  const mayClash = ids.bipartite && sides === 'named'
  if (ids.kind !== 'text' || !(cannotHold || mayClash)) return
  for (let rank = 0; rank < graph.vertices; rank++) {
    const id = ids.idOf(rank)
    const clashes = mayClash && ids.rankOf(ids.nameOf(rank)) !== rank && id.startsWith('right:')
    if (clashes || cannotHold?.test(id))
      throw new InputError(
        `The ${format.name} format cannot hold the id ${quoted(id)}. Export to a format that can, such as tsv.`,
      )
  }
}

const keepsSidesOf = ({ bipartite }: IdDictionary, { sides, numbersFrom }: Writer) =>
  bipartite && (sides === undefined ? numbersFrom === undefined : sides !== 'named')

/** Whether the format's numbers are others than the graph's ids. */
const losesIds = (ids: IdDictionary, writer: Writer) =>
  writer.numbersFrom !== undefined &&
  !(ids.countsFrom(writer.numbersFrom) && keepsSidesOf(ids, writer) === ids.bipartite)

type Row = (rank: number) => string | number

/** Puts what the format could not hold into files beside it. */
async function saveTheRest(job: ExportJob, writer: Writer, { name: format, separator }: Format) {
  const { graph, ids, path } = job
  const readBack: ReadOptions = {}
  const rest: Pick<ExportReport, 'readBack' | 'idFile'> = { readBack }
  const { numbersFrom } = writer
  const keepsSides = keepsSidesOf(ids, writer)
  const numberOf = numberer(job, numbersFrom ?? 0, keepsSides)
  async function list(
    kind: string,
    header: string,
    row: Row,
    hasSides: boolean,
    others: Attribute[] = [],
  ) {
    const name = `${withoutGzipSuffix(path)}.${kind}.tsv`
    const field = (text: string) =>
      `\t${isMissingMark(text) ? inQuotes(text) : delimitedField(text, '\t')}`
    const side = (rank: number) => (hasSides ? `\t${SIDE_NAMES[ids.sideOf(rank)]}` : '')
    const rows = eachVertex(job, {
      start: (rank) => `${row(rank)}${side(rank)}`,
      values: others.map((each) => (rank) => field(spellAttribute(each, each.at(rank)))),
      end: '\n',
    })
    const titles = [...(hasSides ? ['side'] : []), ...others.map((each) => each.name)].map(field)
    await job.create(name).writeText(rows, `${header}${titles.join('')}\n`)
    return name
  }

  if (writer.readsAsDirected?.(job) === !graph.directed) readBack.directed = graph.directed
  if (keepsSides && writer.sides !== 'stated') readBack.bipartite = true
  Object.assign(readBack, writer.readBack?.(job))
  if (ids.bipartite && writer.sides === 'named')
    job.warn(`The ${format} format has one id space, so the right side's ids start with "right:".`)
  if (graph.weights && writer.weights === 'none')
    job.warn(`The ${format} format has no weights, so they were left out.`)

  if (losesIds(ids, writer)) {
    const row: Row = (rank) => `${numberOf(rank)}\t${delimitedField(ids.idOf(rank), '\t')}`
    rest.idFile = await list('ids', 'number\tid', row, ids.bipartite)
    job.warn(
      `The ${format} format numbers its vertices from ${numbersFrom}. ${rest.idFile} gives the id of each number.`,
    )
  }

  const attributes = writer.holdsAttributes ? [] : job.attributes
  const isIsolated = (rank: number) =>
    [job.out, job.in].every(({ start }) => start(rank) === start(rank + 1))
  let isolated = 0
  if (writer.losesIsolated || (keepsSides && numbersFrom === undefined))
    for (let rank = 0; rank < graph.vertices; rank++) if (isIsolated(rank)) isolated++
  if (isolated === 0 && attributes.length === 0) return rest
  const spell = numbersFrom === undefined ? idSpeller(job, separator === ',' ? ',' : ' ') : numberOf
  if (path !== STANDARD_OUTPUT)
    readBack.vertices = await list('vertices', 'id', spell, keepsSides, attributes)
  const lost = [
    ...(isolated > 0 ? [`the ${plural(isolated, 'vertex', 'vertices')} without edges`] : []),
    ...(attributes.length > 0 ? ["the vertices' attributes"] : []),
  ]
  const remedy = readBack.vertices
    ? `${readBack.vertices} lists every vertex`
    : 'Export to a file, and a second one beside it lists every vertex'
  job.warn(`The ${format} format cannot hold ${lost.join(' or ')}. ${remedy}.`)
  return rest
}
