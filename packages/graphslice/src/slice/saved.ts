// Slices on disk: a file for each worker and view, as docs/store-format.md specifies it.

import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import type { View } from '@graphmill/engine/internal'
import { GraphmillError } from '@graphmill/runtime'
import { withFileErrors } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { readSealed, writeSealed } from '@graphmill/shard-format/internal'
import type { SlicedList } from './from-edge-list.js'
import { readSlice, writeSlice } from './slice.js'
import type { WorkerEnv } from './worker-env.js'

const SLICES_VERSION = 1

/** Where slices are saved and found. Failing to save in the store is no error. */
export interface SavedPlace {
  folder: string
  isOptional: boolean
}

interface Wanted {
  saved: SavedPlace | undefined
  view: View
  fingerprint: string
  /** Without one, the slicing chooses it. */
  threshold: number | undefined
  /** The worker's vertices, if their order is settled. */
  ranks?: Uint32Array
}

interface SavedFacts {
  version: number
  /** As text, because it may be infinite. `chosen` if the slicing chose it, and then it follows. */
  threshold: string
  chosen?: string
  graph: GraphInfo
  repeats: number
}

/** Collective. The saved slice if every worker finds its part sound, or else a new one, which is saved. */
export function savedOrMade(
  envFor: (vertices: number) => WorkerEnv,
  wanted: Wanted,
  make: () => SlicedList,
): SlicedList & { wasSaved: boolean } {
  const { saved, view, fingerprint } = wanted
  if (!saved) return { ...make(), wasSaved: false }
  const { network, tick, checkMemory } = envFor(0)
  const name = `slice-${network.worker}-of-${network.workers}${view === 'out' ? '' : `-${view}`}`
  const file = {
    path: join(saved.folder, name),
    label: [name, fingerprint].join(),
    threshold: `${wanted.threshold ?? 'chosen'}`,
  }

  tick({ phase: 'looking for saved slices', done: 0 })
  let found = readSaved(file)
  const isSound = network.all(found !== undefined && hasRightVertices(envFor, found, wanted))
  if (found && isSound) return { ...found, wasSaved: true }
  found = undefined
  checkMemory()

  const made = make()
  tick({ phase: 'saving slices', done: 0 })
  try {
    withFileErrors('write', saved.folder, () => mkdirSync(saved.folder, { recursive: true }))
    save(file, made)
  } catch (error) {
    if (!(saved.isOptional && error instanceof GraphmillError)) throw error
  }
  return { ...made, wasSaved: false }
}

/** The hash is code, so the only way to know that it is the same is to try it. */
function hasRightVertices(
  envFor: (vertices: number) => WorkerEnv,
  { slice, graph }: SlicedList,
  { ranks }: Wanted,
): boolean {
  const { network, ownerOf } = envFor(graph.vertices)
  return ranks
    ? ranks.length === slice.ranks.length && ranks.every((rank, i) => rank === slice.ranks[i])
    : slice.ranks.every((rank) => ownerOf(rank) === network.worker)
}

type SliceFile = Record<'path' | 'label' | 'threshold', string>

/** A part that is lost in a crash is only made again, so none waits for the disk. */
function save({ path, label, threshold }: SliceFile, made: SlicedList): void {
  const { weights, ...graph } = made.graph
  const { repeats } = made
  const chosen = threshold === 'chosen' ? `${made.threshold}` : undefined
  writeSealed(
    path,
    label,
    (writer) => {
      writer.json({ version: SLICES_VERSION, threshold, chosen, graph, repeats })
      writer.array(Float64Array.from(weights ? [weights.min, weights.max] : []))
      writer.array(made.ids)
      writeSlice(writer, made.slice)
    },
    false,
  )
}

function readSaved({ path, label, threshold }: SliceFile): SlicedList | undefined {
  return readSealed(path, label, (reader) => {
    const { graph, repeats, ...saved } = reader.json<SavedFacts>()
    if (saved.version !== SLICES_VERSION || saved.threshold !== threshold) return undefined
    const range = reader.array(Float64Array)
    const weights = range.length > 0 ? { min: range[0], max: range[1] } : undefined
    return {
      graph: { ...graph, weights },
      repeats,
      threshold: Number(saved.chosen ?? threshold),
      ids: reader.array(Float64Array),
      slice: readSlice(reader),
    }
  })
}
