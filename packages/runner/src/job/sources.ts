// From whatever a caller has to a store.

import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Edges, ImportOptions, ImportReport, ReadOptions } from '@graphmill/graph-io'
import {
  checkPartOptions,
  type Id,
  isStoreFolder,
  PART_OPTIONS,
  type PartOptions,
  READ_OPTIONS,
  spoolEdges,
  spoolVertices,
  type VertexAttributes,
  type Vertices,
} from '@graphmill/graph-io/internal'
import { type RunControl, UsageError } from '@graphmill/runtime'
import {
  checkNames,
  type Message,
  option,
  picked,
  ScratchFolder,
  say,
} from '@graphmill/runtime/internal'
import type { DraftOptions } from '@graphmill/shard-format/internal'
import type { Resources } from './front-end.js'
import {
  attributesOfGraphology,
  edgesOfGraphology,
  type GraphologyGraph,
  isGraphology,
} from './graphology.js'

/** A graph file, a folder or pattern of parts, a store, edges from code, or a graphology graph. */
export type GraphSource = string | URL | Edges | GraphologyGraph

/** How to read a graph. */
export interface SourceOptions
  extends Omit<ReadOptions, 'vertices' | 'isKnownId' | 'exactIds'>,
    Omit<PartOptions, 'within' | 'around'> {
  /** Keeps these vertices, and the edges among them: a file, or ids. */
  within?: string | Iterable<Id>
  /** Keeps the vertices within `hops` of this one, whichever way the edges run, and the edges among them. */
  around?: Id
  /** Further vertices, which need have no edges: a file, or ids. */
  vertices?: string | Vertices
  /** The edge attribute of a graphology graph that is the weight, or null for none. Default: `weight`. */
  weightAttribute?: string | null
}

const FOR_ANY_SOURCE = [
  'directed',
  'bipartite',
  'vertices',
  'idColumn',
  'textIds',
  'duplicates',
  'order',
]

export const pathOf = (place: string | URL) => (place instanceof URL ? fileURLToPath(place) : place)
export const isPlace = (source: unknown): source is string | URL =>
  typeof source === 'string' || source instanceof URL

/** A store stays open, so it must be found again after the process has changed its folder. */
export const resolvedIfStore = (source: GraphSource) =>
  typeof source === 'string' && isStoreFolder(source) ? resolve(source) : source

/** Makes any source a file, for `importer` to read. */
export async function importSource(
  source: GraphSource,
  options: SourceOptions & DraftOptions & RunControl,
  resources: Resources,
  importer: (file: string, options: ImportOptions) => Promise<ImportReport>,
): Promise<ImportReport> {
  const { signal, onProgress, force, durable } = options
  const control = { signal, onProgress }
  let folder: ScratchFolder | undefined
  const spooled = (name: string) => {
    folder ??= new ScratchFolder(resources.scratch)
    return join(folder.path, name)
  }
  try {
    const { edges, vertices, attributes, ...read } = understand(source, options)
    const { within, around } = options
    const file = typeof edges === 'string' ? edges : spooled('edges.csv')
    const listed = typeof vertices === 'object' ? spooled('vertices.tsv') : vertices
    const chosen = typeof within === 'object' ? spooled('within.tsv') : within
    if (typeof edges === 'object') Object.assign(read, await spoolEdges(file, edges, control))
    if (typeof vertices === 'object')
      await spoolVertices(listed as string, vertices, control, {
        hasSides: read.bipartite,
        attributes,
      })
    if (typeof within === 'object') await spoolVertices(chosen as string, within, control)
    const report = await importer(file, {
      ...read,
      ...picked(options, PART_OPTIONS),
      vertices: listed,
      within: chosen,
      around: around === undefined ? around : String(around),
      force,
      durable,
      ...resources,
      ...control,
    })
    // The others would speak of a spooled table, which the caller never saw.
    return file === edges ? report : { ...report, warnings: report.warnings.filter(isAboutPart) }
  } finally {
    folder?.remove()
  }
}

const isAboutPart = (message: Message) =>
  typeof message !== 'string' &&
  message.parts.some((part) => PART_OPTIONS.some((name) => name === Object(part).option))

/** What can be checked before anything is read. */
export function checkSourceOptions(source: GraphSource, options: SourceOptions): void {
  const isObject = typeof source === 'object' && source !== null
  if (!(isObject && isGraphology(source)) && options.weightAttribute !== undefined)
    throw new UsageError(say`${option('weightAttribute')} applies to a graphology graph only.`)
  const { within } = options
  if (within !== undefined && typeof within !== 'string' && !(Symbol.iterator in Object(within)))
    throw new UsageError(say`${option('within')} takes the path of a file, or ids.`)
  checkPartOptions({ ...options, within: undefined, around: options.around?.toString() })
}

type Understood = Omit<ReadOptions, 'vertices'> &
  Pick<SourceOptions, 'vertices'> & { edges: string | Edges; attributes?: VertexAttributes }

function understand(source: GraphSource, options: SourceOptions): Understood {
  const read = picked(options, READ_OPTIONS)
  const isObject = typeof source === 'object' && source !== null
  checkSourceOptions(source, options)
  if (isPlace(source)) return { ...read, edges: pathOf(source) }
  const keys = [Symbol.iterator, Symbol.asyncIterator, 'sources', 'edgeEntries']
  if (!isObject || !keys.some((key) => key in source))
    throw new UsageError(
      'A graph is a path, an iterable of edges, { sources, targets } or a graphology graph.',
    )
  const stray = Object.keys(read).find((name) => !FOR_ANY_SOURCE.includes(name))
  if (stray) throw new UsageError(say`${option(stray)} applies when a file is read.`)
  if ('sources' in source)
    checkNames(source, ['sources', 'targets', 'weights'], 'A graph of arrays')
  if (!isGraphology(source)) return { ...read, edges: source }
  if (read.vertices !== undefined || read.bipartite)
    throw new UsageError('A graphology graph has its own vertices, in one id space.')
  const own = edgesOfGraphology(source, options.weightAttribute, options.directed)
  return { ...read, ...own, vertices: source.nodes(), attributes: attributesOfGraphology(source) }
}
