// The steps of 128 breadth-first searches at once, in JavaScript and compiled. Each search has a bit
// in four words of every vertex.

import type { Direction } from '@graphmill/engine/internal'
import { bitsIn } from '@graphmill/shard-format/internal'
import type * as assembly from '../../assembly/closeness.js'
import { arrayOf, built, type Declared, type Made } from '../../graph/arrays.js'
import { type Neighbours, readersAlong } from '../../graph/neighbours.js'
import { addressesOf, compiledLoops, listsOf } from '../../programs/compiled.js'
import { MAX_CHUNKS } from '../../ranges.js'
import { TALLY } from './tally.js'

export const WORDS = 4
/** The vertices that one entry of `touched` stands for. */
export const BLOCK = 64

const BITS = arrayOf(Int32Array, ({ info }) => WORDS * info.vertices, 0)

export const BIT_ARRAYS = {
  ...TALLY,
  // The searches that had reached a vertex before this level, and those that have by now.
  known: BITS,
  heard: BITS,
  // Two halves, which take turns to hold a level's vertices. A push writes one entry ahead.
  queue: arrayOf(Uint32Array, ({ info }) => 2 * (info.vertices + 1)),
  // The searches that found something at the last level.
  running: arrayOf(Int32Array, WORDS),
  touched: arrayOf(Uint8Array, ({ info }) => Math.ceil(info.vertices / BLOCK), 0),
  // How many vertices each chunk of a pull has found.
  finds: arrayOf(Uint32Array, MAX_CHUNKS),
}

export type BitArrays = Made<typeof BIT_ARRAYS>

/** Adds to the queue, from `free` on, the vertices that hear their first news. Returns where those end. */
type Step = (from: number, to: number, free: number) => number

export interface BitSteps {
  /** For each list: from a stretch of the queue. */
  pushes: Step[]
  /** For each list: to a range of vertices. */
  pulls: Step[]
  /** Tallies what a stretch of the queue has heard, each search for `term`. Returns its edges. */
  settle(from: number, to: number, term: number): number
}

export type StepMaker = (direction: Direction) => Declared<(arrays: BitArrays) => BitSteps>

export const compiledSteps: StepMaker = (direction) =>
  built({ loops: compiledLoops<typeof assembly>() }, (graph, { loops }) => (arrays) => {
    const [known, heard, queue] = addressesOf(arrays.known, arrays.heard, arrays.queue)
    const [sums, counts] = addressesOf(arrays.sums, arrays.counts)
    const [touched, running] = addressesOf(arrays.touched, arrays.running)
    const [back, onward] = [true, false].map((way) => graph.lists(direction, way).map(listsOf))
    const [[degrees]] = back
    return {
      pushes: back.map(
        ([offsets, targets]) =>
          (from, to, free) =>
            loops.pushBits(offsets, targets, known, heard, queue, from, to, free),
      ),
      pulls: onward.map(
        ([offsets, targets]) =>
          (from, to, free) =>
            loops.pullBits(offsets, targets, known, heard, queue, from, to, free, running),
      ),
      settle: (from, to, term) =>
        loops.settleBits(
          degrees,
          known,
          heard,
          queue,
          sums,
          counts,
          touched,
          from,
          to,
          term,
          running,
        ),
    }
  })

export const plainSteps: StepMaker = (direction) =>
  built(
    { back: readersAlong(direction, true), onward: readersAlong(direction) },
    (graph, { back, onward }) =>
      (arrays) => {
        const [{ offsets }] = graph.lists(direction, true)
        return {
          pushes: back.map((list) => (from, to, free) => push(list, arrays, from, to, free)),
          pulls: onward.map((list) => (from, to, free) => pull(list, arrays, from, to, free)),
          settle: (from, to, term) => settle(offsets, arrays, from, to, term),
        }
      },
  )

/** Returns whether this is the vertex's first news at this level. */
function hear({ known, heard }: BitArrays, at: number, a: number, b: number, c: number, d: number) {
  const news = (a & ~heard[at]) | (b & ~heard[at + 1]) | (c & ~heard[at + 2]) | (d & ~heard[at + 3])
  if (news === 0) return false
  let earlier = 0
  for (let word = at; word < at + WORDS; word++) earlier |= heard[word] ^ known[word]
  heard[at] |= a
  heard[at + 1] |= b
  heard[at + 2] |= c
  heard[at + 3] |= d
  return earlier === 0
}

function push(list: Neighbours, arrays: BitArrays, from: number, to: number, firstFree: number) {
  const { known, queue } = arrays
  const { targets } = list
  let free = firstFree
  for (let place = from; place < to; place++) {
    const at = WORDS * queue[place]
    const a = known[at]
    const b = known[at + 1]
    const c = known[at + 2]
    const d = known[at + 3]
    for (let end = list.of(queue[place]), i = list.start; i < end; i++)
      if (hear(arrays, WORDS * targets[i], a, b, c, d)) queue[free++] = targets[i]
  }
  return free
}

function pull(list: Neighbours, arrays: BitArrays, from: number, to: number, firstFree: number) {
  const { known, queue, running } = arrays
  const { targets } = list
  let free = firstFree
  for (let vertex = from; vertex < to; vertex++) {
    let missing = 0
    for (let word = 0; word < WORDS; word++)
      missing |= running[word] & ~known[WORDS * vertex + word]
    if (missing === 0) continue
    let [a, b, c, d] = [0, 0, 0, 0]
    for (let end = list.of(vertex), i = list.start; i < end; i++) {
      const at = WORDS * targets[i]
      a |= known[at]
      b |= known[at + 1]
      c |= known[at + 2]
      d |= known[at + 3]
    }
    if (hear(arrays, WORDS * vertex, a, b, c, d)) queue[free++] = vertex
  }
  return free
}

function settle(offsets: Uint32Array, arrays: BitArrays, from: number, to: number, term: number) {
  const { known, heard, queue, sums, counts, touched, running } = arrays
  let edges = 0
  for (let place = from; place < to; place++) {
    const vertex = queue[place]
    let count = 0
    for (let word = 0, at = WORDS * vertex; word < WORDS; word++, at++) {
      const fresh = heard[at] ^ known[at]
      known[at] = heard[at]
      count += bitsIn(fresh)
      if ((fresh & ~running[word]) !== 0) Atomics.or(running, word, fresh)
    }
    counts[vertex] += count
    sums[vertex] += term * count
    touched[Math.floor(vertex / BLOCK)] = 1
    edges += offsets[vertex + 1] - offsets[vertex]
  }
  return edges
}
