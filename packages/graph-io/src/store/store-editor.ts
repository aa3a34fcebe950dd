// Makes changes of any size to a store, a batch at a time. Each batch goes into the store's patch in
// memory; a patch that has grown too large is merged into new files.

import { mkdirSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import {
  baselineMemory,
  collectGarbage,
  type File,
  KIB,
  MIB,
  removeTree,
  requireMemory,
  throwIfAborted,
  withFileErrors,
} from '@graphmill/runtime/internal'
import type { GraphInfo, Store } from '@graphmill/shard-format'
import {
  addVertices,
  arcCount,
  editArcs,
  type NewIds,
  type Overlay,
  openHandle,
  patchBytes,
  type StoreDraft,
  type StoreHandle,
  StoreReader,
  type WeightRule,
  writePatch,
} from '@graphmill/shard-format/internal'
import type { Resources } from '../base/resources.js'
import { MERGE_TASK } from '../base/tasks.js'

/** Every reader holds the patch in memory, and every update writes it anew. */
const [LEAST_BUFFER_BYTES, MOST_BUFFER_BYTES, BUFFER_SHARE] = [64 * KIB, 8 * MIB, 1 / 8]
/** For an edge or an id of a batch, garbage included. */
const ITEM_BYTES = 256
const [LEAST_BATCH, MOST_BATCH] = [2 ** 14, 2 ** 23]
/** Caches, and the old patch beside the new. */
const FIXED_BYTES = 28 * MIB
const ASCENDING_CACHE_BYTES = 256 * KIB
const ABSENT = 2 ** 32 - 1

export class StoreEditor {
  handle: StoreHandle
  private isChanged = false
  /** Its files are no longer the store's own. */
  private isRewritten = false
  private merged: { folder: string; opened: File[] } | undefined
  private committed: GraphInfo | undefined
  private merges = 0
  private batchSize = LEAST_BATCH

  constructor(
    store: Store,
    private readonly resources: Resources & { memoryBytes: number },
    private readonly scratch: string,
  ) {
    this.handle = store.handle
  }

  get graph(): GraphInfo {
    return this.committed ?? this.handle.graph
  }

  replace(handle: StoreHandle): void {
    this.handle = handle
    this.isChanged = this.isRewritten = true
  }

  /** `changes` are in id order, and unless they are removals, their ids are of the store's kind. */
  async apply(changes: Store, rule: WeightRule) {
    const { team, memoryBytes } = this.resources
    const held = baselineMemory(team.threads) + FIXED_BYTES + 4 * changes.graph.vertices
    requireMemory('This update', held + ITEM_BYTES * LEAST_BATCH, memoryBytes)
    this.batchSize = Math.min(MOST_BATCH, Math.floor((memoryBytes - held) / ITEM_BYTES))

    return this.applyEdges(changes, await this.lookUp(changes, rule !== 'remove'), rule)
  }

  /** Returns whether the store's files were written anew. */
  async commit(draft: StoreDraft, mustMerge: boolean, overlays: Overlay[]): Promise<boolean> {
    const { graph, files, patch } = this.handle
    throwIfAborted(this.resources.signal)
    if (this.isRewritten || overlays.length > 0 || (patch && (mustMerge || this.isFull))) {
      const contents = await this.writeMerged(draft.dataPath, overlays)
      draft.commit(contents)
      this.committed = contents.graph
      return true
    }
    if (!patch || !this.isChanged) return false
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
    return false
  }

  close(): void {
    for (const file of this.merged?.opened ?? []) file.close()
    if (this.merged) removeTree(this.merged.folder)
    this.merged = undefined
  }

  private get isFull(): boolean {
    const { files, patch } = this.handle
    const share = BUFFER_SHARE * Object.values(files).reduce((sum, file) => sum + file.bytes, 0)
    return (
      patch !== undefined &&
      patchBytes(patch) > Math.min(MOST_BUFFER_BYTES, Math.max(LEAST_BUFFER_BYTES, share))
    )
  }

  /** Each id's vertex. */
  private async lookUp({ ids, graph }: Store, adds: boolean): Promise<Uint32Array> {
    const vertices = new Uint32Array(graph.vertices)
    for (let rank = 0; rank < graph.vertices; ) {
      const store = new StoreReader(this.handle, ASCENDING_CACHE_BYTES)
      const fresh: (NewIds[number] & { rank: number })[] = []
      let from: number | undefined
      for (let size = 0; rank < graph.vertices && size < this.batchSize; rank++, size++) {
        const id = ids.idOf(rank)
        const side = ids.sideOf(rank)
        if (ids.kind !== store.ids.kind || rank === graph.ids.sides[0].count) from = undefined
        const found = store.ids.admits(id) ? store.ids.locate(id, side, from) : -1
        from = found < 0 ? -1 - found : found
        if (found >= 0) vertices[rank] = store.vertexOfRank(found)
        else if (adds) fresh.push({ id, side, before: from, rank })
        else vertices[rank] = ABSENT
        size += Math.floor(id.length / 32)
      }
      if (fresh.length > 0) {
        await this.change((handle) => {
          const { store: grown, numbering } = addVertices(handle, fresh)
          numbering.renumber(vertices.subarray(0, rank))
          for (let i = 0; i < fresh.length; i++) vertices[fresh[i].rank] = numbering.taken[i]
          return grown
        })
      }
      await this.pause('looking up ids', rank, graph.vertices)
    }
    return vertices
  }

  private async applyEdges(changes: Store, vertices: Uint32Array, rule: WeightRule) {
    const { start, target, weight } = changes.adjacency('out')
    const arcs = arcCount(changes.graph)
    this.resources.onProgress?.({ phase: 'changing edges', done: 0, total: arcs })
    const size = Math.min(arcs, this.batchSize)
    const [sources, targets] = [new Uint32Array(size), new Uint32Array(size)]
    const weights = changes.graph.weights && rule !== 'remove' ? new Float64Array(size) : undefined
    const total = { added: 0, removed: 0, reweighted: 0, unchanged: 0 }
    const { directed } = this.handle.graph
    for (let arc = 0, source = 0; arc < arcs; ) {
      let count = 0
      for (; arc < arcs && count < size; arc++) {
        while (start(source + 1) <= arc) source++
        if (!directed && source > target(arc)) continue
        sources[count] = vertices[source]
        targets[count] = vertices[target(arc)]
        if (weights) weights[count] = weight(arc)
        if (sources[count] === ABSENT || targets[count] === ABSENT) total.unchanged++
        else count++
      }
      const batch = {
        sources: sources.subarray(0, count),
        targets: targets.subarray(0, count),
        weights,
        rule,
      }
      await this.change((handle) => {
        const { store, ...tally } = editArcs(handle, batch)
        for (const name of Object.keys(total) as (keyof typeof total)[]) total[name] += tally[name]
        const isSame = tally.unchanged === count && !store.graph.weights === !handle.graph.weights
        return isSame ? handle : store
      })
      await this.pause('changing edges', arc, arcs)
    }
    return total
  }

  private async change(make: (handle: StoreHandle) => StoreHandle): Promise<void> {
    if (this.isFull) await this.mergeInScratch()
    const handle = make(this.handle)
    this.isChanged ||= handle !== this.handle
    this.handle = handle
  }

  private async pause(phase: string, done: number, total: number): Promise<void> {
    const { onProgress, signal } = this.resources
    if (total > LEAST_BATCH * 4) collectGarbage()
    onProgress?.({ phase, done, total })
    await setImmediate()
    throwIfAborted(signal)
  }

  private writeMerged(folder: string, overlays?: Overlay[]) {
    const { team, signal, onProgress } = this.resources
    return team.run(MERGE_TASK, { store: this.handle, folder, overlays }, { signal, onProgress })
  }

  private async mergeInScratch(): Promise<void> {
    const name = `merge-${this.merges++}`
    const folder = join(this.scratch, name)
    withFileErrors('write', folder, () => mkdirSync(folder))
    const contents = await this.writeMerged(folder)
    this.close()
    const { handle, opened } = openHandle(this.scratch, { ...contents, folder: name })
    this.merged = { folder, opened }
    this.replace(handle)
    await this.resources.team.reclaimMemory()
  }
}
