// The arcs that have reached a worker, kept as they came until their separators' sizes are known.

import { copyBytes, noticeSignals } from '@graphmill/runtime/internal'
import { padded } from '../transport/transport.js'
import { PlaceSet, type Places } from './places.js'
import type { Runs } from './separator-batches.js'

interface Destination {
  slots: Uint32Array
  weights: Float64Array
  /** By separator. */
  next: Uint32Array
}

const endOf = (heads: Uint32Array, targets: Uint32Array, head: number) =>
  head + 2 < heads.length ? heads[head + 3] >>> 1 : targets.length

export class ArcLog {
  arcs = 0
  /** The sources of the PostSeparators, and the targets of the PreSeparators. */
  readonly hubs: PlaceSet
  readonly ghosts: PlaceSet
  private readonly waves: { buffer: ArrayBuffer; batches: Runs[] }[] = []
  private readonly first: number

  constructor(
    places: Places,
    private readonly vertices: number,
  ) {
    this.first = places.first
    this.hubs = new PlaceSet(places)
    this.ghosts = new PlaceSet(places)
  }

  add(wave: Runs[]): void {
    const bytes = wave.flat().reduce((sum, part) => sum + padded(part.byteLength), 0)
    // Shrinking such a buffer returns its pages to the system at once. The allocator would keep them.
    const buffer = new ArrayBuffer(bytes, { maxByteLength: bytes })
    let at = 0
    function copy<Part extends Runs[number]>(part: Part): Part {
      const Type = part instanceof Float64Array ? Float64Array : Uint32Array
      const kept = new Type(buffer, at, part.length)
      copyBytes(buffer, at, part.buffer, part.byteOffset, part.byteLength)
      at += padded(part.byteLength)
      return kept as Part
    }
    for (const runs of wave) this.note(runs)
    const batches = wave.filter(([heads]) => heads.length > 0).map((runs) => runs.map(copy) as Runs)
    this.waves.push({ buffer, batches })
  }

  /** Once the sets are closed. Adds each separator's number of arcs to `sizes`. */
  count(sizes: Uint32Array): void {
    for (const { batches } of this.waves) {
      noticeSignals()
      for (const runs of batches) this.countRuns(runs, sizes)
    }
  }

  /** Likewise. Empties the log into the positions that `next` has. */
  moveInto(into: Destination): void {
    for (const { buffer, batches } of this.waves.splice(0)) {
      noticeSignals()
      for (const runs of batches) this.moveRuns(runs, into)
      buffer.resize(0)
    }
  }

  private note(runs: Runs): void {
    const { hubs, ghosts } = this
    const [heads, targets] = runs
    this.arcs += targets.length
    for (let head = 0; head < heads.length; head += 2) {
      if ((heads[head + 1] & 1) === 1) hubs.add(heads[head])
      else
        for (let arc = heads[head + 1] >>> 1, end = endOf(heads, targets, head); arc < end; arc++)
          ghosts.add(targets[arc])
    }
  }

  private separatorOf(source: number, start: number): number {
    return (start & 1) === 1 ? this.vertices + this.hubs.numberOf(source) : source - this.first
  }

  private countRuns(runs: Runs, sizes: Uint32Array): void {
    const [heads, targets] = runs
    for (let head = 0; head < heads.length; head += 2)
      sizes[this.separatorOf(heads[head], heads[head + 1])] +=
        endOf(heads, targets, head) - (heads[head + 1] >>> 1)
  }

  private moveRuns(runs: Runs, { slots, weights, next }: Destination): void {
    const { ghosts, first, vertices } = this
    const [heads, targets, logged] = runs
    for (let head = 0; head < heads.length; head += 2) {
      const separator = this.separatorOf(heads[head], heads[head + 1])
      const from = heads[head + 1] >>> 1
      const length = endOf(heads, targets, head) - from
      const at = next[separator]
      next[separator] = at + length
      if (logged.length > 0) for (let i = 0; i < length; i++) weights[at + i] = logged[from + i]
      if (separator >= vertices) for (let i = 0; i < length; i++) slots[at + i] = targets[from + i]
      else
        for (let i = 0; i < length; i++) {
          const place = targets[from + i]
          const index = place - first
          // With a mask, since a branch would go either way by chance.
          const isOwn = -Number(index >>> 0 < vertices) | 0
          slots[at + i] = (index & isOwn) | ((vertices + ghosts.numberOf(place)) & ~isOwn)
        }
    }
  }
}
