// Names a cycle among the vertices that a topological sort could not place.

import { formatCount, type Message, MIB, plural, quoted } from '@graphmill/runtime/internal'
import { StoreReader } from '@graphmill/shard-format/internal'

const MOST_SHOWN = 12
/** A long cycle leads all over four files, whose caches may take half of the spare memory. */
const SHARES_OF_SPARE = 8

/**
 * The error for a graph in which `isStuck` holds for the ranks on or after a cycle. Each of those has
 * a predecessor that is stuck too, so a walk backwards must come round. It starts at the smallest id
 * and always takes the smallest, so it finds the same cycle on every engine. Brent's method (1980)
 * notices the return without a record of the walk.
 */
export function describeCycle(
  { handle, graph }: StoreReader,
  isStuck: (rank: number) => boolean,
  spareBytes = 0,
): Message {
  const store = new StoreReader(handle, Math.max(MIB, spareBytes / SHARES_OF_SPARE))
  // Values may lie on disk, where only a pass in order is quick.
  const stuck = new Uint8Array(Math.ceil(graph.vertices / 8))
  let start = Infinity
  for (let rank = 0; rank < graph.vertices; rank++) {
    if (!isStuck(rank)) continue
    stuck[rank >>> 3] |= 1 << (rank & 7)
    start = Math.min(start, rank)
  }
  const lists = store.adjacency('in')
  function predecessorOf(rank: number): number {
    const vertex = store.vertexOfRank(rank)
    let least = Infinity
    for (let arc = lists.start(vertex), end = lists.start(vertex + 1); arc < end; arc++) {
      const other = store.rankOfVertex(lists.target(arc))
      if (other < least && stuck[other >>> 3] & (1 << (other & 7))) least = other
    }
    if (least === Infinity) throw new Error('A vertex is stuck, but none of its predecessors is')
    return least
  }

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
