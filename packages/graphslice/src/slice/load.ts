// A worker's slices of the graph: as they were saved, or else anew.

import { existsSync } from 'node:fs'
import type { View } from '@graphmill/engine/internal'
import type { EdgeList } from '@graphmill/graph-io/internal'
import { InputError } from '@graphmill/runtime'
import { File, option, say } from '@graphmill/runtime/internal'
import { type GraphInfo, Store } from '@graphmill/shard-format'
import { baseOf, type StoreHandle, StoreReader } from '@graphmill/shard-format/internal'
import { bestThreshold } from '../threshold.js'
import type { Network } from '../transport/network.js'
import { fingerprintOf, type SlicedList, sliceEdgeList } from './from-edge-list.js'
import { sliceStore } from './from-store.js'
import { reorient } from './reslice.js'
import { type SavedPlace, savedOrMade } from './saved.js'
import type { Slice } from './slice.js'
import { applyUpdates } from './store-updates.js'
import type { WorkerEnv } from './worker-env.js'

const IDS_PER_EXCHANGE = 2 ** 18

export type Source =
  /** The handle is good in the root's process, and the path on every host. */
  | {
      store: { handle?: StoreHandle; path: string; fingerprint: string; graph: GraphInfo }
      /** If what is sliced and saved is the store without its buffered updates, which are then applied. */
      base?: { fingerprint: string; graph: GraphInfo; newRanks: Uint32Array }
    }
  /** The root writes the ids to a file of its own. */
  | { list: EdgeList; idsPath: string }

export interface Slicing {
  /** Without one, it is chosen from the graph. */
  threshold?: number
  /** The URL of a user's module. */
  hash?: string
  saved?: SavedPlace
}

export interface Loaded {
  graph: GraphInfo
  fingerprint: string
  /** Lines of an edge list that were merged into others. */
  repeats: number
}

export interface LoadedSlice {
  slice: Slice
  threshold: number
  wasSaved: boolean
}

/** With `newRanks`, the vertices that were there before those keep the workers that they had. */
export type EnvFor = (vertices: number, newRanks?: Uint32Array) => WorkerEnv
type StoreSource = Extract<Source, { store: unknown }>

/** Collective. The slice of an edge list's own arcs. */
export function loadList(
  envFor: EnvFor,
  { list, idsPath }: Extract<Source, { list: unknown }>,
  { saved, threshold }: Slicing,
): { facts: Loaded; loaded: LoadedSlice } {
  const { network } = envFor(0)
  const fingerprint = fingerprintOf(network, list)
  const { graph, repeats, ids, ...loaded } = savedOrMade(
    envFor,
    { saved, view: 'out', fingerprint, threshold },
    () => sliceEdgeList(envFor, list, threshold),
  )
  writeIds(network, ids, idsPath)
  return { facts: { graph, fingerprint, repeats }, loaded }
}

const withoutIds = (slice: Slice, graph: GraphInfo, threshold: number): SlicedList => ({
  slice,
  graph,
  threshold,
  ids: new Float64Array(0),
  repeats: 0,
})

/** Collective. Another view of an edge list, which is not read again. */
export function loadListView(
  envFor: EnvFor,
  { graph, fingerprint }: Loaded,
  own: LoadedSlice,
  view: Exclude<View, 'out'>,
  { saved, threshold: given }: Slicing,
): LoadedSlice {
  const env = envFor(graph.vertices)
  const threshold = given ?? bestThreshold(graph, view, env.network.workers)
  const isWeighted = graph.weights !== undefined
  const { slice, wasSaved } = savedOrMade(
    envFor,
    { saved, view, fingerprint, threshold, ranks: own.slice.ranks },
    () => withoutIds(reorient(env, own.slice, view, isWeighted, threshold), graph, threshold),
  )
  return { slice, threshold, wasSaved }
}

/** Collective. */
export function loadStoreView(
  envFor: EnvFor,
  source: StoreSource,
  view: View,
  { saved, threshold: given }: Slicing,
): LoadedSlice {
  const { base } = source
  const { graph, fingerprint } = base ?? source.store
  const env = envFor(graph.vertices)
  const threshold = given ?? bestThreshold(graph, view, env.network.workers)
  const { slice, wasSaved } = savedOrMade(envFor, { saved, view, fingerprint, threshold }, () =>
    withStore(source, (store) =>
      withoutIds(sliceStore(env, base ? baseOf(store) : store, view, threshold), graph, threshold),
    ),
  )
  if (base)
    withStore(source, (store) =>
      applyUpdates(envFor(store.graph.vertices, base.newRanks), slice, store, view),
    )
  return { slice, threshold, wasSaved }
}

/** The store as this worker can read it. One that it had to open itself is to be closed. */
export function storeOf({ store: { handle, path, fingerprint } }: StoreSource): StoreReader {
  if (!handle && !existsSync(path))
    throw new InputError(
      say`This host has no ${path}. Put the store, or for a file ${option('scratch')}, where all hosts see it.`,
    )
  const store = handle ? new StoreReader(handle) : Store.open(path)
  if (store.fingerprint === fingerprint) return store
  closeIfOwn(store)
  throw new InputError(
    `${path} is not the store that rank 0 has. Give every host the same one, or if it was just updated, start again.`,
  )
}

export function closeIfOwn(store: StoreReader | undefined): void {
  if (store instanceof Store) store.close()
}

function withStore<T>(source: StoreSource, use: (store: StoreReader) => T): T {
  const store = storeOf(source)
  try {
    return use(store)
  } finally {
    closeIfOwn(store)
  }
}

/** Collective. The root writes all ids in order, as a store has them. */
function writeIds(network: Network, ids: Float64Array, path: string): void {
  const file = network.isRoot ? File.open(path, 'create') : undefined
  try {
    let position = 0
    for (const [sender, count] of network.numbers(ids.length).entries()) {
      for (let first = 0; first < count; first += IDS_PER_EXCHANGE) {
        const batches = network.exchange((peer) => [
          ids.subarray(
            first,
            peer === 0 && sender === network.worker ? first + IDS_PER_EXCHANGE : first,
          ),
        ])
        const [piece] = batches[sender]
        const words = new Int32Array(2 * piece.length).map((_, i) =>
          i % 2 ? Math.floor(piece[i >> 1] / 2 ** 32) : piece[i >> 1],
        )
        file?.write(words, position)
        position += words.byteLength
      }
    }
  } finally {
    file?.close()
  }
}
