// PageRank as a user would write it once for every engine.

export const parameters = { damping: 0.85, iterations: 20 }

export default ({ parameters: { damping, iterations }, graph }) => ({
  everyRound: true,
  rounds: iterations,
  init: () => 1 / graph.vertices,
  send: (rank, vertex) => rank / vertex.outDegree,
  combine: 'sum',
  apply: (_, received, _vertex, { totals }) =>
    damping * received + (1 - damping + damping * totals.stranded) / graph.vertices,
  aggregates: { stranded: (rank, vertex) => (vertex.outDegree === 0 ? rank : 0) },
})
