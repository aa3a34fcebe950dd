import { specialise } from '@graphmill/runtime/internal'
import { built, onJavaScriptHeap, perVertex } from '../graph/arrays.js'
import type { LigraGraph } from '../graph/graph.js'

/** Threads share out what they have after so many visits, or fewer while one of them has nothing. */
const [VISITS_PER_ROUND, VISITS_WHILE_UNEVEN] = [2 ** 13, 2 ** 6]

/** Copied by `specialise`. Goes on beyond `visits` while there is nothing to share. */
function visitLoop(
  stack: number[],
  visit: (vertex: number) => void,
  visits: number,
  most: number,
): number {
  let done = 0
  for (; stack.length > 0 && done < most && (done < visits || stack.length < 8); done++)
    visit(stack.pop() as number)
  return done
}

/**
 * Vertices that wait for a visit, in no order, where a visit may add more. A thread follows a chain
 * by itself, so depth costs no barriers. No vertex may wait twice at once. 4 bytes per vertex, and
 * 8 for each that waits.
 */
export class Worklist {
  private readonly stack: number[] = []

  /** Collective. */
  constructor(
    private readonly graph: LigraGraph,
    private readonly shared: Uint32Array = graph.array(Uint32Array),
  ) {}

  add(vertex: number): void {
    this.stack.push(vertex)
  }

  /** Collective. Visits until no thread has any left. */
  drain(visit: (vertex: number) => void): void {
    const { stack, shared } = this
    const { thread, vertices } = this.graph
    const report = this.graph.takeStep()
    const loop = specialise(visitLoop, visit)
    // The threads visit about equally many.
    for (let visits = 0; ; report(visits * thread.count, vertices)) {
      const sizes = thread.gatherNumbers(stack.length)
      const total = sizes.reduce((sum, size) => sum + size)
      if (total === 0) return
      if (total >= 2 * thread.count && 4 * Math.min(...sizes) < total / thread.count) {
        shared.set(
          stack,
          sizes.slice(0, thread.index).reduce((sum, size) => sum + size, 0),
        )
        stack.length = 0
        thread.barrier()
        for (let i = thread.index; i < total; i += thread.count) stack.push(shared[i])
      }
      const isUneven = thread.count > 1 && total < VISITS_WHILE_UNEVEN
      visits += loop(
        stack,
        visit,
        isUneven ? VISITS_WHILE_UNEVEN : VISITS_PER_ROUND,
        VISITS_PER_ROUND,
      )
    }
  }
}

/** Declares one. */
export const WORKLIST = built(
  { shared: perVertex(Uint32Array), stacks: onJavaScriptHeap(({ info }) => 8 * info.vertices) },
  (graph, { shared }) => new Worklist(graph, shared),
)
