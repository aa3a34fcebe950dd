// A program on GraphSlice's own API, which changes the graph as it runs: it removes the vertices with
// fewer than k neighbours until none is left, and gives the others their remaining degree.
//   graphmill run examples/peel.mjs examples/kitchen.csv --undirected --param k=2

export const parameters = { k: 2 }

export const graphslice = ({ parameters }) => ({
  aggregators: { removed: 'sum', left: 'sum' },
  vertexCompute(vertex, _messages, run) {
    vertex.value = vertex.outDegree
    const stays = vertex.outDegree >= parameters.k
    if (!stays) run.removeVertex(vertex.rank)
    run.aggregate(stays ? 'left' : 'removed', 1)
  },
  halt: ({ totals }) => totals.removed === 0,
  summary: ({ totals }) => ({ left: totals.left }),
  kind: 'integer',
})
