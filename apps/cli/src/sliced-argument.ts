// On graphslice a GRAPH that is a plain edge list needs no import: the workers read it themselves.

import { existsSync } from 'node:fs'
import type { EngineSettings } from '@graphmill/engine/internal'
import { NotPlainError, planEdgeList } from '@graphmill/graph-io/internal'
import type { SlicedEdgeList } from '@graphmill/graphslice'
import { stopwatch } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format/internal'
import type { Context } from './context.js'
import { allowedBy } from './engines.js'
import { tellOfReading } from './graph-argument.js'
import { isFolder } from './paths.js'
import { readOptionsOf } from './read-flags.js'
import type { RunFlags } from './run-options.js'

export interface SlicedArgument {
  graph: SlicedEdgeList
  store: StoreReader
  importSeconds: number
}

/** What slicing takes at worst, when all ids are short and none comes twice. */
const MOST_BYTES_PER_BYTE = 32

/** Nothing is known of a file before it is read, so a tight cap needs the import's counts. */
const fitsSurely = (bytes: number, { memory, transport }: RunFlags) =>
  memory === undefined || transport === 'mpi' || MOST_BYTES_PER_BYTE * bytes < memory / 2

/** Undefined for whatever must be imported first. Verifying and tracing a path need a store. */
export async function sliceIfPlain(
  path: string,
  flags: RunFlags,
  settings: EngineSettings,
  { resources: { signal, onProgress }, terminal, defer }: Context,
): Promise<SlicedArgument | undefined> {
  if (isFolder(path) || allowedBy(flags).some((engine) => engine !== 'graphslice')) return undefined
  const elapsed = stopwatch()
  const needsStore = flags.verify || flags.target !== undefined
  const list = needsStore ? undefined : await planEdgeList(path, readOptionsOf(flags))
  try {
    if (list && list.part.input.end > 0 && fitsSurely(list.part.input.end, flags)) {
      const { sliceEdgeList } = await import('@graphmill/graphslice')
      const graph = await sliceEdgeList(list, settings, { signal, onProgress })
      defer(() => graph.release())
      tellOfReading(path, { ...list, graph: graph.store.graph, repeats: graph.repeats }, terminal)
      return { graph, store: graph.store, importSeconds: elapsed() }
    }
  } catch (error) {
    // The class does not survive the way from a worker, but its name does.
    if (Object(error).name !== NotPlainError.name) throw error
  }
  if (flags.transport === 'mpi' && existsSync(path))
    terminal.warn([
      `Rank 0 imports ${path} alone, into scratch space that all hosts must see. Import it once, and name the store.`,
    ])
  return undefined
}
