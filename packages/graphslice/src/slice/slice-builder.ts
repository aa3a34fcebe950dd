// Makes a slice from the arcs that reach a worker, in any order.

import { ProgramError, ResourceError, sharedArray } from '@graphmill/runtime'
import { formatCount } from '@graphmill/runtime/internal'
import { ArcLog } from './arc-log.js'
import type { ArcSink } from './arc-router.js'
import { groupBy, sortedOrder } from './growing.js'
import { type NumberTable, wordTable } from './number-table.js'
import type { Slice } from './slice.js'
import { askOwners, type WorkerEnv } from './worker-env.js'

const MAX_SLOTS = 2 ** 31 - 1
const QUESTIONS_PER_WAVE = 2 ** 17

/** How the weights of repeated arcs merge. Without it, there must be no repeats. */
export type Merge = (kept: number, repeated: number) => number

/** Other workers' vertices, owner by owner, and by index within each. */
interface Remote {
  starts: Uint32Array
  ranks: Uint32Array
  indices: Uint32Array
  /** By the number that each had as it came. */
  positions: Uint32Array
}

const sharedWords = (values: number | ArrayLike<number>): Uint32Array => {
  const array = sharedArray<Uint32Array>(
    Uint32Array,
    typeof values === 'number' ? values : values.length,
  )
  if (typeof values !== 'number') array.set(values)
  return array
}

const unstableHash = (rank: number) =>
  new ProgramError(
    `The hash put the vertex of rank ${rank} on two workers. It must always give the same answer.`,
  )

export class SliceBuilder {
  /** The vertices, and after them the ghosts. */
  private slotTable: NumberTable
  private hubTable = wordTable()
  private readonly log: ArcLog
  /** For the batch at hand. */
  private slots = new Uint32Array(0)

  /** `ranks` are the worker's vertices, in the order that they are to have. */
  constructor(
    private readonly env: WorkerEnv,
    private readonly ranks: Uint32Array,
    private readonly isWeighted: boolean,
  ) {
    this.slotTable = wordTable(ranks)
    this.log = new ArcLog(isWeighted)
  }

  readonly accept: ArcSink = (isHub, ends, weights) => {
    const { slotTable, hubTable, log, isWeighted } = this
    const vertices = this.ranks.length
    if (this.slots.length < ends.length) this.slots = new Uint32Array(2 * ends.length)
    const { slots } = this
    slotTable.internEach(ends, 1, 2, slots)
    let separator = 0
    for (let i = 0; i < ends.length; i += 2) {
      if (i === 0 || ends[i] !== ends[i - 2]) {
        separator = isHub ? vertices + hubTable.intern(ends[i]) : slotTable.find(ends[i])
        if (!isHub && !(separator >= 0 && separator < vertices)) throw unstableHash(ends[i])
      }
      const slot = slots[i + 1]
      if (isHub && slot >= vertices) throw unstableHash(ends[i + 1])
      log.add(separator, slot, isWeighted ? weights[i >> 1] : 1)
    }
    if (Math.max(slotTable.keys.length, vertices + hubTable.keys.length) > MAX_SLOTS)
      throw new ResourceError(
        `A worker knows up to ${formatCount(MAX_SLOTS)} vertices. Use more workers.`,
      )
  }

  /** Collective. */
  finish(merge?: Merge): Slice {
    const { env, ranks, log } = this
    const vertices = ranks.length
    const report = (done: number) => env.tick({ phase: 'arranging slices', done, total: 4 })
    report(0)
    env.checkMemory()
    const hubRanks = this.hubTable.keys.view
    this.hubTable = wordTable()
    const ghosts = this.arrange(this.slotTable.keys.view.subarray(vertices))
    const hubs = this.arrange(hubRanks)
    this.slotTable = this.hubTable
    env.checkMemory()

    report(1)
    const placeOf = (separator: number) =>
      separator < vertices ? separator : vertices + hubs.positions[separator - vertices]
    const offsets = sharedWords(vertices + hubs.ranks.length + 1)
    log.count(offsets.subarray(1), placeOf)
    for (let i = 1; i < offsets.length; i++) offsets[i] += offsets[i - 1]
    const newSlots = new Uint32Array(vertices + ghosts.ranks.length).map((_, slot) =>
      slot < vertices ? slot : vertices + ghosts.positions[slot - vertices],
    )
    const edges = {
      offsets,
      slots: sharedWords(log.arcs),
      weights: sharedArray<Float64Array>(Float64Array, this.isWeighted ? log.arcs : 0),
    }
    report(2)
    log.moveInto({ ...edges, next: offsets.slice() }, placeOf, newSlots)
    env.checkMemory()
    report(3)
    if (merge) mergeRepeats(edges, newSlots.length, merge)

    const slice = {
      ...edges,
      ...this.tally(edges, ghosts, hubs),
      ranks: sharedWords(ranks),
      ghostStarts: ghosts.starts,
      ghostRanks: ghosts.ranks,
      ghostIndices: ghosts.indices,
      postStarts: hubs.starts,
      postRanks: hubs.ranks,
      postIndices: hubs.indices,
    }
    env.checkMemory()
    return slice
  }

  /** Collective. In their owners' order, a dense superstep goes through memory from start to end. */
  private arrange(ranks: Uint32Array): Remote {
    const { env } = this
    env.checkMemory()
    const indexOf = (rank: number) => {
      const index = this.slotTable.find(rank)
      if (index >= 0 && index < this.ranks.length) return index
      throw unstableHash(rank)
    }
    const found = new Uint32Array(ranks.length)
    for (let first = 0; !env.network.all(first >= ranks.length); first += QUESTIONS_PER_WAVE) {
      const answers = askOwners(env, ranks.subarray(first, first + QUESTIONS_PER_WAVE), indexOf)
      found.subarray(first).set(answers)
      env.checkMemory()
    }
    const byIndex = sortedOrder(found)
    env.checkMemory()
    const { order, starts } = groupBy(ranks.length, env.network.workers, (i) =>
      env.ownerOf(ranks[byIndex[i]]),
    )
    const remote = {
      ranks: sharedWords(ranks.length),
      indices: sharedWords(ranks.length),
      positions: new Uint32Array(ranks.length),
    }
    for (let position = 0; position < ranks.length; position++) {
      const number = byIndex[order[position]]
      remote.ranks[position] = ranks[number]
      remote.indices[position] = found[number]
      remote.positions[number] = position
    }
    return { ...remote, starts: sharedWords(starts) }
  }

  /** Collective. Tells each owner of the edges that its vertices have here. */
  private tally({ offsets, slots, weights }: Edges, ghosts: Remote, hubs: Remote) {
    const vertices = this.ranks.length
    const sizes = offsets.subarray(1).map((end, separator) => end - offsets[separator])
    const sums = new Float64Array(this.isWeighted ? sizes.length : 0)
    for (let separator = 0; separator < sums.length; separator++)
      for (let edge = offsets[separator]; edge < offsets[separator + 1]; edge++)
        sums[separator] += weights[edge]
    const arrivals = new Uint32Array(vertices + ghosts.ranks.length)
    for (let edge = 0; edge < slots.length; edge++) arrivals[slots[edge]]++

    const batches = this.env.network.exchange((peer) => {
      const [ghost, ghostEnd, hub, hubEnd] = [ghosts, hubs].flatMap(({ starts }) => [
        starts[peer],
        starts[peer + 1],
      ])
      return [
        ghosts.indices.subarray(ghost, ghostEnd),
        arrivals.subarray(vertices + ghost, vertices + ghostEnd),
        hubs.indices.subarray(hub, hubEnd),
        sizes.subarray(vertices + hub, vertices + hubEnd),
        sums.subarray(vertices + hub, vertices + hubEnd),
      ]
    })
    const inDegrees = sharedWords(arrivals.subarray(0, vertices))
    const outDegrees = sharedWords(sizes.subarray(0, vertices))
    const outWeights = sharedArray<Float64Array>(Float64Array, this.isWeighted ? vertices : 0)
    outWeights.set(sums.subarray(0, vertices))
    const fanOffsets = sharedWords(vertices + 1)
    for (const [targets, counts, sources, degrees, totals] of batches) {
      for (let i = 0; i < targets.length; i++) inDegrees[targets[i]] += counts[i]
      for (let i = 0; i < totals.length; i++) outWeights[sources[i]] += totals[i]
      for (let i = 0; i < sources.length; i++) {
        outDegrees[sources[i]] += degrees[i]
        fanOffsets[sources[i] + 1]++
      }
    }
    for (let i = 0; i < vertices; i++) fanOffsets[i + 1] += fanOffsets[i]
    const [fanWorkers, fanPositions] = [0, 1].map(() => sharedWords(fanOffsets[vertices]))
    const next = fanOffsets.slice()
    for (const [peer, [, , sources]] of batches.entries()) {
      for (let position = 0; position < sources.length; position++) {
        const at = next[sources[position]]++
        fanWorkers[at] = peer
        fanPositions[at] = position
      }
    }
    return { inDegrees, outDegrees, outWeights, fanOffsets, fanWorkers, fanPositions }
  }
}

type Edges = Pick<Slice, 'offsets' | 'slots' | 'weights'>

/** All copies of an arc are in one separator, so remembering where each slot was last is enough. */
function mergeRepeats(edges: Edges, slotCount: number, merge: Merge): void {
  const { offsets, slots, weights } = edges
  const isWeighted = weights.length > 0
  const after = new Uint32Array(slotCount)
  let kept = 0
  for (let separator = 0, edge = 0; separator + 1 < offsets.length; separator++) {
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
