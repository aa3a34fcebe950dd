// A worker's slice of the graph: as it was saved, if every worker finds its part sound, or else anew.

import { existsSync, mkdirSync } from 'node:fs'
import { join } from 'node:path'
import type { EdgeList } from '@graphmill/graph-io/internal'
import { GraphmillError, InputError } from '@graphmill/runtime'
import { File, option, say, withFileErrors } from '@graphmill/runtime/internal'
import { type GraphInfo, Store } from '@graphmill/shard-format'
import {
  readSealed,
  type StoreHandle,
  StoreReader,
  writeSealed,
} from '@graphmill/shard-format/internal'
import type { Network } from '../transport/network.js'
import { fingerprintOf, type SlicedList, sliceEdgeList } from './from-edge-list.js'
import { sliceStore } from './from-store.js'
import { readSlice, type Slice, writeSlice } from './slice.js'
import type { WorkerEnv } from './worker-env.js'

const SLICES_VERSION = 1
const IDS_PER_EXCHANGE = 2 ** 18

export type Source =
  /** The handle is good in the root's process, and the path on every host. */
  | { store: { handle?: StoreHandle; path: string; fingerprint: string } }
  /** The root writes the ids to a file of its own. */
  | { list: EdgeList; idsPath: string }

export interface Slicing {
  threshold: number
  /** The URL of a user's module. */
  hash?: string
  /** Where slices are saved and found. Failing to save in the store is no error. */
  saved?: { folder: string; isOptional: boolean }
}

export interface Loaded {
  graph: GraphInfo
  fingerprint: string
  /** Lines of an edge list that were merged into others. */
  repeats: number
}

interface SavedFacts {
  version: number
  /** As text, because it may be infinite. */
  threshold: string
  graph: GraphInfo
  repeats: number
}

/** Collective. */
export function loadSlice(
  envFor: (vertices: number) => WorkerEnv,
  source: Source,
  { saved, threshold }: Slicing,
): Loaded & { slice: Slice; wasSaved: boolean } {
  const { network, tick } = envFor(0)
  const fingerprint =
    'list' in source ? fingerprintOf(network, source.list) : source.store.fingerprint
  const name = `slice-${network.worker}-of-${network.workers}`
  const label = [name, fingerprint].join()

  if (saved) tick({ phase: 'looking for saved slices', done: 0 })
  let sliced = saved && readSaved(join(saved.folder, name), label, `${threshold}`)
  // The hash is code, so the only way to know that it is the same is to try it.
  const ownerOf = sliced && envFor(sliced.graph.vertices).ownerOf
  const wasSaved = network.all(
    sliced?.slice.ranks.every((rank) => ownerOf?.(rank) === network.worker) === true,
  )
  if (!wasSaved || !sliced) {
    sliced = undefined
    const made = 'list' in source ? sliceEdgeList(envFor, source.list) : fromStore(envFor, source)
    if (saved) tick({ phase: 'saving slices', done: 0 })
    try {
      if (saved) save(saved.folder, name, label, `${threshold}`, made)
    } catch (error) {
      if (!(saved?.isOptional && error instanceof GraphmillError)) throw error
    }
    sliced = made
  }
  if ('list' in source) writeIds(network, sliced.ids, source.idsPath)
  const { slice, graph, repeats } = sliced
  return { slice, graph, repeats, fingerprint, wasSaved }
}

/** The store as this worker can read it. One that it had to open itself is to be closed. */
export function storeOf({
  store: { handle, path, fingerprint },
}: Extract<Source, { store: unknown }>): StoreReader {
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

function fromStore(
  envFor: (vertices: number) => WorkerEnv,
  source: Extract<Source, { store: unknown }>,
): SlicedList {
  const store = storeOf(source)
  try {
    const { graph } = store
    const slice = sliceStore(envFor(graph.vertices), store)
    return { slice, ids: new Float64Array(0), graph, repeats: 0 }
  } finally {
    closeIfOwn(store)
  }
}

/** A part that is lost in a crash is only made again, so none waits for the disk. */
function save(
  folder: string,
  name: string,
  label: string,
  threshold: string,
  { slice, ids, graph, repeats }: SlicedList,
): void {
  withFileErrors('write', folder, () => mkdirSync(folder, { recursive: true }))
  const { weights, ...rest } = graph
  writeSealed(
    join(folder, name),
    label,
    (writer) => {
      writer.json({ version: SLICES_VERSION, threshold, graph: rest, repeats })
      writer.array(Float64Array.from(weights ? [weights.min, weights.max] : []))
      writer.array(ids)
      writeSlice(writer, slice)
    },
    false,
  )
}

function readSaved(path: string, label: string, threshold: string): SlicedList | undefined {
  return readSealed(path, label, (reader) => {
    const { graph, repeats, ...saved } = reader.json<SavedFacts>()
    if (saved.version !== SLICES_VERSION || saved.threshold !== threshold) return undefined
    const range = reader.array(Float64Array)
    const weights = range.length > 0 ? { min: range[0], max: range[1] } : undefined
    return {
      graph: { ...graph, weights },
      repeats,
      ids: reader.array(Float64Array),
      slice: readSlice(reader),
    }
  })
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
