import type { Measure } from '@graphmill/algorithms/internal'
import { arrayOf, built, perThread } from '../../graph/arrays.js'
import { mostNeighbours } from '../../graph/neighbours.js'

/** One thread's copy of a vertex's neighbours, itself apart, with what each is worth as a shared one. */
export class Middles {
  /** Each neighbour, and then its degree. */
  private readonly pairs: Uint32Array
  private isByDegree = false

  constructor(private readonly keys: BigUint64Array) {
    this.pairs = new Uint32Array(keys.buffer, keys.byteOffset, 2 * keys.length)
  }

  /** Copies the list `targets[start]` up to `targets[end]`, and returns how many middles it has. */
  take(vertex: number, targets: Uint32Array, start: number, end: number): number {
    let count = 0
    for (let i = start; i < end; i++)
      if (targets[i] !== vertex) this.pairs[2 * count++] = targets[i]
    return count
  }

  /** For Adamic and Adar it sorts them by degree, so that a sum has the same bits whatever the store's order. */
  weigh(count: number, measure: Measure, degreeOf: (vertex: number) => number): void {
    const { pairs } = this
    this.isByDegree = measure === 'adamic-adar'
    if (!this.isByDegree) return
    for (let i = 0; i < count; i++) pairs[2 * i + 1] = degreeOf(pairs[2 * i])
    if (count > 2) this.keys.subarray(0, count).sort()
  }

  at(index: number): number {
    return this.pairs[2 * index]
  }

  /** It is infinite for degree 1, but such a middle credits only the vertex that it was reached from. */
  worth(index: number): number {
    return this.isByDegree ? 1 / Math.log(this.pairs[2 * index + 1]) : 1
  }
}

export const MIDDLES = built(
  { room: perThread(arrayOf(Float64Array, mostNeighbours)) },
  (_, { room }) => new Middles(new BigUint64Array(room.buffer, room.byteOffset, room.length)),
)
