// Breadth-first search as a user would write it on edgeMap.

export const parameters = { traversal: 'hybrid' }

export function ligra({ graph, source, parameters: { traversal }, VertexSubset, edgeMap }) {
  const hops = graph.array(Int16Array, -1)
  hops[source] = 0
  const update = (from, to) => {
    hops[to] = hops[from] + 1
    return true
  }
  const visit = { update, updateAtomic: update, cond: (to) => hops[to] === -1 }
  const summary = { reached: 0, depth: -1 }
  for (let frontier = VertexSubset.of(graph, source); !frontier.isEmpty; summary.depth++) {
    summary.reached += frontier.size
    frontier = edgeMap(graph, frontier, visit, traversal === 'hybrid' ? {} : { traversal })
  }
  return { values: hops, unreachable: -1, summary }
}
