// Names a cycle among the vertices that a topological sort could not place.

import { formatCount, type Message, plural, quoted } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'

const MOST_SHOWN = 12

/**
 * The error for a graph in which `isStuck` holds for the ranks on or after a cycle. Each of those has
 * a predecessor that is stuck too, so a walk backwards must come round. It starts at the smallest id
 * and always takes the smallest, so it finds the same cycle on every engine. Brent's method (1980)
 * notices the return without a mark on any vertex.
 */
export function describeCycle(store: StoreReader, isStuck: (rank: number) => boolean): Message {
  function predecessorOf(rank: number): number {
    let least = Infinity
    store.forEachEdge(store.vertexOfRank(rank), 'in', (neighbour) => {
      const other = store.rankOfVertex(neighbour)
      if (other < least && isStuck(other)) least = other
    })
    if (least === Infinity) throw new Error('A vertex is stuck, but none of its predecessors is')
    return least
  }

  let start = 0
  while (start < store.graph.vertices && !isStuck(start)) start++
  // The walk's last steps, which read backwards are the cycle's first.
  const latest: number[] = []
  let [at, mark, markedAt] = [start, start, 0]
  for (let steps = 1; ; steps++) {
    at = predecessorOf(at)
    latest[steps % MOST_SHOWN] = at
    if (at === mark || at === start) {
      const length = at === mark ? steps - markedAt : steps
      const shown = { length: Math.min(length, MOST_SHOWN) }
      const ranks = Array.from(shown, (_, back) => latest[(steps - back) % MOST_SHOWN])
      return spellCycle(store, ranks, length)
    }
    if (steps > 2 * markedAt) [mark, markedAt] = [at, steps]
  }
}

/** `ranks` are the first of the cycle's `length` vertices. A whole cycle starts at its smallest id. */
function spellCycle({ ids }: StoreReader, ranks: number[], length: number): string {
  const hidden = length - ranks.length
  const first = hidden > 0 ? 0 : ranks.indexOf(Math.min(...ranks))
  const names = [...ranks.slice(first), ...ranks.slice(0, first)].map((rank) =>
    quoted(ids.nameOf(rank)),
  )
  const rest = hidden > 0 ? [`… (${formatCount(hidden)} more)`] : []
  const cycle = [...names, ...rest, names[0]].join(' → ')
  const remedy =
    length === 1
      ? 'A self-loop is a cycle, so remove it.'
      : 'Remove one of these edges, or run scc to find all the vertices that lie on cycles.'
  return `The graph has no topological order, because it has a cycle of ${plural(length, 'edge')}: ${cycle}. ${remedy}`
}
