// Carries arcs to their separators: a hub's to their targets' workers, and any other to its source's.
// Arcs of one source travel as a run, which names it once.

import type { Batches } from './arc-router.js'
import { type Growing, words } from './growing.js'
import type { Places } from './places.js'
import type { WorkerEnv } from './worker-env.js'

/**
 * The heads have two words for each run: the place of its source, and twice its start among the
 * targets, plus one for a hub. A hub's targets are indices, and any others are places.
 */
export type Runs = [heads: Uint32Array, targets: Uint32Array, weights: Float64Array]

const FIRST_ROOM = 64

/** A place and whether its vertex is a hub, as one number. */
export const addressOf = (place: number, isHub: boolean) => 2 * place + Number(isHub)

export class SeparatorBatches implements Batches {
  size = 0
  /** Each worker has a stretch of `room` arcs in these, of which `counts` are in use. */
  private targets = new Uint32Array(0)
  private weights = new Float64Array(0)
  private room = 0
  private readonly counts: Int32Array
  private readonly heads: Growing<Uint32Array>[]
  /** By worker: the source of its last run, or -1. */
  private readonly sources: Float64Array

  constructor(
    private readonly env: WorkerEnv,
    private readonly places: Places,
    private readonly isWeighted: boolean,
    private readonly sink: (batches: Runs[]) => void,
  ) {
    this.heads = env.network.each(words)
    this.counts = new Int32Array(this.heads.length)
    this.sources = new Float64Array(this.heads.length).fill(-1)
  }

  add(isHub: boolean, source: number, target: number, weight: number): void {
    const { places, counts } = this
    const owner = places.ownerOf(isHub ? target : source)
    if (this.sources[owner] !== source) this.startRun(owner, source, isHub)
    if (counts[owner] === this.room) this.grow(1)
    const at = owner * this.room + counts[owner]++
    this.targets[at] = isHub ? target - places.starts[owner] : target
    if (this.isWeighted) this.weights[at] = weight
    this.size++
  }

  /** The same for two addresses. */
  addBetween(source: number, target: number, weight: number): void {
    this.add((source & 1) === 1, Math.floor(source / 2), Math.floor(target / 2), weight)
  }

  /** The arcs from `from` up to `to`, to the worker of their source. */
  addList(source: number, list: Uint32Array, values: Float64Array, from: number, to: number): void {
    const { counts } = this
    const owner = this.places.ownerOf(source)
    this.startRun(owner, source, false)
    if (counts[owner] + to - from > this.room) this.grow(to - from)
    const { targets, weights } = this
    const shift = owner * this.room + counts[owner] - from
    for (let arc = from; arc < to; arc++) targets[shift + arc] = list[arc]
    if (this.isWeighted) for (let arc = from; arc < to; arc++) weights[shift + arc] = values[arc]
    counts[owner] += to - from
    this.size += to - from
  }

  /** Likewise, to the workers of their targets. */
  addHubList(
    source: number,
    list: Uint32Array,
    values: Float64Array,
    from: number,
    to: number,
  ): void {
    const { places, counts, isWeighted } = this
    const { starts } = places
    for (let arc = from; arc < to; ) {
      // Most of a wave's arcs come through here, so the loop leaves all that is rare to the one around it.
      const { targets, weights, room, sources } = this
      let owner = 0
      for (; arc < to; arc++) {
        const target = list[arc]
        owner = places.ownerOf(target)
        const count = counts[owner]
        if (count === room || sources[owner] !== source) break
        counts[owner] = count + 1
        const at = (Math.imul(owner, room) + count) >>> 0
        targets[at] = target - starts[owner]
        if (isWeighted) weights[at] = values[arc]
      }
      if (arc === to) break
      if (counts[owner] === room) this.grow(1)
      else this.startRun(owner, source, true)
    }
    this.size += to - from
  }

  deliver(isDone: boolean): boolean {
    const { heads, counts, room } = this
    const flag = Uint32Array.of(Number(isDone))
    const batches = this.env.network.exchange((peer) => [
      flag,
      heads[peer].take(),
      this.targets.subarray(peer * room, peer * room + counts[peer]),
      this.weights.subarray(peer * room, peer * room + counts[peer]),
    ])
    this.sink(batches.map(([, ...runs]) => runs))
    counts.fill(0)
    this.sources.fill(-1)
    this.size = 0
    return batches.every(([done]) => done[0] === 1)
  }

  private startRun(owner: number, source: number, isHub: boolean): void {
    const heads = this.heads[owner]
    const { length } = heads
    if (length === heads.array.length) heads.reserve(2)
    heads.array[length] = source
    heads.array[length + 1] = 2 * this.counts[owner] + (isHub ? 1 : 0)
    heads.length = length + 2
    this.sources[owner] = source
  }

  /** Room that a worker's arcs never reach takes no memory. */
  private grow(more: number): void {
    const { counts, targets, weights, room } = this
    this.room = Math.max(FIRST_ROOM, 2 * room, room + more)
    this.targets = new Uint32Array(counts.length * this.room)
    this.weights = new Float64Array(this.isWeighted ? this.targets.length : 0)
    for (const [owner, count] of counts.entries()) {
      const [from, to] = [owner * room, owner * room + count]
      this.targets.set(targets.subarray(from, to), owner * this.room)
      if (this.isWeighted) this.weights.set(weights.subarray(from, to), owner * this.room)
    }
  }
}
