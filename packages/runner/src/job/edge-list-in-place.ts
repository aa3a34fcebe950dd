// On graphslice a plain edge list needs no import: the workers read it themselves.

import { existsSync } from 'node:fs'
import type { ReadOptions } from '@graphmill/graph-io'
import { isStoreFolder, NotPlainError, planEdgeList } from '@graphmill/graph-io/internal'
import type { SlicedEdgeList } from '@graphmill/graphslice'
import { baselineMemory } from '@graphmill/runtime/internal'
import { engineSettingsOf } from '../engines/options.js'
import type { FrontEnd, Reading, Resources } from './front-end.js'
import type { Request } from './request.js'

/** What slicing takes at worst, when all ids are short and none comes twice. */
const MOST_BYTES_PER_BYTE = 32
const NEED_A_STORE = ['verify', 'target', 'parents', 'sources']

/** Undefined for whatever must be imported first. */
export async function sliceIfPlain(
  path: string,
  readOptions: ReadOptions,
  { options, engines, algorithm }: Request,
  resources: Resources,
  { signal, onProgress, onWarnings }: FrontEnd<unknown>,
): Promise<{ graph: SlicedEdgeList; reading: Reading } | undefined> {
  if (isStoreFolder(path) || engines.some(({ name }) => name !== 'graphslice')) return undefined
  const isMpi = options.transport === 'mpi'
  const needsStore =
    algorithm?.refuseResult ||
    NEED_A_STORE.some((name) => (Reflect.get(options, name) ?? false) !== false)
  const list = needsStore ? undefined : await planEdgeList(path, readOptions)
  const bytes = list?.part.input.end ?? 0
  // Nothing is known of a file before it is read, so a tight cap needs the import's counts.
  const idleBytes = baselineMemory(resources.team.threads + Number(options.workers ?? 0))
  const mostBytes = 2 * (idleBytes + MOST_BYTES_PER_BYTE * bytes)
  const fitsSurely = !resources.isCapped || isMpi || mostBytes < resources.memoryBytes
  try {
    if (list && bytes > 0 && fitsSurely) {
      const { sliceEdgeList } = await import('@graphmill/graphslice')
      const settings = { ...resources, ...engineSettingsOf(options) }
      const graph = await sliceEdgeList(list, settings, { signal, onProgress })
      return { graph, reading: { ...list, graph: graph.store.graph, repeats: graph.repeats } }
    }
  } catch (error) {
    // The class does not survive the way from a worker, but its name does.
    if (Object(error).name !== NotPlainError.name) throw error
  }
  if (isMpi && existsSync(path))
    onWarnings([
      `Rank 0 imports ${path} alone, into scratch space that all hosts must see. Import it once, and name the store.`,
    ])
  return undefined
}

/** Makes this process one of an MPI job's. */
export const joinMpi = async () => (await import('@graphmill/graphslice')).joinMpi()
