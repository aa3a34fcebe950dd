import type { NumberArray } from '@graphmill/runtime/internal'
import { arrayOf, built, perVertex } from '../graph/arrays.js'
import type { LigraGraph } from '../graph/graph.js'

const GRAIN = 64
/** The leader comes back after so many levels, so that it can be stopped. */
const LEVELS_ALONE = 2 ** 12

/** Vertices in order of a small whole number, such as their hops in a search. */
export class Levels {
  count = 0

  constructor(
    private readonly graph: LigraGraph,
    readonly order: Uint32Array,
    /** Where each level starts in `order`, and the last one ends. */
    readonly starts: Uint32Array,
  ) {}

  /** Collective. Into `count` levels. A vertex with negative hops is left out. */
  sort(hops: NumberArray, count: number): this {
    const { graph, order } = this
    const starts = this.starts.subarray(0, count + 2)
    this.count = count
    graph.thread.barrier()
    if (graph.thread.isLeader) {
      starts.fill(0)
      for (let vertex = 0; vertex < hops.length; vertex++)
        if (hops[vertex] >= 0) starts[hops[vertex] + 2]++
      for (let level = 2; level < starts.length; level++) starts[level] += starts[level - 1]
      for (let vertex = 0; vertex < hops.length; vertex++)
        if (hops[vertex] >= 0) order[starts[hops[vertex] + 1]++] = vertex
    }
    graph.thread.barrier()
    return this
  }

  /** Collective. Each step covers a level's stretch of `order` before the next begins. Small levels cost no barrier. */
  sweep(way: 'down' | 'up', ...steps: ((from: number, to: number, level: number) => void)[]): void {
    const { starts, count } = this
    const { thread, tuning } = this.graph
    const levelAt = (turn: number) => (way === 'down' ? turn : count - 1 - turn)
    const isSmall = (level: number) => 4 * (starts[level + 1] - starts[level]) < tuning.serialBelow
    const report = this.graph.takeStep()
    thread.barrier()
    for (let turn = 0; turn < count; ) {
      report(way === 'down' ? starts[turn] : starts[count] - starts[count - turn], starts[count])
      const first = turn
      for (; turn < Math.min(count, first + LEVELS_ALONE) && isSmall(levelAt(turn)); turn++)
        if (thread.isLeader)
          for (const step of steps)
            step(starts[levelAt(turn)], starts[levelAt(turn) + 1], levelAt(turn))
      if (turn > first) thread.barrier()
      else {
        const level = levelAt(turn++)
        const [start, end] = starts.subarray(level)
        for (const step of steps)
          thread.forEachRange(end - start, GRAIN, (from, to) =>
            step(start + from, start + to, level),
          )
      }
    }
  }
}

export const LEVELS = built(
  { order: perVertex(Uint32Array), starts: arrayOf(Uint32Array, ({ info }) => info.vertices + 2) },
  (graph, { order, starts }) => new Levels(graph, order, starts),
)
