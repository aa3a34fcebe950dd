// Many breadth-first searches at once, a bit for each (Then and others, 2014). A level is pushed from
// its vertices if they are few, and otherwise pulled by all.

import type { Direction } from '@graphmill/engine/internal'
import { bitsIn } from '@graphmill/shard-format/internal'
import { built, depending, several, together } from '../../graph/arrays.js'
import type { LigraGraph } from '../../graph/graph.js'
import type { Shape } from '../../graph/graph-data.js'
import {
  BIT_ARRAYS,
  type BitArrays,
  type BitSteps,
  BLOCK,
  type StepMaker,
  WORDS,
} from './bit-steps.js'
import type { Searcher } from './tally.js'

export const BATCH = 32 * WORDS
/** What an edge costs in a push, where it costs 1 in a pull. */
const PUSH_COST = 4
const VERTICES_PER_STEP = 1024
const PROBES = 32

/** The threads that work on one batch: all of them, or one. */
interface Crew {
  count: number
  isLeader: boolean
  sum(value: number): number
  forEachChunk(chunks: number, body: (chunk: number) => void): void
}

const ALONE: Crew = {
  count: 1,
  isLeader: true,
  sum: (value) => value,
  forEachChunk(chunks, body) {
    for (let chunk = 0; chunk < chunks; chunk++) body(chunk)
  },
}

/** A batch for each thread is faster, if there are enough of them and their arrays are not too large. */
const sharesBatches = ({ info, threads, tuning }: Shape, sources: number) =>
  (sources < threads * BATCH && info.edges > 4 * tuning.chunkWork) ||
  threads * info.vertices > 8 * tuning.cachedVertices

export const byHops = (direction: Direction, sourceCount: number, makeSteps: StepMaker) =>
  depending((shape) => {
    const crews = sharesBatches(shape, sourceCount) ? 1 : shape.threads
    const arrays = { all: several(crews, together(BIT_ARRAYS)), stepsOn: makeSteps(direction) }
    return built(arrays, (graph, { all, stepsOn }): Searcher => {
      const { thread } = graph
      const own = all[thread.index % crews]
      const crew = crews < thread.count ? thread : ALONE
      const search = batchSearch(graph, direction, crew, own, stepsOn(own))
      return (sources, termOf) => {
        const searchBatch = (batch: number) => {
          const first = batch * BATCH
          const report = (done: number) => graph.progress(first + done, sources.length)
          search(sources.subarray(first, first + BATCH), termOf, report)
        }
        const dealer = crew === thread ? ALONE : thread
        dealer.forEachChunk(Math.ceil(sources.length / BATCH), searchBatch)
        return all
      }
    })
  })

function batchSearch(
  graph: LigraGraph,
  direction: Direction,
  crew: Crew,
  { known, heard, queue, running, touched, finds }: BitArrays,
  { pushes, pulls, settle }: BitSteps,
) {
  const { vertices } = graph
  const starts = graph.chunking(direction)
  const pullWork = (graph.out.offsets[vertices] + vertices) / crew.count
  // Where the last level lies in the queue, and where the next one goes.
  let [last, next] = [0, vertices + 1]

  function push(size: number): number {
    let free = next
    for (let from = last; from < last + size; from += VERTICES_PER_STEP)
      for (const step of pushes)
        free = step(from, Math.min(last + size, from + VERTICES_PER_STEP), free)
    return free - next
  }

  /** Each chunk lists its finds in its own stretch of the queue, and the leader closes the gaps. */
  function pull(): number {
    crew.forEachChunk(starts.length - 1, (chunk) => {
      const first = next + starts[chunk]
      let free = first
      for (const step of pulls) free = step(starts[chunk], starts[chunk + 1], free)
      finds[chunk] = free - first
    })
    let size = 0
    for (let chunk = 0; crew.isLeader && chunk < starts.length - 1; size += finds[chunk++])
      queue.copyWithin(next + size, next + starts[chunk], next + starts[chunk] + finds[chunk])
    return size
  }

  function start(sources: Uint32Array): void {
    for (let block = touched.indexOf(1); block >= 0; block = touched.indexOf(1, block)) {
      const first = block
      while (touched[block] === 1) touched[block++] = 0
      for (const bits of [known, heard]) bits.fill(0, WORDS * BLOCK * first, WORDS * BLOCK * block)
    }
    for (let search = 0; search < sources.length; search++) {
      const at = WORDS * sources[search] + (search >> 5)
      known[at] = heard[at] = 1 << search
      touched[Math.floor(sources[search] / BLOCK)] = 1
    }
    queue.set(sources, last)
  }

  /** How many of the searches have reached a typical vertex. */
  function arrivals(): number {
    let count = 0
    for (let probe = 0; probe < PROBES; probe++) {
      const first = WORDS * Math.floor((probe * vertices) / PROBES)
      for (let at = first; at < first + WORDS; at++) count += bitsIn(known[at])
    }
    return count / PROBES
  }

  return (
    sources: Uint32Array,
    termOf: (distance: number) => number,
    report: (done: number) => void,
  ): void => {
    if (crew.isLeader) start(sources)
    for (let hops = 1, size = sources.length, work = 0; size > 0; hops++) {
      const found = PUSH_COST * work > pullWork ? pull() : crew.isLeader ? push(size) : 0
      if (crew.isLeader) running.fill(0)
      size = crew.sum(found)
      ;[last, next] = [next, last]
      const term = termOf(hops)
      let edges = 0
      crew.forEachChunk(Math.ceil(size / VERTICES_PER_STEP), (chunk) => {
        const from = last + chunk * VERTICES_PER_STEP
        edges += settle(from, Math.min(last + size, from + VERTICES_PER_STEP), term)
      })
      work = size + crew.sum(edges)
      graph.thread.throwIfStopped()
      if (graph.thread.isLeader && (size > vertices / 4 || hops % 64 === 1)) report(arrivals())
    }
  }
}
