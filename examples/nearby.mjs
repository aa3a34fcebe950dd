// A program of your own on the in-memory engine: the hops to every vertex within a few of the source.
//   graphmill run examples/nearby.mjs examples/kitchen.csv --source milk --param hops=2

export const parameters = { hops: 3 }

export function ligra({ graph, source, parameters, VertexSubset, edgeMap }) {
  const hops = graph.array(Int32Array, -1)
  let frontier = VertexSubset.of(graph, source)
  hops[source] = 0
  let reached = 1

  const visit = {
    cond: (to) => hops[to] === -1,
    update(from, to) {
      hops[to] = hops[from] + 1
      return true
    },
  }
  for (let round = 0; round < parameters.hops && !frontier.isEmpty; round++) {
    frontier = edgeMap(graph, frontier, visit)
    reached += frontier.size
  }
  return { values: hops, unreachable: -1, summary: { reached } }
}
