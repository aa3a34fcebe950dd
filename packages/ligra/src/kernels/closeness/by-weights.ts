// One weighted search on each thread. Only the final distances matter, and not the order in which
// they are found, so there is no heap: vertices below a threshold wait in a queue, and the others in
// a pile (Near-Far: Davidson and others, 2014). The threshold's stride shrinks when vertices are
// visited twice, and grows when sifting the pile costs more than the visits.

import type { Direction } from '@graphmill/engine/internal'
import type * as assembly from '../../assembly/near-far.js'
import {
  arrayOf,
  built,
  type Declared,
  eachThread,
  type Made,
  perThread,
  perVertex,
  together,
} from '../../graph/arrays.js'
import { type Neighbours, readersAlong } from '../../graph/neighbours.js'
import { compiledLoops, listsOf } from '../../programs/compiled.js'
import { type Searcher, TALLY } from './tally.js'

const [IDLE, NEAR, FAR] = [0, 1, 2]
const [STRIDE, FAR_COUNT, REACHED_COUNT] = [0, 1, 2]
const VERTICES_PER_STEP = 2 ** 14

/** The compiled loop writes one entry ahead. */
const LIST = arrayOf(Uint32Array, ({ info }) => info.vertices + 1)

const ARRAYS = {
  ...TALLY,
  own: arrayOf(Float64Array, 3),
  distances: perVertex(Float64Array, Infinity),
  states: perVertex(Uint8Array, IDLE),
  // A ring.
  near: LIST,
  far: LIST,
  reached: LIST,
}

type Search = Made<typeof ARRAYS>

/** Moves a search's threshold at least once, and settles all that lies below it. */
type Advance = (direction: Direction) => Declared<(search: Search) => void>

export const byWeights = (direction: Direction, advancing: Advance) =>
  built(
    { advance: advancing(direction), all: eachThread(together(ARRAYS)) },
    (graph, { advance, all }): Searcher =>
      (sources, termOf) => {
        const { thread } = graph
        const search = all[thread.index]
        const { own, distances, states, far, reached } = search
        own[STRIDE] = graph.info.weights?.min ?? 1
        thread.forEachChunk(sources.length, (index) => {
          const source = sources[index]
          distances[source] = 0
          states[source] = FAR
          far[0] = reached[0] = source
          own[FAR_COUNT] = own[REACHED_COUNT] = 1
          while (own[FAR_COUNT] > 0) {
            advance(search)
            thread.throwIfStopped()
            graph.progress(index + own[REACHED_COUNT] / graph.vertices, sources.length)
          }
          tally(search, termOf)
        })
        return all
      },
  )

function tally(search: Search, termOf: (distance: number) => number): void {
  const { own, distances, reached, sums, counts } = search
  distances[reached[0]] = Infinity
  for (let i = 1, end = own[REACHED_COUNT] | 0; i < end; i++) {
    const vertex = reached[i]
    sums[vertex] += termOf(distances[vertex])
    counts[vertex]++
    distances[vertex] = Infinity
  }
}

export const compiledAdvance: Advance = (direction) =>
  built(
    { loops: compiledLoops<typeof assembly>(), table: perThread(arrayOf(Uint32Array, 6)) },
    (graph, { loops, table }) => {
      const lists = graph.lists(direction, true)
      const weights = lists.map((list) => list.weights as Float64Array)
      table.set(lists.flatMap((list, l) => [...listsOf(list), weights[l].byteOffset]))
      return ({ own, distances, states, near, far, reached }) =>
        loops.advanceNearFar(
          own.byteOffset,
          table.byteOffset,
          lists.length,
          weights[0].BYTES_PER_ELEMENT,
          distances.byteOffset,
          states.byteOffset,
          near.byteOffset,
          far.byteOffset,
          reached.byteOffset,
          graph.vertices,
          VERTICES_PER_STEP,
        )
    },
  )

export const plainAdvance: Advance = (direction) =>
  built({ lists: readersAlong(direction, true) }, (_, { lists }) => (search) => {
    for (let left = VERTICES_PER_STEP; left > 0 && search.own[FAR_COUNT] > 0; )
      left -= search.own[FAR_COUNT] + moveThreshold(lists, search)
  })

/** Returns the visits. */
function moveThreshold(lists: Neighbours[], search: Search): number {
  const { own, distances, states, near, far, reached } = search
  const piled = own[FAR_COUNT] | 0
  let reachedCount = own[REACHED_COUNT] | 0
  let least = Infinity
  for (let i = 0; i < piled; i++)
    if (states[far[i]] === FAR && distances[far[i]] < least) least = distances[far[i]]
  const threshold = least + own[STRIDE]
  let tail = 0
  let farCount = 0
  for (let i = 0; i < piled; i++) {
    const vertex = far[i]
    if (states[vertex] !== FAR) continue
    if (distances[vertex] > threshold) far[farCount++] = vertex
    else {
      near[tail++] = vertex
      states[vertex] = NEAR
    }
  }

  let visits = 0
  let repeats = 0
  for (let head = 0; head !== tail; visits++) {
    const vertex = near[head]
    const base = distances[vertex]
    if (++head === near.length) head = 0
    states[vertex] = IDLE
    for (const list of lists) {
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
          states[other] = NEAR
          near[tail] = other
          if (++tail === near.length) tail = 0
        }
      }
    }
  }
  if (8 * repeats > visits) own[STRIDE] /= 2
  else if (visits < farCount) own[STRIDE] *= 1.25
  own[FAR_COUNT] = farCount
  own[REACHED_COUNT] = reachedCount
  return visits
}
