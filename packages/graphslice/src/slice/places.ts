// While slices are made, a vertex goes by its place: the workers' vertices stand in one line, worker
// after worker. A place tells both the owner and the index there, which a rank does not.

import { bitsIn } from '@graphmill/shard-format/internal'
import type { Network } from '../transport/network.js'
import { ownerAt } from './slice.js'

const SPAN_BITS = 12

export class Places {
  /** Each worker's first place, and the last one's end. */
  readonly starts: Uint32Array
  /** This worker's first place. */
  readonly first: number
  private readonly shift: number
  /** The owner of the first place in each span of 2^shift. */
  private readonly spanOwners: Uint32Array

  /** Collective. */
  constructor(network: Network, ownVertices: number) {
    const starts = new Uint32Array(network.workers + 1)
    for (const [worker, count] of network.numbers(ownVertices).entries())
      starts[worker + 1] = starts[worker] + count
    const end = starts[network.workers]
    this.starts = starts
    this.first = starts[network.worker]
    this.shift = Math.max(0, 32 - Math.clz32(end) - SPAN_BITS)
    this.spanOwners = new Uint32Array((end >>> this.shift) + 1).map((_, span) =>
      ownerAt(starts, span * 2 ** this.shift),
    )
  }

  /** Unlike a binary search, it has no branch that the processor cannot foresee. */
  ownerOf(place: number): number {
    let owner = this.spanOwners[place >>> this.shift]
    while (place >= this.starts[owner + 1]) owner++
    return owner
  }
}

/** Some places, numbered in their order. At two bits for each place, it mostly stays in cache. */
export class PlaceSet {
  /** For every 32 places: a bit for each, and once it is closed how many members come before them. */
  private readonly cells: Int32Array

  constructor(private readonly places: Places) {
    this.cells = new Int32Array(2 * ((places.starts[places.starts.length - 1] >>> 5) + 1))
  }

  add(place: number): void {
    this.cells[2 * (place >>> 5)] |= 1 << place
  }

  removeAllOf(worker: number): void {
    const [first, end] = this.places.starts.subarray(worker)
    for (let place = first; place < end; place++) this.cells[2 * (place >>> 5)] &= ~(1 << place)
  }

  /** Returns the number of members. */
  close(): number {
    const { cells } = this
    let count = 0
    for (let cell = 0; cell < cells.length; cell += 2) {
      cells[cell + 1] = count
      count += bitsIn(cells[cell])
    }
    return count
  }

  /** How many members come before a place. */
  numberOf(place: number): number {
    const cell = 2 * (place >>> 5)
    return this.cells[cell + 1] + bitsIn(this.cells[cell] & ~(-1 << place))
  }

  /** Writes the members in their order. */
  list(into: Uint32Array): void {
    const { cells } = this
    for (let cell = 0, at = 0; cell < cells.length; cell += 2)
      for (let bits = cells[cell]; bits !== 0; bits &= bits - 1)
        into[at++] = 16 * cell + 31 - Math.clz32(bits & -bits)
  }
}
