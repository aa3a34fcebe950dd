// Breadth-first search along one list, which turns to pulling for the large levels if the reverse
// lists are loaded (Beamer, Asanović and Patterson, 2012). 8.4 bytes per vertex, and the result.

import type { AlgorithmParameters } from '@graphmill/algorithms/internal'
import type { ProgramOutput } from '../program.js'
import {
  type CompiledInput,
  forEachRange,
  isLoaded,
  listsOf,
  outputOf,
  ownArray,
} from './kernel.js'

const UNREACHED = -1
const BATCH_VERTICES = 1024
const [MOST_GRAIN, CHUNKS_PER_THREAD] = [512, 8]
/** The leader comes back after so many vertices and edges, for progress and cancellation. */
const WORK_ALONE = 2 ** 16
const PROBED_VERTICES = 256
/** In the time that it takes to read one entry of a list. */
const COSTS = { pushedList: 12, pushedFind: 10, pulledList: 10 }

export function bfs(input: CompiledInput<AlgorithmParameters['bfs']>): ProgramOutput {
  const { graph, loops, arena, source = 0, parameters } = input
  const { thread, vertices, tuning } = graph
  const [[forward], [backward]] = [false, true].map((back) =>
    graph.lists(parameters.direction, back),
  )
  const words = Math.ceil(vertices / 32)
  const hops = arena.take(Int32Array, vertices)
  // A push writes one place ahead.
  const queue = arena.take(Uint32Array, vertices + 1)
  const seen = arena.take(Int32Array, words)
  let [level, next] = [0, 1].map(() => arena.take(Int32Array, words).byteOffset)
  const tail = arena.take(Uint32Array, 1)
  const alone = arena.take(Uint32Array, 4)
  const batch = ownArray(graph, arena, Uint32Array, BATCH_VERTICES)
  const [offsets, targets] = listsOf(forward)
  const [hopsAt, seenAt, queueAt] = [hops.byteOffset, seen.byteOffset, queue.byteOffset]
  const totals = new Float64Array(3)

  // The level at hand. Unless a pull made it, it lies in the queue from `head` on.
  let [head, size, depth, isQueued] = [0, 1, 0, true]
  let edges = forward.offsets[source + 1] - forward.offsets[source]
  let reached = 1

  function pushAlone(): void {
    if (thread.isLeader) {
      alone.set([head, head + size, depth])
      const limits = [tuning.serialBelow, WORK_ALONE] as const
      loops.pushAlone(offsets, targets, hopsAt, seenAt, queueAt, alone.byteOffset, ...limits)
      tail[0] = alone[1]
    }
    thread.barrier()
    reached += alone[1] - head - size
    ;[head, size, depth, edges] = [alone[0], alone[1] - alone[0], alone[2], alone[3]]
    thread.barrier()
  }

  function push(): void {
    const grain = Math.min(MOST_GRAIN, Math.ceil(size / (CHUNKS_PER_THREAD * thread.count)))
    const end = head + size
    let found = 0
    depth++
    for (
      let from = head + grain * thread.claim();
      from < end;
      from = head + grain * thread.claim()
    ) {
      const to = Math.min(end, from + grain)
      found += loops.pushLevel(
        from,
        to,
        offsets,
        targets,
        hopsAt,
        seenAt,
        queueAt,
        tail.byteOffset,
        depth,
        batch.byteOffset,
      )
    }
    edges = thread.sum(found)
    head = end
    size = tail[0] - end
    reached += size
    thread.barrier()
  }

  /** Collective. From a sample of what a pull would do. */
  function isPullCheaper(): boolean {
    const pushCost = edges + COSTS.pushedList * size
    if (!isLoaded(backward) || pushCost < vertices / 8) return false
    const step = Math.ceil(vertices / PROBED_VERTICES)
    const sample = [thread.index * step + (step >> 1), thread.count * step, vertices] as const
    loops.probePull(...sample, ...listsOf(backward), hopsAt, seenAt, depth, batch.byteOffset)
    totals.set(batch.subarray(0, 3))
    thread.sumEach(totals)
    const [tried, read, found] = totals
    return step * (COSTS.pulledList * tried + read - COSTS.pushedFind * found) + words < pushCost
  }

  function pull(): void {
    if (isQueued) {
      const [first, last] = thread.share(words)
      loops.clear(level + 4 * first, 4 * (last - first))
      thread.barrier()
      thread.forEachRange(size, tuning.chunkWork, (from, to) =>
        loops.markLevel(head + from, head + to, queueAt, level),
      )
      head += size
    }
    const back = listsOf(backward)
    totals.fill(0)
    batch[0] = 0
    depth++
    thread.forEachRange(vertices, 32 * Math.ceil(tuning.chunkWork / 128), (from, to) => {
      totals[0] += loops.pullLevel(
        from,
        to,
        ...back,
        offsets,
        hopsAt,
        seenAt,
        level,
        next,
        depth,
        batch.byteOffset,
      )
    })
    totals[1] = batch[0]
    thread.sumEach(totals)
    ;[edges, size] = totals
    ;[level, next, isQueued] = [next, level, false]
    reached += size
  }

  forEachRange(graph, (from, to) => loops.resetSearch(from, to, vertices, hopsAt, seenAt))
  if (thread.isLeader) {
    hops[source] = 0
    seen[source >>> 5] |= 1 << (source & 31)
    queue[0] = source
    tail[0] = 1
  }
  thread.barrier()
  for (; size > 0; graph.progress(reached, vertices)) {
    const isSmall = size + edges < tuning.serialBelow
    if (!isSmall && isPullCheaper()) pull()
    else {
      if (!isQueued)
        forEachRange(graph, (from, to) =>
          loops.listLevel(from, to, level, queueAt, tail.byteOffset),
        )
      isQueued = true
      if (isSmall) pushAlone()
      else push()
    }
  }
  return {
    values: outputOf(input, Int32Array, hops),
    unreachable: UNREACHED,
    iterations: depth,
    summary: { reached, depth: depth - 1 },
  }
}
