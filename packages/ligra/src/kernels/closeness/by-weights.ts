// One weighted search on each thread. Only the final distances matter, and not the order in which
// they are found, so there is no heap: vertices below a threshold wait in a queue, and the others in
// a pile (Near-Far: Davidson and others, 2014). The threshold's stride adapts to the weights.

import type { Direction } from '@graphmill/engine/internal'
import { built, eachThread, type Made, perVertex, together } from '../../graph/arrays.js'
import { type Neighbours, readersAlong } from '../../graph/neighbours.js'
import { type Searcher, TALLY } from './tally.js'

const [IDLE, NEAR, FAR] = [0, 1, 2]

const ARRAYS = {
  ...TALLY,
  distances: perVertex(Float64Array, Infinity),
  states: perVertex(Uint8Array),
  // A ring.
  near: perVertex(Uint32Array),
  far: perVertex(Uint32Array),
  reached: perVertex(Uint32Array),
}

export const byWeights = (direction: Direction) =>
  built(
    { lists: readersAlong(direction, true), all: eachThread(together(ARRAYS)) },
    (graph, { lists, all }): Searcher =>
      (sources, termOf) => {
        const { thread } = graph
        const search = new NearFar(lists, all[thread.index], graph.info.weights?.min ?? 1)
        thread.forEachChunk(sources.length, (index) => {
          graph.progress(index, sources.length)
          search.start(sources[index])
          while (search.advance()) thread.throwIfStopped()
          search.tally(termOf)
        })
        return all
      },
  )

class NearFar {
  private farCount = 0
  private reachedCount = 0

  constructor(
    private readonly lists: Neighbours[],
    private readonly arrays: Made<typeof ARRAYS>,
    private stride: number,
  ) {}

  start(source: number): void {
    const { distances, states, far, reached } = this.arrays
    distances[source] = 0
    states[source] = FAR
    far[0] = reached[0] = source
    this.farCount = this.reachedCount = 1
  }

  /** Moves the threshold, and settles all that lies below it. Returns whether any is left. */
  advance(): boolean {
    const { distances, states, near, far } = this.arrays
    const piled = this.farCount
    let least = Infinity
    for (let i = 0; i < piled; i++)
      if (states[far[i]] === FAR && distances[far[i]] < least) least = distances[far[i]]
    const threshold = least + this.stride
    let moved = 0
    let kept = 0
    for (let i = 0; i < piled; i++) {
      const vertex = far[i]
      if (states[vertex] !== FAR) continue
      if (distances[vertex] > threshold) far[kept++] = vertex
      else {
        near[moved++] = vertex
        states[vertex] = NEAR
      }
    }
    this.farCount = kept
    this.relax(moved, threshold)
    return this.farCount > 0
  }

  private relax(moved: number, threshold: number): void {
    const { distances, states, near, far, reached } = this.arrays
    const { lists } = this
    let { farCount, reachedCount } = this
    let visits = 0
    let repeats = 0
    for (let head = 0, waiting = moved; waiting > 0; waiting--, visits++) {
      const vertex = near[head]
      const base = distances[vertex]
      states[vertex] = IDLE
      for (let l = 0; l < lists.length; l++) {
        const list = lists[l]
        const { targets } = list
        for (let end = list.of(vertex), i = list.start; i < end; i++) {
          const other = targets[i]
          const distance = base + list.weight(i)
          const before = distances[other]
          if (!(distance < before)) continue
          distances[other] = distance
          if (before === Infinity) reached[reachedCount++] = other
          if (distance > threshold) {
            if (before === Infinity) far[farCount++] = other
            states[other] = FAR
          } else if (states[other] !== NEAR) {
            if (before <= threshold) repeats++
            const tail = head + waiting++
            near[tail < near.length ? tail : tail - near.length] = other
            states[other] = NEAR
          }
        }
      }
      if (++head === near.length) head = 0
    }
    if (8 * repeats > visits) this.stride /= 2
    else if (visits < farCount) this.stride *= 1.25
    this.farCount = farCount
    this.reachedCount = reachedCount
  }

  tally(termOf: (distance: number) => number): void {
    const { distances, reached, sums, counts } = this.arrays
    distances[reached[0]] = Infinity
    for (let i = 1; i < this.reachedCount; i++) {
      const vertex = reached[i]
      sums[vertex] += termOf(distances[vertex])
      counts[vertex]++
      distances[vertex] = Infinity
    }
  }
}
