// Finds the vertices of a list in a graph.

import { sharedArray, type Thread } from '@graphmill/runtime'
import { rankFinder, type StoreHandle, StoreReader } from '@graphmill/shard-format/internal'

const RANKS_PER_REPORT = 2 ** 16

/** Calls `add` with the rank of each, and tells of those that the graph lacks. `list` is a graph of just those vertices. */
export function lookUpListed(
  thread: Thread,
  { ids, graph }: StoreReader,
  store: StoreReader,
  add: (rank: number) => void,
): { count: number; example: string } {
  const unknown = { count: 0, example: '' }
  const find = rankFinder(store.ids, ids.kind)
  const hasNames = store.ids.bipartite && !ids.bipartite
  for (let rank = 0; rank < graph.vertices; rank++) {
    const id = ids.idOf(rank)
    const own = hasNames ? store.ids.rankOf(id) : find(id, ids.sideOf(rank))
    if (own >= 0) add(own)
    else if (unknown.count++ === 0) unknown.example = id
    if (rank % RANKS_PER_REPORT > 0) continue
    thread.throwIfStopped()
    thread.progress('looking up ids', rank, graph.vertices)
  }
  return unknown
}

/** The same as a task. */
export function findListed(thread: Thread, job: { list: StoreHandle; store: StoreHandle }) {
  if (!thread.isLeader) return undefined as never
  const ranks = sharedArray(Uint32Array, job.list.graph.vertices)
  let found = 0
  const unknown = lookUpListed(
    thread,
    new StoreReader(job.list),
    new StoreReader(job.store),
    (rank) => {
      ranks[found++] = rank
    },
  )
  return { ranks: ranks.subarray(0, found), unknown }
}
