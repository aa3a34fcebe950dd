// Decides which of an asynchronous program's senders go now, and which wait for a better value.
//
// In lockstep, every vertex of a long path passes on each label that comes by, which is quadratic.
// So sending costs credit, and there is only about as much as labels in a random order use. Without
// credit the best messages go first, as in Dijkstra's algorithm, and overtake those that wait.

import type { Channel } from '@graphmill/engine/internal'
import type { Pairs } from '../slice/growing.js'
import { VertexHeap } from './vertex-heap.js'

/** For each worker that there is. So many sends take about as long as the exchange does. */
const CREDIT_PER_SUPERSTEP = 4

export class Pacer {
  /** The best key that this worker has sent or held back since the last exchange. */
  best = Infinity
  /** The best that any worker had then. What is as good will not be overtaken, and so goes for free. */
  private bound = -Infinity
  private credit = 0
  private readonly firstCredit: number
  /** A message times this is its key, and the least key is the best. */
  private readonly sign: number
  private readonly hasSent: Uint8Array
  private held: VertexHeap | undefined

  constructor({ combine }: Channel, vertices: number, allVertices: number) {
    this.sign = combine(1, 6) === 6 ? -1 : 1
    this.firstCredit = 2 + Math.log(allVertices)
    this.hasSent = new Uint8Array(vertices)
  }

  get waiting(): number {
    return this.held?.size ?? 0
  }

  /** After an exchange, with each worker's `best`. */
  advance(bound: number, workers: number): void {
    this.bound = bound
    this.best = Infinity
    this.credit += CREDIT_PER_SUPERSTEP * workers
  }

  /** Turns the vertices that have a new message into those that are to send. */
  admit(senders: Pairs, releasesAll: boolean): void {
    this.earn(senders)
    const count = senders.keys.length + this.waiting
    if (releasesAll || count <= this.credit) {
      this.credit = Math.max(0, this.credit - count)
      if (this.held && this.held.size > 0) this.releaseAll(senders, this.held)
      return
    }
    this.held ??= new VertexHeap(this.hasSent.length)
    const { held, sign, bound } = this
    this.holdBack(senders, held)
    for (; held.size > 0 && (this.credit >= 1 || held.leastKey <= bound); held.remove(held.least)) {
      if (held.leastKey > bound) this.credit--
      this.best = Math.min(this.best, held.leastKey)
      senders.push(held.least, sign * held.leastKey)
    }
    if (held.size > 0) this.best = Math.min(this.best, held.leastKey)
  }

  private earn({ keys, values }: Pairs): void {
    const { hasSent, sign } = this
    const [indices, messages] = [keys.array, values.array]
    let { best } = this
    let firsts = 0
    for (let i = 0; i < keys.length; i++) {
      firsts += 1 - hasSent[indices[i]]
      hasSent[indices[i]] = 1
      if (sign * messages[i] < best) best = sign * messages[i]
    }
    this.best = best
    this.credit += this.firstCredit * firsts
  }

  /** Leaves only those that go for free. A new message takes the place of one that waits. */
  private holdBack({ keys, values }: Pairs, held: VertexHeap): void {
    let kept = 0
    for (let i = 0; i < keys.length; i++) {
      const index = keys.array[i]
      const message = values.array[i]
      if (this.sign * message > this.bound) held.set(index, this.sign * message)
      else {
        held.remove(index)
        keys.array[kept] = index
        values.array[kept++] = message
      }
    }
    keys.length = kept
    values.length = kept
  }

  private releaseAll(senders: Pairs, held: VertexHeap): void {
    for (let i = 0; i < senders.keys.length; i++) held.remove(senders.keys.array[i])
    if (held.size > 0) this.best = Math.min(this.best, held.leastKey)
    held.drain((index, key) => senders.push(index, this.sign * key))
  }
}
