// PageRank as a user would write it on edgeReduce.

export function ligra({ graph, parameters, VertexSubset, edgeReduce, vertexSum }) {
  const { damping, iterations } = parameters
  const ranks = graph.array(Float64Array, 1 / graph.vertices)
  const shares = graph.array(Float64Array)
  const teleport = new Float64Array(1)
  const share = (vertex) => {
    const degree = graph.outDegree(vertex)
    shares[vertex] = ranks[vertex] / degree
    return degree === 0 ? ranks[vertex] : 0
  }
  const gather = {
    identity: 0,
    map: (from) => shares[from],
    reduce: (a, b) => a + b,
    apply(vertex, received) {
      ranks[vertex] = teleport[0] + damping * received
      return 0
    },
  }
  for (let round = 0; round < iterations; round++) {
    const stranded = vertexSum(graph, VertexSubset.all(graph), share)
    teleport[0] = (1 - damping + damping * stranded) / graph.vertices
    edgeReduce(graph, gather)
  }
  return ranks
}
