// Breadth-first search along one list, which turns to pulling for the large levels if the reverse
// lists are loaded (Beamer, Asanović and Patterson, 2012).

import type { EdgeDirection } from '@graphmill/shard-format/internal'
import { isLoaded } from '../../graph/adjacency.js'
import { arrayOf, BITMAP, type Made, perThread, perVertex, several } from '../../graph/arrays.js'
import {
  type At,
  compiledLoops,
  forEachRange,
  type Lists,
  listsOf,
  type Range,
} from '../../programs/compiled.js'
import { type Input, type Method, withArrays } from '../../programs/kernel.js'
import type { ProgramOutput } from '../../programs/program.js'

const UNREACHED = -1
const BATCH_VERTICES = 1024
const [MOST_GRAIN, CHUNKS_PER_THREAD] = [512, 8]
/** The leader comes back after so many vertices and edges, for progress and cancellation. */
const WORK_ALONE = 2 ** 16
const PROBED_VERTICES = 256
/** In the time that it takes to read one entry of a list. */
const COSTS = { pushedList: 12, pushedFind: 10, pulledList: 10 }

interface Loops {
  resetSearch(...args: [...Range, vertices: number, hops: At, seen: At]): void
  /** From a range of the queue. Returns the edges of the vertices that it adds. */
  pushLevel(
    ...args: [...Range, ...Lists, hops: At, seen: At, queue: At, tail: At, depth: number, batch: At]
  ): number
  /** Level after level, until one has `mostWork` vertices and edges, or all have had the `budget`. */
  pushAlone(
    ...args: [...Lists, hops: At, seen: At, queue: At, state: At, mostWork: number, budget: number]
  ): void
  /** For every `step`-th vertex, counts those that a pull would try, the entries it would read, and those it would find. */
  probePull(
    ...args: [
      first: number,
      step: number,
      vertices: number,
      ...Lists,
      hops: At,
      seen: At,
      depth: number,
      counts: At,
    ]
  ): void
  /** Sets the bits of a range of the queue. */
  markLevel(...args: [...Range, queue: At, level: At]): void
  /** Adds the new vertices to `size`, and returns their edges. */
  pullLevel(
    ...args: [
      ...Range,
      ...Lists,
      offsets: At,
      hops: At,
      seen: At,
      level: At,
      next: At,
      depth: number,
      size: At,
    ]
  ): number
  listLevel(...args: [...Range, level: At, queue: At, tail: At]): void
}

const ARRAYS = {
  loops: compiledLoops<Loops>(),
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
  { graph, source = 0, parameters }: Input<'bfs'>,
  arrays: Made<typeof ARRAYS>,
): ProgramOutput {
  const { loops, hops, queue, seen, tail, alone, batch } = arrays
  const { thread, vertices, tuning } = graph
  const [[forward], [backward]] = [false, true].map((back) =>
    graph.lists(parameters.direction, back),
  )
  const words = seen.length
  let [level, next] = arrays.levels.map(({ byteOffset }) => byteOffset)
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
    values: hops,
    unreachable: UNREACHED,
    iterations: depth,
    summary: { reached, depth: depth - 1 },
  }
}
