// The edges on the longest path that ends in each vertex. Kahn's method (1962), a level at a time: a
// vertex is free once all its predecessors are. One on or after a cycle never is, and gets Infinity.
// Most levels of a deep graph are too small to share, so the leader takes them with no barrier. In a
// wide one each thread takes the edges into its own range of vertices, which needs no atomics.

import { firstWhere } from '@graphmill/shard-format/internal'
import { type Made, perVertex, prepared } from '../graph/arrays.js'
import type { LigraGraph } from '../graph/graph.js'
import { neighboursAlong } from '../graph/neighbours.js'
import type { Kernel, ProgramOutput } from '../programs/kernel.js'

const STUCK = -1
/** The leader reports, and looks whether the run is over, after so many vertices. */
const STRIDE = 2 ** 12

const ARRAYS = {
  successors: neighboursAlong('out'),
  levels: perVertex(Int32Array),
  awaited: perVertex(Int32Array),
  // The free vertices, level after level.
  queue: perVertex(Uint32Array),
  // What each thread has freed in a shared level, from the start of its range.
  staged: perVertex(Uint32Array),
}

const PEELING = prepared(ARRAYS, peeler)

export const toposort: Kernel<'toposort'> = () => ({ lists: ['out'], run: PEELING, valueBytes: 4 })

function peeler(graph: LigraGraph, arrays: Made<typeof ARRAYS>) {
  const { successors, levels, awaited, queue, staged } = arrays
  const { targets } = successors
  const { vertices, info, shape, tuning } = graph
  const ranges = graph.evenRanges('in', shape.threads)
  const [first = vertices, last = vertices] = ranges.subarray(graph.thread.index)
  const wide = shape.threads > 1 ? (tuning.chunkWork * vertices) / (1 + info.edges) : Infinity

  /** These two return the end of what they add to `staged`. */
  function stageSources(): number {
    let end = first
    for (let vertex = first; vertex < last; vertex++) {
      awaited[vertex] = graph.inDegree(vertex)
      levels[vertex] = awaited[vertex] === 0 ? 0 : STUCK
      if (awaited[vertex] === 0) staged[end++] = vertex
    }
    return end
  }
  function stageSuccessors(vertex: number, before: number): number {
    let added = before
    const end = successors.of(vertex)
    let i = firstWhere(end, isOwnedOrLater, successors.start)
    for (; i < end && targets[i] < last; i++) {
      if (--awaited[targets[i]] > 0) continue
      levels[targets[i]] = levels[vertex] + 1
      staged[added++] = targets[i]
    }
    return added
  }
  const isOwnedOrLater = (place: number) => targets[place] >= first

  /** Collective. Returns the queue's new tail. */
  function enqueue(end: number, tail: number): number {
    const counts = graph.thread.gatherNumbers(end - first)
    const endOf = (threads: number) => counts.slice(0, threads).reduce((a, b) => a + b, tail)
    queue.set(staged.subarray(first, end), endOf(graph.thread.index))
    graph.thread.barrier()
    return endOf(counts.length)
  }

  /** Returns the queue's new tail. */
  function visitAlone(from: number, to: number, before: number): number {
    let tail = before
    for (let head = from; head < to; head++) {
      const next = levels[queue[head]] + 1
      for (let end = successors.of(queue[head]), i = successors.start; i < end; i++) {
        const other = targets[i]
        if (--awaited[other] > 0) continue
        levels[other] = next
        queue[tail++] = other
      }
    }
    return tail
  }
  /** Goes on until a wide level begins, and returns the queue's head and tail. */
  function whileNarrow(from: number, to: number): number[] {
    let [head, tail] = [from, to]
    for (let levelEnd = from; head < tail && (head < levelEnd || tail - head < wide); ) {
      if (head === levelEnd) levelEnd = tail
      const end = Math.min(levelEnd, (head | (STRIDE - 1)) + 1)
      tail = visitAlone(head, end, tail)
      head = end
      if (head % STRIDE > 0) continue
      graph.thread.throwIfStopped()
      graph.progress(head, vertices)
    }
    return [head, tail]
  }

  return (): ProgramOutput => {
    const { thread } = graph
    let [head, tail] = [0, enqueue(stageSources(), 0)]
    while (head < tail) {
      if (tail - head < wide) {
        const [ends] = thread.gatherEach(thread.isLeader ? whileNarrow(head, tail) : [0, 0])
        ;[head, tail] = [ends[0] | 0, ends[1] | 0]
      } else {
        let end = first
        for (; head < tail; head++) end = stageSuccessors(queue[head], end)
        tail = enqueue(end, tail) | 0
      }
      graph.progress(head, vertices)
    }
    const depth = tail < vertices ? Infinity : (levels[queue[tail - 1]] ?? 0)
    return { values: levels, unreachable: STUCK, iterations: 1, summary: { depth } }
  }
}
