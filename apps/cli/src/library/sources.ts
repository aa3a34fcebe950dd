// From whatever a caller has to a store.

import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import {
  type Edges,
  type ImportOptions,
  type ImportReport,
  type ReadOptions,
  spoolEdges,
  spoolVertices,
} from '@graphmill/graph-io/internal'
import { plural, ScratchFolder, UsageError } from '@graphmill/runtime/internal'
import type { DraftOptions, GraphInfo } from '@graphmill/shard-format/internal'
import { READ_OPTIONS } from '../read-flags.js'
import { edgesOfGraphology, type GraphologyGraph, isGraphology } from './graphology.js'
import { checkNames, inLibraryTerms, type OpenOptions, picked } from './options.js'
import type { OwnResources } from './resources.js'

/** A graph file or a store, edges from code, or a graphology graph. */
export type GraphSource = string | URL | Edges | GraphologyGraph

/** What a graph is, and how its source was understood. */
export interface GraphFacts {
  readonly vertices: number
  /** An undirected edge counts once. */
  readonly edges: number
  readonly directed: boolean
  readonly weighted: boolean
  readonly bipartite: boolean
  /** Choices that were made in reading a file, each with the option that changes it. */
  readonly warnings: readonly string[]
}

const FOR_ANY_SOURCE = ['directed', 'bipartite', 'vertices', 'duplicates', 'order']

export const pathOf = (place: string | URL) => (place instanceof URL ? fileURLToPath(place) : place)
export const isPlace = (source: unknown): source is string | URL =>
  typeof source === 'string' || source instanceof URL

export function factsOf(graph: GraphInfo, notes: string[] = []): GraphFacts {
  const { vertices, edges, directed, weights, ids } = graph
  const bipartite = ids.sides.length > 1
  const warnings = notes.map(inLibraryTerms)
  return { vertices, edges, directed, weighted: weights !== undefined, bipartite, warnings }
}

/** Makes any source a file, for `importer` to read. */
export async function importSource(
  source: GraphSource,
  options: OpenOptions & DraftOptions,
  resources: OwnResources,
  importer: (file: string, options: ImportOptions) => Promise<ImportReport>,
): Promise<GraphFacts> {
  const { signal, onProgress, force, durable } = options
  const control = { signal, onProgress }
  const folder = new ScratchFolder(resources.scratch)
  try {
    const { edges, vertices, ...read } = understand(source, options)
    const file = typeof edges === 'string' ? edges : join(folder.path, 'edges.csv')
    const listed = typeof vertices === 'object' ? join(folder.path, 'vertices.tsv') : vertices
    if (typeof edges === 'object') Object.assign(read, await spoolEdges(file, edges, control))
    if (typeof vertices === 'object') await spoolVertices(listed as string, vertices, control)
    const all = { ...read, vertices: listed, force, durable, ...resources, ...control }
    const { graph, notes, repeats } = await importer(file, all)
    // Those about a spooled table would speak of a file that the caller never saw.
    const told = file === edges ? notes : []
    if (repeats > 0 && graph.weights && options.duplicates === undefined)
      told.push(
        `${plural(repeats, 'repeated edge')} merged, and the smallest weight stayed. --duplicates chooses otherwise.`,
      )
    return factsOf(graph, told)
  } finally {
    folder.remove()
  }
}

type Understood = Omit<ReadOptions, 'vertices'> &
  Pick<OpenOptions, 'vertices'> & { edges: string | Edges }

function understand(source: GraphSource, options: OpenOptions): Understood {
  const read = picked(options, READ_OPTIONS)
  const isObject = typeof source === 'object' && source !== null
  if (!(isObject && isGraphology(source)) && options.weightAttribute !== undefined)
    throw new UsageError('`weightAttribute` applies to a graphology graph only.')
  if (isPlace(source)) return { ...read, edges: pathOf(source) }
  const keys = [Symbol.iterator, Symbol.asyncIterator, 'sources', 'edgeEntries']
  if (!isObject || !keys.some((key) => key in source))
    throw new UsageError(
      'A graph is a path, an iterable of edges, { sources, targets } or a graphology graph.',
    )
  const stray = Object.keys(read).find((name) => !FOR_ANY_SOURCE.includes(name))
  if (stray) throw new UsageError(`\`${stray}\` applies when a file is read.`)
  if ('sources' in source)
    checkNames(source, ['sources', 'targets', 'weights'], 'A graph of arrays')
  if (!isGraphology(source)) return { ...read, edges: source }
  if (read.vertices !== undefined || read.bipartite)
    throw new UsageError('A graphology graph has its own vertices, in one id space.')
  const own = edgesOfGraphology(source, options.weightAttribute, options.directed)
  return { ...read, ...own, vertices: source.nodes() }
}
