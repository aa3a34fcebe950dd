// Lower bounds on eccentricities, ignoring direction (k-BFS: Shun, 2015). In each component 64
// searches run at once, one in each bit of a vertex's words: first from random vertices, and then
// from those that were found farthest out.

import { lot } from '@graphmill/algorithms/internal'
import { vertexFilter, vertexMap } from '../frontier/vertex-map.js'
import { VertexSubset } from '../frontier/vertex-subset.js'
import { arrayOf, type Made, perVertex } from '../graph/arrays.js'
import type { LigraGraph } from '../graph/graph.js'
import { type Input, type Kernel, type ProgramOutput, withArrays } from '../programs/kernel.js'
import { LEVELS } from '../structures/levels.js'
import { FRONTIERS } from '../traversal/edge-map.js'
import { traverse } from '../traversal/traverse.js'
import { COMPONENTS } from './wcc/wcc.js'

const SEARCHES = 64
/** A vertex's words: the searches that have reached it, and those that did so in an even and an odd round. */
const WORDS = 6
const SAMPLED = 32

const ARRAYS = {
  findComponents: COMPONENTS,
  bounds: perVertex(Int32Array),
  lastRounds: perVertex(Int32Array),
  words: arrayOf(Int32Array, ({ info }) => WORDS * info.vertices),
  // By component: how many of its searches have a source.
  taken: perVertex(Uint8Array),
  frontiers: FRONTIERS,
  levels: LEVELS,
}

export const eccentricity: Kernel<'eccentricity'> = () => ({
  ranks: true,
  run: withArrays(ARRAYS, searchTwice),
})

function searchTwice(
  { graph, parameters: { seed } }: Input<'eccentricity'>,
  { findComponents, bounds, lastRounds, words, taken, levels }: Made<typeof ARRAYS>,
): ProgramOutput {
  const { thread, vertices } = graph
  const all = VertexSubset.all(graph)
  graph.progress(0, 2)
  const components = findComponents().values
  let round = 0

  function update(from: number, to: number): boolean {
    const heard = WORDS * from + 4 - 2 * (round & 1)
    const low = words[heard] & ~words[WORDS * to]
    const high = words[heard + 1] & ~words[WORDS * to + 1]
    if ((low | high) === 0) return false
    const fresh = WORDS * to + 2 + 2 * (round & 1)
    if (lastRounds[to] !== round) words[fresh] = words[fresh + 1] = 0
    lastRounds[to] = round
    words[fresh] |= low
    words[fresh + 1] |= high
    words[WORDS * to] |= low
    words[WORDS * to + 1] |= high
    return true
  }

  /** For progress: of the searches in their components, the share that has reached some vertices. */
  function shareReached(): number {
    let sum = 0
    for (let i = 0; i < SAMPLED; i++) {
      const vertex = Math.floor((i * vertices) / SAMPLED)
      const reached = countBits(words[WORDS * vertex]) + countBits(words[WORDS * vertex + 1])
      sum += reached / taken[components[vertex]]
    }
    return sum / SAMPLED
  }

  /** From each component's first vertices in some order. Returns the rounds. */
  function searchFrom(turn: number, vertexAt: (place: number) => number): number {
    graph.fill(words, 0)
    if (thread.isLeader) taken.fill(0)
    for (let place = 0; thread.isLeader && place < vertices; place++) {
      const vertex = vertexAt(place)
      if (taken[components[vertex]] === SEARCHES) continue
      const search = taken[components[vertex]]++
      words[WORDS * vertex + (search >> 5)] = words[WORDS * vertex + 2 + (search >> 5)] =
        1 << search
    }
    const sources = vertexFilter(
      graph,
      all,
      (vertex) => (words[WORDS * vertex] | words[WORDS * vertex + 1]) !== 0,
    )
    const cond = (to: number) => (words[WORDS * to] & words[WORDS * to + 1]) !== -1
    const onRound = (number: number) => {
      round = number
      if (thread.isLeader && (round < SAMPLED || round % SAMPLED === 0))
        graph.progress(turn + shareReached(), 2)
    }
    const { rounds, frontier } = traverse(
      graph,
      sources,
      { update, cond },
      { direction: 'both', onRound },
    )
    frontier.release()
    vertexMap(graph, all, (vertex) => {
      bounds[vertex] = Math.max(bounds[vertex], lastRounds[vertex])
      lastRounds[vertex] = 0
    })
    return rounds
  }

  const first = searchFrom(0, shuffling(graph, seed))
  const { order } = levels.sort(bounds, first)
  const second = searchFrom(1, (place) => order[vertices - 1 - place])
  return {
    values: bounds,
    iterations: first + second,
    summary: { diameter: Math.max(1, first, second) - 1 },
  }
}

/** Steps through all vertices by a stride that shares no factor with their number. */
function shuffling({ vertices }: LigraGraph, seed: number): (place: number) => number {
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b))
  let stride = Math.floor(0.618 * vertices) + 1
  while (vertices > 0 && divisor(stride, vertices) > 1) stride++
  let vertex = (lot(seed, 0) >>> 0) % vertices
  return () => (vertex = (vertex + stride) % vertices)
}

function countBits(word: number): number {
  let count = 0
  for (let rest = word; rest !== 0; rest &= rest - 1) count++
  return count
}
