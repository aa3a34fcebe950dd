// Delta-stepping along one list (Meyer and Sanders, 2003), for weights that are not negative. Threads
// share the lowest bucket, and each then finishes what it has added to it, while that is little
// (Zhang and others, 2020).

import type { EdgeDirection } from '@graphmill/shard-format/internal'
import type * as assembly from '../../assembly/sssp.js'
import { arrayOf, type Made, perThread, perVertex } from '../../graph/arrays.js'
import type { Shape } from '../../graph/graph-data.js'
import { addressesOf, compiledLoops, forEachRange, listsOf } from '../../programs/compiled.js'
import { type Input, type Method, type ProgramOutput, withArrays } from '../../programs/kernel.js'
import { ampleEntries } from '../../traversal/traverse-by-priority.js'
import { bucketWidth, sampleWeights } from './bucket-width.js'
import { leastTooFar } from './too-far.js'

// Words that the loops share with this file.
const [POOL_END, PER_WIDTH, POOL_NEXT, HAS_DROPPED, SHARED_WORDS] = [5, 6, 16, 17, 32]
const SIZES = 16
// The same among a thread's own, as f64.
const [RING_END, LEAST_BEYOND] = [2, 3]
/** Each thread's part of the shared bucket: its next entry, and its end. */
const [NEXT, END, PART_WORDS] = [0, 1, 16]
const [LEAST_GRAIN, MOST_GRAIN] = [64, 512]
/** A thread comes back after so many vertices and edges, to share its work or be stopped. */
const WORK_ALONE = 2 ** 16
/** A vertex waits only once in a bucket here, which makes wide ones cheaper. */
const WIDER = 3
/** Buckets widen each time that the search outruns its ring, so that this happens rarely. */
const WIDENING = 4
/** These keep the number of every bucket exact. */
const [LEAST_WIDTH, MOST_WIDTH, MOST_BUCKETS] = [1e-300, 1e300, 2 ** 40]

const [RING, CHUNK_BYTES] = [2048, 256]
const OWN_WORDS = 2 * RING + 256

const poolBytes = ({ info, threads }: Shape) =>
  Math.ceil(4 * ampleEntries(info)) + (threads * RING + 2) * CHUNK_BYTES

const ARRAYS = {
  loops: compiledLoops<typeof assembly>(),
  states: perVertex(Float64Array),
  shared: arrayOf(Uint32Array, SHARED_WORDS),
  parts: arrayOf(Int32Array, ({ threads }) => PART_WORDS * threads),
  // The shared bucket. A larger one takes several steps.
  entries: arrayOf(
    Uint32Array,
    ({ info, threads }) => (info.vertices >> 2) + (threads * CHUNK_BYTES) / 4,
  ),
  pool: arrayOf(Uint8Array, poolBytes),
  own: perThread(arrayOf(Uint32Array, OWN_WORDS)),
  few: perThread(arrayOf(Uint32Array, ({ tuning }) => Math.min(OWN_WORDS, tuning.serialBelow))),
}

export const compiledSssp = (lists: EdgeDirection[]): Method<'sssp'> => ({
  lists,
  weights: true,
  run: withArrays(ARRAYS, deltaStepping),
})

function deltaStepping(input: Input<'sssp'>, arrays: Made<typeof ARRAYS>): ProgramOutput {
  const { graph, sources, parameters } = input
  const { loops, states, shared, parts, entries, pool, own, few } = arrays
  const { thread } = graph
  const tooFar = leastTooFar(parameters)
  const [list] = graph.lists(parameters.direction)
  const weights = list.weights as Float64Array
  const [sharedAt, ownAt] = addressesOf(shared, own)
  const limits = new Float64Array(own.buffer, ownAt, LEAST_BEYOND + 1)
  let width = bucketWidth(sampleWeights(input)) * WIDER
  const bucketOf = (distance: number) => Math.floor(distance * (1 / width))
  const moveRingEnd = (bucket: number) => {
    limits[RING_END] = (bucket + RING / 2) * width
  }

  /** Collective. Empties the buckets, makes them fit this distance, and returns its bucket. */
  function restartAt(distance: number): number {
    width = Math.min(MOST_WIDTH, Math.max(LEAST_WIDTH, width, distance / MOST_BUCKETS))
    if (thread.isLeader) {
      shared[POOL_NEXT] = Math.ceil((pool.byteOffset + 1) / CHUNK_BYTES) * CHUNK_BYTES
      shared[HAS_DROPPED] = 0
      new Float64Array(shared.buffer, sharedAt + 4 * PER_WIDTH, 1)[0] = 1 / width
    }
    loops.emptyBuckets(ownAt)
    moveRingEnd(bucketOf(distance))
    thread.barrier()
    return bucketOf(distance)
  }

  /** Collective. Returns the lowest bucket. */
  function refill(): number {
    const scan = () =>
      forEachRange(graph, (from, to) => loops.refillBuckets(from, to, sharedAt, ownAt))
    // With the ring's end at 0, a scan only finds the least distance that waits.
    loops.emptyBuckets(ownAt)
    scan()
    const least = thread.min(limits[LEAST_BEYOND])
    if (least === Infinity) return least
    const bucket = restartAt(least)
    scan()
    return bucket
  }

  /** Collective. Each thread starts on its own part, whose neighbours it has in its cache. */
  function relaxTogether(slot: number, sizes: number[]): void {
    const room = Math.floor(entries.length / thread.count)
    const total = sizes.reduce((sum, size) => sum + size)
    const before = sizes.slice(0, thread.index).reduce((sum, size) => sum + size, 0)
    const [start, most] = total <= entries.length ? [before, total] : [thread.index * room, room]
    const part = PART_WORDS * thread.index
    parts[part + NEXT] = start
    parts[part + END] = start + loops.shareBucket(ownAt, slot, entries.byteOffset + 4 * start, most)
    thread.barrier()
    const grain = Math.max(LEAST_GRAIN, Math.min(MOST_GRAIN, total >> 4))
    for (let turn = 0; turn < thread.count; turn++) {
      const other = PART_WORDS * ((thread.index + turn) % thread.count)
      for (const end = parts[other + END]; parts[other + NEXT] < end; thread.throwIfStopped()) {
        const from = Atomics.add(parts, other + NEXT, grain)
        const count = Math.max(0, Math.min(grain, end - from))
        loops.relaxShared(entries.byteOffset + 4 * from, count, sharedAt, ownAt)
      }
    }
  }

  if (thread.isLeader) {
    shared.set([...listsOf(list), weights.byteOffset, weights.BYTES_PER_ELEMENT, states.byteOffset])
    shared[POOL_END] = pool.byteOffset + pool.length - CHUNK_BYTES
  }
  restartAt(0)
  forEachRange(graph, (from, to) => loops.resetDistances(from, to, sharedAt, tooFar))
  if (thread.isLeader) {
    for (const source of sources) {
      states[source] = 0
      loops.refillBuckets(source, source + 1, sharedAt, ownAt)
    }
  }

  let steps = 0
  for (let bucket = 0; bucket < Infinity; graph.progress(++steps)) {
    const ahead = loops.lowestBucket(ownAt, bucket % RING)
    const mine = ahead < 0 ? Infinity : bucket + ahead
    const beyond = limits[LEAST_BEYOND]
    const reports = thread.gatherEach([
      mine,
      ahead < 0 ? 0 : own[SIZES + (mine % RING)],
      beyond,
      shared[HAS_DROPPED],
    ])
    const lowests = reports.map(([lowest]) => lowest)
    bucket = Math.min(...lowests)
    const isOutrun = reports.some(([, , least]) => least < Infinity && bucketOf(least) <= bucket)
    if (isOutrun) width *= WIDENING
    if (isOutrun || reports.some(([, , , hasDropped]) => hasDropped)) {
      bucket = refill()
      continue
    }
    if (bucket === Infinity) break
    moveRingEnd(bucket)
    const sizes = reports.map(([lowest, size]) => (lowest === bucket ? size : 0))
    const isSmall = Math.max(...sizes) <= few.length / 4
    if (!isSmall) relaxTogether(bucket % RING, sizes)
    // Alone in the lowest bucket, a thread may go on to the next that another has.
    const others = Math.min(...lowests.filter((_, index) => index !== thread.index))
    const mostAhead = isSmall ? Math.min(RING / 4, others - bucket) : 0
    const room = few.length / (isSmall ? 4 : 1)
    loops.relaxOwn(sharedAt, ownAt, bucket % RING, mostAhead, few.byteOffset, room, WORK_ALONE)
  }

  let reached = 0
  forEachRange(graph, (from, to) => {
    reached += loops.collectDistances(from, to, sharedAt, tooFar)
  })
  const summary = { reached: thread.sum(reached) }
  return { values: states, iterations: steps, summary }
}
