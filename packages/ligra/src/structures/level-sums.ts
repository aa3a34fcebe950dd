// Sums that flow from each level of a search to the next, or back.

import { fillShared } from '@graphmill/runtime/internal'
import { type Steps, WHOLE } from '../codecs/steps.js'
import { walkOf } from '../codecs/walk.js'
import { degreeSum } from '../frontier/members.js'
import type { Adjacency } from '../graph/adjacency.js'
import { perVertex, prepared } from '../graph/arrays.js'
import type { LigraGraph } from '../graph/graph.js'
import { LEVELS, type Levels } from './levels.js'

/** Smaller levels are pulled without counting their edges. */
const LEAST_PUSHED = 64
/** A pushed edge costs about so many pulled ones. */
const PUSH_COST = 2

interface Flow {
  order: Uint32Array
  sums: Float64Array
  sent: Float64Array
}

/** Compiled from its text, like the next. */
function pulling({ order, sums, sent }: Flow): Steps {
  return {
    open: (item) => order[item],
    step: (sum, _, other) => sum + sent[other],
    close(sum, vertex) {
      sums[vertex] = sum
      return 0
    },
  }
}

function pushing({ order, sums, sent }: Flow): Steps {
  return {
    open: (item) => order[item],
    begin: (item) => sent[order[item]],
    step(value, _, other) {
      sums[other] += value
      return value
    },
  }
}

/**
 * No edge skips a level, so any neighbour that should not count has either sent nothing yet or is
 * settled already, and no loop looks up a level.
 */
export class LevelSums {
  constructor(
    private readonly graph: LigraGraph,
    readonly levels: Levels,
    private readonly sums: Float64Array,
    private readonly sent: Float64Array,
  ) {}

  /**
   * Collective. `settle` gets each vertex with the sum of what its neighbours in the level before
   * have sent, and returns what it sends. All threads pull a level, unless one can push it sooner.
   */
  flow(way: 'down' | 'up', settle: (vertex: number, sum: number) => number): void {
    const { graph, levels, sums, sent } = this
    const { thread } = graph
    const { order, starts, count } = levels
    const [ahead, behind] = way === 'down' ? [graph.out, graph.in] : [graph.in, graph.out]
    const [push, pull] = [this.walk(pushing, ahead), this.walk(pulling, behind)]
    const edgesOf = (level: number, list: Adjacency) =>
      degreeSum([list], order, starts[level], starts[level + 1])
    let [planned, isPushed] = [-1, false]

    thread.barrier()
    for (const array of [sums, sent]) fillShared(array, 0, ...thread.share(graph.vertices))
    levels.sweep(
      way,
      (from, to, level) => {
        const before = way === 'down' ? level - 1 : level + 1
        if (before < 0 || before === count) return
        if (planned !== level)
          isPushed =
            starts[level + 1] - starts[level] >= LEAST_PUSHED &&
            PUSH_COST * thread.count * edgesOf(before, ahead) < edgesOf(level, behind)
        planned = level
        if (!isPushed) pull(from, to, 0, WHOLE)
        else if (from === starts[level]) push(starts[before], starts[before + 1], 0, WHOLE)
      },
      (from, to) => {
        for (let i = from; i < to; i++) sent[order[i]] = settle(order[i], sums[order[i]])
      },
    )
  }

  private walk(steps: typeof pulling, list: Adjacency) {
    const { graph, levels, sums, sent } = this
    return graph.kept(`level sums ${steps === pulling} ${list.name}`, () =>
      walkOf(list.stored, steps, { order: levels.order, sums, sent }),
    )
  }
}

export const LEVEL_SUMS = prepared(
  { levels: LEVELS, sums: perVertex(Float64Array), sent: perVertex(Float64Array) },
  (graph, { levels, sums, sent }) => new LevelSums(graph, levels, sums, sent),
)
