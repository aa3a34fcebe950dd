// Makes a slice from the arcs that reach a worker, in any order.

import { ProgramError, ResourceError } from '@graphmill/runtime'
import { formatCount, noticeSignalsAt } from '@graphmill/runtime/internal'
import { ArcLog } from './arc-log.js'
import { type Flush, inWaves } from './arc-router.js'
import { sharedWords, wordsAt } from './growing.js'
import { type PlaceSet, Places } from './places.js'
import { SeparatorBatches } from './separator-batches.js'
import { edgeArray, type Separators } from './slice.js'
import type { WorkerEnv } from './worker-env.js'

const [MAX_SLOTS, MAX_ARCS] = [2 ** 31 - 1, 2 ** 32 - 1]

/** How the weights of repeated arcs merge. Without it, repeats stay. */
export type Merge = (kept: number, repeated: number) => number

/** Other workers' vertices, owner by owner, and by index within each. */
interface Remote {
  starts: Uint32Array
  ranks: Uint32Array
  indices: Uint32Array
}

export class SliceBuilder {
  readonly places: Places
  private readonly log: ArcLog

  /** Collective. `ranks` are the worker's vertices, in the order that they are to have. */
  constructor(
    private readonly env: WorkerEnv,
    private readonly ranks: Uint32Array,
    private readonly isWeighted: boolean,
  ) {
    const stray = ranks.find((rank) => env.ownerOf(rank) !== env.network.worker)
    if (stray !== undefined)
      throw new ProgramError(
        `The hash put the vertex of rank ${stray} on two workers. It must always give the same answer.`,
      )
    this.places = new Places(env.network, ranks.length)
    this.log = new ArcLog(this.places, ranks.length)
  }

  /** Collective. `produce` names vertices by their places, and adds about `expected` arcs. */
  collect(expected: number, produce: (batches: SeparatorBatches, flush: Flush) => void): void {
    const { env, places, isWeighted, log } = this
    const batches = new SeparatorBatches(env, places, isWeighted, (wave) => log.add(wave))
    inWaves(env, batches, expected, (flush) => produce(batches, flush))
  }

  /** Collective. */
  finish(merge?: Merge): Separators {
    const { env, ranks, log } = this
    const vertices = ranks.length
    const report = (done: number) => env.tick({ phase: 'arranging slices', done, total: 4 })
    report(0)
    if (log.arcs > MAX_ARCS)
      throw new ResourceError(
        `A worker holds up to ${formatCount(MAX_ARCS)} edges. Use more workers.`,
      )
    log.ghosts.removeAllOf(env.network.worker)
    const ghosts = this.arrange(log.ghosts)
    const hubs = this.arrange(log.hubs)

    report(1)
    const offsets = sharedWords(vertices + hubs.ranks.length + 1)
    log.count(offsets.subarray(1))
    for (let i = 1; i < offsets.length; i++) offsets[i] += offsets[i - 1]
    const edges = {
      offsets,
      slots: edgeArray<Uint32Array>(Uint32Array, log.arcs),
      weights: edgeArray<Float64Array>(Float64Array, this.isWeighted ? log.arcs : 0),
    }
    report(2)
    log.moveInto({ ...edges, next: offsets.slice() })
    env.checkMemory()
    report(3)
    if (merge) mergeRepeats(edges, vertices + ghosts.ranks.length, merge)

    const separators = {
      ...edges,
      ends: offsets.subarray(1),
      ...this.fansOf(hubs),
      ranks: sharedWords(ranks),
      ghostStarts: ghosts.starts,
      ghostRanks: ghosts.ranks,
      ghostIndices: ghosts.indices,
      postStarts: hubs.starts,
      postRanks: hubs.ranks,
      postIndices: hubs.indices,
    }
    env.checkMemory()
    return separators
  }

  /** Collective. In their owners' order, a dense superstep goes through memory from start to end. */
  private arrange(set: PlaceSet): Remote {
    const { env, places, ranks: own } = this
    const { network } = env
    const count = set.close()
    if (own.length + count > MAX_SLOTS)
      throw new ResourceError(
        `A worker knows up to ${formatCount(MAX_SLOTS)} vertices. Use more workers.`,
      )
    const starts = sharedWords(places.starts.map((place) => set.numberOf(place)))
    const [ranks, indices] = [sharedWords(count), sharedWords(count)]
    set.list(indices)
    for (let owner = 0; owner < network.workers; owner++)
      for (let i = starts[owner]; i < starts[owner + 1]; i++) indices[i] -= places.starts[owner]
    const answers = network
      .exchange((peer) => [indices.subarray(starts[peer], starts[peer + 1])])
      .map(([asked]) => wordsAt(own, asked))
    for (const [peer, [each]] of network.exchange((asker) => [answers[asker]]).entries())
      ranks.set(each, starts[peer])
    env.checkMemory()
    return { starts, ranks, indices }
  }

  /** Collective. Tells each owner which of its hubs have edges here. */
  private fansOf({ starts, indices }: Remote) {
    const vertices = this.ranks.length
    const batches = this.env.network
      .exchange((peer) => [indices.subarray(starts[peer], starts[peer + 1])])
      .flat()
    const fanOffsets = sharedWords(vertices + 1)
    for (const hubs of batches) for (let i = 0; i < hubs.length; i++) fanOffsets[hubs[i] + 1]++
    for (let i = 0; i < vertices; i++) fanOffsets[i + 1] += fanOffsets[i]
    const [fanWorkers, fanPositions] = [0, 1].map(() => sharedWords(fanOffsets[vertices]))
    const next = fanOffsets.slice()
    for (const [peer, hubs] of batches.entries()) {
      for (let position = 0; position < hubs.length; position++) {
        const at = next[hubs[position]]++
        fanWorkers[at] = peer
        fanPositions[at] = position
      }
    }
    return { fanOffsets, fanWorkers, fanPositions }
  }
}

type Edges = Pick<Separators, 'offsets' | 'slots' | 'weights'>

/** All copies of an arc are in one separator, so remembering where each slot was last is enough. */
function mergeRepeats(edges: Edges, slotCount: number, merge: Merge): void {
  const { offsets, slots, weights } = edges
  const isWeighted = weights.length > 0
  const after = new Uint32Array(slotCount)
  let kept = 0
  for (let separator = 0, edge = 0; separator + 1 < offsets.length; separator++) {
    noticeSignalsAt(separator)
    const first = kept
    for (const end = offsets[separator + 1]; edge < end; edge++) {
      const slot = slots[edge]
      if (after[slot] > first) {
        if (isWeighted) weights[after[slot] - 1] = merge(weights[after[slot] - 1], weights[edge])
        continue
      }
      if (isWeighted) weights[kept] = weights[edge]
      slots[kept++] = slot
      after[slot] = kept
    }
    offsets[separator + 1] = kept
  }
  edges.slots = slots.subarray(0, kept)
  edges.weights = weights.subarray(0, kept)
}
