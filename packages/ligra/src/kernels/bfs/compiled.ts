// Breadth-first search along one list, which turns to pulling for the large levels if the reverse
// lists are loaded (Beamer, Asanović and Patterson, 2012).

import { mostHops } from '@graphmill/algorithms/internal'
import type { EdgeDirection } from '@graphmill/shard-format/internal'
import type * as assembly from '../../assembly/bfs.js'
import { isLoaded } from '../../graph/adjacency.js'
import { arrayOf, BITMAP, type Made, perThread, perVertex, several } from '../../graph/arrays.js'
import { addressesOf, compiledLoops, forEachRange, listsOf } from '../../programs/compiled.js'
import { type Input, type Method, type ProgramOutput, withArrays } from '../../programs/kernel.js'

const UNREACHED = -1
const BATCH_VERTICES = 1024
const [MOST_GRAIN, CHUNKS_PER_THREAD] = [512, 8]
/** The leader comes back after so many vertices and edges, for progress and cancellation. */
const WORK_ALONE = 2 ** 16
const PROBED_VERTICES = 256
/** In the time that it takes to read one entry of a list. */
const COSTS = { pushedList: 12, pushedFind: 10, pulledList: 10 }

const ARRAYS = {
  loops: compiledLoops<typeof assembly>(),
  hops: perVertex(Int32Array),
  // A push writes one place ahead.
  queue: arrayOf(Uint32Array, ({ info }) => info.vertices + 1),
  seen: BITMAP,
  levels: several(2, BITMAP),
  tail: arrayOf(Uint32Array, 1),
  alone: arrayOf(Uint32Array, 4),
  batch: perThread(arrayOf(Uint32Array, BATCH_VERTICES)),
}

export const compiledBfs = (lists: EdgeDirection[]): Method<'bfs'> => ({
  lists,
  gainsFromAllLists: true,
  run: withArrays(ARRAYS, search),
  valueBytes: 4,
})

function search(
  { graph, sources, parameters }: Input<'bfs'>,
  arrays: Made<typeof ARRAYS>,
): ProgramOutput {
  const { loops, hops, queue, seen, tail, alone, batch } = arrays
  const { thread, vertices, tuning } = graph
  const [[forward], [backward]] = [false, true].map((back) =>
    graph.lists(parameters.direction, back),
  )
  const words = seen.length
  let [level, next] = addressesOf(...arrays.levels)
  const [hopsAt, seenAt, queueAt, tailAt, batchAt] = addressesOf(hops, seen, queue, tail, batch)
  const [offsets, targets] = listsOf(forward)
  const pulled = [...listsOf(backward), offsets, hopsAt, seenAt] as const
  const totals = new Float64Array(3)
  const limit = mostHops(parameters)

  // The level at hand. Unless a pull made it, it lies in the queue from `head` on.
  let [head, size, depth, isQueued] = [0, sources.length, 0, true]
  let edges = 0
  for (const source of sources) edges += forward.offsets[source + 1] - forward.offsets[source]
  let reached = size

  function pushAlone(): void {
    if (thread.isLeader) {
      alone.set([head, head + size, depth])
      const limits = [tuning.serialBelow, WORK_ALONE, limit] as const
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
      // A deep search makes thousands of these calls, and spreading their arguments would slow it.
      found += loops.pushLevel(
        from,
        to,
        offsets,
        targets,
        hopsAt,
        seenAt,
        queueAt,
        tailAt,
        depth,
        batchAt,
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
    loops.probePull(...sample, ...listsOf(backward), hopsAt, seenAt, depth, batchAt)
    totals.set(batch.subarray(0, 3))
    thread.sumEach(totals)
    const [tried, read, found] = totals
    return step * (COSTS.pulledList * tried + read - COSTS.pushedFind * found) + words < pushCost
  }

  function pull(): void {
    if (isQueued) {
      const [first, last] = thread.share(words)
      loops.clearLevel(level + 4 * first, 4 * (last - first))
      thread.barrier()
      thread.forEachRange(size, tuning.chunkWork, (from, to) =>
        loops.markLevel(head + from, head + to, queueAt, level),
      )
      head += size
    }
    totals.fill(0)
    batch[0] = 0
    depth++
    thread.forEachRange(vertices, 32 * Math.ceil(tuning.chunkWork / 128), (from, to) => {
      totals[0] += loops.pullLevel(from, to, ...pulled, level, next, depth, batchAt)
    })
    totals[1] = batch[0]
    thread.sumEach(totals)
    ;[edges, size] = totals
    ;[level, next, isQueued] = [next, level, false]
    reached += size
  }

  forEachRange(graph, (from, to) => loops.resetSearch(from, to, vertices, hopsAt, seenAt))
  if (thread.isLeader) {
    for (const source of sources) {
      hops[source] = 0
      seen[source >>> 5] |= 1 << (source & 31)
    }
    queue.set(sources)
    tail[0] = size
  }
  thread.barrier()
  for (; size > 0 && depth < limit; graph.progress(reached, vertices)) {
    const isSmall = size + edges < tuning.serialBelow
    if (!isSmall && isPullCheaper()) pull()
    else {
      if (!isQueued)
        forEachRange(graph, (from, to) => loops.listLevel(from, to, level, queueAt, tailAt))
      isQueued = true
      if (isSmall) pushAlone()
      else push()
    }
  }
  return {
    values: hops,
    unreachable: UNREACHED,
    iterations: depth,
    summary: { reached, depth: size > 0 ? depth : depth - 1 },
  }
}
