import type { Thread } from '@graphmill/runtime'
import {
  type BuildLocation,
  type BuildResult,
  buildStore,
  type StoreHandle,
  StoreReader,
} from '@graphmill/shard-format/internal'

const VERTICES_PER_CHUNK = 2 ** 14

/** Builds a copy of a store whose vertices are the original's ranks, so its lists are in id order. */
export function buildInIdOrder(
  thread: Thread,
  { store: handle, site }: { store: StoreHandle; site: BuildLocation },
): BuildResult {
  const store = new StoreReader(handle)
  const { vertices, directed, weights } = store.graph
  const ranks = thread.allocate(Uint32Array, vertices)
  store.file('order.ranks').readTogether(thread, ranks)
  const { start, target, weight } = store.adjacency('out')
  const arcs = start(vertices)
  const options = {
    directed,
    weighted: weights !== undefined,
    bipartite: false,
    duplicates: 'min',
    order: 'input',
  } as const
  return buildStore(thread, site, options, (sink) => {
    thread.forEachRange(vertices, VERTICES_PER_CHUNK, (first, last) => {
      for (let vertex = first; vertex < last; vertex++) {
        if (vertex % 64 === 0) thread.progress('ordering by id', start(vertex), arcs)
        sink.addVertex(ranks[vertex], 0)
        for (let arc = start(vertex), end = start(vertex + 1); arc < end; arc++) {
          const other = target(arc)
          if (directed || vertex <= other) sink.addEdge(ranks[vertex], ranks[other], weight(arc))
        }
      }
    })
    return true
  }) as BuildResult
}
