// Makes changes to a store. Few go into its buffer, and any others into new files, in one pass.

import { mkdirSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { baselineMemory, fitTeam, KIB, MIB, withFileErrors } from '@graphmill/runtime/internal'
import type { GraphInfo, Store } from '@graphmill/shard-format'
import {
  attributeBytes,
  bufferChanges,
  bufferingNeeds,
  type Changes,
  changedEdges,
  claimBuildMemory,
  type EdgeTally,
  type Overlay,
  openHandle,
  type Patch,
  patchBytes,
  type rewriteStore,
  type StoreContents,
  type StoreDraft,
  type StoreHandle,
  StoreReader,
  structureBytes,
  type writeOverlaid,
  writePatch,
} from '@graphmill/shard-format/internal'
import { isWorthCollecting, type Resources } from '../base/resources.js'
import { requireRoom } from '../base/space.js'
import { MERGE_TASK, taskOf } from '../base/tasks.js'

const REWRITE_TASK = taskOf<typeof rewriteStore>('rewriteStore', 'part-tasks')
const ATTRIBUTES_TASK = taskOf<typeof writeOverlaid>('writeOverlaid', 'part-tasks')

/** Every reader holds the patch in memory, and every update writes it anew. */
const [LEAST_BUFFER_BYTES, MOST_BUFFER_BYTES, BUFFER_SHARE] = [64 * KIB, 8 * MIB, 1 / 8]
/** The caches and buffers of the files that are merged, and the strings of ids that are turned to text. */
const [FILE_BYTES, GARBAGE_BYTES] = [8 * MIB, 8 * MIB]
/** What a build takes at least. */
const THREAD_BYTES = 10 * MIB
/** What reading the changes may take beyond that, and with a table of vertices of the most columns. */
const [READING_BYTES, TABLE_BYTES] = [14 * MIB, 16 * MIB]

export interface Edit extends Changes<Store> {
  /** Those with attributes. */
  overlays: Overlay[]
  mustMerge: boolean
}

export interface Edited {
  graph: GraphInfo
  tally: EdgeTally
  /** Whether the store's files were written anew. */
  merged: boolean
}

type Budgeted = Resources & { memoryBytes: number }

/** It takes the same for changes of any size. A refusal also allows for unpacking their files. */
export async function makeRoomForUpdate(
  { graph, bufferedBytes }: Store,
  { team, memoryBytes }: Budgeted,
  { add, remove, vertices }: Partial<Record<'add' | 'remove' | 'vertices', unknown>>,
): Promise<void> {
  const readingBytes = typeof vertices === 'string' ? TABLE_BYTES : READING_BYTES
  const heldBytes = bufferedBytes + attributeBytes(graph.attributes?.length ?? 0)
  const bytesWith = (threads: number) =>
    baselineMemory(threads) + threads * THREAD_BYTES + heldBytes + FILE_BYTES + readingBytes
  const fewest = Math.min(...team.sizes)
  let enoughBytes = bytesWith(fewest)
  for (const file of enoughBytes > memoryBytes ? [add, remove, vertices] : []) {
    const { decodingBytes } = await import('../files/unpack/codecs.js')
    const ownBytes = typeof file === 'string' ? await decodingBytes(file) : 0
    enoughBytes = Math.max(enoughBytes, baselineMemory(fewest) + bufferedBytes + ownBytes)
  }
  await fitTeam(team, 'This update', bytesWith, memoryBytes, { enoughBytes })
}

/** Commits the draft, unless nothing changes. */
export async function applyChanges(
  store: Store,
  edit: Edit,
  { draft, scratch }: { draft: StoreDraft; scratch: string },
  resources: Budgeted,
): Promise<Edited> {
  const { team, signal, onProgress } = resources
  const control = { signal, onProgress }
  const { overlays } = edit
  const folder = draft.dataPath
  function isChanged(graph: GraphInfo, { added, removed, reweighted }: EdgeTally): boolean {
    const old = store.graph
    const isRetyped = graph.ids.kind !== old.ids.kind || !graph.weights !== !old.weights
    return added + removed + reweighted > 0 || graph.vertices > old.vertices || isRetyped
  }
  const mustWrite = overlays.length > 0 || (edit.mustMerge && store.handle.patch !== undefined)
  async function commit(contents: StoreContents, tally: EdgeTally): Promise<Edited> {
    await draft.flush(control)
    draft.commit(contents)
    return { graph: contents.graph, tally, merged: true }
  }

  function requireSpace(bytes: number): void {
    const home = { folder: store.path, bytes }
    requireRoom('This update', { folder: dirname(scratch), bytes: 0 }, home)
  }

  if (!suitsBuffer(store, edit, resources)) {
    requireSpace(leastRewrittenBytes(store, edit))
    const { tally, ...contents } = await rewrite(store, edit, { folder, scratch }, resources)
    if (!mustWrite && !isChanged(contents.graph, tally))
      return { graph: store.graph, tally, merged: false }
    const layers = store.graph.attributes ? [{ store: store.handle }, ...overlays] : overlays
    return commit(await withAttributes(contents, layers, folder, resources), tally)
  }

  const { store: edited, tally } = await bufferChanges(store.handle, edit, control)
  const { graph, patch } = edited
  if (!mustWrite && !isChanged(graph, tally)) return { graph: store.graph, tally, merged: false }
  if (patch && !mustWrite && !edit.mustMerge && patchBytes(patch) <= bufferLimit(edited)) {
    commitPatch(draft, edited, patch)
    return { graph, tally, merged: false }
  }
  requireSpace(structureBytes(new StoreReader(edited)))
  if (patch && patchBytes(patch) > MIB) await team.reclaimMemory()
  return commit(await team.run(MERGE_TASK, { store: edited, folder, overlays }, control), tally)
}

/** Removals leave at least the arcs that they do not name, and the additions are all there afterwards. */
function leastRewrittenBytes(store: Store, { removals, additions }: Edit): number {
  const arcBytes = store.graph.weights ? 12 : 4
  const goneBytes = removals ? 2 * arcBytes * changedEdges(removals.graph, store.graph) : 0
  return Math.max(structureBytes(store) - goneBytes, additions ? structureBytes(additions) : 0)
}

function bufferLimit({ files }: StoreHandle): number {
  const share = BUFFER_SHARE * Object.values(files).reduce((sum, file) => sum + file.bytes, 0)
  return Math.min(MOST_BUFFER_BYTES, Math.max(LEAST_BUFFER_BYTES, share))
}

function suitsBuffer(store: Store, { removals, additions }: Edit, resources: Budgeted): boolean {
  if (additions?.ids.kind === 'text' && store.ids.kind !== 'text') return false
  const all = [removals, additions].filter((each) => each !== undefined)
  const { editBytes, memoryBytes } = bufferingNeeds(store.handle, all)
  const roomBytes = resources.memoryBytes - baselineMemory(resources.team.threads) - FILE_BYTES
  return editBytes <= bufferLimit(store.handle) && (all.length === 0 || memoryBytes <= roomBytes)
}

function commitPatch(draft: StoreDraft, { graph, files }: StoreHandle, patch: Patch): void {
  const entries = Object.entries(files).map(([name, { bytes, checksum }]) => [
    name,
    { bytes, checksum },
  ])
  draft.commit({
    folder: basename(dirname(Object.values(files)[0].path)),
    graph,
    files: Object.fromEntries(entries),
    updates: {
      folder: draft.folder,
      checksum: writePatch(draft.dataPath, patch),
      base: patch.base,
    },
  })
}

function rewrite(
  store: Store,
  { removals, additions, rule }: Edit,
  place: { folder: string; scratch: string },
  { team, memoryBytes, signal, onProgress }: Budgeted,
) {
  const scratch = join(place.scratch, 'rewrite')
  withFileErrors('write', scratch, () => mkdirSync(scratch))
  const memory = claimBuildMemory({
    memoryBytes,
    threads: team.threads,
    inputBytes: [store, removals, additions].reduce(
      (sum, each) => sum + (each?.bytesOnDisk ?? 0),
      0,
    ),
    heldBytes: store.bufferedBytes + FILE_BYTES + GARBAGE_BYTES,
  })
  const stores = { store: store.handle, removals: removals?.handle, additions: additions?.handle }
  const site = { ...memory, folder: place.folder, scratch }
  return team.run(REWRITE_TASK, { ...stores, rule, site }, { signal, onProgress })
}

async function withAttributes(
  contents: StoreContents,
  overlays: Overlay[],
  folder: string,
  { team, signal, onProgress }: Budgeted,
): Promise<StoreContents> {
  if (overlays.length === 0) return contents
  if (isWorthCollecting(contents.graph)) await team.reclaimMemory()
  const { handle, opened } = openHandle(dirname(folder), { ...contents, folder: basename(folder) })
  try {
    const job = { store: handle, folder, overlays, files: contents.files }
    return await team.run(ATTRIBUTES_TASK, job, { signal, onProgress })
  } finally {
    for (const file of opened) file.close()
  }
}
