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
/** A pull stops early, and so reads only a part of the edges that are left. */
const PULL_ADVANTAGE = Number(process.env.AL ?? 12)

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
  const alone = arena.take(Uint32Array, 5)
  const batch = ownArray(graph, arena, Uint32Array, BATCH_VERTICES)
  const [offsets, targets] = listsOf(forward)
  const [hopsAt, seenAt, queueAt] = [hops.byteOffset, seen.byteOffset, queue.byteOffset]
  const totals = new Float64Array(2)

  // The level at hand. Unless a pull made it, it lies in the queue from `head` on.
  let [head, size, depth, isQueued] = [0, 1, 0, true]
  let edges = forward.offsets[source + 1] - forward.offsets[source]
  let [reached, edgesLeft] = [1, forward.targets.length]

  function pushAlone(): void {
    if (thread.isLeader) {
      alone.set([head, head + size, depth, 0])
      const limits = [tuning.serialBelow, WORK_ALONE] as const
      loops.pushAlone(offsets, targets, hopsAt, seenAt, queueAt, alone.byteOffset, ...limits)
      tail[0] = alone[1]
    }
    thread.barrier()
    reached += alone[1] - head - size
    edgesLeft -= alone[3]
    ;[head, size, depth, edges] = [alone[0], alone[1] - alone[0], alone[2], alone[4]]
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
  for (const mayPull = isLoaded(backward); size > 0; graph.progress(reached, vertices)) {
    edgesLeft -= edges
    const isSmall = size + edges < tuning.serialBelow
    const pullCost = edgesLeft + 4 * (vertices - reached) + words
    if (mayPull && !isSmall && PULL_ADVANTAGE * edges > pullCost) pull()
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
