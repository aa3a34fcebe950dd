// A vertex is critical if it shares an edge with another of its interval. Critical vertices are
// updated in order on one thread, and the rest in parallel, so the result is that of a serial sweep.

import type { Block, Subgraph, Task } from '@graphmill/out-of-core/internal/intervals'
import type { Thread } from '@graphmill/runtime'
import { type Arena, fillShared } from '@graphmill/runtime/internal'

/** Collective. The `tasks` set the flags, and can run once the edges within the interval are read. */
export function criticalVertices(
  thread: Thread,
  subgraph: Subgraph,
  inner: Pick<Block, 'slot' | 'count'>[],
  arena: Arena,
) {
  const { first, vertices } = subgraph
  const [sources, targets] = [subgraph.in.neighbours, subgraph.out.neighbours]
  const flags = fillShared(arena.take(Uint8Array, vertices), 0, ...thread.share(vertices))
  const tasks: Task[] = inner.map(({ slot, count }) => () => {
    for (let at = slot; at < slot + count; at++)
      if (sources[at] !== targets[at]) flags[sources[at] - first] = flags[targets[at] - first] = 1
  })
  return { flags, tasks }
}
